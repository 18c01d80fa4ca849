//! The folder that this program was loaded from, where the palettes that come with it lie.

use crate::hardware::dos::{self, Purpose};
use crate::hardware::far::Far;

/// For a folder and a file's name, as DOS limits them.
pub type Path = [u8; 128];

/// The program's own path, which is kept because its environment is soon freed.
static mut PROGRAM: Path = [0; _];

/// Takes the path from there, up to a blank, a switch or a NUL.
pub fn remember(mut path: Far) {
    let program = &raw mut PROGRAM;
    // SAFETY: only this module uses it, and keeps no reference.
    for place in unsafe { &mut *program } {
        if path.byte() <= b' ' || path.byte() == b'/' {
            break;
        }
        (*place, path) = (path.byte(), path.plus(1));
    }
}

/// The name itself, unless it has no path, and there is no such file in the current folder.
pub fn find<'a>(name: &'a [u8], path: &'a mut Path) -> &'a [u8] {
    let ends_folder = |byte: &u8| matches!(byte, b'\\' | b'/' | b':');
    if name.iter().any(ends_folder) || dos::open(name, Purpose::Reading).map(dos::close).is_some() {
        return name;
    }
    // SAFETY: as in `remember`.
    *path = unsafe { PROGRAM };
    let mut length = path.iter().rposition(ends_folder).map_or(0, |last| last + 1);
    for &byte in name {
        let Some(place) = path.get_mut(length) else { return name };
        (*place, length) = (byte, length + 1);
    }
    path.get(..length).unwrap_or(name)
}
