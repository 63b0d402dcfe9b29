//! Why a file holds no table.

use std::fmt;

use idnaprops_registry::Diagnostic;

/// Why a file holds no table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadError {
    /// The line, from 1; 0 if the problem has no place.
    pub line: u32,
    /// The cause. It holds no control characters.
    pub message: String,
}

impl LoadError {
    pub(super) fn new(line: u32, message: impl fmt::Display) -> Self {
        Self { line, message: message.to_string() }
    }
}

impl From<Diagnostic> for LoadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(diagnostic.line, diagnostic.message())
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line != 0 {
            write!(f, "line {}: ", self.line)?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for LoadError {}
