//! Scroll-back on DOS: what is kept, and the view.

mod bios_output;
mod finding;
mod hotkey;
mod store;
mod view;

use crate::*;
use rig::screen::Snapshot;

pub fn register(suite: &mut Suite) {
    [view::register, store::register, bios_output::register, finding::register, hotkey::register]
        .iter()
        .for_each(|register| register(suite));
}

const CTRL_PAGE_UP: u16 = 0x8400;
const ESC: u16 = 0x011B;
const ENTER: u16 = 0x1C0D;
const CTRL_F: u16 = 0x2106;
const HOME: u16 = 0x4700;

/// As on an 8088.
fn without_extra_memory(machine: Machine) -> Boot {
    if machine.has_real_kernel() {
        boot(machine)
    } else {
        boot(machine).config("xms=false").config("ems=false")
    }
}

fn write_lines(dos: &mut Dos, lines: std::ops::RangeInclusive<usize>) {
    let text: String =
        lines.map(|line| format!("\x1b[3{}mline {line}\r\n", line % 7 + 1)).collect();
    dos.write_handle(1, format!("{text}\x1b[0m").as_bytes());
}

/// What `/SAVE` gives for those of [`write_lines`].
fn saved_lines(lines: std::ops::RangeInclusive<usize>) -> String {
    lines.map(|line| format!("line {line}\r\n")).collect()
}

const PATH: &str = "src\\deep\\file.c";

/// A compiler's error, and 300 lines after it.
fn write_an_old_error(dos: &mut Dos) {
    dos.write_handle(1, format!("\r\nError: {PATH} is bad\r\n").as_bytes());
    write_lines(dos, 1..=300);
}

/// Ctrl-F, and these letters.
fn finding(letters: &str) -> Vec<u16> {
    [CTRL_F].into_iter().chain(letters.bytes().map(u16::from)).collect()
}

/// As `/SAVE` writes it.
fn saved_text(rows: &[Vec<u16>]) -> Vec<u8> {
    let glyph = |&cell: &u16| match cell as u8 {
        0 => b' ',
        7..=10 | 13 | 26 | 27 => b'?',
        glyph => glyph,
    };
    let trim = |mut text: Vec<u8>, blanks: &[u8]| {
        text.truncate(
            text.iter().rposition(|byte| !blanks.contains(byte)).map_or(0, |last| last + 1),
        );
        [text, b"\r\n".to_vec()].concat()
    };
    trim(rows.iter().flat_map(|row| trim(row.iter().map(glyph).collect(), b" ")).collect(), b"\r\n")
}

/// Reads a key through DOS. Once the driver has taken all these and waits for more, the timer
/// copies the screen to the buffer and types Ctrl-A, which closes the view in any mode. Gives that copy.
fn view_after(dos: &mut Dos, keystrokes: &[u16]) -> Snapshot {
    let video = dos.video();
    let (segment, buffer) =
        (if video.crtc_port == 0x3B4 { 0xB000 } else { 0xB800 }, dos.buffer().0);
    let ticks = dos.load("dw 0");
    let watcher = format!(
        "push ax\npush cx\npush si\npush di\npush ds\npush es\nmov ax, 40h\nmov ds, ax\nmov ax, [1Ah]\ncmp ax, [1Ch]\njne .done\n\
         inc word [cs:{}]\ncmp word [cs:{0}], 9\njne .done\nmov word [1Ah], 1Eh\nmov word [1Eh], 1E01h\nmov word [1Ch], 20h\n\
         mov ax, {segment}\nmov ds, ax\nmov ax, {buffer}\nmov es, ax\nxor si, si\nxor di, di\nmov cx, 8000\ncld\nrep movsw\n\
         .done: pop es\npop ds\npop di\npop si\npop cx\npop ax",
        ticks.1
    );
    let before = dos.screen();
    dos.stuff(keystrokes);
    dos.write_words(ticks, &[0]);
    let timer = dos.hook(0x1C, &watcher);
    assert_eq!(read_characters(dos, 0x0800, 1), [1]);
    dos.set_vector(0x1C, timer);
    dos.screen().assert_is(&before, "after the history");
    Snapshot { cells: dos.read_words(rig::Address(buffer, 0), before.cells.len()), ..before }
}

fn top_line_after(dos: &mut Dos, keystrokes: &[u16]) -> String {
    view_after(dos, keystrokes).line(1).split_whitespace().collect::<Vec<_>>().join(" ")
}
