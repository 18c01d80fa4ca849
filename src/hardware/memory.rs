//! Getting memory: DOS's, upper memory, XMS and EMS.

use super::a20;
use super::dos::{Multiplex, call, dos, list_of_lists, major_version, multiplex};
use super::far::Far;
use super::storage::{EMS_FAILURE, XMS_SUCCESS, ems, xms};

unsafe extern "Rust" {
    fn xms_upper_block(segment: u16, entry: u16, paragraphs: u16) -> (u16, u16);
}

pub const UPPER_MEMORY: u16 = 0xA000;

pub fn paragraphs(bytes: u16) -> u16 {
    bytes.div_ceil(16)
}

/// The new block's segment, or else the most paragraphs that can be had.
fn allocate(paragraphs: u16) -> Result<u16, u16> {
    // SAFETY: the block is nobody's yet.
    let answer = unsafe { dos(0x4800, paragraphs) };
    answer.result().ok_or(answer.bx)
}

/// # Safety
/// Nothing may use the block afterwards.
pub unsafe fn free(segment: u16) {
    // SAFETY: the caller's promise.
    unsafe { call(0x21, 0x4900, 0, 0, 0, segment) };
}

/// # Safety
/// Nothing may use what is cut off.
pub unsafe fn resize(segment: u16, paragraphs: u16) {
    // SAFETY: the caller's promise.
    unsafe { call(0x21, 0x4A00, paragraphs, 0, 0, segment) };
}

/// Allocates in upper memory only, or in conventional memory only, whatever `LH` has set. DR DOS 5
/// and 6 have no link to it that can be set: their chain of blocks just goes on there.
pub fn allocate_in(upper_memory: bool, paragraphs: u16) -> Result<u16, u16> {
    const GET_STRATEGY: u16 = 0x5800;
    const SET_STRATEGY: u16 = 0x5801;
    const GET_UPPER_LINK: u16 = 0x5802;
    const SET_UPPER_LINK: u16 = 0x5803;
    const FIRST_FIT: u16 = 0x00;
    const LAST_FIT: u16 = 0x02;
    const UPPER_BEST_FIT: u16 = 0x41;
    let version = major_version();
    if version < 3 {
        return if upper_memory { Err(0) } else { allocate(paragraphs) };
    }
    // SAFETY: these only choose where blocks come from, and are put back. A block is freed unused.
    unsafe {
        let (strategy, was_linked) = (dos(GET_STRATEGY, 0).al(), dos(GET_UPPER_LINK, 0).al());
        let has_link = dos(SET_UPPER_LINK, upper_memory.into()).result().is_some();
        let mut block = Err(0);
        if has_link || !upper_memory || chain_goes_high() {
            let upper_fit = if has_link && version >= 5 { UPPER_BEST_FIT } else { LAST_FIT };
            dos(SET_STRATEGY, if upper_memory { upper_fit } else { FIRST_FIT });
            block = allocate(paragraphs);
        }
        if let Ok(low @ ..UPPER_MEMORY) = block
            && upper_memory
        {
            free(low);
            block = Err(0);
        }
        dos(SET_STRATEGY, strategy.into());
        if has_link {
            dos(SET_UPPER_LINK, was_linked.into());
        }
        block
    }
}

fn chain_goes_high() -> bool {
    let mut header = list_of_lists().minus(2).word();
    while header < UPPER_MEMORY && Far::new(header, 0).byte() == b'M' {
        header = header.saturating_add(Far::new(header, 3).word()).saturating_add(1);
    }
    header >= UPPER_MEMORY
}

#[derive(Clone, Copy)]
pub struct Xms(pub Far);

impl Xms {
    pub fn find() -> Option<Self> {
        const INSTALLED: u8 = 0x80;
        (multiplex(Multiplex::Xms).al() == INSTALLED)
            .then(|| Self(multiplex(Multiplex::XmsEntry).es_bx()))
    }

    /// Gives a handle.
    pub fn allocate(self, kilobytes: u16) -> Option<u16> {
        // SAFETY: it is given no memory.
        let (status, handle) = unsafe { xms(self.0.segment, self.0.offset, 0x09, kilobytes, 0) };
        (status == XMS_SUCCESS).then_some(handle)
    }

    /// # Safety
    /// Nothing may use the handle afterwards.
    pub unsafe fn free(self, handle: u16) {
        // SAFETY: the caller's promise.
        unsafe { xms(self.0.segment, self.0.offset, 0x0A, handle, 0) };
    }

    /// Runs `action` with the HMA in reach. None if that can't be had.
    #[inline(always)]
    pub fn with_a20<T>(self, action: impl FnOnce() -> T) -> Option<T> {
        // SAFETY: this is the driver's entry.
        unsafe { a20::while_on(self.0, action) }
    }

    pub fn allocate_upper(self, paragraphs: u16) -> Option<u16> {
        // SAFETY: the block is nobody's yet.
        let (status, segment) =
            unsafe { xms_upper_block(self.0.segment, self.0.offset, paragraphs) };
        (status == XMS_SUCCESS).then_some(segment)
    }

    /// # Safety
    /// Nothing may use the block afterwards.
    pub unsafe fn free_upper(self, segment: u16) {
        // SAFETY: the caller's promise.
        unsafe { xms(self.0.segment, self.0.offset, 0x11, segment, 0) };
    }
}

/// Gives the page frame's segment and a handle.
pub fn allocate_ems(pages: u16) -> Option<(u16, u16)> {
    const DEVICE_NAME: u16 = 10;
    Far::new(Far::vector(0x67).pointer().segment, DEVICE_NAME).holds(b"EMMXXXX0").then_some(())?;
    // SAFETY: there is a driver, and it is given no memory.
    unsafe {
        let (status, frame) = ems(0x4100, 0, 0);
        (status < EMS_FAILURE).then_some(())?;
        let answer = call(0x67, 0x4300, pages, 0, 0, 0);
        (answer.ax < EMS_FAILURE).then_some((frame, answer.dx))
    }
}

/// # Safety
/// Nothing may use the handle afterwards.
pub unsafe fn free_ems(handle: u16) {
    // SAFETY: the caller's promise.
    unsafe { ems(0x4500, 0, handle) };
}
