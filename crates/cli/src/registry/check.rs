//! `registry check`.

use std::ffi::OsString;
use std::path::PathBuf;

use idnaprops_registry::limits::DEFAULT_BUDGET;
use idnaprops_registry::{Checks, Evaluation, Label, Reason, Table, VariantDisposition, Verdict};
use serde_json::json;

use super::ChecksOptions;
use super::listing::{Listing, shown};
use crate::characters;
use crate::exit::{Outcome, Result, Stop};
use crate::input::{Entry, InputOptions};
use crate::output::{json, text};
use crate::run::{self, Report, RunOptions};

#[derive(clap::Args)]
pub struct Arguments {
    /// U-labels or A-labels [default: one to a line from standard input]
    #[arg(value_name = "LABEL")]
    labels: Vec<OsString>,

    /// The table's file, or `bazaar` for the one built in
    #[arg(short, long, value_name = "FILE")]
    table: PathBuf,

    /// Count the variants, and list the first N, the label itself among them
    #[arg(long, value_name = "N")]
    variants: Option<usize>,

    /// The steps that one label's variants may take; a step tries one code point
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_BUDGET, requires = "variants")]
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
    let (table, checks) = (super::load(&arguments.table)?, arguments.checks.checks());
    let original = arguments.variant_of.as_ref().map(|text| Label::parse(text.as_bytes(), checks));
    let original = original.transpose().map_err(|error| Stop::in_file("--variant-of", error))?;
    let original = original.as_ref().map(|label| table.evaluate(label, checks));
    if let Some(rule) = original.as_ref().map(Evaluation::verdict).filter(|it| !it.is_eligible()) {
        let rule = rule.refusal().unwrap_or_default();
        return Err(Stop::error(format!(
            "--variant-of: the label is invalid ({rule}), so it has no variants"
        )));
    }
    let source = arguments.input.names(&arguments.labels).zone_labels();
    run::judge(&source, &arguments.run, |entry, report| {
        let label = Label::parse(entry.text, checks);
        let answer = Answer::new(&table, &label, checks, arguments, original.as_ref());
        if let Some(rule) = answer.verdict.refusal() {
            report.fail(rule);
        }
        if report.is_json() {
            answer.add_fields(entry.text, &mut report.json(entry));
        } else {
            answer.print(entry, report);
        }
    })
}

/// All that is said of one label.
struct Answer<'a> {
    table: &'a Table,
    verdict: Verdict<'a>,
    /// Absent if the text is no label.
    evaluated: Option<(&'a Label, Evaluation<'a>)>,
    listing: Option<Listing<'a>>,
    /// With `--variant-of`: its disposition as that variant, or the status in place of one.
    as_variant: Option<std::result::Result<VariantDisposition<'a>, &'static str>>,
}

impl<'a> Answer<'a> {
    fn new(
        table: &'a Table,
        label: &'a std::result::Result<Label, idnaprops::Error>,
        checks: Checks,
        arguments: &Arguments,
        original: Option<&Evaluation<'a>>,
    ) -> Self {
        let evaluated = label.as_ref().map(|label| (label, table.evaluate(label, checks)));
        let verdict =
            evaluated.as_ref().map_or_else(|&&error| Verdict::refused(error), |it| it.1.verdict());
        let listing = arguments.variants.map(|wanted| match &evaluated {
            Ok((_, evaluation)) => Listing::new(evaluation, wanted, arguments.budget),
            Err(_) => Listing::default(),
        });
        let as_variant = original.map(|original| {
            let found = label.as_ref().map_or(Ok(None), |label| original.disposition_of(label));
            found.or(Err("too-complex"))?.ok_or("not-variant")
        });
        Self { table, verdict, evaluated: evaluated.ok(), listing, as_variant }
    }

