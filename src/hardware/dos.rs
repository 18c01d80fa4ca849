//! Software interrupts in general, and the DOS calls that the installer makes.

use super::far::{Far, far};
use super::handles::{RAW, STANDARD_OUTPUT};

unsafe extern "C" {
    fn interrupt(number: u8, registers: &mut Registers);
    fn store_pointer(segment: u16, offset: u16, target_segment: u16, target_offset: u16);
    fn copy_bytes(to_segment: u16, to: u16, from_segment: u16, from: u16, count: u16);
    /// An interrupt handler that does nothing.
    pub safe static just_return: u8;
}

/// In the order in which `interrupt` loads them.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Registers {
    pub ax: u16,
    pub bx: u16,
    pub cx: u16,
    pub dx: u16,
    pub di: u16,
    pub es: u16,
    flags: u16,
}

impl Registers {
    pub fn al(&self) -> u8 {
        self.ax as u8
    }

    pub fn result(&self) -> Option<u16> {
        (self.flags & 1 == 0).then_some(self.ax)
    }

    pub fn es_bx(&self) -> Far {
        Far::new(self.es, self.bx)
    }
}

/// Does nothing if the vector is null, as the multiplex ones are under DOS 2.
///
/// # Safety
/// The call must change only memory that it has been given for that. The answer lasts only until
/// the next call.
pub unsafe fn call(number: u8, ax: u16, bx: u16, cx: u16, dx: u16, es: u16) -> &'static Registers {
    static mut REGISTERS: Registers =
        Registers { ax: 0, bx: 0, cx: 0, dx: 0, di: 0, es: 0, flags: 0 };
    let registers = &raw mut REGISTERS;
    // SAFETY: the caller's promises.
    unsafe {
        *registers = Registers { ax, bx, cx, dx, di: 0, es, flags: 0 };
        if Far::vector(number).pointer() != Far::NULL {
            interrupt(number, &mut *registers);
        }
        &*registers
    }
}

/// # Safety
/// As for [`call`].
pub unsafe fn dos(ax: u16, bx: u16) -> &'static Registers {
    // SAFETY: the caller's promise.
    unsafe { call(0x21, ax, bx, 0, 0, 0) }
}

/// # Safety
/// The owner of `to` must expect the change. If the two overlap, `to` must be the lower.
pub unsafe fn copy(to: Far, from: Far, count: u16) {
    // SAFETY: the caller's promise.
    unsafe { copy_bytes(to.segment, to.offset, from.segment, from.offset, count) }
}

/// Sets a vector, or a link in a chain of handlers, with interrupts off.
///
/// # Safety
/// `handler` must be fit to be called through it.
pub unsafe fn link(link: Far, handler: Far) {
    // SAFETY: the caller's promise.
    unsafe { store_pointer(link.segment, link.offset, handler.segment, handler.offset) }
}

/// Major and minor.
pub fn version() -> (u8, u8) {
    // SAFETY: it only asks.
    unsafe { dos(0x3000, 0) }.ax.to_le_bytes().into()
}

pub fn major_version() -> u8 {
    version().0
}

pub fn is_microsofts() -> bool {
    // SAFETY: it only asks.
    unsafe { dos(0x3000, 0) }.bx >> 8 == 0xFF
}

pub fn in_dos_flag() -> Far {
    // SAFETY: it only asks.
    unsafe { dos(0x3400, 0) }.es_bx()
}

pub fn process() -> u16 {
    // SAFETY: it only asks.
    unsafe { dos(0x5100, 0) }.bx
}

pub fn list_of_lists() -> Far {
    // SAFETY: it only asks.
    unsafe { dos(0x5200, 0) }.es_bx()
}

/// As a file's date and time.
#[derive(Clone, Copy)]
pub struct BootTime {
    pub date: u16,
    pub time: u16,
}

/// When DOS opened AUX, which it does once in each boot, and which no shell redirects.
pub fn boot_time() -> BootTime {
    const STANDARD_AUXILIARY: u16 = 3;
    // SAFETY: it only asks.
    let answer = unsafe { dos(0x5700, STANDARD_AUXILIARY) };
    BootTime { date: answer.dx, time: answer.cx }
}

/// Its letter. DOS tells it from version 4 on.
pub fn boot_drive() -> u8 {
    // SAFETY: it only asks.
    (unsafe { dos(0x3305, 0) }.dx as u8).wrapping_add(b'A' - 1)
}

/// Where the capital of character 0 would be, if DOS's table did not begin at 128. Before DOS 3.3
/// its segment is 0.
pub fn capitals() -> Far {
    const TABLE: u16 = 2;
    let mut answer = [0_u8; 5];
    let answer = far(answer.as_mut_ptr());
    let (di, es) = (answer.offset, answer.segment);
    let mut registers =
        Registers { ax: 0x6502, bx: u16::MAX, cx: 5, dx: u16::MAX, di, es, flags: 0 };
    // SAFETY: DOS writes no more than the answer: a number, and a pointer.
    unsafe { interrupt(0x21, &mut registers) };
    answer.plus(1).pointer().plus(TABLE).minus(128)
}

const UNITED_STATES: u16 = 437;

