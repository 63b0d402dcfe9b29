//! Finds the IDNs in any text: logs, JSON, HTML and mail.
//!
//! `finder` looks for the bytes that an IDN must have. `units` reads the text around each, with its
//! `escapes` undone. `words` and `whole` cut that into words, and `rule` decides which
//! of those are names.

mod class;
mod escapes;
mod top_level;
mod units;

mod rule;
mod whole;
mod words;

mod finder;

pub(crate) use finder::is_gap;
pub use finder::{ENCODED, Finder, Found, Sighting};
pub use rule::Kind;
