//! Loading a table.

use crate::diagnostic::Diagnostic;
use crate::read::{self, page::Page};
use crate::table::Table;

impl Table {
    /// Loads a table in any supported format, which is recognised from the content.
    ///
    /// The file is in UTF-8 or UTF-16. `idnaprops_operations::load` also reads web pages, legacy
    /// encodings and gzip.
    ///
    /// # Errors
    /// The file breaks its format or passes a limit, or memory ran out.
    pub fn load(file: &[u8]) -> Result<Self, Diagnostic> {
        Ok(read::read(file)?.finish()?)
    }

    /// Loads a text table from what a web page shows.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn load_page(page: &Page) -> Result<Self, Diagnostic> {
        Ok(read::page::read(page)?.finish()?)
    }

    /// The file of a table that is built in. There is one, `bazaar`: the .بازار Arabic table 1.0.
    #[must_use]
    pub fn built_in(name: &[u8]) -> Option<&'static [u8]> {
        (name == b"bazaar").then_some(include_bytes!("../data/bazaar.txt"))
    }
}
