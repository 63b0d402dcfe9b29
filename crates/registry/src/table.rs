//! A loaded table: the model, and the look-up structures made from it.

use crate::diagnostic::{self, Diagnostic};
use crate::key::KeyRules;
use crate::lookup::{ClassIndex, Effort, Repertoire};
use crate::model::{Action, Entry, Model, Quantifier, Types};
use alloc::vec::Vec;

/// A registry's table. It never changes once loaded, and threads may share it.
#[derive(Debug)]
pub struct Table {
    pub(crate) model: Model,
    pub(crate) repertoire: Repertoire,
    pub(crate) classes: ClassIndex,
    pub(crate) key_rules: KeyRules,
    /// The variant types that make any label invalid.
    pub(crate) fatal_types: Types,
    pub(crate) effort: Effort,
    warnings: Vec<Diagnostic>,
}

impl Table {
    pub(crate) fn compile(
        model: Model,
        mut repertoire: Repertoire,
        warnings: Vec<Diagnostic>,
    ) -> diagnostic::Result<Self> {
        let classes = ClassIndex::new(&model.classes)?;
        let key_rules = KeyRules::new(&mut core::iter::once(&model))?;
        let (fatal_types, effort) = (fatal_types(&model.actions), Effort::new(&model));
        repertoire.mark_usable(&model, fatal_types)?;
        Ok(Self { model, repertoire, classes, key_rules, fatal_types, effort, warnings })
    }

    /// The tags of the languages and scripts that it declares (RFC 7940 section 4.3.3).
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.declared(b"language")
    }

    /// The version that it declares.
    #[must_use]
    pub fn version(&self) -> Option<&str> {
        self.declared(b"version").next()
    }

    /// The date that it declares, as `YYYY-MM-DD`.
    #[must_use]
    pub fn date(&self) -> Option<&str> {
        self.declared(b"date").next()
    }

    fn declared(&self, element: &[u8]) -> impl Iterator<Item = &str> {
        self.model.declared(element).map(|value| self.model.text(value))
    }

    pub(crate) fn declares(&self, tag: &[u8]) -> bool {
        self.languages().any(|declared| declared.as_bytes().eq_ignore_ascii_case(tag))
    }

    /// What loading found doubtful, in the order of the file.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The table's content.
    #[must_use]
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The entry for exactly these code points.
    #[must_use]
    pub fn entry(&self, code_points: &[u32]) -> Option<&Entry> {
        let longest = self.repertoire.longest(&self.model, code_points);
        let mut entries = self.repertoire.with_prefixes(&self.model, longest);
        entries.next().filter(|entry| entry.code_points.len as usize == code_points.len())
    }

    /// Whether the repertoire has each of these code points for use in labels, and not only in
    /// variants. Contexts and actions are not applied.
    #[must_use]
    pub fn can_hold(&self, code_points: &[u32]) -> bool {
        self.repertoire.first_unusable(code_points).is_none()
    }

    /// The classes of [`Model::classes`] that hold a code point, as a bit set.
    #[must_use]
    pub fn classes_of(&self, code_point: u32) -> &[u64] {
        self.classes.of(code_point)
    }
}

/// The types that make a label invalid before any action can make it something else.
fn fatal_types(actions: &[Action]) -> Types {
    let leading = actions.iter().take_while(|action| action.invalidates);
    leading.fold(Types::NONE, |fatal, action| match (action.condition, action.trigger) {
        (None, Some((Quantifier::Any, types))) => fatal | types,
        _ => fatal,
    })
}
