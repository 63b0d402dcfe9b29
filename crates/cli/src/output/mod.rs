//! Writing: JSON, and text that is safe on a terminal.

pub mod json;
mod ranges;
pub mod text;

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

pub use ranges::Run;

/// Standard output, buffered. Flush it, so that a failed write is seen.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::new(io::stdout().lock())
}

/// Prints the closing count of a run on standard error.
pub fn summary(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Prints one line on standard error. It may quote users' text, which is escaped here.
pub fn warn(message: impl Display) {
    summary(format_args!("idnaprops: {}\n", text::visible(&message.to_string())));
}
