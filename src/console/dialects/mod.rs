//! The two dialects that are no optional part's. The additions hand what they don't know to the
//! classic one, which is all that the tiny edition has.

pub mod additions;
pub mod classic;
