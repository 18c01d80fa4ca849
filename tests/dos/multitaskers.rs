use crate::*;
use std::time::{Duration, Instant};

suite! {}

/// Gives the screen that has met the condition.
#[track_caller]
pub fn wait_until(dos: &Dos, condition: impl Fn(&str) -> bool) -> String {
    let deadline = Instant::now() + Duration::from_secs(60);
    loop {
        let screen = dos.qemu_screen();
        if condition(&screen) {
            return screen;
        }
        assert!(Instant::now() < deadline, "the screen never came");
        std::thread::sleep(Duration::from_millis(100));
    }
}
