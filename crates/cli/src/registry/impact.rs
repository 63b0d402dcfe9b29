//! `registry impact`.

use std::cell::LazyCell;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use idnaprops::UnicodeVersion;
use idnaprops_operations::collisions::{Group, Tenure};
use idnaprops_operations::edition::Edition;
use idnaprops_operations::impact::{Change, KINDS, Side};

use super::exceptions;
use super::grouping::{Grouped, GroupingOptions, Totals, read_and_group};
use super::impact_report::Printer;
use super::options::{AFTER, ALWAYS, BEFORE, ChecksOptions, NAMES, Policies, PolicyOptions};
use super::plan::Plan;
use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::options::parse_version;
use crate::output;
use crate::run::pool;

/// The groups that one thread compares before their changes are printed.
const GROUPS_PER_TURN: usize = 4096;

#[derive(clap::Args)]
#[command(override_usage = "idnaprops registry impact [OPTIONS] <--old-*|--new-*>... [FILE]...")]
#[command(mut_arg("failures", |it| it.hide(true)))]
#[command(group = clap::ArgGroup::new("change").required(true).multiple(true).args(NAMES[BEFORE]).args(NAMES[AFTER]))]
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

    /// In place of the changes, list the names that the new tables would not admit. It needs holders
    #[arg(long, conflicts_with = "ignore")]
    exceptions: bool,

    #[command(flatten)]
    policies: PolicyOptions<ALWAYS>,

    #[command(flatten)]
    old_policies: PolicyOptions<BEFORE>,

    #[command(flatten)]
    new_policies: PolicyOptions<AFTER>,

    #[command(flatten)]
    grouping: GroupingOptions,

    #[command(flatten)]
    checks: ChecksOptions,
}

impl Arguments {
    /// The zone before and after the change. A side's own tables come before those of both.
    fn plans(&self) -> Result<[Plan; 2]> {
        let both = || Policies::default().and(&self.policies);
        let plans = [
            Plan::new(&[&self.old_table[..], &self.table].concat(), both().and(&self.old_policies)),
            Plan::new(&[&self.new_table[..], &self.table].concat(), both().and(&self.new_policies)),
        ];
        match plans.iter().all(Plan::has_table) {
            true => Ok(plans),
            false => Err(Stop::error(
                "each side needs a table: give --table, or --old-table and --new-table",
            )),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let (plans, options) = (arguments.plans()?, &arguments.grouping);
    if arguments.exceptions && !options.has_holders() {
        return Err(Stop::error("--exceptions needs holders, as in --fields label,holder"));
    }
    let loaded = tables::load_all(plans.iter().flat_map(|plan| &plan.paths))?;
    let policy = |plan: &Plan, unicode: Option<UnicodeVersion>| {
        let unicode = unicode.or(arguments.checks.unicode);
        plan.policy(&loaded, ChecksOptions { unicode, ..arguments.checks }.checks())
    };
    let change = Change([
        policy(&plans[0], arguments.old_unicode)?,
        policy(&plans[1], arguments.new_unicode)?,
    ]);
    let printer = Printer {
        is_json: options.run.json,
        ignored: arguments.ignore.clone(),
        paths: plans.each_ref().map(|plan| plan.paths.clone()),
    };
    let editions = [0, 1].map(|side| plans[side].edition(&change.0[side]));
    match compare(&change, editions, &printer, arguments) {
        // Only changes are printed, so a closed pipe shows that there was one.
        Err(Stop::ClosedPipe) => Ok(Outcome::Failed),
        finished => finished,
    }
}

fn compare(
    change: &Change<'_>,
    editions: [Edition<'_>; 2],
    printer: &Printer,
    Arguments { grouping: options, exceptions, .. }: &Arguments,
) -> Result<Outcome> {
    let lost = change.lost_blocking();
    let mut grouped = read_and_group(editions, options, |name, standings, findings| {
        let totals = &mut findings.totals;
        if let Some(variant) = lost.freed_variant(change, name.label) {
            totals.exposed += 1;
            totals
                .first_exposed
                .get_or_insert_with(|| [name.label.to_string(), variant.to_string()]);
        }
        let changes = match name.scopes {
            _ if *exceptions => return,
            Some(scopes) => change.of_name_within(name.label, scopes),
            None => change.of_name(name.label, standings),
        };
        for found in changes.iter().filter(|it| printer.count(it.kind, totals)) {
            printer.name(name.entry, found, &mut findings.out);
        }
    })?;
    let mut totals = std::mem::take(&mut grouped.totals);
    let printed = match exceptions {
        true => exceptions::print(change.policy(Side::New), &grouped, &options.run, &mut totals),
        false => print_groups(change, &grouped, printer, options, &mut totals),
    };
    printer.warn_of(&lost, &totals);
    printed?;
    if !options.run.quiet {
        let keys = tables::effect_on_keys(change.0[0].zone(), change.0[1].zone());
        output::summary(format_args!("{} read; {keys}\n", totals.read));
        totals.print(if *exceptions { "exceptions" } else { "changes" });
    }
    Ok(Outcome::failed_if(totals.counts.total() + totals.bad_lines.total() > 0))
}

/// Prints the collisions that appear or vanish, and the bundles that break.
fn print_groups(
    change: &Change<'_>,
    grouped: &Grouped<'_, 2>,
    printer: &Printer,
    options: &GroupingOptions,
    totals: &mut Totals,
) -> Result<()> {
    let groups = |side: Side| grouped.found[side as usize].groups().map(move |group| (side, group));
    let groups: Vec<_> = groups(Side::New).chain(groups(Side::Old)).collect();
    let progress = output::progress_bar(groups.len(), "tracing causes", options.run.quiet);
    let texts = &grouped.kept.texts;
    let compare_group = |side, group: Group<'_>, out: &mut Vec<u8>, totals: &mut Totals| {
        let members = group.members();
        let is_lawful = LazyCell::new(|| {
            let names = members.iter().map(|&member| grouped.registrations(member)[1]);
            let is_bundle = || Tenure::of(change.policy(Side::New), names) == Tenure::Bundle;
            (side == Side::New && options.has_holders()).then(is_bundle)
        });
        for found in change.of_group(side, group, texts).filter(|it| printer.count(it.kind, totals))
        {
            printer.pair(texts, &found, *is_lawful, out);
        }
        if side == Side::Old {
            let broken = change.of_bundles(&members, |member| grouped.registrations(member));
            for found in broken.iter().filter(|it| printer.count(it.kind, totals)) {
                printer.bundle(texts, found, out);
            }
        }
    };
    let work = |share: &[(Side, Group<'_>)]| {
        let (mut out, mut totals) = (Vec::new(), Totals::default());
        share.iter().for_each(|&(side, group)| compare_group(side, group, &mut out, &mut totals));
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
    Ok(())
}
