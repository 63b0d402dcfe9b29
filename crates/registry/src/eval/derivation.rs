//! Whether and how one label derives from another (RFC 7940 sections 8.2 to 8.4).
//!
//! The two labels are aligned from left to right. Ways of getting to the same place in both with
//! the same types recorded are followed as one, so the work does not grow with their number.

use super::actions::deciding_action;
use super::evaluation::Evaluation;
use super::partition::Partitions;
use crate::Label;
use crate::limits::{DERIVATIONS, TooComplex};
use crate::model::Types;
use crate::positions::starts_with;

/// The disposition of a variant label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariantDisposition<'a> {
    /// The disposition, never `invalid`.
    pub name: &'a str,
    /// Whether the variant also arises with another disposition, which RFC 7940 section 8.4 calls
    /// an error in the table. `name` is then that of the action that comes first.
    pub conflicting: bool,
}

/// How far a derivation has come in each label, and the types that it has recorded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Derivation {
    original: u8,
    variant: u8,
    types: Types,
}

impl<'a> Evaluation<'a> {
    /// The disposition of `other` as a variant of this label, if it is one. Nothing is enumerated.
    ///
    /// # Errors
    /// The table derives `other` in too many different ways.
    pub fn disposition_of(
        &self,
        other: &Label,
    ) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
        if !self.verdict().is_eligible() {
            return Ok(None);
        }
        let found = disposition(self, other, &mut 0)?;
        if other != self.label {
            return Ok(found.map(|found| self.restricted(other, found)));
        }
        let name = self.verdict().disposition;
        let conflicting = found.is_some_and(|found| found.conflicting || found.name != name);
        let conflicting = conflicting && !self.partitions.is_open;
        Ok(Some(VariantDisposition { name, conflicting }))
    }

    /// What the zone's policy makes of the disposition that the table gives to a variant.
    #[inline]
    pub(super) fn restricted(
        &self,
        variant: &Label,
        own: VariantDisposition<'a>,
    ) -> VariantDisposition<'a> {
        let model = &self.partitions.subject.table.model;
        VariantDisposition { name: self.restriction.apply(model, variant, own.name), ..own }
    }
}

/// The disposition of `variant` as a variant of an eligible label. `work` counts each time
/// that a derivation is carried past a position.
pub(super) fn disposition<'a>(
    original: &Evaluation<'a>,
    variant: &Label,
    work: &mut u64,
) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
    // Nearly every pair needs room for a few, and clearing room for all would cost more than they.
    decide(original, variant, &mut [Derivation::default(); 8], work)
        .or_else(|TooComplex| decide_with_all_room(original, variant, work))
}

/// It is not inlined, so that its large frame is on the stack only once, and only when it is needed.
#[inline(never)]
fn decide_with_all_room<'a>(
    original: &Evaluation<'a>,
    variant: &Label,
    work: &mut u64,
) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
    decide(original, variant, &mut [Derivation::default(); DERIVATIONS], work)
}

fn decide<'a>(
    original: &Evaluation<'a>,
    variant: &Label,
    room: &mut [Derivation],
    work: &mut u64,
) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
    let derivations = derive(&original.partitions, variant.code_points(), room, work)?;
    if derivations.is_empty() {
        return Ok(None);
    }
    Ok(judge(original, variant, derivations.iter().map(|derivation| derivation.types)))
}

/// The disposition of a variant that arises with each of these sets of types (section 8.3).
pub(super) fn judge<'a>(
    original: &Evaluation<'a>,
    variant: &Label,
    recorded: impl Iterator<Item = Types>,
) -> Option<VariantDisposition<'a>> {
    let table = original.partitions.subject.table;
    if original.partitions.is_open {
        let is_label = !variant.code_points().is_empty() && original.checks.apply(variant).is_ok();
        let name = table.model.blocked();
        return is_label.then_some(VariantDisposition { name, conflicting: false });
    }
    let partitions = Partitions::new(table, variant.code_points());
    let is_listed = || table.model.has_unlisted_variants || partitions.cover().is_ok();
    if variant.code_points().is_empty() || !is_listed() {
        return None;
    }
    // Section 8.2 removes invalid variants in step 5, so they take no part in a conflict.
    let mut outcomes = recorded
        .filter_map(|types| deciding_action(&partitions.subject, types))
        .filter(|(_, action)| !action.invalidates)
        .map(|(number, action)| (number, table.model.text(action.disposition)));
    let mut first = outcomes.next()?;
    let mut conflicting = false;
    for outcome in outcomes {
        conflicting |= outcome.1 != first.1;
        if outcome.0 < first.0 {
            first = outcome;
        }
    }
    original.checks.apply(variant).ok()?;
    Some(VariantDisposition { name: first.1, conflicting })
}

/// The derivations of `variant` that differ in their types.
fn derive<'r>(
    original: &Partitions<'_>,
    variant: &[u32],
    room: &'r mut [Derivation],
    work: &mut u64,
) -> Result<&'r [Derivation], TooComplex> {
    let mut open = Open { room, len: 0, overflowed: false };
    open.add(Derivation::default());
    for position in 0..original.len() {
        while let Some(so_far) = open.take_at(position) {
            *work += 1 + open.len as u64 / 8;
            let rest = variant.get(usize::from(so_far.variant)..).unwrap_or_default();
            original.substitutions(position, |it| {
                let finishes_both_or_neither =
                    it.end < original.len() || it.target.len() == rest.len();
                if starts_with(rest, it.target) && finishes_both_or_neither {
                    let variant = so_far.variant + it.target.len() as u8;
                    open.add(Derivation {
                        original: it.end as u8,
                        variant,
                        types: so_far.types | it.types,
                    });
                }
            });
        }
        if open.overflowed {
            return Err(TooComplex);
        }
    }
    Ok(open.room.get(..open.len).unwrap_or_default())
}

/// The set of derivations still being followed.
struct Open<'r> {
    room: &'r mut [Derivation],
    len: usize,
    overflowed: bool,
}

impl Open<'_> {
    fn add(&mut self, derivation: Derivation) {
        if self.room.iter().take(self.len).any(|known| *known == derivation) {
            return;
        }
        match self.room.get_mut(self.len) {
            Some(slot) => {
                *slot = derivation;
                self.len += 1;
            }
            None => self.overflowed = true,
        }
    }

    fn take_at(&mut self, position: usize) -> Option<Derivation> {
        let open = self.room.get_mut(..self.len)?;
        let last = *open.last()?;
        let found =
            open.iter_mut().find(|derivation| usize::from(derivation.original) == position)?;
        self.len -= 1;
        Some(core::mem::replace(found, last))
    }
}