    fn evaluation(&self) -> Option<&Evaluation<'a>> {
        self.evaluated.as_ref().map(|(_, evaluation)| evaluation)
    }

    fn index(&self) -> Option<String> {
        Some(self.evaluation()?.index()?.to_string())
    }

    fn culprit(&self) -> Option<(usize, u32)> {
        self.evaluation().filter(|_| !self.verdict.is_ok())?.culprit()
    }

    fn rule_name(&self) -> Option<&str> {
        Some(self.table.model().text(self.evaluation()?.deciding_rule()?.name))
    }

    fn comment(&self) -> Option<&str> {
        Some(self.evaluation()?.comment()).filter(|comment| !comment.is_empty())
    }

    fn message(&self) -> Option<&'static str> {
        (!self.verdict.is_ok()).then(|| match self.verdict.reason {
            Reason::Idna(error) => error.message(),
            Reason::Repertoire { .. } => "the table does not list the code point",
            Reason::Context { .. } => "the table does not allow the code point here",
            Reason::Action { .. } if self.verdict.is_eligible() => "the table blocks the label",
            Reason::Action { .. } => "the table makes the label invalid",
        })
    }

    /// Where the fault lies in the input, in bytes.
    fn offset(&self, text: &[u8]) -> Option<usize> {
        match self.verdict.reason {
            Reason::Idna(error) if self.evaluated.is_none() => Some(error.offset),
            _ => self.culprit().map(|(position, _)| Label::offset_in(text, position)),
        }
    }

    fn add_fields(&self, text: &[u8], line: &mut json::Line<'_>) {
        let key = self.evaluated.as_ref().and_then(|(label, _)| self.table.alone().key(label).ok());
        let action = if let Reason::Action { number, .. } = self.verdict.reason {
            Some(number)
        } else {
            None
        };
        let (position, code_point) = self.culprit().unzip();
        line.field("disposition", self.verdict.disposition)
            .optional("index", self.index())
            .optional("key", key.map(|key| key.to_string()))
            .optional("message", self.message())
            .optional("code_point", code_point.map(text::code_point))
            .optional("position", position)
            .optional("offset", self.offset(text))
            .optional("table_rule", self.rule_name())
            .optional("action", action)
            .optional("table_line", self.verdict.line())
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
        self.listing.iter().for_each(|listing| listing.add_fields(line));
    }

    fn print(&self, entry: &Entry<'_>, report: &mut Report) {
        let place = if self.verdict.is_ok() { String::new() } else { entry.prefix() };
        let index = self
            .index()
            .map(|index| format!(", index {}", text::one_line(&index)))
            .unwrap_or_default();
        let (label, disposition) =
            (text::excerpt(entry.text), text::visible(self.verdict.disposition));
        match self.verdict.refusal().zip(self.message()) {
            None => report.line(format_args!("{label}: {disposition}{index}")),
            Some((rule, message)) => {
                report
                    .line(format_args!("{place}{label}: {disposition}{index}: {rule}: {message}"));
                self.print_reason(report);
            }
        }
        if let Some(as_variant) = self.as_variant {
            report.line(format_args!(
                "  as a variant: {}",
                as_variant.map_or_else(String::from, shown)
            ));
        }
        self.listing.iter().filter(|_| self.verdict.is_eligible()).for_each(|it| it.print(report));
    }

    fn print_reason(&self, report: &mut Report) {
        if let Some(((position, code_point), (label, _))) =
            self.culprit().zip(self.evaluated.as_ref())
        {
            let label = label.to_string();
            let offset = label.chars().take(position).map(char::len_utf8).sum();
            let [label, carets] = text::pointer(label.as_bytes(), offset);
            let (number, name) = (text::code_point(code_point), characters::name(code_point));
            report.line(format_args!("  {label}\n  {carets} {number} {name}"));
        }
        if let Some(line) = self.verdict.line() {
            let rule = self.rule_name().map(|name| format!(", rule {name}")).unwrap_or_default();
            let comment = self.comment().map(|comment| format!(": {comment}")).unwrap_or_default();
            report.line(format_args!("  table line {line}{}", text::visible(&(rule + &comment))));
        }
    }
}
