//! The three ways in which the program is started (asm/installer.asm), and how each of them ends.

use super::command;
use crate::command::scanner::Origin;
use crate::command::words::Item;
use crate::hardware::far::{Far, data_segment, far};
use crate::hardware::handles::{HANDLE_TABLE, OLD_HANDLE_COUNT};
use crate::hardware::{dos, memory};
use crate::install::io::own_folder;
use crate::install::memory::load_method::{self, LoadMethod};
use core::mem::MaybeUninit;

#[repr(C)]
struct Arguments {
    es_bx: Far,
    cx: u16,
    dx: u16,
}

unsafe extern "C" {
    static ARGUMENTS: Arguments;
}

const LONGEST_LINE: usize = 127;

/// Up to `length` bytes, or to the line's end. DOS 2 and 3 put a NUL after a device's name.
fn copy_line(from: Far, length: u8, storage: &mut [u8; LONGEST_LINE]) -> &[u8] {
    let mut typed = 0;
    while let (Some(place), byte) = (storage.get_mut(typed), from.plus(typed as u16).byte())
        && typed < length.into()
        && !matches!(byte, b'\r' | b'\n')
    {
        (*place, typed) = (byte, typed + 1);
    }
    storage.get(..typed).unwrap_or_default()
}

fn run(method: &mut LoadMethod, line: Far, length: u8, origin: Origin) -> command::Outcome {
    let mut storage = [0; LONGEST_LINE];
    command::run(method, copy_line(line, length, &mut storage), origin)
}

#[unsafe(no_mangle)]
extern "C" fn run_command() -> u8 {
    dos::ignore_ctrl_c();
    if Item::Palette.exists() && dos::major_version() >= 3 {
        own_folder::remember(own_path());
    }
    let tail = Far::new(data_segment(), 0x80);
    let outcome = run(
        &mut LoadMethod::Command,
        tail.plus(1),
        tail.byte(),
        if Item::Escape.exists() { origin() } else { Origin::Typed },
    );
    if outcome.has_changed_vectors {
        end_as_resident(outcome.code);
    }
    outcome.code
}

fn environment() -> Far {
    Far::new(Far::new(data_segment(), 0x2C).word(), 0)
}

/// From DOS 3 on, it follows the environment's strings and a count.
fn own_path() -> Far {
    let mut next = environment();
    while next.segment != 0 && next.word() != 0 {
        next = next.plus(1);
    }
    if next.segment == 0 { far(b"\0") } else { next.plus(4) }
}

/// `INSTALL=` runs before any shell has put its name into the environment.
fn origin() -> Origin {
    let mut next = environment();
    while next.segment != 0 && next.word() != 0 {
        if next.holds(b"COMSPEC=") {
            return Origin::Typed;
        }
        next = next.plus(1);
    }
    Origin::Install
}

/// `INSTALL=` wants a program that stays resident, and DESQview puts the vectors back after any
/// other. But nothing of this program is to stay, so DOS is given a copy of its PSP to keep, in a
/// block that is in no chain and lies in memory that has just been freed.
// Inlined, its room would stay taken while the command runs.
#[inline(never)]
fn end_as_resident(code: u8) {
    const PSP_PARAGRAPHS: u16 = 6;
    let mut room = MaybeUninit::<[u8; 16 * (PSP_PARAGRAPHS as usize + 2)]>::uninit();
    (0..OLD_HANDLE_COUNT).for_each(dos::close);
    let own = data_segment();
    let header = Far::new(own + far(room.as_mut_ptr()).offset / 16 + 1, 0);
    let psp = Far::new(header.segment + 1, 0);
    // SAFETY: the header and the PSP lie within `room`. Nothing can take the freed memory before
    // the last call, which does not return.
    unsafe {
        header.set_byte(b'Z');
        header.plus(1).set_word(psp.segment);
        header.plus(3).set_word(PSP_PARAGRAPHS);
        dos::copy(psp, Far::new(own, 0), 16 * PSP_PARAGRAPHS);
        psp.plus(HANDLE_TABLE + 2).set_word(psp.segment);
        load_method::free_environment(psp.segment);
        dos::dos(0x5000, psp.segment);
        memory::free(own);
        dos::call(0x21, 0x3100 | u16::from(code), 0, 0, PSP_PARAGRAPHS, 0);
    }
}

/// A bad line leaves a device that does nothing, since old kernels can't take one back.
#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn run_device() {
    const STATUS: u16 = 3;
    const END: u16 = 14;
    const LINE: u16 = 18;
    const DONE: u16 = 0x0100;
    // SAFETY: the entry has set them, and nothing changes them.
    let request = unsafe { ARGUMENTS.es_bx };
    let mut line = request.plus(LINE).pointer();
    own_folder::remember(line);
    while line.byte() > b' ' && line.byte() != b'/' {
        line = line.plus(1);
    }
    let mut method = LoadMethod::device(request.plus(END).pointer());
    run(&mut method, line, LONGEST_LINE as u8, Origin::Device);
    if let LoadMethod::Device { end, .. } = method {
        // SAFETY: these fields of the request are the driver's answer.
        unsafe {
            request.plus(STATUS).set_word(DONE);
            dos::link(request.plus(END), Far::new(end, 0));
        }
    }
}

/// As a window's shared program. Any code but 0 refuses the window.
#[cfg_attr(not(feature = "tiny"), unsafe(no_mangle))]
extern "C" fn run_shared_program() -> u8 {
    const DATA_FIELD: u8 = 64;
    // SAFETY: the entry has set them, and nothing changes them.
    let Arguments { es_bx: data, cx, dx: process } = unsafe { &ARGUMENTS };
    // DESQview 2 calls again when the window closes, and then frees its memory itself.
    if *cx != 0 {
        return 0;
    }
    let length = (0..DATA_FIELD).take_while(|&index| data.plus(index.into()).byte() != 0).count();
    run(&mut LoadMethod::Shared { process: *process }, *data, length as u8, Origin::Typed).code
}
