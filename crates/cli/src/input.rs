//! The options that choose the input.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use idnaprops_input::Settings;
pub use idnaprops_input::{Batch, Entry, Escapes, Field, Format, Place, Source};

/// Each value of an option, with its names and its help.
type Choices<T> = &'static [(T, &'static [&'static str], &'static str)];

const FORMATS: Choices<Format> = &[
    (Format::Auto, &["auto"], "Recognise it, on standard input too"),
    (Format::Names, &["names"], "One name to a line, judged as it stands"),
    (Format::Hosts, &["hosts"], "A hosts file"),
    (Format::Filter, &["filter", "adblock"], "The filter rules of an ad blocker"),
    (Format::Dnsmasq, &["dnsmasq", "unbound"], "The settings of dnsmasq, or Unbound's local zones"),
    (Format::Suffixes, &["suffixes", "psl"], "The Public Suffix List"),
    (Format::Urls, &["urls"], "URLs and mail addresses"),
    (Format::List, &["list"], "Names with comments, or any mix of the five above"),
    (Format::Csv, &["csv", "tsv"], "Columns between commas, semicolons, tabs or bars"),
    (Format::Zone, &["zone"], "The owner names of a zone file"),
    (Format::Text, &["text"], "The IDNs in any text, such as a log"),
];

const FIELDS: Choices<Field> = &[
    (Field::Label, &["label"], "A U-label or an A-label"),
    (Field::Holder, &["holder"], "Its holder"),
    (
        Field::Table,
        &["table"],
        "Its own table: a file as it was given, its name, or a language tag",
    ),
    (Field::Skip, &["skip"], "Anything else"),
];

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|&(_, names, help)| {
        PossibleValue::new(names[0]).aliases(names[1..].iter().copied()).help(help)
    });
    PossibleValuesParser::new(values).map(move |name| {
        let choice = choices.iter().find(|(_, names, _)| names.contains(&name.as_str()));
        choice.expect("the parser knows no other names").0
    })
}

/// The parser of a value of `--fields`.
pub fn fields() -> impl TypedValueParser<Value = Field> {
    one_of(FIELDS)
}

/// `--encoding`.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[group(skip)]
#[command(next_help_heading = "Input")]
pub struct EncodingOptions {
    /// The encoding of files that are neither UTF-8 nor UTF-16, such as windows-1252 or gbk
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<&'static Encoding>,
}

fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("not an encoding of the WHATWG Encoding Standard, such as windows-1252 or shift_jis")
}

/// The options that choose the input, for a subcommand to flatten into its own.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(skip)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Read names from FILE, whose format is recognised; `-` is standard input. May be repeated
    #[arg(short, long, value_name = "FILE")]
    pub file: Vec<PathBuf>,

    /// Take the arguments, or standard input, as files of this format
    #[arg(long, value_parser = one_of(FORMATS), conflicts_with = "zone")]
    pub format: Option<Format>,

    /// Take them as CSV or TSV, and read the column with this title, or this number from 1
    #[arg(long, value_name = "TITLE|N", conflicts_with_all = ["zone", "origin"])]
    pub column: Option<String>,

    /// Take them as zone files, and read their owner names
    #[arg(long, overrides_with = "zone")]
    pub zone: bool,

    /// The origin of a zone file that starts without $ORIGIN, or the name in it that labels are sold under
    #[arg(long, value_name = "NAME")]
    pub origin: Option<String>,

    /// Take this suffix off each name
    #[arg(long, value_name = "NAME")]
    pub suffix: Option<String>,

    #[command(flatten)]
    #[allow(missing_docs, reason = "a comment here would become help text")]
    pub saved: EncodingOptions,
}

impl InputOptions {
    /// The format that the options name or imply.
    fn named_format(&self) -> Option<Format> {
        let by_column = self.column.as_ref().map(|_| Format::Csv);
        let by_origin = self.origin.as_ref().map(|_| Format::Auto);
        self.format.or(self.zone.then_some(Format::Zone)).or(by_column).or(by_origin)
    }

    fn settings(&self) -> Settings {
        Settings {
            format: self.named_format(),
            encoding: self.saved.encoding,
            column: self.column.clone(),
            origin: self.origin.clone(),
            suffix: self.suffix.clone(),
            ..Settings::default()
        }
    }

    /// The input of a subcommand whose arguments are names, but files if a format is named.
    pub fn names(&self, arguments: &[OsString]) -> Source {
        if self.named_format().is_some() {
            return self.files(arguments);
        }
        Source::new(arguments.to_vec(), self.file.clone(), self.settings())
    }

    /// The input of a subcommand whose arguments are files.
    pub fn files(&self, arguments: &[impl Into<PathBuf> + Clone]) -> Source {
        let paths = arguments.iter().cloned().map(Into::into).chain(self.file.iter().cloned());
        Source::new(Vec::new(), paths.collect(), self.settings())
    }
}
