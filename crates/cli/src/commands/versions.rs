//! `versions`: the Unicode versions in the library, and the rule sets for each.

use std::io::Write;

use idnaprops::{RuleSet, UnicodeVersion};

use crate::exit::{Outcome, Result};
use crate::options::version_for;
use crate::output::json;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print JSON, one object for each version
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let mut out = Vec::new();
    for version in UnicodeVersion::all() {
        let fitting =
            RuleSet::ALL.into_iter().filter(|&rules| version_for(rules, Some(version)).is_ok());
        let rules: Vec<&str> = fitting.map(|rules| rules.name()).collect();
        if arguments.json {
            json::Line::new(&mut out)
                .field("unicode", version.to_string())
                .field("rules", rules)
                .field("default", version == UnicodeVersion::NEWEST);
        } else {
            writeln!(out, "{:<7} {}", version.to_string(), rules.join(" "))?;
        }
    }
    crate::output::print(&out)?;
    Ok(Outcome::Passed)
}
