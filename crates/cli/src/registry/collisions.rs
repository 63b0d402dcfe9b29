//! `registry collisions`.

use std::io::Write;

use idnaprops_operations::collisions::Tenure;

use super::group_report::GroupReport;
use super::grouping::{GroupingOptions, read_and_group};
use super::options::{ChecksOptions, ZoneOptions};
use super::plan::Plan;
use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::output;
use crate::run::Counts;

#[derive(clap::Args)]
#[command(mut_arg("failures", |it| it.help("With holders, leave out the lawful bundles")))]
pub struct Arguments {
    #[command(flatten)]
    zone: ZoneOptions,

    /// Under each group, give each label's place and why it collides, as JSON always does
    #[arg(long)]
    explain: bool,

    #[command(flatten)]
    grouping: GroupingOptions,

    #[command(flatten)]
    checks: ChecksOptions,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let (plan, options) = (Plan::of(&arguments.zone), &arguments.grouping);
    let loaded = tables::load_all(&plan.paths)?;
    let policy = plan.policy(&loaded, arguments.checks.checks())?;
    let edition = plan.edition(&policy);
    let grouped = read_and_group([edition], options, |name, [standing], findings| {
        let refusal = match name.scopes {
            Some([scope]) => policy.check(name.label, scope).refusal(),
            None => policy.refusal(name.label, standing),
        };
        refusal.into_iter().for_each(|kind| findings.totals.counts.add(kind.name()));
    })?;

    let (mut groups, mut colliding, mut has_faults) = (0, 0, false);
    let (mut tenures, mut stdout) = (Counts::default(), output::stdout());
    let printed = grouped.found[0].groups().try_for_each(|group| {
        let report = GroupReport::new(edition, &grouped, group, options.has_holders());
        if report.tenure == Some(Tenure::OneName) {
            return Ok(());
        }
        (groups, colliding) = (groups + 1, colliding + report.members.len());
        report.tenure.iter().for_each(|tenure| tenures.add(tenure.name()));
        let is_lawful = report.tenure == Some(Tenure::Bundle);
        has_faults |= !is_lawful;
        match options.run.json {
            _ if is_lawful && options.run.failures => Ok(()),
            true => report.print_json(&mut stdout),
            false => report.print_text(arguments.explain || options.has_holders(), &mut stdout),
        }
    });
    let totals = &grouped.totals;
    match printed.and_then(|()| stdout.flush()).map_err(Stop::from) {
        Ok(()) if !options.run.quiet => {
            let (read, repeats) = (totals.read, grouped.found[0].repeats);
            output::summary(format_args!(
                "{read} read, {repeats} repeated, {colliding} colliding, groups: {groups}\n{tenures}"
            ));
            totals.print("not allowed");
        }
        Ok(()) => {}
        // The groups that were not looked at may be faults.
        Err(Stop::ClosedPipe) => has_faults = true,
        Err(stop) => return Err(stop),
    }
    Ok(Outcome::failed_if(has_faults || totals.bad_lines.total() > 0))
}
