//! The machine: far memory, the BIOS's data and calls, and DOS.

pub mod a20;
pub mod bios;
#[cfg(feature = "installer")]
pub mod dos;
pub mod far;
pub mod handles;
#[cfg(feature = "resident")]
pub mod interrupts;
#[cfg(feature = "resident")]
pub mod keyboard;
pub mod lines;
#[cfg(feature = "installer")]
pub mod memory;
pub mod storage;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        /// No such routine exists, so the build fails if anything can panic.
        safe fn panic_paths_are_not_allowed() -> !;
    }
    panic_paths_are_not_allowed()
}
