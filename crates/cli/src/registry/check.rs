//! `registry check`.

use std::collections::BTreeSet;
use std::ffi::OsString;

use idnaprops_operations::Policy;
use idnaprops_registry::limits::DEFAULT_BUDGET;
use idnaprops_registry::{Dispositions, Evaluation, Label, Role, Scope, Zone};

use super::answer::Answer;
use super::listing::{Listing, Request};
use super::options::{ChecksOptions, ZoneOptions};
use super::plan::Plan;
use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::input::InputOptions;
use crate::output;
use crate::run::{self, RunOptions};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("listing").multiple(true))]
pub struct Arguments {
    /// U-labels or A-labels [default: one to a line from standard input]
    #[arg(value_name = "LABEL")]
    labels: Vec<OsString>,

    #[command(flatten)]
    zone: ZoneOptions,

    /// Judge the labels for this one of the variant top-level domains [default: the first]
    #[arg(long, value_name = "DOMAIN", requires = "domain")]
    in_domain: Option<String>,

    /// Try only the tables that declare this language or script, such as `de` or `und-Arab`
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    /// Count the variants, and list the first N, the label itself among them
    #[arg(long, value_name = "N", group = "listing")]
    variants: Option<u64>,

    /// Count and list only the variants of these dispositions, such as `allocatable,activated`
    #[arg(long, value_name = "DISPOSITION", value_delimiter = ',', group = "listing")]
    only: Vec<String>,

    /// The steps that one label's variants may take; a step tries one code point
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_BUDGET, requires = "listing")]
    budget: u64,

    /// Also say whether each label is a variant of this one
    #[arg(long, value_name = "LABEL")]
    variant_of: Option<String>,

    #[command(flatten)]
    checks: ChecksOptions,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    run: RunOptions,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let plan = Plan::of(&arguments.zone);
    let loaded = tables::load_all(&plan.paths)?;
    let policy = plan.policy(&loaded, arguments.checks.checks())?;
    let edition = plan.edition(&policy);
    let domain = arguments.in_domain.as_ref().map_or(Ok(0), |it| plan.domain(it, "--in-domain"))?;
    let scope = Scope::Domain(domain, arguments.language.as_deref().unwrap_or_default().as_bytes());
    if policy.zone().within(scope).next().is_none() {
        let tables = policy.zone().within(Scope::Domain(domain, b""));
        let declared = tables.flat_map(|(_, it)| it.languages()).collect::<Vec<_>>().join(", ");
        let declared = if declared.is_empty() { "none" } else { &declared };
        output::warn(format_args!(
            "warning: no table declares this language; they declare {declared}"
        ));
    }
    let only = dispositions(&arguments.only, policy.zone())?;
    let most = arguments.variants.or(only.as_ref().map(|_| u64::MAX));
    let request =
        most.map(|most| Request { only: only.as_deref(), most, budget: arguments.budget });
    let original = arguments.variant_of.as_ref().map(|text| policy.parse(text.as_bytes()));
    let original = original.transpose().map_err(|error| Stop::in_file("--variant-of", error))?;
    let original = original.as_ref().map(|label| eligible(&policy, label, scope)).transpose()?;

    let source = arguments.input.names(&arguments.labels).labels();
    run::judge_at_length(&source, &arguments.run, |entry, report, spill| {
        let label = policy.parse(entry.text);
        let answer = Answer::new(edition, &label, scope, original.as_deref());
        match answer.refusal {
            Some(kind) => report.fail(kind.name()),
            None if arguments.run.failures => return,
            None => {}
        }
        let listing = request.map(|request| Listing::new(answer.evaluation(), request));
        if report.is_json() {
            let mut line = report.json(entry);
            answer.add_fields(entry.text, &mut line);
            let Some(listing) = listing else { return };
            listing.add_fields(&mut line);
            line.leave_open();
            listing.end_object(report, spill);
        } else {
            answer.print(entry, report);
            if let Some(listing) = listing.filter(|_| answer.is_eligible()) {
                listing.print(report, spill);
            }
        }
    })
}

/// The dispositions of `--only` as one list. A misspelt one would look like a label without variants.
fn dispositions(wanted: &[String], zone: &Zone<'_>) -> Result<Option<String>> {
    if wanted.is_empty() {
        return Ok(None);
    }
    let list = wanted.join(",");
    if let Some(unknown) = zone.unknown_disposition(Dispositions::only(list.as_bytes())) {
        let models = zone.tables().iter().map(|table| table.model());
        let given =
            models.flat_map(|it| it.actions.iter().map(|action| it.text(action.disposition)));
        let given = Vec::from_iter(given.collect::<BTreeSet<_>>()).join(", ");
        let unknown = String::from_utf8_lossy(unknown);
        return Err(Stop::error(format!("--only: no table gives `{unknown}`; they give {given}")));
    }
    Ok(Some(list))
}

/// The label of `--variant-of`, under its own table and then under each blocking table.
fn eligible<'a>(
    policy: &'a Policy<'a>,
    label: &'a Label,
    scope: Scope<'a>,
) -> Result<Vec<Evaluation<'a>>> {
    let (zone, answer) = (policy.zone(), policy.check(label, scope));
    if !answer.deciding_evaluation().is_some_and(|it| it.verdict().is_eligible()) {
        let rule = answer.refusal().map(|kind| kind.name()).unwrap_or_default();
        let message = format!("--variant-of: the label is invalid ({rule}), so it has no variants");
        return Err(Stop::error(message));
    }
    let blocking = zone.members().enumerate().filter(|(_, it)| it.role == Role::Blocking);
    let tables = answer.table().into_iter().chain(blocking.map(|(number, _)| number));
    Ok(tables.filter_map(|table| zone.evaluation(table, label, policy.checks())).collect())
}
