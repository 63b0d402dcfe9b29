//! Listing the variants of a label, lazily and each once (RFC 7940 section 8.2).
//!
//! The search walks the tree of all prefixes of variants, one code point at a time, and leaves a
//! branch as soon as the rules exclude everything in it. Its whole state follows from the prefix
//! that it stands on, so it needs no memory of what it has listed and can resume from that prefix.

use super::actions::invalid_regardless;
use super::derivation::{self, TooComplex, VariantDisposition};
use super::effort::Price;
use super::matcher::Subject;
use super::partition::has_gap_whatever_follows;
use super::{Evaluation, bit, members, starts_with};
use crate::Label;
use crate::limits::LABEL_LENGTH;
use crate::model::Types;

/// A variant label.
#[derive(Clone, Copy, Debug)]
pub struct Variant<'a> {
    /// The label.
    pub label: Label,
    /// Its disposition as a variant of the original.
    pub disposition: VariantDisposition<'a>,
}

/// How many variants a label has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// The variants, the label itself among them.
    pub variants: u64,
    /// How many of them arise with conflicting dispositions.
    pub conflicts: u64,
}

impl Count {
    /// Counts one more.
    pub fn include(&mut self, variant: &Variant<'_>) {
        self.variants += 1;
        self.conflicts += u64::from(variant.disposition.conflicting);
    }
}

/// Why a list of variants stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The budget of steps is spent.
    BudgetSpent,
    /// See [`TooComplex`].
    TooComplex,
}

impl From<TooComplex> for Stop {
    fn from(_: TooComplex) -> Self {
        Self::TooComplex
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Original,
    Others,
    Finished,
}

/// The variants of a label; see [`Evaluation::variants`]. It ends after any error.
pub struct Variants<'e, 'a> {
    original: &'e Evaluation<'a>,
    stage: Stage,
    prefix: Label,
    /// For each length of the prefix, the positions in the original that it can stand for.
    reached: [u64; 64],
    /// For each length of the prefix, the types that it records, if every derivation agrees.
    recorded: [Option<Types>; 64],
    /// The positions in the original that offer a choice, where pruning can pay.
    branching: u64,
    longest_target: usize,
    price: Price,
    budget: u64,
    spent: u64,
}

impl<'e, 'a> Variants<'e, 'a> {
    pub(super) fn new(original: &'e Evaluation<'a>, budget: u64) -> Self {
        let (mut offering, mut branching, mut longest_target) = (0, 0, 0);
        original.substitutions(|it| {
            branching |= offering & bit(it.start);
            offering |= bit(it.start);
            longest_target = longest_target.max(it.target.len());
        });
        let stage =
            if original.verdict().is_eligible() { Stage::Original } else { Stage::Finished };
        let mut variants = Self {
            original,
            stage,
            prefix: Label::EMPTY,
            reached: [0; 64],
            recorded: [None; 64],
            branching,
            longest_target,
            price: Price::new(&original.partitions),
            budget,
            spent: 0,
        };
        variants.arrive(1, Some(Types::NONE));
        variants
    }

    /// Where the search stands, once it has given the original label.
    #[must_use]
    pub fn place(&self) -> &Label {
        &self.prefix
    }

    /// Makes a new search go on from the [`Self::place`] of an earlier one on the same label.
    pub fn resume(&mut self, place: &Label) {
        if self.stage == Stage::Original {
            self.stage = Stage::Others;
            place.code_points().iter().for_each(|&code_point| self.extend(code_point));
        }
    }

    fn len(&self) -> usize {
        self.prefix.code_points().len()
    }

    /// Notes what the prefix stands for, with the positions that null variants lead on to.
    fn arrive(&mut self, mut positions: u64, mut recorded: Option<Types>) {
        let mut unvisited = positions;
        while let Some(start) = members(unvisited).next() {
            unvisited &= !bit(start);
            self.original.partitions.substitutions(start, |it| {
                if it.target.is_empty() {
                    positions |= bit(it.end);
                    unvisited |= bit(it.end);
                    recorded = None;
                }
            });
        }
        (self.reached[self.len() % 64], self.recorded[self.len() % 64]) = (positions, recorded);
    }

