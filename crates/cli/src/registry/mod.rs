//! `registry`: the subcommands that work under a registry's table.

mod answer;
mod check;
mod collisions;
mod convert;
mod diff;
mod exceptions;
mod group_report;
mod grouping;
mod impact;
mod impact_report;
mod info;
mod lint;
mod listing;
mod options;
mod places;
mod plan;
mod tables;

use crate::exit::{Outcome, Result};

/// The subcommands of `registry`.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Give the disposition, index, collision key and variants of labels
    Check(Box<check::Arguments>),
    /// Give the format, size and fingerprints of tables
    Info(info::Arguments),
    /// Find the groups of labels that collide, in lists or zones
    Collisions(Box<collisions::Arguments>),
    /// Show what a new table or Unicode version does to existing names
    Impact(Box<impact::Arguments>),
    /// Show what changed from one table to another
    Diff(diff::Arguments),
    /// Find faults in tables
    Lint(lint::Arguments),
    /// Write a table as RFC 7940 XML
    Convert(convert::Arguments),
}

/// Runs one of them.
pub fn run(command: &Command) -> Result<Outcome> {
    match command {
        Command::Check(arguments) => check::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Collisions(arguments) => collisions::run(arguments),
        Command::Impact(arguments) => impact::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Lint(arguments) => lint::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
    }
}
