//! Leaves out of the list those references that the installer finds by reading the instructions.

use ansi::command::references::{ES_PREFIX, Kind, decode};
use anyhow::{Result, ensure};
use std::ops::Range;

/// A reference that linking must relocate.
pub struct Fixup {
    pub site: u16,
    pub kind: Kind,
    /// The address of the piece that it refers to.
    pub target: u16,
}

/// For one instruction, with its prefixes. `kind_at` tells of any reference at a site, even one that
/// never needs a fixup.
pub fn still_to_list(
    program: &[u8],
    instruction: Range<usize>,
    mut fixups: Vec<Fixup>,
    kind_at: impl Fn(usize) -> Option<Kind>,
) -> Result<Vec<Fixup>> {
    let (mut next, mut site, mut kind) = (instruction.start, 0, Kind::None);
    while next < instruction.end {
        let is_far = next != instruction.start && program[next - 1] == ES_PREFIX;
        let decoded = decode([program[next], program.get(next + 1).copied().unwrap_or(0)], is_far);
        ensure!(
            kind == Kind::None,
            "the piece at {:X}h is several instructions",
            instruction.start
        );
        (site, kind) = (next + usize::from(decoded.site), decoded.kind);
        next += usize::from(decoded.length);
    }
    ensure!(next == instruction.end, "the instruction at {:X}h is misread", instruction.start);
    if kind == Kind::None {
        return Ok(fixups);
    }
    let is_right = kind_at(site) == Some(kind);
    if is_right && fixups.iter().all(|fixup| usize::from(fixup.site) == site) {
        fixups.clear();
    } else if !is_right && fixups.is_empty() {
        fixups.push(Fixup { site: site as u16, kind: Kind::None, target: 0 });
    }
    Ok(fixups)
}
