//! `diff`: what moved between two classifiers, for a review as RFC 8753 describes it.

mod cause;

use std::io::Write;
use std::path::Path;

use idnaprops::RuleSet;
use idnaprops_derivation::draft_faltstrom_02::Level;
use idnaprops_derivation::rfc5892::Property;
use idnaprops_ucd::CODE_POINTS;

use crate::classifier::{Choice, Classifier, ListOptions, Verdict};
use crate::exit::{Outcome, Result, Stop};
use crate::options::{self, parse_version};
use crate::output::{self, Run, json, text};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print JSON, one object for each range of new code points and for each change
    #[arg(long)]
    json: bool,

    /// The rule set of a side that names none
    #[arg(long, value_name = "R", value_parser = options::rule_sets(), default_value = "rfc5892")]
    rules: RuleSet,

    /// A Unicode version, a UCD folder or a rule set; or RULES@VERSION, or RULES@FOLDER
    old: String,

    /// Likewise. The lists are extended on this side only
    new: String,

    #[command(flatten)]
    lists: ListOptions,
}

/// A version wins over a folder of the same name, which `./12` still reaches.
fn load(side: &str, default: RuleSet, lists: &ListOptions) -> Result<Classifier> {
    let named = |name: &str| RuleSet::ALL.into_iter().find(|rules| rules.name() == name);
    if let Some(rules) = named(side) {
        return Classifier::load(rules, &Choice::Version(None), lists);
    }
    let pair = side.split_once('@').and_then(|(rules, data)| Some((named(rules)?, data)));
    let (rules, data) = pair.unwrap_or((default, side));
    let choice = match parse_version(data) {
        Ok(version) => Choice::Version(Some(version)),
        Err(_) if Path::new(data).is_dir() => Choice::Folder(data.into()),
        Err(cause) => {
            return Err(Stop::in_file(data, format!("no folder, no rule set, and {cause}")));
        }
    };
    Classifier::load(rules, &choice, lists)
}

#[derive(Default)]
struct Differences {
    /// Assigned on the new side only, with the value there.
    added: Vec<Run<&'static str>>,
    /// Assigned on the old side only, with the value there.
    removed: Vec<Run<&'static str>>,
    /// All others whose value differs.
    changed: Vec<u32>,
}

impl Differences {
    fn between(old: &Classifier, new: &Classifier) -> Self {
        let (mut added, mut removed, mut changed) = (Vec::new(), Vec::new(), Vec::new());
        for cp in 0..CODE_POINTS {
            let (before, after) = (old.verdict(cp), new.verdict(cp));
            match (old.assigns(cp), new.assigns(cp)) {
                (false, true) => added.push((cp, after.value())),
                (true, false) => removed.push((cp, before.value())),
                _ if !agree(before, after) => changed.push(cp),
                _ => {}
            }
        }
        Self { added: Run::gather(added), removed: Run::gather(removed), changed }
    }
}

/// draft-faltstrom-02 has values of its own. Its two stronger ones stand for PVALID.
fn agree(old: Verdict, new: Verdict) -> bool {
    match (old, new) {
        (Verdict::Rfc(rfc), Verdict::Draft(draft)) | (Verdict::Draft(draft), Verdict::Rfc(rfc)) => {
            match rfc.property {
                Property::Pvalid => draft.level >= Level::MaybeYes,
                Property::ContextJ | Property::ContextO => false,
                Property::Disallowed | Property::Unassigned => draft.level < Level::MaybeYes,
            }
        }
        _ => old.value() == new.value(),
    }
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let old = load(&arguments.old, arguments.rules, &ListOptions::default())?;
    let new = load(&arguments.new, arguments.rules, &arguments.lists)?;
    let differences = Differences::between(&old, &new);
    let mut out = output::stdout();
    let print = if arguments.json { print_json } else { print_text };
    // The differences are all known by now, so a closed pipe does not change the exit status.
    match print(&mut out, &old, &new, &differences).and_then(|()| Ok(out.flush()?)) {
        Ok(()) | Err(Stop::ClosedPipe) => Ok(Outcome::failed_if(
            !differences.changed.is_empty() || !differences.removed.is_empty(),
        )),
        Err(stop) => Err(stop),
    }
}

fn print_text(
    out: &mut dyn Write,
    old: &Classifier,
    new: &Classifier,
    found: &Differences,
) -> Result<()> {
    writeln!(out, "From {old} to {new}")?;
    print_by_value(out, "New", &found.added, new)?;
    if !found.removed.is_empty() {
        print_by_value(out, "No longer assigned", &found.removed, old)?;
    }
    writeln!(out, "\nChanged: {}", found.changed.len())?;
    for &cp in &found.changed {
        let (before, after) = (old.verdict(cp).value(), new.verdict(cp).value());
        let (name, cause) = (new.name(cp), cause::of_change(cp, old, new));
        writeln!(out, "  {} {name}: {before} -> {after} ({cause})", text::code_point(cp))?;
    }
    Ok(())
}

fn print_by_value(
    out: &mut dyn Write,
    title: &str,
    runs: &[Run<&str>],
    side: &Classifier,
) -> Result<()> {
    let count = |runs: &[Run<&str>]| runs.iter().map(Run::count).sum::<u32>();
    writeln!(out, "\n{title}: {}", count(runs))?;
    let mut runs = runs.to_vec();
    runs.sort_by_key(|run| run.value);
    for group in runs.chunk_by(|left, right| left.value == right.value) {
        writeln!(out, "  {}: {}", group[0].value, count(group))?;
        for run in group {
            let range = run.ends("..", text::code_point);
            writeln!(out, "    {range:<16} {}", run.ends("..", |cp| side.name(cp)))?;
        }
    }
    Ok(())
}

fn print_json(
    out: &mut dyn Write,
    old: &Classifier,
    new: &Classifier,
    found: &Differences,
) -> Result<()> {
    let mut lines = Vec::new();
    for (kind, runs) in [("new", &found.added), ("removed", &found.removed)] {
        for run in runs {
            json::Line::new(&mut lines)
                .field("kind", kind)
                .field("first", text::code_point(run.first))
                .field("last", text::code_point(run.last))
                .field("count", run.count())
                .field("property", run.value);
        }
    }
    for &cp in &found.changed {
        json::Line::new(&mut lines)
            .field("kind", "changed")
            .field("code_point", text::code_point(cp))
            .field("name", new.name(cp))
            .field("old", old.verdict(cp).value())
            .field("new", new.verdict(cp).value())
            .field("cause", cause::of_change(cp, old, new));
        out.write_all(&std::mem::take(&mut lines))?;
    }
    Ok(out.write_all(&lines)?)
}
