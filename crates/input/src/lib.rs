//! Reads domain names from lists, exports, zones and any other text. It prints nothing: names go to
//! a callback, and warnings to an [`Observer`].
//!
//! One rule holds for every reader: if it passes over an IDN, it warns of that.
//!
//! ```
//! use std::sync::Arc;
//!
//! use idnaprops_input::{Error, Settings, Source};
//!
//! let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples/export.csv");
//! let source = Source::new(Vec::new(), vec![path.into()], Settings::default());
//! let mut names = Vec::new();
//! source.read(Arc::new(()), |batch| {
//!     names.extend(batch.entries().map(|entry| entry.text.to_vec()));
//!     Ok::<(), Error>(())
//! })?;
//! assert_eq!(names[0], "café.example".as_bytes());
//! # Ok::<(), Error>(())
//! ```
//!
//! Each module uses only those that are declared before it.

// What every layer shares.
pub mod characters;
pub mod convert;
mod error;
pub mod quote;
mod settings;
mod spelling;

mod batch;
mod warnings;

// From a path to lines of UTF-8.
mod appended;
pub mod gzip;

mod open;

mod lines;

// The search of any text.
pub mod find;

mod mail;

pub mod chunks;

// Where a reader puts what it finds, and what it passes over.
mod missed;
mod suffix;

mod sink;

// A reader for each format.
mod csv;
mod list;
mod text;
pub mod zone;

// Which reader a file gets.
mod recognise;
mod source;

pub use batch::{Batch, Entry, Fault, Place};
pub use error::Error;
pub use open::{Opened, Saving};
pub use recognise::warn_of_missed_labels;
pub use settings::{Escapes, Field, Format, Settings};
pub use source::Source;
pub use spelling::{ascii_form, is_idn_label};
pub use warnings::{Notice, Observer, Warnings};
