//! The files of `src` import from each other without a circle.

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use syn::UseTree;
use syn::visit::{self, Visit};

/// The source of each file, by the path of its module, such as `crate::console::keys`.
type Modules = BTreeMap<String, String>;

fn read_modules(folder: &Path, module: &str, modules: &mut Modules) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "mod" => module.to_owned(),
            name => format!("{module}::{name}"),
        };
        if path.is_dir() {
            read_modules(&path, &name, modules);
        } else if path.extension() == Some("rs".as_ref()) {
            modules.insert(name, fs::read_to_string(path).unwrap());
        }
    }
}

/// Every path in a file, whether it stands in a `use` or in the code.
#[derive(Default)]
struct Paths(Vec<Vec<String>>);

impl Paths {
    fn add_tree(&mut self, start: &[String], tree: &UseTree) {
        let longer = |name: &syn::Ident| [start, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_tree(&longer(&path.ident), &path.tree),
            UseTree::Name(name) => self.0.push(longer(&name.ident)),
            UseTree::Rename(rename) => self.0.push(longer(&rename.ident)),
            UseTree::Glob(_) => self.0.push(start.to_vec()),
            UseTree::Group(group) => group.items.iter().for_each(|it| self.add_tree(start, it)),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.0.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    // `pub(in crate::console)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    // Neither does a module within the file that uses the file's own items.
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let mut inner = Self::default();
        visit::visit_item_mod(&mut inner, module);
        self.0.extend(inner.0.into_iter().filter(|path| path[0] != "super"));
    }
}

/// The file that a path leads into.
fn resolve<'a>(modules: &'a Modules, from: &str, path: &[String]) -> &'a str {
    let mut whole = Vec::from_iter(from.split("::"));
    for name in path {
        match name.as_str() {
            "crate" => whole.truncate(1),
            "super" => _ = whole.pop(),
            "self" => {}
            name => whole.push(name),
        }
    }
    let file = |length| modules.get_key_value(&whole[..length].join("::"));
    (1..=whole.len()).rev().find_map(file).unwrap().0
}

fn circles(modules: &Modules) -> Vec<Vec<&str>> {
    let mut imports = DiGraphMap::<&str, ()>::new();
    for (module, source) in modules {
        let mut paths = Paths::default();
        paths.visit_file(&syn::parse_file(source).unwrap());
        imports
            .extend(paths.0.iter().map(|path| (module.as_str(), resolve(modules, module, path))));
    }
    tarjan_scc(&imports).into_iter().filter(|files| files.len() > 1).collect()
}

#[test]
fn imports_make_no_circle() {
    let mut modules = Modules::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut modules);
    assert_eq!(circles(&modules), Vec::<Vec<&str>>::new());

    modules.get_mut("crate::console::ascii").unwrap().push_str("use super::parser::Parser;");
    assert_eq!(circles(&modules).len(), 1, "a planted circle is found");
}
