//! Text files as people save them: their encoding, and the shapes of a list's lines. Every reader in
//! the project asks this crate, so that they all accept the same files.

#![no_std]

extern crate alloc;

mod detect;

mod decode;

pub mod word;

pub mod url;

pub mod list;

pub use decode::{DecodeError, Decoded, decode, line_ends};
pub use detect::{Encoding, NotText, detect};
