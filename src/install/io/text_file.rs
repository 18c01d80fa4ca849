//! Reads a text file byte by byte, up to a Ctrl-Z.

use crate::console::ascii::{CTRL_Z, ESC};
use crate::hardware::dos::{self, Purpose};
use crate::install::io::message::{Message, message};

pub struct TextFile {
    handle: u16,
    block: [u8; 64],
    next: usize,
    end: usize,
    has_failed: bool,
    /// UTF-8's byte-order mark, which is passed over.
    pub has_mark: bool,
}

impl TextFile {
    pub const CLOSED: Self =
        Self { handle: 0, block: [0; _], next: 0, end: 0, has_failed: false, has_mark: false };

    /// An error is the start of a message that the name is to end.
    pub fn open(&mut self, name: &[u8]) -> Result<(), Message> {
        self.handle = dos::open(name, Purpose::Reading).ok_or(message!("can't open "))?;
        self.has_failed = false;
        self.fill();
        self.has_mark = matches!(self.start(), [0xEF, 0xBB, 0xBF, ..]);
        self.next = if self.has_mark { 3 } else { 0 };
        Ok(())
    }

    /// Opens it, hands over all its bytes, and closes it.
    pub fn read(&mut self, name: &[u8], mut take: impl FnMut(u8)) -> Result<(), Message> {
        self.open(name)?;
        while let Some(byte) = self.byte() {
            take(byte);
        }
        self.close()
    }

    fn start(&self) -> &[u8] {
        self.block.get(..self.end).unwrap_or_default()
    }

    /// It must be asked just after the file is opened.
    pub fn is_utf16(&self) -> bool {
        matches!(self.start(), [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [ESC, 0, ..] | [0, ESC, 0, ..])
    }

    fn fill(&mut self) {
        let count = dos::read(self.handle, &mut self.block);
        self.has_failed |= count.is_none();
        (self.next, self.end) = (0, count.unwrap_or(0).into());
    }

    pub fn byte(&mut self) -> Option<u8> {
        if self.next == self.end {
            self.fill();
        }
        let byte = *self.start().get(self.next).filter(|&&byte| byte != CTRL_Z)?;
        self.next += 1;
        Some(byte)
    }

    pub fn close(&mut self) -> Result<(), Message> {
        dos::close(self.handle);
        if self.has_failed { Err(message!("can't read ")) } else { Ok(()) }
    }
}
