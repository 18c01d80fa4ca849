//! The states of the optional parts' filters and dialects, each in a variable of its own.

use crate::console::seams::PartState;
use crate::console::states::{Store, for_each_state};

/// Only the console has these, so only the holder of its lock reaches a state.
pub struct Statics(());

impl Statics {
    /// # Safety
    /// No two of these may be asked for the same state.
    pub const unsafe fn new() -> Self {
        Self(())
    }
}

macro_rules! define {
    ($part:ident, $symbol:ident, $place:ident, $state:ty) => {
        #[unsafe(no_mangle)]
        static mut $symbol: $state = <$state>::NEW;

        impl Store<$state> for Statics {
            #[inline(always)]
            fn get(&mut self) -> &mut $state {
                let state = &raw mut $symbol;
                // SAFETY: no other store is asked for this state, and this one is borrowed.
                unsafe { &mut *state }
            }
        }
    };
}

for_each_state!(define);
