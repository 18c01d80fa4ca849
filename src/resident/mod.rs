//! The program that stays in memory. asm/hooks.asm calls its entry points, each of which says
//! whether it has taken the call. They keep their locals on the stack, and so may be re-entered;
//! what they share is behind [`held::Held`].

mod caller;
mod desqview;
mod display_calls;
mod dos_calls;
mod endless_tabs;
mod equates;
mod held;
mod kernel;
mod keyboard;
mod keystack;
mod lane;
mod multiplex;
mod output;
mod raw_writes;
mod screen;
mod scroll_back;
mod settings;
mod single_writes;
mod stand_in;
mod text;
mod whole_writes;

use caller::Caller;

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
    on_multiplex => multiplex::multiplex,
    on_amis => multiplex::amis,
    on_dos_call => dos_calls::dos_call,
}
