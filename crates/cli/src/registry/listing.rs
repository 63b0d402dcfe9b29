//! The variants of one label, as `registry check --variants` prints them.

use idnaprops_registry::{
    Count, Dispositions, Evaluation, Stop as Halt, Variant, VariantDisposition,
};
use serde_json::{Value, json};

use crate::output::{json, text};
use crate::run::{Report, Spill};

/// The count is printed before the list. So this many variants wait in memory, and any more are
/// searched for a second time.
const KEPT: usize = 1024;
/// Counting gets this part of the budget in any case, and the rest only if it is likely to finish.
const FREE_COUNTING: u64 = 200;

/// Which variants to list.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    /// `None` is every disposition.
    pub only: Option<&'a str>,
    pub most: u64,
    pub budget: u64,
}

impl<'a> Request<'a> {
    fn dispositions(&self) -> Dispositions<'a> {
        self.only.map_or(Dispositions::ALL, |list| Dispositions::only(list.as_bytes()))
    }
}

/// The first variants of a label, and what is known of the rest.
pub(super) struct Listing<'a> {
    evaluation: Option<&'a Evaluation<'a>>,
    request: Request<'a>,
    kept: Vec<Variant<'a>>,
    /// Of those found before any halt.
    count: Count,
    halt: Option<Halt>,
    /// Whether a variant has conflicting dispositions, and is not listed under the one that prevails.
    hides_conflict: bool,
    bound: f64,
}

impl<'a> Listing<'a> {
    pub(super) fn new(evaluation: Option<&'a Evaluation<'a>>, request: Request<'a>) -> Self {
        let (kept, count) = (Vec::new(), Count::default());
        let mut listing = Self {
            evaluation,
            request,
            kept,
            count,
            halt: None,
            hides_conflict: false,
            bound: 0.0,
        };
        if let Some(evaluation) = evaluation {
            listing.halt = listing.search(evaluation).err();
        }
        listing
    }

    fn search(&mut self, evaluation: &'a Evaluation<'a>) -> Result<(), Halt> {
        let Request { most, budget, .. } = self.request;
        let mut search = evaluation.variants_with(self.request.dispositions(), budget);
        self.bound = search.bound();
        let mut may_be_hopeless = self.bound > budget as f64;
        while let Some(variant) = search.next().transpose()? {
            self.count.include(&variant);
            if self.count.variants <= most {
                self.kept.extend((self.kept.len() < KEPT).then_some(variant));
            } else if may_be_hopeless && search.spent() > budget / FREE_COUNTING {
                // Each variant takes a step at least.
                if search.estimate() > budget as f64 {
                    return Err(Halt::BudgetSpent);
                }
                may_be_hopeless = false;
            }
        }
        self.hides_conflict = search.conflicts_left_out() > 0;
        Ok(())
    }

    fn listed(&self) -> u64 {
        self.count.variants.min(self.request.most)
    }

    /// Shows each variant of the list to `write`, until nobody reads the output.
    fn each(
        &self,
        report: &mut Report,
        spill: Spill<'_>,
        mut write: impl FnMut(&Variant<'_>, &mut Report),
    ) {
        self.kept.iter().for_each(|variant| write(variant, report));
        let more = self.listed() - self.kept.len() as u64;
        if let Some((evaluation, last)) = self.evaluation.zip(self.kept.last()).filter(|_| more > 0)
        {
            let mut search = evaluation.variants_with(self.request.dispositions(), u64::MAX);
            search.resume(&last.label);
            for (_, variant) in (0..more).zip(search.flatten()) {
                write(&variant, report);
                if !spill(report) {
                    return;
                }
            }
        }
    }

    fn status(&self) -> &'static str {
        match self.halt {
            Some(Halt::BudgetSpent) => "budget-spent",
            Some(Halt::TooComplex) => "too-complex",
            None if self.count.conflicts > 0 || self.hides_conflict => "variant-conflict",
            None => "ok",
        }
    }

    fn bound(&self) -> Value {
        if self.bound < u64::MAX as f64 { json!(self.bound as u64) } else { json!(self.bound) }
    }

    fn stopped_early(&self) -> bool {
        self.halt.is_some() || self.count.variants > self.listed()
    }

    /// Adds all the fields but the list.
    pub(super) fn add_fields(&self, line: &mut json::Line<'_>) {
        line.field("variant_count", self.halt.is_none().then_some(self.count.variants))
            .field("variant_bound", self.bound())
            .field("variant_status", self.status())
            .field("variants_stopped_early", self.stopped_early());
    }

    /// Adds the list to an object that was [left open](json::Line::leave_open), and ends that.
    pub(super) fn end_object(&self, report: &mut Report, spill: Spill<'_>) {
        report.raw().extend(b",\"variants\":[");
        let mut is_first = true;
        self.each(report, spill, |Variant { label, disposition }, report| {
            let mut object = json!({ "label": label.to_string(), "disposition": disposition.name });
            if let Some(a_label) = label.a_label() {
                object["a_label"] = a_label.as_str().into();
            }
            if disposition.conflicting {
                object["conflict"] = true.into();
            }
            report.raw().extend((!std::mem::take(&mut is_first)).then_some(b','));
            json::write(&object, report.raw());
        });
        report.raw().extend(b"]}\n");
    }

    pub(super) fn print(&self, report: &mut Report, spill: Spill<'_>) {
        let (found, bound) = (self.count.variants, self.bound());
        match self.halt {
            None if self.hides_conflict => {
                report.line(format_args!("  variants: {found} ({})", self.status()))
            }
            None => report.line(format_args!("  variants: {found}")),
            Some(_) => {
                report.line(format_args!("  variants: from {found} to {bound} ({})", self.status()))
            }
        }
        self.each(report, spill, |Variant { label, disposition }, report| {
            // Without --only, a line keeps the two words that scripts for earlier releases expect.
            let a_label = self.request.only.and_then(|_| label.a_label());
            let a_label = a_label.map(|it| format!(" {}", text::one_line(it.as_str())));
            let (label, disposition) = (label.to_string(), shown(*disposition));
            let label = text::one_line(&label);
            report.line(format_args!("    {label} {disposition}{}", a_label.unwrap_or_default()));
        });
        if self.stopped_early() {
            report.line("    ...");
        }
    }
}

pub(super) fn shown(disposition: VariantDisposition<'_>) -> String {
    let conflict = if disposition.conflicting { " (variant-conflict)" } else { "" };
    format!("{}{conflict}", text::visible(disposition.name))
}
