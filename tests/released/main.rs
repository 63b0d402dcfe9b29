//! What releases 1.0 and 1.1 promised to Rust programs, to scripts, and to those who stored its answers.
//!
//! A failure here is a break for them, so mend the product and not the test. See docs/testing.md.

mod command;
#[macro_use]
mod crates;
#[path = "1.1/crates/mod.rs"]
mod crates_1_1;
mod pinned;
mod stored;
