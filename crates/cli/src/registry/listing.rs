//! The variants of one label, as `registry check --variants` prints them.

use idnaprops_registry::{Count, Evaluation, Stop as Halt, Variant, VariantDisposition};
use serde_json::{Value, json};

use crate::output::{json, text};
use crate::run::Report;

/// The first variants of a label, and what is known of the rest.
#[derive(Default)]
pub(super) struct Listing<'a> {
    variants: Vec<Variant<'a>>,
    /// Of those found before any halt.
    count: Count,
    halt: Option<Halt>,
    bound: f64,
}

impl<'a> Listing<'a> {
    pub(super) fn new(evaluation: &Evaluation<'a>, wanted: usize, budget: u64) -> Self {
        let mut listing = Self { bound: evaluation.variant_bound(), ..Self::default() };
        for found in evaluation.variants(budget) {
            match found {
                Ok(variant) => {
                    listing.count.include(&variant);
                    listing.variants.extend((listing.variants.len() < wanted).then_some(variant));
                }
                Err(halt) => listing.halt = Some(halt),
            }
        }
        listing
    }

    fn status(&self) -> &'static str {
        match self.halt {
            Some(Halt::BudgetSpent) => "budget-spent",
            Some(Halt::TooComplex) => "too-complex",
            None if self.count.conflicts > 0 => "variant-conflict",
            None => "ok",
        }
    }

    fn bound(&self) -> Value {
        if self.bound < u64::MAX as f64 { json!(self.bound as u64) } else { json!(self.bound) }
    }

    pub(super) fn add_fields(&self, line: &mut json::Line<'_>) {
        let object = |Variant { label, disposition }: &Variant<'_>| {
            let mut object = json!({ "label": label.to_string(), "disposition": disposition.name });
            if disposition.conflicting {
                object["conflict"] = true.into();
            }
            object
        };
        let count = self.halt.is_none().then_some(self.count.variants);
        line.field("variant_count", count)
            .field("variant_bound", self.bound())
            .field("variant_status", self.status())
            .field("variants_stopped_early", count != Some(self.variants.len() as u64))
            .field("variants", self.variants.iter().map(object).collect::<Value>());
    }

    pub(super) fn print(&self, report: &mut Report) {
        let (found, bound) = (self.count.variants, self.bound());
        match self.halt {
            None => report.line(format_args!("  variants: {found}")),
            Some(_) => {
                report.line(format_args!("  variants: from {found} to {bound} ({})", self.status()))
            }
        }
        for Variant { label, disposition } in &self.variants {
            report.line(format_args!(
                "    {} {}",
                text::one_line(&label.to_string()),
                shown(*disposition)
            ));
        }
        if self.halt.is_some() || found > self.variants.len() as u64 {
            report.line("    ...");
        }
    }
}

pub(super) fn shown(disposition: VariantDisposition<'_>) -> String {
    let conflict = if disposition.conflicting { " (variant-conflict)" } else { "" };
    format!("{}{conflict}", text::visible(disposition.name))
}
