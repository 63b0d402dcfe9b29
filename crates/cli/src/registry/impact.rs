//! `registry impact`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use idnaprops::UnicodeVersion;
use idnaprops_operations::Policy;
use idnaprops_operations::collisions::{Group, Texts};
use idnaprops_operations::impact::{Cause, Change, KINDS, NameChange, PairChange, Side};
use idnaprops_registry::Table;

use super::ChecksOptions;
use super::grouping::{Grouped, GroupingOptions, Totals, progress_bar, read_and_group};
use super::own_tables::Edition;
use crate::exit::{Outcome, Result, Stop};
use crate::input::Entry;
use crate::options::parse_version;
use crate::output::{self, json, text};
use crate::run::pool;

/// The groups that one thread compares before their changes are printed.
const GROUPS_PER_TURN: usize = 4096;

#[derive(clap::Args)]
#[command(mut_arg("failures", |it| it.hide(true)))]
#[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
pub struct Arguments {
    /// A table's file, or `bazaar`, that is in force before and after. May be repeated
    #[arg(short, long, value_name = "FILE")]
    table: Vec<PathBuf>,

    /// A table that is in force only before the change. May be repeated
    #[arg(long, visible_alias = "old", value_name = "FILE", group = "change")]
    old_table: Vec<PathBuf>,

    /// A table that is in force only after the change. May be repeated
    #[arg(long, visible_alias = "new", value_name = "FILE", group = "change")]
    new_table: Vec<PathBuf>,

    /// The Unicode version of the IDNA2008 checks before the change
    #[arg(long, value_name = "V", value_parser = parse_version, group = "change", conflicts_with = "table_only")]
    old_unicode: Option<UnicodeVersion>,

    /// The same, after the change
    #[arg(long, value_name = "V", value_parser = parse_version, group = "change", conflicts_with = "table_only")]
    new_unicode: Option<UnicodeVersion>,

    /// Leave out these kinds of change. They are still counted, but do not set the exit status
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = PossibleValuesParser::new(KINDS))]
    ignore: Vec<String>,

    #[command(flatten)]
    grouping: GroupingOptions,

    #[command(flatten)]
    checks: ChecksOptions,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let load = super::load_all;
    let (both, old, new) =
        (load(&arguments.table)?, load(&arguments.old_table)?, load(&arguments.new_table)?);
    let change = Change([
        policy(&old, &both, arguments.old_unicode, arguments.checks)?,
        policy(&new, &both, arguments.new_unicode, arguments.checks)?,
    ]);
    let printer = Printer {
        is_json: arguments.grouping.run.json,
        ignored: arguments.ignore.clone(),
        paths: [&arguments.old_table, &arguments.new_table]
            .map(|own| [&own[..], &arguments.table].concat()),
    };
    match compare(&change, &printer, &arguments.grouping) {
        // There was a change to print.
        Err(Stop::ClosedPipe) => Ok(Outcome::Failed),
        finished => finished,
    }
}

fn policy<'a>(
    own: &'a [Table],
    both: &'a [Table],
    unicode: Option<UnicodeVersion>,
    checks: ChecksOptions,
) -> Result<Policy<'a>> {
    if own.is_empty() && both.is_empty() {
        return Err(Stop::error(
            "each side needs a table: give --table, or --old-table and --new-table",
        ));
    }
    let checks = ChecksOptions { unicode: unicode.or(checks.unicode), ..checks }.checks();
    Policy::new(own.iter().chain(both), checks).map_err(Stop::error)
}

