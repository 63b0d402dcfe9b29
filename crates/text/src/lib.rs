//! Text files as people save them: their encoding, their line ends, and the shapes of a list's lines.
//! Every reader in the project asks this crate, so that they all accept the same files.

#![no_std]

extern crate alloc;

mod detect;
mod lines;

mod decode;

pub mod word;

pub mod url;

pub mod list;

pub use decode::{DecodeError, Decoded, decode};
pub use detect::{Encoding, NotText, detect};
pub use lines::{filled_lines, is_line_end, line_ends, with_line_feeds};
