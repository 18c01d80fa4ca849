//! The resident program, and its packing for the installer (src/install/image.rs).

use crate::pieces::Pieces;
use crate::spans::{self, Spans};
use ansi::command::link::{Image, Map, Place};
use ansi::parts::Parts;
use anyhow::{Context, Result};
use std::fmt::Write;

/// The installer has each of these as `PLACE_name`.
const PLACES: [&str; 16] = [
    "ENTER_SEGMENT",
    "KEY_BOUNDS",
    "KEY_SWITCHES",
    "IS_HELD",
    "LANE_GATE",
    "LANE_LIMIT",
    "STAND_IN",
    "KERNEL",
    "HISTORY",
    "PLAYS_MUSIC",
    "KEYSTACK_ROOM",
    "windows_bytes",
    "amis_hooks",
    "amis_signature",
    "no_handler",
    "BUFFER",
];

pub struct Resident {
    pieces: Pieces,
    spans: Spans,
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
    pub fn read(object: &[u8]) -> Result<Self> {
        let pieces = Pieces::read(object)?;
        let mut resident = Self { spans: spans::cut(&pieces)?, pieces };
        // Numbers the build by its contents, so that an installer never mistakes another's layout.
        let checksum = crc32fast::hash(&resident.pieces.bytes);
        let at = usize::from(resident.place("build_number")?.address);
        resident.pieces.bytes[at..at + 2].copy_from_slice(&checksum.to_le_bytes()[..2]);
        Ok(resident)
    }

    pub fn place(&self, name: &str) -> Result<Place> {
        let &(piece, address) =
            self.pieces.symbols.get(name).with_context(|| format!("no symbol {name}"))?;
        Ok(Place { span: self.spans.span_of[piece] as u16, address: address as u16 })
    }

    pub fn map(&self, parts: &Parts) -> Map<'_> {
        let Spans { spans, instance_spans, conditions, fixups, .. } = &self.spans;
        let mut map = Map::EMPTY;
        map.choose(Image { spans, instance_spans: *instance_spans, conditions, fixups }, parts);
        map
    }

    /// Those that are in memory with these parts.
    pub fn symbols(&self, parts: &Parts) -> Vec<Symbol<'_>> {
        let map = self.map(parts);
        let named = self
            .pieces
            .symbols
            .iter()
            .filter(|(name, _)| !name.is_empty() && !name.starts_with(".."));
        let symbols = named.filter_map(|(name, &(piece, _))| {
            let offset = map.offset(&self.place(name).ok()?)?;
            Some(Symbol { name, offset, is_code: piece >= self.pieces.instance_pieces })
        });
        symbols.collect()
    }

    pub fn as_assembly(&self) -> Result<String> {
        let Spans { spans, instance_spans, conditions, fixups, .. } = &self.spans;
        let bytes =
            |bytes: &[u8]| bytes.iter().map(|byte| format!("db {byte}\n")).collect::<String>();
        let counts =
            format!("{}, {instance_spans}, {}, {}", spans.len(), conditions.len(), fixups.len());
        let mut text = format!("section .data\nimage_counts: dw {counts}\n");
        for name in PLACES {
            let Place { span, address } = self.place(name)?;
            writeln!(text, "PLACE_{}: dw {span}, {address}", name.to_uppercase())?;
        }
        text += "image_spans:\n";
        spans
            .iter()
            .try_for_each(|span| writeln!(text, "dw {}, {}", span.length, span.condition))?;
        text += "image_fixups:\n";
        fixups
            .iter()
            .try_for_each(|fixup| writeln!(text, "dw {}, {}", fixup.site, fixup.target_and_kind))?;
        write!(
            text,
            "image_conditions:\n{}image_bytes:\n{}",
            bytes(conditions),
            bytes(&self.pieces.bytes)
        )?;
        Ok(text)
    }
}
