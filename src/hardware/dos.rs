//! Software interrupts in general, and the DOS calls that the installer makes.

use super::far::Far;

unsafe extern "C" {
    fn interrupt(number: u8, registers: &mut Registers);
    fn store_pointer(segment: u16, offset: u16, target_segment: u16, target_offset: u16);
    fn copy_memory(to_segment: u16, to: u16, from_segment: u16, from: u16, count: u16);
    safe fn data_segment() -> u16;
}

/// In the order in which `interrupt` loads them.
#[derive(Default)]
#[repr(C)]
pub struct Registers {
    pub ax: u16,
    pub bx: u16,
    pub cx: u16,
    pub dx: u16,
    pub di: u16,
    pub es: u16,
    pub flags: u16,
}

impl Registers {
    pub fn new(ax: u16, bx: u16, cx: u16, dx: u16) -> Self {
        Self { ax, bx, cx, dx, ..Self::default() }
    }

    /// Does nothing if the vector is null, as the multiplex ones are under DOS 2.
    ///
    /// # Safety
    /// The call must change only memory that it has been given for that.
    pub unsafe fn call(mut self, number: u8) -> Self {
        if Far::vector(number).pointer() != Far::NULL {
            // SAFETY: the caller's promise.
            unsafe { interrupt(number, &mut self) };
        }
        self
    }

    pub fn al(&self) -> u8 {
        self.ax as u8
    }

    fn result(&self) -> Option<u16> {
        (self.flags & 1 == 0).then_some(self.ax)
    }
}

/// For the calls that write to no memory of ours.
pub fn ask(number: u8, ax: u16, bx: u16, cx: u16, dx: u16) -> Registers {
    // SAFETY: such a call is given no memory.
    unsafe { Registers::new(ax, bx, cx, dx).call(number) }
}

fn dos(ax: u16, bx: u16) -> Registers {
    ask(0x21, ax, bx, 0, 0)
}

/// A .COM program's one segment, which starts with its PSP.
pub fn own_segment() -> u16 {
    data_segment()
}

pub fn far<T: ?Sized>(near: *const T) -> Far {
    Far::new(own_segment(), near.expose_provenance() as u16)
}

/// # Safety
/// The owner of `to` must expect the change. The two may not overlap.
pub unsafe fn copy(to: Far, from: Far, count: u16) {
    // SAFETY: the caller's promise.
    unsafe { copy_memory(to.segment, to.offset, from.segment, from.offset, count) }
}

/// Sets a vector, or a link in a chain of handlers, with interrupts off.
///
/// # Safety
/// `handler` must be fit to be called through it.
pub unsafe fn link(link: Far, handler: Far) {
    // SAFETY: the caller's promise.
    unsafe { store_pointer(link.segment, link.offset, handler.segment, handler.offset) }
}

pub fn major_version() -> u8 {
    dos(0x3000, 0).al()
}

pub fn in_dos_flag() -> Far {
    let answer = dos(0x3400, 0);
    Far::new(answer.es, answer.bx)
}

pub fn list_of_lists() -> Far {
    let answer = dos(0x5200, 0);
    Far::new(answer.es, answer.bx)
}

pub enum Purpose {
    Reading = 0x3D00,
    Writing = 0x3D01,
}

pub fn open(name: &[u8], purpose: Purpose) -> Option<u16> {
    let mut path = [0; 128];
    path.iter_mut().take(127).zip(name).for_each(|(to, from)| *to = *from);
    ask(0x21, purpose as u16, 0, 0, far(&path).offset).result()
}

pub fn close(handle: u16) {
    dos(0x3E00, handle);
}

pub fn read(handle: u16, buffer: &mut [u8]) -> Option<&[u8]> {
    let call = Registers::new(0x3F00, handle, buffer.len() as u16, far(buffer.as_mut_ptr()).offset);
    // SAFETY: DOS fills no more than the buffer.
    let count = unsafe { call.call(0x21) }.result()?;
    buffer.get(..count.into())
}

/// False unless all was written.
pub fn write(handle: u16, bytes: &[u8]) -> bool {
    // Writing nothing would cut a file short.
    let count = bytes.len() as u16;
    count == 0 || ask(0x21, 0x4000, handle, count, far(bytes).offset).result() == Some(count)
}

pub fn device_information(handle: u16) -> u8 {
    dos(0x4400, handle).dx as u8
}

/// The new block's segment, or else the most paragraphs that can be had.
fn allocate(paragraphs: u16) -> Result<u16, u16> {
    let answer = dos(0x4800, paragraphs);
    answer.result().ok_or(answer.bx)
}

/// # Safety
/// Nothing may use the block afterwards.
pub unsafe fn free(segment: u16) {
    // SAFETY: the caller's promise.
    unsafe { Registers { es: segment, ..Registers::new(0x4900, 0, 0, 0) }.call(0x21) };
}

/// # Safety
/// Nothing may use what is cut off.
pub unsafe fn resize(segment: u16, paragraphs: u16) {
    // SAFETY: the caller's promise.
    unsafe { Registers { es: segment, ..Registers::new(0x4A00, paragraphs, 0, 0) }.call(0x21) };
}

/// # Safety
/// The segment must hold a copy of this program's PSP.
pub unsafe fn set_process(segment: u16) {
    dos(0x5000, segment);
}

/// Allocates in upper memory only, or in conventional memory only, whatever `LH` has set.
pub fn allocate_in(upper_memory: bool, paragraphs: u16) -> Result<u16, u16> {
    const GET_STRATEGY: u16 = 0x5800;
    const SET_STRATEGY: u16 = 0x5801;
    const GET_UPPER_LINK: u16 = 0x5802;
    const SET_UPPER_LINK: u16 = 0x5803;
    const LOW_FIRST_FIT: u16 = 0x00;
    const UPPER_BEST_FIT: u16 = 0x41;
    if major_version() < 5 {
        return if upper_memory { Err(0) } else { allocate(paragraphs) };
    }
    let (strategy, was_linked) = (dos(GET_STRATEGY, 0).al(), dos(GET_UPPER_LINK, 0).al());
    if dos(SET_UPPER_LINK, upper_memory.into()).result().is_none() && upper_memory {
        return Err(0);
    }
    dos(SET_STRATEGY, if upper_memory { UPPER_BEST_FIT } else { LOW_FIRST_FIT });
    let block = allocate(paragraphs);
    dos(SET_STRATEGY, strategy.into());
    dos(SET_UPPER_LINK, was_linked.into());
    block
}
