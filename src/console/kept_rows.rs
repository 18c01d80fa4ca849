//! `L+`: how many rows a text mode is to have. They are those that the screen had when the running
//! program began, or that have been asked for since.

/// The kinds of screen by their rows divided by this, which takes two bits. 0 stands for none.
const ROWS_PER_CODE: u8 = 16;
const ROWS_BY_CODE: [u8; 4] = [0, 25, 43, 50];

#[repr(C)]
pub struct KeptRows {
    /// For each program that waits for a child, the newest lowest: the code of the rows that it
    /// began with, if it had others when it started the child. Beyond eight, the oldest is lost.
    parents: u16,
    rows: u8,
}

impl KeptRows {
    /// Any rows but 43 and 50 count as 25.
    #[inline(always)]
    pub const fn new(rows: u8) -> Self {
        Self { parents: 0, rows: if matches!(rows, 43 | 50) { rows } else { 25 } }
    }

    pub fn rows(&self) -> u8 {
        self.rows
    }

    /// `shown` are the rows of the screen, if that has 80 columns of text.
    #[inline(always)]
    pub fn begin_program(&mut self, shown: Option<u8>) {
        let parents_rows = self.rows;
        self.follow(shown);
        self.parents <<= 2;
        if parents_rows != self.rows {
            self.parents |= u16::from(parents_rows / ROWS_PER_CODE);
        }
    }

    /// A program that leaves other rows behind, as FreeDOS's MODE does, has asked for them.
    #[inline(always)]
    pub fn end_program(&mut self, shown: Option<u8>) {
        match ROWS_BY_CODE[usize::from(self.parents % 4)] {
            0 => self.follow(shown),
            parents_rows => self.rows = parents_rows,
        }
        self.parents >>= 2;
    }

    #[inline(always)]
    fn follow(&mut self, shown: Option<u8>) {
        if let Some(rows) = shown {
            self.rows = Self::new(rows).rows;
        }
    }
}
