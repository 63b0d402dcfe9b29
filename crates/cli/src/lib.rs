//! The `idnaprops` command. It reads arguments and files, asks the library, and prints; it decides
//! no rule itself.
//!
//! A subcommand takes names from an [`input::Source`], hands [`run::judge`] a function that writes
//! one name's answer with [`output`], and returns an [`exit::Outcome`].

pub mod characters;
mod classifier;
mod commands;
pub mod deception;
pub mod exit;
pub mod input;
pub mod options;
pub mod output;
pub mod policy;
pub mod refusal;
pub mod registry;
pub mod run;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use commands::{classify, diff, explain, labels, manual, names, scan, skeleton, table, versions};
pub use idnaprops_input::convert;

/// Classify code points, and check and convert domain names, under IDNA2008 and UTS #46
#[derive(Parser)]
#[command(name = "idnaprops", version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check names, and say where each fails
    Check(names::CheckArguments),
    /// Find the IDNs in logs or any other text, and list those that the guard fails
    Scan(scan::Arguments),
    /// Convert names to their ASCII form
    ToAscii(names::ConvertArguments),
    /// Convert names to their form for display
    ToUnicode(names::ConvertArguments),
    /// Give the oldest Unicode version from which each name stays valid
    Oldest(names::Arguments),
    /// Give the kind of each label (RFC 5890 section 2.3)
    Kind(labels::KindArguments),
    /// Check an A-label and a U-label that were supplied together (RFC 5891 section 4.2.1)
    Pair(labels::PairArguments),
    /// Show what a policy protects and allows, and each rule's action
    Policy(commands::policy::Arguments),
    /// Give the skeleton, scripts and restriction level of each label (UTS #39)
    Skeleton(skeleton::Arguments),
    /// Give the derived property value of code points
    Classify(classify::Arguments),
    /// Say why a code point has its value, where a label fails, or how a name deceives
    Explain(explain::Arguments),
    /// Print the value of every code point
    Table(table::Arguments),
    /// List what differs between two Unicode versions, rule sets or UCD folders
    Diff(diff::Arguments),
    /// List the Unicode versions in the library
    Versions(versions::Arguments),
    /// Work under a registry's IDN table
    #[command(subcommand)]
    Registry(registry::Command),
    /// Print the manual page, in roff
    Manual,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    exit::catch_failed_allocations();
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => without_raw_text(&error).exit(),
    };
    exit::code(match arguments.command {
        Command::Check(arguments) => names::check(&arguments),
        Command::Scan(arguments) => scan::run(&arguments),
        Command::ToAscii(arguments) => names::to_ascii(&arguments),
        Command::ToUnicode(arguments) => names::to_unicode(&arguments),
        Command::Oldest(arguments) => names::oldest(&arguments),
        Command::Kind(arguments) => labels::kind(&arguments),
        Command::Pair(arguments) => labels::pair(&arguments),
        Command::Policy(arguments) => commands::policy::run(&arguments),
        Command::Skeleton(arguments) => skeleton::run(&arguments),
        Command::Classify(arguments) => classify::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Table(arguments) => table::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Versions(arguments) => versions::run(&arguments),
        Command::Registry(command) => registry::run(&command),
        Command::Manual => manual::page(Arguments::command()),
        Command::Completions { shell } => manual::completions(shell, Arguments::command()),
    })
}

/// A usage error quotes arguments, which may hold escapes that would steer the terminal. Parsing
/// them again in their visible form gives the same error without those.
fn without_raw_text(error: &clap::Error) -> clap::Error {
    let visible =
        |argument: OsString| output::text::visible(argument.as_encoded_bytes()).into_owned();
    let again = Arguments::try_parse_from(std::env::args_os().map(visible)).err();
    again.unwrap_or_else(|| clap::Error::new(error.kind()).with_cmd(&Arguments::command()))
}
