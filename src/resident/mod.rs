//! The program that stays in memory. asm/hooks.asm calls its entry points, each of which says
//! whether it has taken the call. They keep their locals on the stack, and so may be re-entered;
//! what they share is behind [`lock::Lock`].

mod buffer;
mod caller;
mod equates;
mod history;
mod keyboard;
mod lock;
mod output;
mod screen;
mod services;
mod settings;
mod shell;
mod spare_stack;
mod states;
mod writes;

use caller::Caller;
use services::{dos_calls, multiplex, video_calls};

macro_rules! entry_points {
    ($($name:ident => $function:path,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> bool {
            // SAFETY: `enter` has pushed a frame for this call alone.
            $function(unsafe { Caller::of_this_call() })
        }
    )*};
}

entry_points! {
    on_character => output::character,
    on_keyboard => keyboard::request,
    on_ctrl_page_up => keyboard::after_ctrl_page_up,
    on_multiplex => multiplex::multiplex,
    on_amis => multiplex::amis,
    on_video_call => video_calls::video_call,
    after_video_call => video_calls::after_video_call,
    on_dos_call => dos_calls::dos_call,
}
