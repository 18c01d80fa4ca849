//! The finished machine code, read by a disassembler.

mod headers;
mod linking;

use iced_x86::{Decoder, DecoderOptions, Instruction};
use std::sync::LazyLock;
use xtask::{Build, Edition};

static FULL: LazyLock<Build> = LazyLock::new(|| xtask::build(Edition::Full).unwrap());
static TINY: LazyLock<Build> = LazyLock::new(|| xtask::build(Edition::Tiny).unwrap());

fn decode(segment: &[u8], offset: usize) -> Instruction {
    Decoder::with_ip(16, &segment[offset..], offset as u64, DecoderOptions::NONE).decode()
}
