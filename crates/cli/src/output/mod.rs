//! All that the command prints: JSON, text that is safe on a terminal, warnings and progress.

mod ranges;
pub mod text;

pub mod json;
mod streams;

mod console;

pub use console::{Console, progress_bar};
pub use ranges::Run;
pub use streams::{goes_to, print, stdout, summary, warn};
