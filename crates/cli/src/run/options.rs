//! The options that every run over many names has.

use std::num::NonZero;
use std::thread;

/// The options of a run over many names, for a subcommand to flatten into its own.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(skip)]
#[command(next_help_heading = "Output")]
pub struct RunOptions {
    /// Print JSON, one object to a line
    #[arg(long)]
    pub json: bool,

    /// Print nothing for an input that passes
    #[arg(long)]
    pub failures: bool,

    /// Show no progress and no closing count
    #[arg(short, long)]
    pub quiet: bool,

    /// Use N threads [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

impl RunOptions {
    /// How many threads are to work.
    pub fn threads(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        self.jobs.map_or_else(cores, usize::from)
    }
}
