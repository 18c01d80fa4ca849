//! Reads src/parts.txt, whose head describes its format.

use super::{Result, rows};
use std::collections::BTreeSet;
use std::path::Path;

#[derive(Default)]
struct Part<'a> {
    name: &'a str,
    when: &'a str,
    description: String,
    in_tiny: bool,
    is_only_tiny: bool,
    switch: Option<&'a str>,
    is_switchable: bool,
    needs: Vec<&'a str>,
    filter: Option<&'a str>,
    dialect: Option<&'a str>,
    entries: Vec<&'a str>,
}

impl<'a> Part<'a> {
    fn read(line: &'a str) -> Result<Self> {
        let (columns, attributes) = line.split_once('|').unwrap_or((line, ""));
        let [name, when, description @ ..] = &Vec::from_iter(columns.split_whitespace())[..] else {
            return Err(format!("src/parts.txt: a column is missing in `{line}`").into());
        };
        let mut part = Self { name, when, description: description.join(" "), ..Self::default() };
        for attribute in attributes.split_whitespace() {
            match attribute.split_once('=').unwrap_or((attribute, "")) {
                ("tiny", "") => part.in_tiny = true,
                ("only-tiny", "") => (part.in_tiny, part.is_only_tiny) = (true, true),
                ("later", "") => part.is_switchable = true,
                ("switch", letter) => part.switch = Some(letter),
                ("needs", names) => part.needs = names.split(',').collect(),
                ("filter", path) => part.filter = Some(path),
                ("dialect", path) => part.dialect = Some(path),
                ("entries", names) => part.entries = names.split(',').collect(),
                _ => return Err(format!("src/parts.txt: {name} has a bad `{attribute}`").into()),
            }
        }
        Ok(part)
    }

    fn listed(&self) -> String {
        let Self { name, description, entries, .. } = self;
        let when = self.when[..1].to_uppercase() + &self.when[1..];
        format!(
            "Listed {{ part: Part::{name}, when: When::{when}, description: {description:?},
                entries: &{entries:?} }},"
        )
    }
}

pub struct PartList<'a>(Vec<Part<'a>>);

impl<'a> PartList<'a> {
    /// Those that are always in come last, since they need no bit in `Parts`.
    pub fn read(list: &'a str) -> Result<Self> {
        let mut parts = rows(list).map(Part::read).collect::<Result<Vec<Part>>>()?;
        parts.sort_by_key(|part| part.when == "always");
        Ok(Self(parts))
    }

    fn each(&self, text: impl Fn(&Part) -> Option<String>) -> String {
        self.0.iter().filter_map(text).collect()
    }

    /// For src/parts.rs.
    pub fn tables(&self) -> Result<String> {
        let variants =
            self.each(|part| Some(format!("#[doc = {:?}] {},", part.description, part.name)));
        let (count, listed) = (self.0.len(), self.each(|part| Some(part.listed())));
        let linked = self.0.iter().filter(|part| part.when != "always").count();
        let switches =
            self.each(|part| Some(format!("(b'{}', Part::{}),", part.switch?, part.name)));
        let switchable = Vec::from_iter(self.0.iter().filter(|part| part.is_switchable));
        if switchable.len() > 8 {
            return Err("src/parts.txt: at most 8 parts can be `later`".into());
        }
        let bit = |(bit, part): (usize, &&Part)| format!("Self::{} => {},", part.name, 1 << bit);
        let bits = String::from_iter(switchable.iter().enumerate().map(bit));
        let in_tiny = self.each(|part| part.in_tiny.then(|| format!("| Self::{}", part.name)));
        let only_tiny =
            self.each(|part| part.is_only_tiny.then(|| format!("| Self::{}", part.name)));
        let needs = self.needs()?;
        Ok(format!(
            "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Part {{ {variants} }}
            pub const LIST: [Listed; {count}] = [{listed}];
            /// So many come first in the list, and can be left out by the installer.
            pub const LINKED: usize = {linked};
            /// Each letter that takes a plus or a minus, and its part.
            pub const SWITCHES: &[(u8, Part)] = &[{switches}];
            impl Part {{
                #[inline(always)]
                pub const fn is_in_tiny(self) -> bool {{ matches!(self, {in_tiny}) }}
                #[inline(always)]
                const fn is_only_in_tiny(self) -> bool {{ matches!(self, {only_tiny}) }}
                /// Its bit among the parts that are turned on; 0 if it can't be turned off.
                #[inline(always)]
                pub const fn switch_bit(self) -> u8 {{ match self {{ {bits} _ => 0 }} }}
            }}
            /// Each part with one that it needs, which comes before any that this needs in turn.
            const NEEDS: &[(Part, Part)] = &[{needs}];"
        ))
    }

    fn needs(&self) -> Result<String> {
        let mut waiting = BTreeSet::from_iter(self.0.iter().flat_map(|part| &part.needs).copied());
        let users = |name: &'a str| self.0.iter().filter(move |part| part.needs.contains(&name));
        let mut pairs = String::new();
        while let Some(&name) =
            waiting.iter().find(|name| users(name).all(|user| !waiting.contains(user.name)))
        {
            pairs.extend(users(name).map(|user| format!("(Part::{}, Part::{name}),", user.name)));
            waiting.remove(name);
        }
        match waiting.first() {
            Some(name) => Err(format!("src/parts.txt: {name} needs itself").into()),
            None => Ok(pairs),
        }
    }

    /// Declares the modules in `folder` that hold the filters and dialects.
    pub fn modules(&self, folder: &Path) -> String {
        let types = self.0.iter().flat_map(|part| part.filter.into_iter().chain(part.dialect));
        let declare = |module: &str| {
            let file = folder.join(module).with_extension("rs");
            let file = if file.exists() { file } else { folder.join(module).join("mod.rs") };
            format!("#[path = {file:?}] pub mod {module};")
        };
        let modules = BTreeSet::from_iter(types.filter_map(|path| path.split("::").next()));
        modules.into_iter().map(declare).collect()
    }

    /// For src/console/states.rs.
    pub fn states(&self) -> String {
        let [mut bounds, mut calls, mut macros] = [const { String::new() }; 3];
        for kind in ["filter", "dialect"] {
            let mut tests = String::new();
            for part @ Part { name, .. } in &self.0 {
                let path = if kind == "filter" { part.filter } else { part.dialect };
                let Some(path) = path else { continue };
                let ty = format!("crate::console::optional::{path}");
                let symbol = format!("{name}_{kind}").to_uppercase();
                bounds += &format!(" + Store<{ty}>");
                calls += &format!("$then!({name}, {symbol}, PLACE_{symbol}, ${ty});");
                tests += &format!(
                    " || $crate::parts::Part::{name}.$test() && {{
                        let $state: &mut ${ty} = $crate::console::states::Store::get(&mut $store);
                        $body
                    }}"
                );
            }
            macros += &format!(
                "macro_rules! any_{kind} {{
                    ($store:expr, $test:ident, |$state:ident| $body:expr) => {{ false {tests} }}
                }}
                macro_rules! each_{kind} {{
                    ($store:expr, $test:ident, |$state:ident| $body:expr) => {{
                        _ = any_{kind}!($store, $test, |$state| {{ $body; false }})
                    }}
                }}"
            );
        }
        format!(
            "/// A store with the state of every filter and dialect.
            pub trait States: Sized {bounds} {{}}
            impl<T: Sized {bounds}> States for T {{}}
            {macros}
            #[allow(unused_macros, reason = \"only the DOS programs use it\")]
            macro_rules! for_each_state {{ ($then:ident) => {{ {calls} }} }}"
        )
    }
}
