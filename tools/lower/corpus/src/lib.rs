//! Samples: modules whose `run` must give the same words on the host and on an 8086.
//!
//! With the feature `dos`, it is instead a program around the module `sample`, in the file that the
//! variable `SAMPLE` names.

#![no_std]

#[cfg(not(feature = "dos"))]
pub mod everyday;
#[cfg(not(feature = "dos"))]
pub mod operations;

#[cfg(feature = "dos")]
include!(env!("SAMPLE"));

#[cfg(feature = "dos")]
mod dos {
    unsafe extern "C" {
        safe fn write_word(word: u16);
        safe fn panic_paths_are_not_allowed() -> !;
    }

    #[unsafe(no_mangle)]
    extern "C" fn main() {
        super::sample::run(|word| write_word(word));
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        panic_paths_are_not_allowed()
    }
}
