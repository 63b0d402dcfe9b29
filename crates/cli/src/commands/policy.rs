//! `policy`: what a policy protects and allows, and what it does about each rule.

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use idnaprops::limits::UNICODE_CAPACITY;
use idnaprops::{Flags, Options};
use idnaprops_guard::{Deception, Guard, Offence, Protected, ProtectedLabel, Scope};

use crate::exit::{Outcome, Result};
use crate::output::{self, json, text};
use crate::policy::Policy;

#[derive(clap::Args)]
pub struct Arguments {
    /// The policy
    #[arg(value_name = "FILE")]
    policy: PathBuf,

    /// Print JSON, one object for each line
    #[arg(long)]
    json: bool,
}

/// A list of popular sites has hundreds of short labels. Only so many get a warning each.
const MAX_WARNINGS: usize = 10;

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let guard = &Policy::load(&arguments.policy, &Options::default())?.guard;
    let mut seen = HashSet::new();
    let labels = guard.protected_labels().filter(|it| seen.insert((it.label, it.under, place(it))));
    let labels: Vec<_> = labels.collect();
    let mut seen = HashSet::new();
    let allowed = guard.allowed_names().filter(|&name| seen.insert(name));

    let mut out = Vec::new();
    write_rules(guard, arguments.json, &mut out)?;
    for label in &labels {
        write_label(label, arguments.json, &mut out)?;
    }
    for name in allowed {
        match arguments.json {
            true => _ = json::Line::new(&mut out).field("kind", "allow").field("name", name),
            false => writeln!(out, "allow {}", text::visible(name))?,
        }
    }
    output::print(&out)?;
    warn_of_short_labels(&labels);
    Ok(Outcome::Passed)
}

/// The rules of validity that share the commonest action take one line together.
fn write_rules(guard: &Guard, as_json: bool, out: &mut Vec<u8>) -> Result<()> {
    let of_validity = || Offence::all().filter(|rule| !rule.is_deceptive());
    let actions = || of_validity().map(|rule| guard.action(rule));
    let usual = actions().max_by_key(|&it| actions().filter(|&other| other == it).count());
    let usual = usual.unwrap_or_default();
    let named = |rule: Offence| (rule.name(), guard.action(rule));
    let look_alike = guard.action(Offence::Deceptive(Deception::LookAlike));
    let rules = [("invalid", usual)]
        .into_iter()
        .chain(of_validity().map(named).filter(|&(_, action)| action != usual))
        .chain(guard.rules().map(Offence::Deceptive).map(named))
        .chain(guard.looks_between_hyphens().then_some(("between-hyphens", look_alike)));
    for (rule, action) in rules {
        if as_json {
            let mut line = json::Line::new(out);
            line.field("kind", "rule").field("rule", rule).field("action", action.name());
        } else {
            writeln!(out, "rule {rule}: {}", action.name())?;
        }
    }
    Ok(())
}

/// One word for where a label is protected.
fn place(label: &ProtectedLabel<'_>) -> &'static str {
    match label.scope {
        Scope::Everywhere => "everywhere",
        Scope::WithinDomain => "within",
        _ => "before",
    }
}

fn write_label(it: &ProtectedLabel<'_>, as_json: bool, out: &mut Vec<u8>) -> Result<()> {
    let (name, under) = (written(it.name), (it.scope != Scope::Everywhere).then_some(it.under));
    if as_json {
        json::Line::new(out)
            .field("kind", "protect")
            .field("name", name)
            .field("label", it.label)
            .field("scope", place(it))
            .optional("under", under)
            .field("too_short", it.scope == Scope::TooShort);
        return Ok(());
    }
    let place = match under {
        None => "everywhere".into(),
        Some(domain) if it.is_of_a_host => format!("within {}", text::visible(domain)),
        Some("") => "as a top-level domain".into(),
        Some(suffix) => format!("before .{}", text::visible(suffix)),
    };
    Ok(writeln!(out, "protect {}: {} {place}", text::visible(&name), text::visible(it.label))?)
}

/// A name in the form that the policy has it in.
fn written(name: Protected<'_>) -> String {
    if !name.is_written_in_unicode {
        return name.ascii.to_string_lossy().into();
    }
    let options = Options::default().with_flags(Flags::ALLOW_SYMBOLS).unwrap_or_default();
    let mut room = [0; UNICODE_CAPACITY];
    let len = idnaprops::to_unicode(name.ascii.to_bytes(), &mut room, &options).len;
    String::from_utf8_lossy(&room[..len]).into()
}

fn warn_of_short_labels(labels: &[ProtectedLabel<'_>]) {
    let everywhere = labels.iter().filter(|it| it.scope == Scope::Everywhere).map(|it| it.label);
    let everywhere: HashSet<&str> = everywhere.collect();
    let is_exposed =
        |it: &&ProtectedLabel<'_>| it.scope == Scope::TooShort && !everywhere.contains(it.label);
    let mut short = labels.iter().filter(is_exposed);
    for ProtectedLabel { label, under, .. } in short.by_ref().take(MAX_WARNINGS) {
        let domain = format!("{label}.{under}");
        let (label, domain) = (text::visible(label), text::visible(domain.trim_end_matches('.')));
        output::warn(format_args!(
            "\"{label}\" is too short to be protected under other suffixes; \
             to ask for that, write protect-label {domain}"
        ));
    }
    if let more @ 1.. = short.count() {
        output::warn(format_args!("{more} more labels are too short to be protected everywhere"));
    }
}
