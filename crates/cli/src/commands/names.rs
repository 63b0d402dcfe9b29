//! The subcommands that answer for each name: `check`, `to-ascii`, `to-unicode` and `oldest`.

use std::ffi::OsString;
use std::path::PathBuf;

use idnaprops::{
    Error, Level, Options, Profile, RuleSet, check_label, check_name, check_name_array,
    check_zone_name,
};

use super::rewrite::{self, Form};
use super::{doubtful, guard};
use crate::convert;
use crate::exit::{Outcome, Result, Stop};
use crate::input::{Entry, Escapes, InputOptions};
use crate::options::{ProfileOptions, VersionOptions};
use crate::output::text;
use crate::policy::Policy;
use crate::refusal::{Check, Refusal};
use crate::run::{self, Report, RunOptions};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Names [default: the lines of standard input]
    #[arg(value_name = "NAME")]
    names: Vec<OsString>,

    #[command(flatten)]
    version: VersionOptions,

    #[command(flatten)]
    profile: ProfileOptions,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    run: RunOptions,
}

#[derive(clap::Args)]
pub struct CheckArguments {
    /// Take each input as one label; in a zone, the labels directly below its apex
    #[arg(long)]
    label: bool,

    /// Read zone-file escapes such as \. and \252; the name is then octets, not Unicode text
    #[arg(long, conflicts_with = "label")]
    escapes: bool,

    /// Give the verdict of the guard with this policy, which also finds deceptive names
    #[arg(long, value_name = "FILE", conflicts_with = "label")]
    policy: Option<PathBuf>,

    /// Read zones, check the names in their record data too, and fail any name of raw bytes
    #[arg(long, conflicts_with_all = ["label", "format", "column", "suffix"])]
    audit: bool,

    #[command(flatten)]
    common: Arguments,
}

#[derive(clap::Args)]
pub struct ConvertArguments {
    /// Take the arguments as files, and print each with the names in it converted
    #[arg(long, conflicts_with_all = ["json", "column", "suffix"])]
    rewrite: bool,

    /// As --rewrite, but replace each file
    #[arg(long, conflicts_with_all = ["json", "column", "suffix"])]
    in_place: bool,

    #[command(flatten)]
    common: Arguments,
}

impl ConvertArguments {
    /// Runs `--rewrite` or `--in-place`, if either is given.
    fn rewrite(&self, form: Form, options: &Options) -> Option<Result<Outcome>> {
        let Self { rewrite, in_place, common: Arguments { names, input, run, .. } } = self;
        let job = rewrite::Job { form, options, in_place: *in_place, run };
        (*rewrite || *in_place).then(|| job.run(&input.files(names)))
    }
}

impl Arguments {
    fn options(&self) -> Result<Options> {
        self.profile.options(Profile::Lookup, &self.version)
    }

