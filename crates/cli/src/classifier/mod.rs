//! The derived property value of a code point, from the built-in tables or from UCD files.

mod verdict;

mod classify;

mod options;

pub use classify::{Choice, Classifier, ListOptions};
pub use options::ClassifierOptions;
pub use verdict::Verdict;
