//! INT 21h AH=40h and 09h: takes a whole write to the console, instead of letting DOS feed it to
//! INT 29h byte by byte. Whatever DOS would do more than feed, DOS gets to do.

use super::{Driver, Verdict, settings};
use crate::ascii::{BEL, BS, CR, CTRL_Z, DEL, LF, TAB};
use crate::hardware::bios;
use crate::hardware::far::Far;
use crate::hardware::handles::STANDARD_OUTPUT;
use crate::instance::{dos, part};
use crate::screen::Text;

/// How much is drawn between two looks at the keyboard.
const CHUNK: u16 = 1024;
const PRINT_STRING: u8 = 0x09;

impl Driver {
    pub(super) fn write(&mut self) -> Verdict {
        if settings().has(part::WHOLE_WRITES) { self.take_write() } else { Verdict::PassOn }
    }

    #[inline(never)]
    #[unsafe(link_section = ".part.whole_writes")]
    fn take_write(&mut self) -> Verdict {
        let (function, start) = (self.caller.ah(), self.caller.ds_dx.offset);
        let handle = if function == PRINT_STRING { STANDARD_OUTPUT } else { self.caller.bx };
        let Some(flags) = console_flags(handle) else { return Verdict::PassOn };
        let text = &mut self.console.terminal.text;
        (text.flags, text.next, text.end) = (flags, self.caller.ds_dx, start);
        let length = if function == PRINT_STRING { CHUNK } else { self.caller.cx };
        let Some(mut end) = start.checked_add(length) else { return Verdict::PassOn };
        if function == PRINT_STRING {
            // A string has no count in which to tell DOS of its rest, so it is all or nothing.
            let limit = end;
            end = text.find(b'$', start..limit);
            if end == limit || text.find(CTRL_Z, start..text.find(TAB, start..end)) != end {
                return Verdict::PassOn;
            }
            text.flags = 0;
        }
        self.draw_until(end);
        if self.console.terminal.text.is_cooked() || settings().kernel.counts_everything {
            self.count_columns();
        }
        let (start, taken_end) = (self.caller.ds_dx.offset, self.console.terminal.text.end);
        if taken_end == start {
            return Verdict::PassOn;
        }
        if self.caller.ah() == PRINT_STRING {
            self.caller.set_al(b'$');
        } else {
            self.caller.set_ax(taken_end - start);
            self.caller.set_carry(false);
        }
        if taken_end == end { Verdict::Done } else { Verdict::Incomplete }
    }

    /// Leaves the terminal's text empty, at the end of what it drew. It stops early if a key is
    /// waiting, since that may be Ctrl-C, Ctrl-S or Ctrl-P.
    #[inline(never)]
    fn draw_until(&mut self, end: u16) {
        loop {
            let text = &mut self.console.terminal.text;
            let next = text.next.offset;
            let has_stopped = core::mem::replace(&mut text.end, next) != next;
            if has_stopped || next == end || bios::BUFFER_HEAD.word() != bios::BUFFER_TAIL.word() {
                return self.finish_output();
            }
            text.end = next + (end - next).min(CHUNK);
            self.console.write();
        }
    }

    /// Moves DOS's column count as it would have moved it for what was drawn.
    #[inline(never)]
    fn count_columns(&self) {
        let text = &self.console.terminal.text;
        let field = Far::new(settings().in_dos.segment, settings().kernel.column);
        let (mut column, mut next) = (field.byte(), text.next.offset);
        while next != self.caller.ds_dx.offset {
            if text.get(next - 1) == CR {
                column = 0;
                break;
            }
            next -= 1;
        }
        let counts_everything = settings().kernel.counts_everything;
        while next != text.next.offset {
            column = match text.get(next) {
                BS if column == 0 && counts_everything => 0,
                BS => column.wrapping_sub(1),
                BEL | LF => column,
                ..b' ' | DEL if !counts_everything => column,
                _ => column.wrapping_add(1),
            };
            next += 1;
        }
        // SAFETY: the installer saw DOS count its columns in this byte, and DOS is idle.
        unsafe { field.set_byte(column) }
    }
}

/// The flags of the handle's file; None unless a write to it would come straight to us.
fn console_flags(handle: u16) -> Option<u8> {
    let (kernel, in_dos) = (&settings().kernel, settings().in_dos);
    if !settings().is_on || settings().segment != Far::vector(0x29).plus(2).word() {
        return None;
    }
    let flags = Far::new(in_dos.segment, kernel.console_flags).byte();
    let is_idle = in_dos.minus(dos::CRITICAL_ERROR_BEFORE_IN_DOS).word() == 0;
    if !is_idle
        || in_dos.minus(dos::PRINTER_ECHO_BEFORE_IN_DOS).byte() != 0
        || !flags & dos::FAST_CONSOLE != 0
    {
        return None;
    }
    let process = in_dos.plus(dos::PROCESS_AFTER_IN_DOS).word();
    let file = Far::new(process, dos::HANDLE_TABLE).pointer().plus(handle).byte();
    (file == kernel.console_file).then_some(flags)
}
