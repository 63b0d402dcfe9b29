//! The options that choose a classifier.

use std::path::PathBuf;

use super::classify::{Choice, Classifier, ListOptions};
use crate::exit::Result;
use crate::options::VersionOptions;

/// A rule set, its Unicode data and its lists.
#[derive(clap::Args, Clone, Debug)]
#[group(skip)]
pub struct ClassifierOptions {
    #[command(flatten)]
    pub version: VersionOptions,

    /// Derive the values from the Unicode Character Database in DIR
    #[arg(long, value_name = "DIR", conflicts_with = "unicode")]
    ucd: Option<PathBuf>,

    #[command(flatten)]
    lists: ListOptions,
}

impl ClassifierOptions {
    /// The classifier that the options name.
    pub fn load(&self) -> Result<Classifier> {
        let choice = self.ucd.clone().map_or(Choice::Version(self.version.unicode), Choice::Folder);
        Classifier::load(self.version.rules, &choice, &self.lists)
    }
}
