//! The `idnaprops` command. It reads arguments and files, asks the library, and prints; it decides
//! no rule itself.
//!
//! A subcommand takes names from an [`input::Source`], hands [`run::judge`] a function that writes
//! one name's answer with [`output`], and returns an [`exit::Outcome`].

pub mod characters;
mod commands;
pub mod exit;
pub mod input;
pub mod output;
pub mod run;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Classify code points, and check and convert domain names, under IDNA2008 and UTS #46
#[derive(Parser)]
#[command(name = "idnaprops", version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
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
    exit::code(match Arguments::parse().command {
        Command::Manual => commands::manual::page(),
        Command::Completions { shell } => commands::manual::completions(shell),
    })
}
