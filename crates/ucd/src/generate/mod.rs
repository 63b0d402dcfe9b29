//! Writes the generated tables from the `unicode/` part of the data folder.

mod characters;
mod classes;
mod drafts;
mod history;
mod mapping;
mod normalization;
mod properties;
mod release;
mod source;

use std::path::Path;

pub use release::Release;

use crate::Error;

/// One generated file.
pub struct Output {
    /// Its path from the repository's root.
    pub path: &'static str,
    /// Its content.
    pub text: String,
}

/// Every generated file, from each release in `unicode/ucd/` and the newest one's mapping table.
pub fn all(unicode: &Path) -> Result<Vec<Output>, Error> {
    let releases = Release::load_all(&unicode.join("ucd"))?;
    let newest = releases.last().ok_or_else(|| Error::in_file(unicode, "holds no release"))?;
    let mapping = mapping::Table::load(unicode, newest)?;
    normalization::cross_check(&releases)?;
    Ok(vec![
        properties::versions(&releases)?,
        properties::flags(&releases, &mapping)?,
        properties::categories(&releases)?,
        normalization::tables(newest, &mapping)?,
        mapping.tables(newest)?,
        drafts::tables(&releases)?,
        classes::tables(&releases, newest)?,
        characters::names(newest)?,
        characters::general_categories(&releases)?,
    ])
}
