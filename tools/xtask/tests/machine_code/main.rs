//! The finished machine code, read by a disassembler.

mod headers;
mod linking;
mod steadiness;

use iced_x86::{Decoder, DecoderOptions, Instruction};
use std::sync::LazyLock;
use xtask::Edition;
use xtask::pieces::Pieces;
use xtask::resident::Resident;

static FULL: LazyLock<Subject> = LazyLock::new(|| Subject::new(Edition::Full));
static TINY: LazyLock<Subject> = LazyLock::new(|| Subject::new(Edition::Tiny));

struct Subject {
    resident: Resident,
    /// The driver as nasm has made it, before any piece is dropped.
    assembled: Pieces,
}

impl Subject {
    fn new(edition: Edition) -> Self {
        let resident = xtask::build(edition).unwrap().resident;
        let object = std::fs::read(edition.folder().join("resident.o")).unwrap();
        let mut assembled = Pieces::read(&object).unwrap();
        // The build fills in this word last.
        let [from, to] = [resident.pieces(), &assembled].map(|all| all.symbols["build_number"].1);
        assembled.bytes[to..to + 2].copy_from_slice(&resident.pieces().bytes[from..from + 2]);
        Self { resident, assembled }
    }
}

fn decode(segment: &[u8], offset: usize) -> Instruction {
    Decoder::with_ip(16, &segment[offset..], offset as u64, DecoderOptions::NONE).decode()
}
