//! `make bench SWITCHES=history`: how long the view of the history takes on an XT.

use crate::bench::{XT_HERTZ, XT_SYSTEMS, cost, with_ansi};
use anyhow::{Result, ensure};
use rig::{Dos, Machine, Registers, streams};
use xtask::Build;

const CTRL_PAGE_UP: u16 = 0x8400;
const CTRL_F: u16 = 0x2106;
const CTRL_A: u16 = 0x1E01;

/// For opening the view, these keys, and closing it.
fn milliseconds(dos: &mut Dos, keystrokes: &[u16]) -> f64 {
    dos.stuff(&[&[CTRL_PAGE_UP], keystrokes, &[CTRL_A]].concat());
    cost(dos, "int 21h", Registers::ax(0x0800)) * 1000.0 / XT_HERTZ
}

/// Only the oldest line has what is looked for, but every path begins like it.
pub fn print(build: &Build) -> Result<()> {
    let machine = Machine::Xt("vga", XT_SYSTEMS[0]);
    if !machine.is_available() {
        eprintln!("The XT is not in the cache, so the view is NOT MEASURED.");
        return Ok(());
    }
    let paths = |lines: usize| {
        let line = |number: usize| format!("cc -c src\\main\\file{number:04}.c -o obj\r\n");
        String::from_iter((0..lines).map(line)).into_bytes()
    };
    println!("\nMilliseconds in the view.\n| History | Open and close | Find |");
    for (name, switches, text) in [
        ("500 lines of text", "/SB 40K", streams::text(1, 500)),
        ("500 lines of paths", "/SB 40K", paths(500)),
        ("9,999 lines of paths", "/SB 400K", paths(9999)),
    ] {
        let dos = &mut with_ansi(machine, build, switches).start()?;
        dos.write_handle(1, b"\x1b[2Jsrc\\deep\\file.c\r\n");
        dos.set_raw(1, true);
        text.chunks(0x8000).for_each(|piece| _ = dos.write_handle(1, piece));
        let query = Vec::from_iter([CTRL_F].into_iter().chain(br"src\deep".map(u16::from)));
        let (bare, finding) = (milliseconds(dos, &[]), milliseconds(dos, &query));
        dos.stuff(&[&[CTRL_PAGE_UP], &query[..], &[u16::from(b'\r')]].concat());
        let taken = (0..8).map(|_| dos.interrupt(0x21, Registers::ax(0x0800)).al());
        ensure!(taken.eq(*br"src\deep"), "it has found something else");
        println!("| {name} | {bare:.0} | {:.0} |", finding - bare);
    }
    Ok(())
}
