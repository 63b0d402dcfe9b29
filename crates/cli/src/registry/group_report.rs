//! One group of `registry collisions`. It is written piece by piece, since it may hold all the input.

use std::borrow::Cow;
use std::io::{self, Write};

use idnaprops_operations::collisions::{Cause, Group, Tenure};
use idnaprops_operations::edition::Edition;
use idnaprops_registry::Registration;
use serde_json::{Value, json};

use super::grouping::Grouped;
use crate::output::{json, text};

pub struct GroupReport<'a> {
    edition: Edition<'a>,
    grouped: &'a Grouped<'a, 1>,
    group: Group<'a>,
    /// The numbers of its labels.
    pub members: Vec<u32>,
    /// Known if the holders are.
    pub tenure: Option<Tenure>,
}

impl<'a> GroupReport<'a> {
    pub fn new(
        edition: Edition<'a>,
        grouped: &'a Grouped<'a, 1>,
        group: Group<'a>,
        has_holders: bool,
    ) -> Self {
        let mut report = Self { edition, grouped, group, members: group.members(), tenure: None };
        let registrations = report.members.iter().map(|&member| report.registration(member));
        report.tenure = has_holders.then(|| Tenure::of(edition.policy, registrations));
        report
    }

    fn registration(&self, member: u32) -> Registration<'a> {
        let [registration] = self.grouped.registrations(member);
        registration
    }

    fn label(&self, member: u32) -> Cow<'a, str> {
        String::from_utf8_lossy(self.grouped.kept.texts.get(member))
    }

    /// The label's own table, if any takes it.
    fn table(&self, member: u32) -> Option<Cow<'a, str>> {
        let Registration { label, scope, .. } = &self.registration(member);
        let first = self.edition.policy.check(label, *scope).tables().next();
        first.map(|table| self.edition.name(table))
    }

    /// The pairs that connect the group. Where one is a variant of the other, it comes second.
    fn links(&self) -> impl Iterator<Item = ([u32; 2], Cause)> {
        self.group.links().filter_map(|[first, second]| {
            let pair = [first, second].map(|member| self.registration(member));
            let cause =
                Cause::of(self.edition.policy, pair.each_ref().map(|it| (&it.label, it.scope)))?;
            Some((if cause.is_reversed { [second, first] } else { [first, second] }, cause))
        })
    }

    pub fn print_text(&self, explain: bool, out: &mut dyn Write) -> io::Result<()> {
        let shown = |member: u32| text::one_line(self.grouped.kept.texts.get(member));
        if let Some(tenure) = self.tenure {
            write!(out, "{}: ", tenure.name())?;
        }
        for (place, &member) in self.members.iter().enumerate() {
            write!(out, "{}{}", if place > 0 { " " } else { "" }, shown(member))?;
        }
        writeln!(
            out,
            "{}",
            if self.group.is_confirmed() { "" } else { " (unconfirmed: too-complex)" }
        )?;
        if !explain {
            return Ok(());
        }
        for &member in &self.members {
            write!(out, "  {}: {}", self.grouped.kept.places.get(member), shown(member))?;
            if let Some(holder) = self.grouped.holder(member) {
                write!(out, ", held by {}", text::visible(holder))?;
            }
            writeln!(
                out,
                ", under {}",
                text::visible(&*self.table(member).unwrap_or("no table".into()))
            )?;
        }
        for (pair, cause) in self.links() {
            let [first, second] = pair.map(shown);
            match &cause.disposition {
                Some(it) => {
                    write!(out, "  {second} is a variant of {first}, {}", text::visible(it))?
                }
                None => write!(out, "  {first} and {second}: {}", cause.kind)?,
            }
            let table = cause.table.map(|table| self.edition.name(table));
            match (table.as_deref().map(text::visible), cause.mapping) {
                (Some(table), Some((words, line))) => writeln!(out, ": {words} ({table}:{line})")?,
                (Some(table), None) => writeln!(out, " ({table})")?,
                (None, _) => writeln!(out)?,
            }
        }
        Ok(())
    }

    pub fn print_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let member = |&member: &u32| {
            let place = self.grouped.kept.places.get(member);
            json!({
                "label": self.label(member),
                "file": place.file,
                "line": place.line,
                "table": self.table(member),
                "holder": self.grouped.holder(member).map(String::from_utf8_lossy),
            })
        };
        let link = |(pair, cause): ([u32; 2], Cause)| {
            let (mapping, line) = cause.mapping.unzip();
            json!({
                "labels": pair.map(|member| self.label(member)),
                "cause": cause.kind,
                "disposition": cause.disposition,
                "mapping": mapping,
                "table": cause.table.map(|table| self.edition.name(table)),
                "table_line": line,
            })
        };
        print_list("{\"labels\":", self.members.iter().map(|&it| self.label(it).into()), out)?;
        if !self.group.is_confirmed() {
            write!(out, ",\"unconfirmed\":true")?;
        }
        if let Some(tenure) = self.tenure {
            write!(out, ",\"verdict\":\"{}\"", tenure.name())?;
        }
        print_list(",\"members\":", self.members.iter().map(member), out)?;
        print_list(",\"links\":", self.links().map(link), out)?;
        writeln!(out, "}}")
    }
}

/// Prints `lead` and then an array. Objects leave out their fields that are null.
fn print_list(
    lead: &str,
    items: impl Iterator<Item = Value>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{lead}[")?;
    let mut piece = Vec::new();
    for (place, mut item) in items.enumerate() {
        item.as_object_mut().into_iter().for_each(|it| it.retain(|_, value| !value.is_null()));
        piece.extend((place > 0).then_some(b','));
        json::write(&item, &mut piece);
        out.write_all(&piece)?;
        piece.clear();
    }
    write!(out, "]")
}
