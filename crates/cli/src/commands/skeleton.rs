//! `skeleton`: what UTS #39 says of a label.

use std::ffi::OsString;

use idnaprops::security::{self, Confusable, Direction, DisplayOrder, LabelText, ScriptSet};
use idnaprops::{Error, Flags, Options};

use crate::exit::{Outcome, Result, Stop};
use crate::input::InputOptions;
use crate::output::text;
use crate::refusal::Refusal;
use crate::run::{self, RunOptions};

#[derive(clap::Args)]
pub struct Arguments {
    /// Labels, in either form [default: the lines of standard input]
    #[arg(value_name = "LABEL")]
    labels: Vec<OsString>,

    /// Also say whether each label is confusable with this one, and in which class
    #[arg(long, value_name = "LABEL")]
    against: Option<String>,

    /// Give the bidiSkeleton, and compare labels as a paragraph of this direction shows them
    #[arg(long, value_enum)]
    direction: Option<Paragraph>,

    /// Apply the UTS #46 mapping first, for labels that people type
    #[arg(long)]
    map: bool,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    run: RunOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Paragraph {
    Ltr,
    Rtl,
    FirstStrong,
}

/// A label's code points, and the same as they are shown if a direction is given.
fn read(
    text: &[u8],
    direction: Option<Paragraph>,
    options: &Options,
) -> std::result::Result<(LabelText, Option<DisplayOrder>), Error> {
    let label = LabelText::read(text, options)?;
    let direction = direction.map(|paragraph| match paragraph {
        Paragraph::Ltr => Direction::LeftToRight,
        Paragraph::Rtl => Direction::RightToLeft,
        Paragraph::FirstStrong => Direction::FirstStrong,
    });
    let shown = direction.map(|direction| DisplayOrder::of(&label, direction)).transpose();
    // That error counts code points, where a refusal needs bytes.
    let shown = shown.map_err(|mut error| {
        error.offset = 0;
        error
    })?;
    Ok((label, shown))
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let flags = if arguments.map { Flags::MAP } else { Flags::NONE };
    let options = Options::default().with_flags(flags).map_err(Stop::error)?;
    let other =
        arguments.against.as_ref().map(|it| read(it.as_bytes(), arguments.direction, &options));
    let other = other.transpose().map_err(|error| Stop::in_file("--against", error))?;
    let source = arguments.input.names(&arguments.labels).labels();
    run::judge(&source, &arguments.run, |entry, report| {
        let (label, shown) = match read(entry.text, arguments.direction, &options) {
            Ok(both) => both,
            Err(error) => {
                return Refusal::new(error, entry.text, &options).report(
                    entry,
                    report,
                    false,
                    |_| {},
                );
            }
        };
        let skeleton_of =
            |label| String::from_iter(security::skeleton(label).filter_map(char::from_u32));
        let (skeleton, bidi_skeleton) = (skeleton_of(&label), shown.as_deref().map(skeleton_of));
        let level = security::restriction_level(&label).name();
        let mut scripts: Vec<&str> = ScriptSet::resolved(&label).names().collect();
        scripts.sort_unstable();
        let mixed_numbers = security::mixed_number(&label).is_some();
        let ours = shown.as_deref().unwrap_or(&label);
        let theirs = other.as_ref().map(|(label, shown)| shown.as_deref().unwrap_or(label));
        let confusable = theirs.map(|theirs| match security::confusable(ours, theirs) {
            None => "no",
            Some(Confusable::SingleScript) => "single-script",
            Some(Confusable::MixedScript) => "mixed-script",
            Some(Confusable::WholeScript) => "whole-script",
        });
        if report.is_json() {
            report
                .json(entry)
                .field("skeleton", skeleton)
                .optional("bidi_skeleton", bidi_skeleton)
                .field("restriction_level", level)
                .field("mixed_numbers", mixed_numbers)
                .field("scripts", scripts)
                .optional("confusable", confusable);
            return;
        }
        let scripts = if scripts.is_empty() { "mixed".into() } else { scripts.join(" ") };
        let numbers = if mixed_numbers { "; mixed numbers" } else { "" };
        let confusable =
            confusable.map(|class| format!("; confusable: {class}")).unwrap_or_default();
        let skeleton = text::visible(bidi_skeleton.as_ref().unwrap_or(&skeleton));
        report.passed(
            entry,
            format_args!("{skeleton} (level: {level}; scripts: {scripts}{numbers}{confusable})"),
        );
    })
}
