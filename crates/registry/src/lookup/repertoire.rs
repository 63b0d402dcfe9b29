//! Finding the entries that match at a place in a label.

use crate::code_point_map::CodePointMap;
use crate::diagnostic::{Refusal, Result};
use crate::memory::TryGrow;
use crate::model::{Entry, Model, Types};
use crate::positions::starts_with;
use alloc::vec::Vec;

const STARTS_SEQUENCE: u32 = 1 << 30;
const SECOND_IN_SEQUENCE: u32 = 1 << 29;
/// The code point's own entry makes any label invalid. ICANN's tables list other scripts so.
const ONLY_IN_VARIANTS: u32 = 1 << 28;
/// The code point is part of a sequence that does not.
const IN_USABLE_SEQUENCE: u32 = 1 << 27;
const ENTRY: u32 = IN_USABLE_SEQUENCE - 1;

/// An entry's place in the model, counted from 1; the default is no entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EntryId(u32);

impl EntryId {
    #[inline]
    fn get<T>(self, items: &[T]) -> Option<&T> {
        items.get((self.0 as usize).wrapping_sub(1))
    }

    fn source(self, model: &Model) -> &[u32] {
        self.get(&model.entries).map_or(&[], |entry| model.source(entry))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Repertoire {
    /// For each code point, its own entry and the flags.
    singles: CodePointMap,
    /// In code point order.
    sequences: Vec<EntryId>,
    /// For each entry, the longest other entry that it starts with. Empty without sequences.
    prefixes: Vec<EntryId>,
}

impl Repertoire {
    pub fn add_range(&mut self, first: u32, last: u32, entry: u32) -> Result<()> {
        self.singles.set_range(first, last, entry + 1)
    }

    pub fn add_sequence(&mut self, entry: u32) -> Result<()> {
        self.sequences.try_push(EntryId(entry + 1))
    }

    /// Completes the structure once every entry is added.
    pub fn link_sequences(&mut self, model: &Model) -> Result<()> {
        if self.sequences.is_empty() {
            return Ok(());
        }
        self.sequences.sort_unstable_by_key(|id| (id.source(model), id.0));
        self.prefixes.try_pad(model.entries.len(), EntryId::default())?;
        let mut previous = EntryId::default();
        for &id in &self.sequences {
            let source = id.source(model);
            if previous.0 != 0 && previous.source(model) == source {
                let line = id.get(&model.entries).map_or(0, |entry| entry.line);
                return Err(Refusal::malformed(line, "a sequence is listed twice"));
            }
            if let &[first, second, ..] = source {
                self.prefixes[id.0 as usize - 1] = self.shorten_to_fit(model, previous, source);
                self.singles.set(first, self.singles.get(first) | STARTS_SEQUENCE)?;
                self.singles.set(second, self.singles.get(second) | SECOND_IN_SEQUENCE)?;
            }
            previous = id;
        }
        Ok(())
    }

    /// Prepares [`Self::first_unusable`], given the types that make any label invalid.
    pub fn mark_usable(&mut self, model: &Model, fatal_types: Types) -> Result<()> {
        for entry in &model.entries {
            let is_fatal = matches!(entry.reflexive.of(&model.mappings),
                [only] if only.context.is_none() && only.types.intersects(fatal_types));
            let flag = match (model.source(entry).len(), is_fatal) {
                (1, true) => ONLY_IN_VARIANTS,
                (2.., false) => IN_USABLE_SEQUENCE,
                _ => continue,
            };
            for &code_point in model.source(entry) {
                self.singles.set(code_point, self.singles.get(code_point) | flag)?;
            }
        }
        Ok(())
    }

    /// The position of the first code point that no eligible label can hold.
    #[inline]
    pub fn first_unusable(&self, code_points: &[u32]) -> Option<usize> {
        code_points.iter().position(|&code_point| {
            let value = self.singles.get(code_point);
            value & IN_USABLE_SEQUENCE == 0 && (value & ENTRY == 0 || value & ONLY_IN_VARIANTS != 0)
        })
    }

    /// The longest entry that `text` starts with, given the last sequence that sorts before it.
    fn shorten_to_fit(&self, model: &Model, mut id: EntryId, text: &[u32]) -> EntryId {
        while id.source(model).len() > 1 {
            if starts_with(text, id.source(model)) {
                return id;
            }
            id = id.get(&self.prefixes).copied().unwrap_or_default();
        }
        EntryId(text.first().map_or(0, |&first| self.singles.get(first) & ENTRY))
    }

    /// The longest entry that `text` starts with.
    #[inline]
    pub fn longest(&self, model: &Model, text: &[u32]) -> EntryId {
        let value = text.first().map_or(0, |&first| self.singles.get(first));
        if value & STARTS_SEQUENCE != 0
            && text.get(1).is_some_and(|&second| self.singles.get(second) & SECOND_IN_SEQUENCE != 0)
        {
            let (before, _) = self.around(model, text);
            return self.shorten_to_fit(model, before, text);
        }
        EntryId(value & ENTRY)
    }

    /// The last sequence that does not sort after `text`, and the first that does.
    fn around(&self, model: &Model, text: &[u32]) -> (EntryId, EntryId) {
        let after = self.sequences.partition_point(|id| id.source(model) <= text);
        let at = |place| self.sequences.get(place).copied().unwrap_or_default();
        (at(after.wrapping_sub(1)), at(after))
    }

    /// Whether some sequence starts with `text` and goes on.
    pub fn continues(&self, model: &Model, text: &[u32]) -> bool {
        text.first().is_some_and(|&first| self.singles.get(first) & STARTS_SEQUENCE != 0)
            && starts_with(self.around(model, text).1.source(model), text)
    }

    /// An entry and then each entry that it starts with, longest first.
    #[inline]
    pub fn with_prefixes<'a>(
        &'a self,
        model: &'a Model,
        mut id: EntryId,
    ) -> impl Iterator<Item = &'a Entry> {
        core::iter::from_fn(move || {
            let entry = id.get(&model.entries)?;
            id = id.get(&self.prefixes).copied().unwrap_or_default();
            Some(entry)
        })
    }

    pub fn single<'a>(&self, model: &'a Model, code_point: u32) -> Option<&'a Entry> {
        EntryId(self.singles.get(code_point) & ENTRY).get(&model.entries)
    }

    /// Each code point that is listed on its own, in order.
    pub fn singles<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = (u32, &'a Entry)> {
        let listed = self.singles.iter();
        listed.filter_map(|(code_point, value)| {
            Some((code_point, EntryId(value & ENTRY).get(&model.entries)?))
        })
    }

    /// The other entries, in order.
    pub fn sequences<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Entry> {
        self.sequences.iter().filter_map(|id| id.get(&model.entries))
    }
}