    fn each(&self, answer: impl Fn(&Entry<'_>, &mut Report) + Sync) -> Result<Outcome> {
        run::judge(&self.input.names(&self.names), &self.run, answer)
    }
}

pub fn check(arguments: &CheckArguments) -> Result<Outcome> {
    let CheckArguments { label, escapes, policy, audit, common } = arguments;
    let options = common.options()?;
    let policy = policy.as_ref().map(|path| Policy::load(path, &options)).transpose()?;
    let input = InputOptions { zone: common.input.zone || *audit, ..common.input.clone() };
    let mut source = input.names(&common.names);
    (source.settings.wants_labels, source.settings.is_audit) = (*label, *audit);
    source.settings.escapes = if *escapes { Escapes::Everywhere } else { Escapes::InZones };
    let answer = |entry: &Entry<'_>, report: &mut Report, as_name: Verdict| {
        // Someone who writes Unicode in a zone means a U-label, and has been warned.
        let is_octets = *escapes || (entry.escaped && entry.text.contains(&b'\\'));
        if let Some(policy) = &policy {
            return guard::answer(policy, entry, is_octets, None, report);
        }
        let (check, name, verdict): (Check, _, _) = match (label, is_octets) {
            (true, _) => (check_label, entry.text, check_label(entry.text, &options)),
            (_, true) => (check_zone_name, entry.text, check_zone_name(entry.text, &options)),
            _ => (check_name, entry.name(), as_name),
        };
        let level = weakest_level(name, &options).map(Level::name);
        match verdict {
            Ok(()) if report.is_json() => _ = report.json(entry).optional("level", level),
            Ok(()) => match level {
                Some(level) => report.passed(entry, format_args!("ok, {level}")),
                None => report.passed(entry, "ok"),
            },
            Err(error) => {
                let refusal = Refusal::new(error, name, &options).with_cure(check);
                refusal.report(entry, report, false, |line| _ = line.optional("level", level));
            }
        }
    };
    run::judge_in_batches(&source, &common.run, |batch, report| {
        let names: Vec<&[u8]> = batch.entries().map(|entry| entry.name()).collect();
        let mut verdicts = vec![Ok(()); names.len()];
        if !(*label || *escapes || policy.is_some()) {
            check_name_array(&names, &options, &mut verdicts);
        }
        for (mut entry, verdict) in batch.entries().zip(verdicts) {
            if entry.is_doubtful
                && let Some(policy) = &policy
                && let Some(part) = doubtful::imitation(entry.text, policy)
            {
                report.tally.doubtful_words += u64::from(!entry.is_part);
                (entry.text, entry.is_doubtful) = (part, false);
            }
            report.record(&entry, |entry, report| answer(entry, report, verdict));
        }
    })
}

type Verdict = std::result::Result<(), Error>;

/// What draft-faltstrom-02 reports in place of a verdict.
fn weakest_level(name: &[u8], options: &Options) -> Option<Level> {
    let has_levels = options.rules() == RuleSet::DraftFaltstrom02;
    has_levels.then(|| idnaprops::weakest_level(name, options).ok()).flatten()
}

pub fn to_ascii(arguments: &ConvertArguments) -> Result<Outcome> {
    let options = arguments.common.options()?;
    if let Some(outcome) = arguments.rewrite(Form::Ascii, &options) {
        return outcome;
    }
    arguments.common.each(|entry, report| match convert::to_ascii(entry.name(), &options) {
        Ok(output) => converted(entry, report, &output),
        Err(error) => refusal(error, entry, &options).report(entry, report, true, |_| {}),
    })
}

pub fn to_unicode(arguments: &ConvertArguments) -> Result<Outcome> {
    let options = arguments.common.options()?;
    if let Some(outcome) = arguments.rewrite(Form::Unicode, &options) {
        return outcome;
    }
    arguments.common.each(|entry, report| match convert::to_unicode(entry.name(), &options) {
        (output, Ok(())) => converted(entry, report, &output),
        (output, Err(error)) => {
            if !report.is_json() {
                report.line(text::one_line(&output));
            }
            let refusal = refusal(error, entry, &options);
            refusal.report(entry, report, true, |line| _ = line.field("output", &output));
        }
    })
}

pub fn oldest(arguments: &Arguments) -> Result<Outcome> {
    if arguments.version.unicode.is_some() {
        return Err(Stop::error("oldest tries every version, and so takes no --unicode"));
    }
    let options = arguments.options()?;
    let _ = idnaprops::oldest_version(b"", &options).map_err(Stop::error)?;
    arguments.each(|entry, report| match idnaprops::oldest_version(entry.name(), &options) {
        Ok(Ok(version)) if report.is_json() => {
            _ = report.json(entry).field("oldest", version.to_string())
        }
        Ok(Ok(version)) => report.passed(entry, version),
        Ok(Err(error)) => refusal(error, entry, &options).report(entry, report, false, |_| {}),
        Err(_) => unreachable!("these options were accepted above"),
    })
}

fn converted(entry: &Entry<'_>, report: &mut Report, output: &str) {
    if report.is_json() {
        report.json(entry).field("output", output);
    } else {
        report.line(text::one_line(output));
    }
}

fn refusal<'a>(error: Error, entry: &Entry<'a>, options: &'a Options) -> Refusal<'a> {
    Refusal::new(error, entry.name(), options).with_cure(check_name)
}