fn compare(change: &Change<'_>, printer: &Printer, options: &GroupingOptions) -> Result<Outcome> {
    let editions =
        [0, 1].map(|side| Edition { policy: &change.0[side], paths: &printer.paths[side] });
    let Grouped { kept, found, mut totals, .. } =
        read_and_group(editions, options, |name, standings, sheet| {
            let changes = match name.scopes {
                Some(scopes) => change.of_name_within(name.label, scopes),
                None => change.of_name(name.label, standings),
            };
            for found in changes.iter().filter(|it| printer.count(it.kind, &mut sheet.totals)) {
                printer.name(name.entry, found, &mut sheet.out);
            }
        })?;

    let groups = |side: Side| found[side as usize].groups().map(move |group| (side, group));
    let groups: Vec<_> = groups(Side::New).chain(groups(Side::Old)).collect();
    let progress = progress_bar(groups.len(), "tracing causes", &options.run);
    let work = |share: &[(Side, Group<'_>)]| {
        let (mut out, mut totals) = (Vec::new(), Totals::default());
        let changes =
            share.iter().flat_map(|&(side, group)| change.of_group(side, group, &kept.texts));
        for found in changes.filter(|it| printer.count(it.kind, &mut totals)) {
            printer.pair(&kept.texts, &found, &mut out);
        }
        (out, totals, share.len())
    };
    let collect = |(out, more, count): (Vec<u8>, Totals, usize)| {
        totals.merge(&more);
        progress.inc(count as u64);
        Ok(progress.suspend(|| output::print(&out))?)
    };
    let shares = groups.chunks(GROUPS_PER_TURN);
    pool::map_in_order(options.run.threads(), shares, |share, _| work(share), collect)?;
    progress.finish_and_clear();

    if !options.run.quiet {
        let keys = super::fate_of_keys(change.0[0].zone(), change.0[1].zone());
        output::summary(format_args!("{} read; {keys}\n", totals.read));
        totals.print("changes");
    }
    Ok(Outcome::failed_if(totals.counts.total() + totals.bad_lines.total() > 0))
}

struct Printer {
    is_json: bool,
    ignored: Vec<String>,
    /// The tables of each side, in the order of its policy.
    paths: [Vec<PathBuf>; 2],
}

impl Printer {
    /// Counts a change, and says whether it is to be printed.
    fn count(&self, kind: &'static str, totals: &mut Totals) -> bool {
        let is_wanted = !self.ignored.iter().any(|it| it == kind);
        if is_wanted { &mut totals.counts } else { &mut totals.left_out }.add(kind);
        is_wanted
    }

    fn name(&self, entry: &Entry<'_>, found: &NameChange, out: &mut Vec<u8>) {
        let NameChange { kind, values: [old, new], cause } = found;
        if self.is_json {
            let mut line = json::Line::new(out);
            line.field("change", kind).input(entry.text);
            if let Some(place) = entry.place {
                line.field("file", place.file).field("line", place.line);
            }
            return self.add_cause(cause, line.field("old", old).field("new", new));
        }
        let (place, label) = (entry.prefix(), text::one_line(entry.text));
        let [old, new] = [old, new].map(text::one_line);
        self.print(format!("{place}{label}: {kind}: from {old} to {new}"), cause, out);
    }

    fn pair(
        &self,
        texts: &Texts,
        PairChange { kind, pair, cause }: &PairChange,
        out: &mut Vec<u8>,
    ) {
        if self.is_json {
            let labels = pair.map(|number| String::from_utf8_lossy(texts.get(number)));
            return self.add_cause(
                cause,
                json::Line::new(out).field("change", kind).field("labels", labels),
            );
        }
        let [first, second] = pair.map(|number| text::one_line(texts.get(number)));
        self.print(format!("{first} {second}: {kind}"), cause, out);
    }

    fn table(&self, cause: &Cause) -> Option<String> {
        Some(self.paths[cause.side as usize][cause.table?].display().to_string())
    }

    fn add_cause(&self, cause: &Cause, line: &mut json::Line<'_>) {
        line.field("rule", cause.rule)
            .field("side", cause.side.name())
            .field("message", &cause.message)
            .optional("code_point", cause.code_point.map(text::code_point))
            .optional("table", self.table(cause))
            .optional("table_line", cause.line);
    }

    fn print(&self, heading: String, cause: &Cause, out: &mut Vec<u8>) {
        let line = cause.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place = self.table(cause).map(|table| format!(" ({table}{line})")).unwrap_or_default();
        let cause = format!("{}: {}{place}", cause.rule, cause.message);
        out.extend(format!("{heading}\n  {}\n", text::visible(&cause)).bytes());
    }
}
