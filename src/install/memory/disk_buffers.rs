//! A device comes before DOS's disk buffers, which may need the room in the HMA more than it does.

use super::hma;
use crate::command::config_sys::{Claim, Reader};
use crate::hardware::dos;
use crate::install::io::text_file::TextFile;

/// Whether they stay where they would be if so many bytes of the HMA were taken now. If CONFIG.SYS
/// can't be read, they may not.
pub fn can_spare(bytes: u16) -> bool {
    const LARGEST_SECTOR: u16 = 0x10;
    let (major, minor) = dos::version();
    // PC DOS 7 says 7.0 too, but Windows 95's DOS is Microsoft's.
    let is_windows_95 = major >= 7 && (minor != 0 || dos::is_microsofts());
    let mut reader = Reader::new(Claim {
        free_bytes: hma::free_bytes(),
        our_bytes: hma::cost(bytes),
        sector_bytes: dos::list_of_lists().plus(LARGEST_SECTOR).word(),
        default_buffers: if is_windows_95 { 30 } else { 15 },
    });
    let (mut name, mut file) = (*b"?:\\CONFIG.SYS", TextFile::CLOSED);
    name[0] = dos::boot_drive();
    file.read(&name, |byte| reader.put(byte)).is_ok() && !reader.finish()
}
