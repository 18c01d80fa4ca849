//! The resident program, and its packing for the installer (src/install/image.rs).

use crate::pieces::Pieces;
use crate::spans::{self, Spans};
use crate::tables::{self, Tables};
use ansi::command::link::{Map, Place, SEGMENTS, Segment, SpareRoom, Target};
use ansi::parts::Parts;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::fmt::Write;

pub struct Resident {
    pieces: Pieces,
    spans: Spans,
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
    pub fn read(object: &[u8], absent: &[u8]) -> Result<Self> {
        let mut pieces = Pieces::read(object)?;
        pieces.settle_jumps(absent);
        let spans = spans::cut(&mut pieces)?;
        let tables = tables::pack(&spans, pieces.firsts.map(|piece| spans.span_of[piece]))?;
        let mut resident = Self { pieces, spans, tables };
        // Numbers the build by its contents, so that an installer never mistakes another's layout.
        let checksum = crc32fast::hash(&resident.pieces.bytes);
        let at = usize::from(resident.place("build_number")?.address);
        resident.pieces.bytes[at..at + 2].copy_from_slice(&checksum.to_le_bytes()[..2]);
        Ok(resident)
    }

    pub fn place(&self, name: &str) -> Result<Place> {
        let &(piece, address) =
            self.pieces.symbols.get(name).with_context(|| format!("no symbol {name}"))?;
        let span = self.spans.span_of[piece];
        let condition = self.tables.conditions[&self.spans.all[span].condition];
        Ok(Place { span: span as u16, condition, address: address as u16 })
    }

    fn with_map<T>(&self, parts: &Parts, read: impl FnOnce(&Map) -> T) -> T {
        let mut shifts = vec![0; self.spans.all.len()];
        let mut map = Map::new(&self.tables.bytes, &self.tables.starts, &mut shifts);
        map.choose(parts, 0);
        read(&map)
    }

    /// Of each segment.
    pub fn bytes(&self, parts: &Parts) -> [u16; SEGMENTS] {
        self.with_map(parts, |map| map.bytes)
    }

    /// As the installer links it, for these paragraphs. `origin` is the code's offset, or 0 where
    /// that follows the entry. Gives the memory from address 0.
    pub fn link(&self, parts: &Parts, paragraphs: [u16; SEGMENTS], origin: u16) -> Vec<u8> {
        let mut shifts = vec![0; self.spans.all.len()];
        let mut map = Map::new(&self.tables.bytes, &self.tables.starts, &mut shifts);
        map.choose(parts, origin);
        let mut target =
            Memory { unlinked: &self.pieces.bytes, paragraphs, bytes: vec![0; 0x11_0000] };
        map.link(&self.tables.references, &mut target);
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
        self.with_map(parts, |map| {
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
        let (spans, tables) = (self.spans.all.len(), &self.tables.bytes);
        let mut text =
            format!("extern image_shifts\nglobal shift_bytes\nshift_bytes equ 2 * {spans}\n");
        text += "section .data align=2\nimage_starts:\n";
        self.tables.starts.iter().try_for_each(|start| writeln!(text, "dw {start}"))?;
        let references = &self.tables.references;
        writeln!(text, "image_counts: dw {spans}, {}, {}", tables.len(), references.len())?;
        let globals = BTreeSet::from_iter(
            ir.lines().filter_map(|line| Some(line.strip_prefix('@')?.split_once(" =")?.0)),
        );
        for name in self.pieces.symbols.keys() {
            let label = format!("PLACE_{}", name.to_uppercase());
            if globals.contains(label.as_str()) {
                let Place { span, condition, address } = self.place(name)?;
                writeln!(text, "{label}: dw {span}, {condition}, {address}")?;
            }
        }
        write!(
            text,
            "image_tables:\n{}align 2\nimage_spare_room:\nimage_references:\n{}",
            bytes(tables),
            bytes(references)
        )?;
        let lends_them = globals.contains("image_spare_room");
        ensure!(
            !lends_them || references.len() >= size_of::<SpareRoom>(),
            "there is no spare room"
        );
        text += "section .resident progbits alloc noexec write align=1\n";
        write!(text, "image_bytes:\n{}", bytes(&self.pieces.bytes))?;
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
    fn paragraph(&self, segment: usize) -> Option<u16> {
        Some(self.paragraphs[segment])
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
