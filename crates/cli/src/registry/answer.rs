//! What `registry check` says of one label, but for its list of variants.

use std::borrow::Cow;

use idnaprops_operations::edition::Edition;
use idnaprops_registry::{
    Evaluation, Label, Reason, RefusalKind, Scope, VariantDisposition, Verdict,
};
use serde_json::json;

use super::listing::shown;
use crate::characters;
use crate::input::Entry;
use crate::output::{json, text};
use crate::run::Report;

pub(super) struct Answer<'a> {
    edition: Edition<'a>,
    pub refusal: Option<RefusalKind>,
    /// The label and the zone's answer. Absent if the text is no label.
    checked: Option<(&'a Label, idnaprops_registry::Answer<'a>)>,
    /// With `--variant-of`: its disposition as that variant, or the status in place of one.
    as_variant: Option<Result<VariantDisposition<'a>, &'static str>>,
}

impl<'a> Answer<'a> {
    pub fn new(
        edition: Edition<'a>,
        label: &'a Result<Label, idnaprops::Error>,
        scope: Scope<'a>,
        original: Option<&[Evaluation<'a>]>,
    ) -> Self {
        let checked = label.as_ref().map(|label| (label, edition.policy.check(label, scope)));
        let refusal = match &checked {
            Ok((_, answer)) => answer.refusal(),
            Err(error) => Some(RefusalKind::Idna(**error)),
        };
        let as_variant = original.map(|original| {
            let found =
                original.iter().find_map(|it| it.disposition_of(label.as_ref().ok()?).transpose());
            found.ok_or("not-variant")?.or(Err("too-complex"))
        });
        Self { edition, refusal, checked: checked.ok(), as_variant }
    }

    /// That of the table which decided.
    pub fn evaluation(&self) -> Option<&Evaluation<'a>> {
        self.checked.as_ref()?.1.deciding_evaluation()
    }

    fn verdict(&self) -> Option<Verdict<'a>> {
        self.evaluation().map(Evaluation::verdict)
    }

    pub fn is_eligible(&self) -> bool {
        self.verdict().is_some_and(|verdict| verdict.is_eligible())
    }

    fn disposition(&self) -> &str {
        self.verdict().map_or("invalid", |verdict| verdict.disposition)
    }

    fn label(&self) -> Option<&'a Label> {
        self.checked.as_ref().map(|&(label, _)| label)
    }

    /// The place of the table that decided, unless IDNA2008 or a policy did.
    fn table(&self) -> Option<usize> {
        self.evaluation()?;
        self.checked.as_ref().filter(|(_, answer)| answer.passes_checks())?.1.table()
    }

    /// The tables that take the label, as they were given.
    fn takers(&self) -> Vec<Cow<'a, str>> {
        let places = self.checked.iter().flat_map(|(_, answer)| answer.tables());
        places.map(|table| self.edition.name(table)).collect()
    }

    fn index(&self) -> Option<String> {
        Some(self.evaluation()?.index()?.to_string())
    }

    fn culprit(&self) -> Option<(usize, u32)> {
        self.refusal.and(self.evaluation())?.culprit()
    }

    fn rule_name(&self) -> Option<&str> {
        let evaluation = self.evaluation()?;
        Some(evaluation.table().model().text(evaluation.deciding_rule()?.name))
    }

    fn comment(&self) -> Option<&str> {
        Some(self.evaluation()?.comment()).filter(|comment| !comment.is_empty())
    }

    /// Where the fault lies in the input, in bytes.
    fn offset(&self, text: &[u8]) -> Option<usize> {
        match self.refusal {
            Some(RefusalKind::Idna(error)) if self.checked.is_none() => Some(error.offset),
            _ => self.culprit().map(|(position, _)| Label::offset_in(text, position)),
        }
    }

    pub fn add_fields(&self, text: &[u8], line: &mut json::Line<'_>) {
        let key = self.label().and_then(|label| self.edition.policy.zone().key(label).ok());
        // Only a label that IDNA2008 accepts has the two forms.
        let forms = self.checked.as_ref().filter(|it| it.1.passes_checks()).map(|it| it.0);
        let action = match self.verdict().map(|verdict| verdict.reason) {
            Some(Reason::Action { number, .. }) => Some(number),
            _ => None,
        };
        let (position, code_point) = self.culprit().unzip();
        line.field("disposition", self.disposition())
            .field("tables", self.takers())
            .optional("table", self.table().map(|table| self.edition.name(table)))
            .optional("u_label", forms.map(Label::to_string))
            .optional("a_label", forms.and_then(Label::a_label).as_ref().map(|it| it.as_str()))
            .optional("index", self.index())
            .optional("key", key.map(|key| key.to_string()))
            .optional("message", self.refusal.map(RefusalKind::message))
            .optional("code_point", code_point.map(text::code_point))
            .optional("position", position)
            .optional("offset", self.offset(text))
            .optional("table_rule", self.rule_name())
            .optional("action", action)
            .optional("table_line", self.verdict().and_then(|verdict| verdict.line()))
            .optional("comment", self.comment());
        if let Some(as_variant) = self.as_variant {
            let conflict =
                |it: VariantDisposition<'_>| if it.conflicting { "variant-conflict" } else { "ok" };
            let status = as_variant.map_or_else(|status| status, conflict);
            line.field(
                "as_variant",
                json!({ "status": status, "disposition": as_variant.ok().map(|it| it.name) }),
            );
        }
    }

    pub fn print(&self, entry: &Entry<'_>, report: &mut Report) {
        let index = self
            .index()
            .map(|index| format!(", index {}", text::one_line(&index)))
            .unwrap_or_default();
        let (label, disposition) = (text::excerpt(entry.text), text::visible(self.disposition()));
        let has_several_tables = self.edition.paths.len() > 1;
        if let Some(kind) = self.refusal {
            let (place, rule, message) = (entry.prefix(), kind.name(), kind.message());
            report.line(format_args!("{place}{label}: {disposition}{index}: {rule}: {message}"));
            if let Some(table) = self.table().filter(|_| has_several_tables) {
                report.line(format_args!(
                    "  nearest table: {}",
                    text::visible(&*self.edition.name(table))
                ));
            }
            self.print_reason(report);
        } else {
            report.line(format_args!("{label}: {disposition}{index}"));
            if has_several_tables {
                report.line(format_args!("  tables: {}", text::visible(&self.takers().join(", "))));
            }
        }
        if let Some(as_variant) = self.as_variant {
            report.line(format_args!(
                "  as a variant: {}",
                as_variant.map_or_else(String::from, shown)
            ));
        }
    }

    fn print_reason(&self, report: &mut Report) {
        if let Some(((position, code_point), label)) = self.culprit().zip(self.label()) {
            let label = label.to_string();
            let offset = label.chars().take(position).map(char::len_utf8).sum();
            let [label, carets] = text::pointer(label.as_bytes(), offset);
            let (number, name) = (text::code_point(code_point), characters::name(code_point));
            report.line(format_args!("  {label}\n  {carets} {number} {name}"));
        }
        if let Some(line) = self.verdict().and_then(|verdict| verdict.line()) {
            let rule = self.rule_name().map(|name| format!(", rule {name}")).unwrap_or_default();
            let comment = self.comment().map(|comment| format!(": {comment}")).unwrap_or_default();
            report.line(format_args!("  table line {line}{}", text::visible(&(rule + &comment))));
        }
    }
}
