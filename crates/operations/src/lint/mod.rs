//! Faults in a table that loads.

mod code_points;
mod findings;
mod index;
mod mappings;
mod rules;

use idnaprops::UnicodeVersion;
use idnaprops_registry::{Problem, Table};

use crate::contexts::Contexts;
pub use findings::{Check, Finding, Findings};

/// Runs every check. Code points are judged in `unicode`, or else in the table's declared version,
/// or else in the newest.
pub fn lint(table: &Table, unicode: Option<UnicodeVersion>) -> Findings {
    let (mut findings, model) = (Findings::default(), table.model());
    for warning in table.warnings() {
        let check = match warning.problem {
            Problem::SwallowedEntry => Check::SwallowedEntry,
            Problem::UnicodeVersion => Check::UnicodeVersion,
            _ => Check::Doubtful,
        };
        findings.add(warning.line, check, warning.message().to_string());
    }
    let unicode = unicode.or(model.unicode).unwrap_or(UnicodeVersion::NEWEST);
    code_points::check(table, unicode, &mut findings);
    let contexts = Contexts::new(model);
    mappings::check(table, &contexts, &mut findings);
    rules::check(model, &contexts, &mut findings);
    index::check(table, &mut findings);
    findings.list.sort_by_key(|finding| (finding.line, finding.check));
    findings
}
