//! Where the filters and dialects of optional parts keep their state. Each state lies apart from
//! the console's own, so that the installer can leave it out with its part.
//!
//! build.rs makes these macros from src/parts.txt:
//!
//! - `any_filter!(store, is_on, |filter| ...)` asks each filter whose part passes the test, `is_on`
//!   or `is_in`, until one answers true.
//! - `each_filter!` tells every such filter.
//! - `any_dialect!` and `each_dialect!` do the same for the dialects.
//! - `for_each_state!(m)` calls `m!(Part, SYMBOL, PLACE_SYMBOL, Type)` for each state.

pub trait Store<T> {
    fn get(&mut self) -> &mut T;
}

include!(concat!(env!("OUT_DIR"), "/states.rs"));

#[cfg(any(feature = "resident", feature = "installer"))]
pub(crate) use for_each_state;
pub(super) use {any_dialect, any_filter, each_dialect, each_filter};