    /// The lengths of the prefix at which a target may have begun that is not yet complete.
    fn beginnings(&self) -> core::ops::Range<usize> {
        (self.len() + 1).saturating_sub(self.longest_target)..self.len() + 1
    }

    /// Calls `visit` for each substitution that the prefix ends in or just before, with the part
    /// of its target that is still to come, the position after it and the types with it.
    fn in_progress(&self, mut visit: impl FnMut(&[u32], usize, Option<Types>)) {
        let prefix = self.prefix.code_points();
        for begun in self.beginnings() {
            let written = prefix.get(begun..).unwrap_or_default();
            for start in members(self.reached[begun % 64]) {
                self.original.partitions.substitutions(start, |it| {
                    if starts_with(it.target, written) {
                        let recorded = self.recorded[begun % 64].map(|types| types | it.types);
                        visit(it.target.get(written.len()..).unwrap_or_default(), it.end, recorded);
                    }
                });
            }
        }
    }

    /// The smallest code point, from `least` up, that can follow the prefix.
    fn follower(&self, least: u32) -> Option<u32> {
        let mut smallest = u32::MAX;
        self.in_progress(|to_come, _, _| match to_come.first() {
            Some(&next) if next >= least => smallest = smallest.min(next),
            _ => {}
        });
        (smallest != u32::MAX).then_some(smallest)
    }

    fn extend(&mut self, code_point: u32) {
        let (mut reached, mut recorded) = (0, None);
        self.in_progress(|to_come, end, types| {
            if matches!(to_come, &[last] if last == code_point) {
                recorded = types.filter(|_| reached == 0 || recorded == types);
                reached |= bit(end);
            }
        });
        if self.prefix.push(code_point) {
            self.arrive(reached, recorded);
        }
    }

    /// The disposition of the prefix, which stands for all of the original.
    fn disposition(&mut self) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
        match self.recorded[self.len() % 64] {
            Some(types) => {
                Ok(derivation::judge(self.original, &self.prefix, core::iter::once(types)))
            }
            None => derivation::disposition(self.original, &self.prefix, &mut self.spent),
        }
    }

    /// Whether no variant can be longer than the prefix and start with it.
    fn is_dead_end(&self) -> bool {
        if self.len() == LABEL_LENGTH {
            return true;
        }
        if self.len() == 0 || self.reached[self.len() % 64] & self.branching == 0 {
            return false;
        }
        let subject =
            Subject::new(self.original.partitions.subject.table, self.prefix.code_points(), true);
        invalid_regardless(&subject)
            || has_gap_whatever_follows(&subject)
            || self.original.checks.exclude_all_from(&self.prefix)
    }

    /// Moves to the next prefix in code point order, if there is one.
    fn step(&mut self) -> Option<()> {
        let mut next = if self.is_dead_end() { None } else { self.follower(0) };
        while next.is_none() {
            let abandoned = self.prefix.pop()?;
            next = self.follower(abandoned.saturating_add(1));
        }
        self.extend(next?);
        Some(())
    }

    fn search(&mut self) -> Result<Option<Variant<'a>>, Stop> {
        let original = self.original;
        if self.stage == Stage::Original {
            self.stage = Stage::Others;
            let own = original.disposition_of(original.label)?;
            return Ok(own.map(|disposition| Variant { label: *original.label, disposition }));
        }
        while self.spent < self.budget {
            let positions = self.beginnings().map(|begun| self.reached[begun % 64].count_ones());
            self.spent += self.price.of_step(positions.sum());
            if self.step().is_none() {
                return Ok(None);
            }
            let is_whole = self.reached[self.len() % 64] & bit(original.partitions.len()) != 0;
            if is_whole
                && self.prefix != *original.label
                && let Some(disposition) = self.disposition()?
            {
                return Ok(Some(Variant { label: self.prefix, disposition }));
            }
        }
        Err(Stop::BudgetSpent)
    }
}

impl<'a> Iterator for Variants<'_, 'a> {
    type Item = Result<Variant<'a>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stage == Stage::Finished {
            return None;
        }
        let found = self.search().transpose();
        if !matches!(found, Some(Ok(_))) {
            self.stage = Stage::Finished;
        }
        found
    }
}
