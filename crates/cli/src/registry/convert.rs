//! `registry convert`.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use idnaprops::UnicodeVersion;
use idnaprops_operations::convert::{Metadata, Remark, Vocabulary, convert_with};

use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::options::parse_version;
use crate::output::{self, text};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub struct Arguments {
    /// The table's file, or `bazaar`
    #[arg(value_name = "TABLE", group = "source")]
    path: Option<PathBuf>,

    /// The same as the argument
    #[arg(short, long, value_name = "FILE", group = "source")]
    table: Option<PathBuf>,

    /// Declare this version of the table
    #[arg(long, value_name = "TEXT")]
    table_version: Option<String>,

    /// Declare this language or script, such as `und-Arab`. May be repeated
    #[arg(long, value_name = "TAG", value_parser = NonEmptyStringValueParser::new())]
    language: Vec<String>,

    /// Declare that the table applies to this domain. May be repeated
    #[arg(long, value_name = "DOMAIN", value_parser = NonEmptyStringValueParser::new())]
    scope: Vec<String>,

    /// Declare this Unicode version [default: the table's own, or else the oldest that fits]
    #[arg(long, value_name = "V", value_parser = parse_version)]
    unicode: Option<UnicodeVersion>,

    /// Give the variants of an RFC 3743 or RFC 4290 table dispositions that RFC 7940 registers:
    /// `activated` if they are preferred, and otherwise this one [default: allocatable]
    #[arg(long, value_name = "OTHERS", value_parser = ["allocatable", "blocked"])]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "allocatable")]
    standard_dispositions: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let path = arguments.path.as_ref().or(arguments.table.as_ref()).expect("one is required");
    let metadata = Metadata {
        version: arguments.table_version.clone(),
        languages: arguments.language.clone(),
        scopes: arguments.scope.clone(),
        unicode: arguments.unicode,
    };
    let vocabulary = match arguments.standard_dispositions.as_deref() {
        None => Vocabulary::Own,
        Some("blocked") => Vocabulary::Blocked,
        Some(_) => Vocabulary::Allocatable,
    };
    let converted = convert_with(&tables::load(path)?, &metadata, vocabulary).map_err(|error| {
        Stop::in_file(path.display(), format_args!("as XML it would not load: {}", error.message()))
    })?;
    for Remark { line, changes_answers, message } in &converted.remarks {
        let line = if *line == 0 { String::new() } else { format!(":{line}") };
        let weight = if *changes_answers { "warning" } else { "note" };
        output::warn(format_args!("{}{line}: {weight}: {message}", path.display()));
    }
    output::print(safe_on_a_terminal(&converted.xml).as_bytes())?;
    Ok(Outcome::failed_if(converted.remarks.iter().any(|remark| remark.changes_answers)))
}

/// Such characters stand only in text and attributes, where a reference means the same.
fn safe_on_a_terminal(xml: &str) -> String {
    let mut safe = String::with_capacity(xml.len());
    for character in xml.chars() {
        if text::steers_display(character) && !matches!(character, '\n' | '\t') {
            safe += &format!("&#x{:X};", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}