/// `MODE CON CP SEL` tells only DISPLAY.SYS, so that is asked first. Before DOS 3.3 there is only the
/// adapter's own page.
pub fn code_page() -> u16 {
    // SAFETY: it only asks.
    let of_dos = || named_page(unsafe { dos(0x6601, 0) });
    selected_page().or_else(of_dos).unwrap_or(UNITED_STATES)
}

/// `COUNTRY=` makes 850 or 858 DOS's page for much of Europe, but loads no font.
pub fn screen_code_page() -> u16 {
    match code_page() {
        850 | 858 if selected_page().is_none() => UNITED_STATES,
        page => page,
    }
}

fn selected_page() -> Option<u16> {
    if major_version() < 3 {
        return Some(UNITED_STATES);
    }
    named_page(&multiplex(Multiplex::DisplayCodePage))
}

fn named_page(answer: &Registers) -> Option<u16> {
    answer.result().and(Some(answer.bx)).filter(|page| !matches!(*page, 0 | u16::MAX))
}

#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Multiplex {
    Ansi = 0x1A00,
    Xms = 0x4300,
    XmsEntry = 0x4310,
    Windows = 0x1600,
    FreeHma = 0x4A01,
    TaskSwitcher = 0x4B02,
    DisplayCodePage = 0xAD02,
    FourDos = 0xD44D,
    Keystack = 0xD44F,
}

/// In DOS 2 the interrupt is PRINT's alone, which takes any call for one of its own. There every
/// register of the answer is 0.
pub fn multiplex(question: Multiplex) -> Registers {
    // SAFETY: the answer is copied at once.
    unsafe { *ask_multiplex(question) }
}

/// # Safety
/// The answer lasts only until the next call.
unsafe fn ask_multiplex(question: Multiplex) -> &'static Registers {
    static NO_ANSWER: Registers = Registers { ax: 0, bx: 0, cx: 0, dx: 0, di: 0, es: 0, flags: 0 };
    if major_version() < 3 {
        return &NO_ANSWER;
    }
    // SAFETY: each of these only asks.
    unsafe { call(0x2F, question as u16, 0, 0, 0, 0) }
}

/// Ctrl-C must not end the program between hooking and unhooking, or before it has locked the keys.
pub fn ignore_ctrl_c() {
    // SAFETY: the handler does nothing, and DOS puts the old one back when the program ends.
    unsafe { call(0x21, 0x2523, 0, 0, far(&raw const just_return).offset, 0) };
}

pub enum Purpose {
    Reading = 0x3D00,
    Both = 0x3D02,
}

pub fn open(name: &[u8], purpose: Purpose) -> Option<u16> {
    let mut path = [0; 128];
    // SAFETY: the path has room for that, and a NUL.
    unsafe { copy(far(path.as_mut_ptr()), far(name), name.len().min(127) as u16) };
    // SAFETY: DOS only reads the name.
    unsafe { call(0x21, purpose as u16, 0, 0, far(&path).offset, 0) }.result()
}

pub fn close(handle: u16) {
    // SAFETY: it is given no memory.
    unsafe { dos(0x3E00, handle) };
}

/// Gives the count.
pub fn read(handle: u16, buffer: &mut [u8]) -> Option<u16> {
    // SAFETY: DOS fills no more than the buffer.
    unsafe { call(0x21, 0x3F00, handle, buffer.len() as u16, far(buffer.as_mut_ptr()).offset, 0) }
        .result()
}

/// False unless all was written.
pub fn write(handle: u16, bytes: &[u8]) -> bool {
    let count = bytes.len() as u16;
    // SAFETY: DOS only reads the bytes. Writing nothing would cut a file short.
    count == 0
        || unsafe { call(0x21, 0x4000, handle, count, far(bytes).offset, 0) }.result()
            == Some(count)
}

pub fn device_information(handle: u16) -> u8 {
    // SAFETY: it only asks.
    unsafe { dos(0x4400, handle) }.dx as u8
}

pub fn make_raw(handle: u16) {
    // SAFETY: it is given no memory.
    unsafe { call(0x21, 0x4401, handle, 0, (device_information(handle) | RAW).into(), 0) };
}

pub fn poll_input(handle: u16) {
    // SAFETY: it only asks.
    unsafe { dos(0x4406, handle) };
}

/// Runs `action` with standard output leading where `handle` does.
#[inline(always)]
pub fn with_output_to(handle: u16, action: impl FnOnce()) {
    // SAFETY: these are given no memory.
    let force = |handle: u16| unsafe { call(0x21, 0x4600, handle, STANDARD_OUTPUT, 0, 0) };
    // SAFETY: the same. While DOS 2 reads CONFIG.SYS, there is no standard output to keep.
    let kept = unsafe { dos(0x4500, STANDARD_OUTPUT) }.result();
    force(handle);
    action();
    close(STANDARD_OUTPUT);
    if let Some(kept) = kept {
        force(kept);
        close(kept);
    }
}

/// By AH=06h, which does not poll for Ctrl-C.
pub fn write_character(character: u8) {
    // SAFETY: it is given no memory.
    unsafe { call(0x21, 0x0600, 0, 0, character.into(), 0) };
}
