//! The resident program, and its packing for the installer (src/install/image.rs).

use crate::pieces::Pieces;
use crate::spans;
use crate::tables::{self, Tables};
use ansi::command::link::{Map, Milestone, Place, SEGMENTS, Segment, SpareRoom, Target};
use ansi::parts::Parts;
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fmt::Write;

pub struct Resident {
    pieces: Pieces,
    tables: Tables,
}

pub struct Symbol<'a> {
    pub name: &'a str,
    pub offset: u16,
    pub is_code: bool,
}

impl<'a> Symbol<'a> {
    /// The name of the Rust function or assembly routine that it lies in.
    pub fn function(&self) -> &'a str {
        match self.name.starts_with('_') {
            true => lower::plain_name(self.name),
            false => self.name.split(['.', '~']).next().unwrap_or(self.name),
        }
    }
}

impl Resident {
    /// `absent` are the numbers of the parts that the edition never has.
    pub fn read(object: &[u8], absent: &[u8], implies_references: bool) -> Result<Self> {
        let mut pieces = Pieces::read(object)?;
        pieces.settle_jumps(absent);
        let spans = spans::cut(&mut pieces, implies_references)?;
        let [_, entry, code] = pieces.firsts.map(|piece| pieces.all[piece].range.start);
        let tables = tables::pack(&spans, [entry, code, pieces.bytes.len()].map(|end| end as u16))?;
        let mut resident = Self { pieces, tables };
        // Numbers the build by its contents, so that an installer never mistakes another's layout.
        let checksum = crc32fast::hash(&resident.pieces.bytes);
        let at = usize::from(resident.place("build_number")?.address);
        resident.pieces.bytes[at..at + 2].copy_from_slice(&checksum.to_le_bytes()[..2]);
        Ok(resident)
    }

    pub fn place(&self, name: &str) -> Result<Place> {
        let &(_, address) =
            self.pieces.symbols.get(name).with_context(|| format!("no symbol {name}"))?;
        Ok(Place { address: address as u16 })
    }

    fn with_map<T>(&self, parts: &Parts, origin: u16, read: impl FnOnce(&Map) -> T) -> T {
        let mut holds = vec![false; self.tables.condition_count];
        let mut milestones = vec![Milestone::default(); self.tables.milestones()];
        let mut map = Map::new(self.tables.for_linker(), &mut holds, &mut milestones);
        map.choose(parts, origin);
        read(&map)
    }

    /// Of each segment.
    pub fn bytes(&self, parts: &Parts) -> [u16; SEGMENTS] {
        self.with_map(parts, 0, |map| map.bytes)
    }

    /// As the installer links it, for these paragraphs. `origin` is the code's offset, or 0 where
    /// that follows the entry. Gives the memory from address 0.
    pub fn link(&self, parts: &Parts, paragraphs: [u16; SEGMENTS], origin: u16) -> Vec<u8> {
        let mut target =
            Memory { unlinked: &self.pieces.bytes, paragraphs, bytes: vec![0; 0x11_0000] };
        self.with_map(parts, origin, |map| map.link(&self.tables.references, &mut target));
        target.bytes
    }

    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// Those that are in memory with these parts.
    pub fn symbols(&self, parts: &Parts) -> Vec<Symbol<'_>> {
        let named = self
            .pieces
            .symbols
            .iter()
            .filter(|(name, _)| !name.is_empty() && !name.starts_with(".."));
        self.with_map(parts, 0, |map| {
            named
                .filter_map(|(name, &(piece, _))| {
                    let offset = map.offset(&self.place(name).ok()?)?;
                    Some(Symbol {
                        name,
                        offset,
                        is_code: piece >= self.pieces.firsts[Segment::Entry as usize],
                    })
                })
                .collect()
        })
    }

    /// The installer asks for each place that it needs by a symbol `PLACE_name` in its `ir`.
    pub fn as_assembly(&self, ir: &str) -> Result<String> {
        let bytes =
            |bytes: &[u8]| bytes.iter().map(|byte| format!("db {byte}\n")).collect::<String>();
        let Tables { conditions, condition_count, spans, ends, text_end, references } =
            &self.tables;
        let milestones = self.tables.milestones();
        let milestone_bytes = milestones * size_of::<Milestone>();
        let mut text = format!(
            "extern image_milestones\nglobal map_bytes\nmap_bytes equ {condition_count} + {milestone_bytes}
            image_holds equ image_milestones + {milestone_bytes}
            section .data align=2\nimage_spans:\n"
        );
        spans.iter().try_for_each(|span| writeln!(text, "dw {}", span.0))?;
        let counts = [
            conditions.len(),
            *condition_count,
            spans.len(),
            milestones,
            references.len(),
            usize::from(*text_end),
        ];
        writeln!(text, "image_counts: dw {}", counts.map(|count| count.to_string()).join(", "))?;
        writeln!(text, "image_ends: dw {}", ends.map(|end| end.to_string()).join(", "))?;
        let globals = BTreeSet::from_iter(
            ir.lines().filter_map(|line| Some(line.strip_prefix('@')?.split_once(" =")?.0)),
        );
        for name in self.pieces.symbols.keys() {
            let label = format!("PLACE_{}", name.to_uppercase());
            if globals.contains(label.as_str()) {
                writeln!(text, "{label}: dw {}", self.place(name)?.address)?;
            }
        }
        write!(text, "image_conditions:\n{}", bytes(conditions))?;
        text += "section .resident progbits alloc noexec write align=1\n";
        let (program, references) = (bytes(&self.pieces.bytes), bytes(references));
        write!(text, "image_bytes:\n{program}image_references:\n{references}")?;
        writeln!(text, "align 2\nimage_spare_room equ $ - {}", size_of::<SpareRoom>())?;
        Ok(text)
    }
}

struct Memory<'a> {
    unlinked: &'a [u8],
    paragraphs: [u16; SEGMENTS],
    bytes: Vec<u8>,
}

fn linear(paragraph: u16, offset: u16) -> usize {
    16 * usize::from(paragraph) + usize::from(offset)
}

impl Target for Memory<'_> {
    fn paragraph(&self, segment: Segment) -> Option<u16> {
        Some(self.paragraphs[segment as usize])
    }

    fn instance_paragraph(&self) -> u16 {
        self.paragraphs[Segment::Instance as usize]
    }

    fn entry_paragraph(&self) -> u16 {
        self.paragraphs[Segment::Entry as usize]
    }

    fn copy(&mut self, paragraph: u16, offset: u16, address: u16, length: u16) {
        let source = &self.unlinked[address.into()..][..length.into()];
        self.bytes[linear(paragraph, offset)..][..length.into()].copy_from_slice(source);
    }

    fn word(&self, paragraph: u16, offset: u16) -> u16 {
        u16::from_le_bytes([0, 1].map(|half| self.bytes[linear(paragraph, offset) + half]))
    }

    fn set_byte(&mut self, paragraph: u16, offset: u16, byte: u8) {
        self.bytes[linear(paragraph, offset)] = byte;
    }
}
