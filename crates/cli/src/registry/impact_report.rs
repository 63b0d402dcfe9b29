//! What `registry impact` prints.

use std::path::PathBuf;

use idnaprops_operations::collisions::Texts;
use idnaprops_operations::impact::{
    BundleChange, Cause, LostBlocking, NameChange, PairChange, Side,
};

use super::grouping::Totals;
use crate::input::Entry;
use crate::output::{self, json, text};

/// The lost mappings that the warning spells out.
const MAPPINGS_SHOWN: usize = 3;

pub struct Printer {
    pub is_json: bool,
    pub ignored: Vec<String>,
    /// The tables of each side, in the order of its policy.
    pub paths: [Vec<PathBuf>; 2],
}

impl Printer {
    /// Counts a change, and says whether it is to be printed.
    pub fn count(&self, kind: &'static str, totals: &mut Totals) -> bool {
        let is_wanted = !self.ignored.iter().any(|it| it == kind);
        if is_wanted { &mut totals.counts } else { &mut totals.left_out }.add(kind);
        is_wanted
    }

    pub fn name(&self, entry: &Entry<'_>, found: &NameChange, out: &mut Vec<u8>) {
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

    /// `is_lawful` is whether a collision that appears is within a bundle, if the holders show that.
    pub fn pair(
        &self,
        texts: &Texts,
        found: &PairChange,
        is_lawful: Option<bool>,
        out: &mut Vec<u8>,
    ) {
        let PairChange { kind, pair, cause } = found;
        if self.is_json {
            let mut line = json::Line::new(out);
            line.field("change", kind).field("labels", labels(texts, pair));
            return self.add_cause(cause, line.optional("lawful", is_lawful));
        }
        let remark = if is_lawful == Some(true) { ", in a lawful bundle" } else { "" };
        self.print(format!("{}: {kind}{remark}", shown(texts, pair)), cause, out);
    }

    pub fn bundle(&self, texts: &Texts, found: &BundleChange, out: &mut Vec<u8>) {
        let BundleChange { kind, members, unlawful, cause, .. } = found;
        if self.is_json {
            let mut line = json::Line::new(out);
            line.field("change", kind).field("labels", labels(texts, members));
            return self.add_cause(cause, line.field("unlawful", labels(texts, unlawful)));
        }
        self.print(format!("{}: {kind}", shown(texts, members)), cause, out);
    }

    /// Warns if the new tables no longer block something that the old ones did.
    pub fn warn_of(&self, lost: &LostBlocking<'_>, totals: &Totals) {
        let (mappings, exposed) = (lost.mappings(), totals.exposed);
        if mappings.is_empty() {
            return;
        }
        let mut lines = vec![format!("mappings lost: {}", mappings.len())];
        for mapping in mappings.iter().take(MAPPINGS_SHOWN) {
            let table = self.paths[Side::Old as usize][mapping.table].display();
            lines.push(format!("  {} ({table}:{})", mapping.words, mapping.line));
        }
        if let Some([name, variant]) = &totals.first_exposed {
            lines.push(format!("names with a variant that becomes free: at least {exposed}"));
            lines.push(format!("  {name} no longer blocks {variant}"));
        }
        lines.push(
            "to keep them blocked, give a table that has these mappings as --new-blocking-table"
                .into(),
        );
        output::warn("warning: the new tables stop blocking variants that the old ones blocked");
        lines.iter().for_each(|line| output::summary(format_args!("  {}\n", text::visible(line))));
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

fn labels(texts: &Texts, numbers: &[u32]) -> Vec<String> {
    numbers.iter().map(|&number| String::from_utf8_lossy(texts.get(number)).into()).collect()
}

fn shown(texts: &Texts, numbers: &[u32]) -> String {
    let labels: Vec<_> =
        numbers.iter().map(|&number| text::one_line(texts.get(number)).to_string()).collect();
    labels.join(" ")
}
