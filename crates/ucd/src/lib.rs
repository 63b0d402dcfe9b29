//! Reads the Unicode Character Database, runs the derivations of RFC 5892 and of its two drafts on
//! it, and writes the tables of the other crates.

mod characters;
mod database;
pub mod derive;
pub mod encoding;
pub mod file;
pub mod generate;
mod normalize;

pub use characters::Character;
pub use database::Database;
pub use file::{CODE_POINTS, Error};
