//! What the user is doing in the view, and the caption that says so.

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Mode {
    Browsing,
    /// Nothing has been typed yet.
    Asking,
    NotFound,
    Found,
    /// The last match is still marked.
    NoOlder,
    /// The mark is just the cursor.
    Pointing,
    Marking,
}

impl Mode {
    pub fn is_finding(self) -> bool {
        (Self::Asking..=Self::NoOlder).contains(&self)
    }

    pub fn has_mark(self) -> bool {
        self >= Self::Found
    }

    /// Whether the arrows move the cursor, and not the view.
    pub fn has_cursor(self) -> bool {
        self >= Self::Pointing
    }
}

/// A line for each mode, and one that follows the query. The codes are the arrows.
pub const CAPTIONS: &[u8] = b"\
    Ctrl-F find  Ctrl-B mark  Esc close  \x18\x19 PgUp PgDn Home End\n\
    Find: \n\
    Not found: \n\
    Find: \n\
    No older: \n\
    \x18\x19\x1b\x1a move  Ctrl-B start marking  Esc end\n\
    \x18\x19\x1b\x1a stretch  Enter take  Esc end\n\
    \x20 Enter take  Ctrl-F older  Esc end";
pub const AFTER_QUERY: u8 = Mode::Marking as u8 + 1;
