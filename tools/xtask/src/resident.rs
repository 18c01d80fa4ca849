//! The linked resident program, and its packing for the installer (src/install/image.rs).

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SectionIndex};
use std::fmt::Write;

/// As resident.ld names them: the core, then the optional parts.
const CODE_SECTIONS: [&str; 7] = [
    ".core",
    ".keys",
    ".whole_writes",
    ".keystack",
    ".graphics",
    ".display_calls",
    ".endless_tabs",
];

#[derive(Clone)]
pub struct Resident {
    pub instance: Vec<u8>,
    pub code: Vec<(&'static str, Vec<u8>)>,
    layout: Vec<u8>,
    fixups: Vec<Fixup>,
    symbols: Vec<Symbol>,
}

#[derive(Clone)]
struct Fixup {
    site: u64,
    site_section: usize,
    target_section: usize,
    is_relative: bool,
}

#[derive(Clone)]
pub struct Symbol {
    pub name: String,
    pub address: u16,
    pub is_code: bool,
}

impl Resident {
    pub fn read(elf: &[u8]) -> Result<Self> {
        let file = object::File::parse(elf)?;
        let section =
            |name: &str| file.section_by_name(name).with_context(|| format!("no section {name}"));
        let bytes = |name: &str| -> Result<Vec<u8>> { Ok(section(name)?.data()?.to_vec()) };
        let indices = CODE_SECTIONS
            .iter()
            .map(|name| Ok(section(name)?.index()))
            .collect::<Result<Vec<_>>>()?;
        let code_section =
            |index: Option<SectionIndex>| indices.iter().position(|&code| Some(code) == index);

        let mut fixups = Vec::new();
        for site_section in file.sections() {
            for (site, relocation) in site_section.relocations() {
                let RelocationTarget::Symbol(target) = relocation.target() else { continue };
                let Some(target_section) =
                    code_section(file.symbol_by_index(target)?.section_index())
                else {
                    continue;
                };
                let Some(site_section) = code_section(Some(site_section.index())) else {
                    ensure!(target_section == 0, "the instance refers to an optional part");
                    continue;
                };
                ensure!(relocation.size() == 16, "a reference to code is not a word");
                let is_relative = relocation.kind() == RelocationKind::Relative;
                if target_section != 0 || is_relative && site_section != 0 {
                    fixups.push(Fixup { site, site_section, target_section, is_relative });
                }
            }
        }
        let symbols =
            file.symbols().filter(|symbol| symbol.section_index().is_some()).map(|symbol| {
                let is_code = code_section(symbol.section_index()).is_some();
                Ok(Symbol {
                    name: symbol.name()?.into(),
                    address: symbol.address() as u16,
                    is_code,
                })
            });
        let mut resident = Self {
            instance: bytes(".instance")?,
            code: CODE_SECTIONS
                .iter()
                .map(|&name| Ok((&name[1..], bytes(name)?)))
                .collect::<Result<_>>()?,
            layout: bytes(".layout")?,
            fixups,
            symbols: symbols.collect::<Result<_>>()?,
        };
        resident.stamp()?;
        Ok(resident)
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn address(&self, name: &str) -> Result<u16> {
        let symbol = self.symbols.iter().find(|symbol| symbol.name == name);
        Ok(symbol.with_context(|| format!("no symbol {name}"))?.address)
    }

    fn all_code(&self) -> Vec<u8> {
        self.code.iter().flat_map(|(_, bytes)| bytes).copied().collect()
    }

    /// Numbers the build by its contents, so that an installer never mistakes another's layout.
    fn stamp(&mut self) -> Result<()> {
        let checksum = crc32fast::hash(&[self.instance.clone(), self.all_code()].concat());
        let at = usize::from(self.address("build_number")?);
        self.instance[at..at + 2].copy_from_slice(&checksum.to_le_bytes()[..2]);
        Ok(())
    }

    pub fn as_assembly(&self) -> Result<String> {
        let bytes =
            |bytes: &[u8]| bytes.iter().map(|byte| format!("db {byte}\n")).collect::<String>();
        let mut text = format!("section .data\nLAYOUT:\n{}", bytes(&self.layout));
        for (_, code) in &self.code {
            writeln!(text, "dw {}", code.len())?;
        }
        writeln!(text, "dw {}\nimage_fixups:", self.fixups.len())?;
        for Fixup { site, site_section, target_section, is_relative } in &self.fixups {
            writeln!(
                text,
                "dw {site}\ndb {site_section}, {target_section}\ndw {}",
                u8::from(*is_relative)
            )?;
        }
        write!(
            text,
            "image_instance:\n{}image_code:\n{}",
            bytes(&self.instance),
            bytes(&self.all_code())
        )?;
        Ok(text)
    }
}
