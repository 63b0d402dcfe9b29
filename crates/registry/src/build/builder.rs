//! A table under construction: its strings, metadata and actions, and how it is finished.

use super::names::Names;
use super::shape::Shape;
use crate::diagnostic::{Diagnostic, Problem, Refusal, Result};
use crate::eval::is_covered;
use crate::lookup::Repertoire;
use crate::memory::{TryGrow, append};
use crate::model::{Action, Format, Metadata, Model, Quantifier, Span, Text, Types};
use crate::{Table, limits};
use alloc::vec::Vec;

/// A table under construction.
#[derive(Default)]
pub(crate) struct Builder {
    pub model: Model,
    /// The line being read, for everything that is added and for errors.
    pub line: u32,
    pub(super) repertoire: Repertoire,
    warnings: Vec<Diagnostic>,
    pub(super) rule_names: Names,
    /// One for each of the model's nodes.
    pub(super) shapes: Vec<Shape>,
    pub(super) rules_size: u32,
    pub(super) class_work: usize,
}

impl Builder {
    pub fn new() -> Result<Self> {
        let mut builder = Self::default();
        // The NUL that follows the empty text.
        append(&mut builder.model.strings, "\0")?;
        for name in Types::STANDARD_NAMES {
            builder.variant_type(name)?;
        }
        Ok(builder)
    }

    pub fn malformed(&self, cause: &'static str) -> Refusal {
        Refusal::malformed(self.line, cause)
    }

    /// Refuses the table if `count` is more than `limit`.
    pub fn within(&self, count: usize, limit: usize, cause: &'static str) -> Result<()> {
        if count > limit { Err(Refusal::limit(self.line, cause, limit)) } else { Ok(()) }
    }

    pub fn warn(
        &mut self,
        problem: Problem,
        cause: &'static str,
        subject: &dyn core::fmt::Display,
    ) -> Result<()> {
        if self.warnings.len() < limits::WARNINGS {
            let place = self.warnings.partition_point(|earlier| earlier.line <= self.line);
            let mut warning = Diagnostic::new(problem, self.line, cause);
            warning.quote(subject);
            self.warnings.try_insert(place, warning)?;
        }
        Ok(())
    }

    pub fn text(&mut self, text: &str) -> Result<Text> {
        if text.is_empty() {
            return Ok(Text::default());
        }
        let strings = &mut self.model.strings;
        let start = strings.len();
        append(strings, text)?;
        append(strings, "\0")?;
        Ok(Text(Span::new(start, start + text.len())))
    }

    pub fn metadata(
        &mut self,
        element: &'static str,
        attribute: &str,
        value: &str,
        line: u32,
    ) -> Result<()> {
        let (attribute, value) = (self.text(attribute)?, self.text(value)?);
        self.model.metadata.try_push(Metadata { element, attribute, value, line })
    }

    /// The type with this name, if any mapping has had it or it is a standard one.
    pub fn known_type(&self, name: &str) -> Option<Types> {
        let names = &self.model.type_names;
        names.iter().position(|&known| self.model.text(known) == name).map(|bit| Types(1 << bit))
    }

    pub fn variant_type(&mut self, name: &str) -> Result<Types> {
        if let Some(known) = self.known_type(name) {
            return Ok(known);
        }
        let bit = self.model.type_names.len();
        self.within(bit + 1, limits::VARIANT_TYPES, "too many variant types")?;
        let name = self.text(name)?;
        self.model.type_names.try_push(name)?;
        Ok(Types(1 << bit))
    }

    /// Adds an action, taking its triggers from `action`.
    pub fn action(&mut self, disposition: &str, comment: &str, mut action: Action) -> Result<()> {
        if !action.is_default {
            self.within(self.model.actions.len() + 1, limits::DEFINITIONS, "too many actions")?;
        }
        action.disposition = self.text(disposition)?;
        action.comment = self.text(comment)?;
        action.invalidates = disposition == "invalid";
        action.line = self.line;
        self.model.actions.try_push(action)
    }

    /// RFC 7940 section 7.6.
    fn add_default_actions(&mut self) -> Result<()> {
        let catch_all = Action { is_default: true, ..Action::default() };
        for name in Types::STANDARD_NAMES {
            let quantifier = if name == "activated" { Quantifier::All } else { Quantifier::Any };
            let trigger = Some((quantifier, self.variant_type(name)?));
            self.action(name, "", Action { trigger, ..catch_all })?;
        }
        self.action("valid", "", catch_all)
    }

    pub fn finish(mut self) -> Result<Table> {
        if self.model.entries.is_empty() {
            self.line = self.line.max(1);
            return Err(self.malformed("the table lists no code points"));
        }
        self.require_rules_defined()?;
        self.line = 0;
        self.add_default_actions()?;
        self.repertoire.link_sequences(&self.model)?;
        let mut table = Table::compile(self.model, self.repertoire, self.warnings)?;
        if matches!(table.model.format, Format::Rfc3743 | Format::Rfc4290) {
            let model = &table.model;
            table.model.has_unlisted_variants =
                model.mappings.iter().any(|mapping| !is_covered(&table, model.target(mapping)));
        }
        Ok(table)
    }
}
