//! The resident program, as the build packed it into this one (xtask/src/resident.rs).

use crate::hardware::dos;
use crate::hardware::far::Far;

const SECTIONS: usize = 7;

/// A word of code that holds an address in another section, or an absolute one in its own.
#[repr(C)]
struct Fixup {
    site: u16,
    site_section: u8,
    target_section: u8,
    is_relative: u16,
}

/// Offsets within an instance, and the image's sizes.
#[repr(C)]
pub struct Layout {
    pub buffer: u16,
    pub settings: u16,
    pub bounds: u16,
    pub switches: u16,
    pub lane_mode: u16,
    pub hooks: u16,
    pub signature: u16,
    pub iret: u16,
    pub lane_segment: u16,
    pub enter_segment: u16,
    /// The core, then each optional part.
    section_sizes: [u16; SECTIONS],
    fixup_count: u16,
}

unsafe extern "C" {
    pub safe static LAYOUT: Layout;
    safe static image_instance: u8;
    safe static image_code: u8;
    safe static image_fixups: Fixup;
}

pub fn instance() -> Far {
    dos::far(&raw const image_instance)
}

fn is_kept(section: usize, parts: u8) -> bool {
    (parts << 1 | 1) >> section & 1 != 0
}

/// The bytes of the sections before `end` that are kept, or of those that are left out.
fn total(end: usize, parts: u8, kept: bool) -> u16 {
    let sizes = LAYOUT.section_sizes.iter().enumerate().take(end);
    sizes.filter(|&(section, _)| is_kept(section, parts) == kept).map(|(_, size)| size).sum()
}

pub fn code_size(parts: u8) -> u16 {
    total(SECTIONS, parts, true)
}

/// Copies the core and `parts`, closing the gaps between them.
///
/// # Safety
/// The segment must be ours, and hold [`code_size`] bytes.
pub unsafe fn copy_code(segment: u16, parts: u8) {
    let gap_before = |section: usize| total(section, parts, false);
    let mut start = 0;
    for (section, &size) in LAYOUT.section_sizes.iter().enumerate() {
        if is_kept(section, parts) {
            let from = dos::far(&raw const image_code).plus(start);
            // SAFETY: the kept sections add up to `code_size`.
            unsafe { dos::copy(Far::new(segment, start - gap_before(section)), from, size) };
        }
        start += size;
    }
    // SAFETY: the build wrote that many.
    let fixups =
        unsafe { core::slice::from_raw_parts(&raw const image_fixups, LAYOUT.fixup_count.into()) };
    for fixup in fixups.iter().filter(|fixup| is_kept(fixup.site_section.into(), parts)) {
        let (site_gap, target_gap) =
            (gap_before(fixup.site_section.into()), gap_before(fixup.target_section.into()));
        let site = Far::new(segment, fixup.site - site_gap);
        let own_move = if fixup.is_relative != 0 { site_gap } else { 0 };
        // SAFETY: the site is in a section just copied.
        unsafe { site.set_word(site.word().wrapping_sub(target_gap).wrapping_add(own_move)) };
    }
}
