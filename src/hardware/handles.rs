//! DOS's file handles, as both programs know them.

pub const STANDARD_OUTPUT: u16 = 1;
pub const STANDARD_ERROR: u16 = 2;

/// Whether the device information of IOCTL 4400h is that of the console's output.
#[inline(always)]
pub fn is_console(information: u8) -> bool {
    const OUTPUT_DEVICE: u8 = 0x82;
    information & OUTPUT_DEVICE == OUTPUT_DEVICE
}
