//! Listing the variants of a label, lazily and each once (RFC 7940 section 8.2).
//!
//! The search walks the tree of all prefixes of variants, one code point at a time, and leaves a
//! branch as soon as the rules or the [goals](super::goals) exclude everything in it. Its whole
//! state follows from the prefix that it stands on, so it needs no memory of what it has listed and
//! can resume from that prefix.

use super::actions::invalid_regardless;
use super::derivation::{self, VariantDisposition};
use super::evaluation::Evaluation;
use super::goals::{Dispositions, Goals, Progress};
use super::matcher::Subject;
use super::partition::{Substitution, has_gap_whatever_follows};
use super::price::Price;
use crate::Label;
use crate::limits::{LABEL_LENGTH, TooComplex};
use crate::model::Types;
use crate::positions::{bit, members, starts_with};

/// The steps that a search may spend on reading and deriving before that counts. They are too few
/// to notice in time, and let a small budget go as far on a long label as on a short one.
const FREE_EXTRAS: u64 = 1000;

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
    /// How many of them arise with conflicting dispositions, and [`Variants::conflicts_left_out`].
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

impl<'a> Evaluation<'a> {
    /// The label and then its other variants in code point order, leaving out invalid ones.
    /// The search stops after `budget` steps; see [`limits::DEFAULT_BUDGET`](crate::limits).
    #[must_use]
    pub fn variants(&self, budget: u64) -> Variants<'_, 'a> {
        self.variants_with(Dispositions::ALL, budget)
    }

    /// Those of [`Self::variants`] that have one of these dispositions. The search does not enter
    /// a branch whose variant types rule them out, so the other variants cost next to nothing.
    #[must_use]
    pub fn variants_with<'e>(&'e self, wanted: Dispositions<'e>, budget: u64) -> Variants<'e, 'a> {
        Variants::new(self, wanted, budget)
    }

    /// Counts [`Self::variants`].
    ///
    /// # Errors
    /// The budget ran out.
    pub fn count_variants(&self, budget: u64) -> Result<Count, Stop> {
        self.variants(budget).tally()
    }

    /// The number of permutations before any is checked: exact below 2^53, then rounded up.
    #[must_use]
    pub fn variant_bound(&self) -> f64 {
        permutations(self, None)
    }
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
    wanted: Dispositions<'e>,
    /// Absent if every variant is wanted.
    goals: Option<Goals>,
    /// For each length of the prefix, how it stands towards the goals.
    progress: [Progress; 64],
    /// The positions in the original that offer a choice, where pruning can save work.
    branching: u64,
    longest_target: usize,
    has_null_variants: bool,
    price: Price,
    budget: u64,
    spent: u64,
    /// What is left of [`FREE_EXTRAS`].
    free_extras: u64,
    conflicts_left_out: u64,
}

impl<'e, 'a> Variants<'e, 'a> {
    /// The search is large, so it is built in the caller's place and [`Self::begin`] does the rest.
    fn new(original: &'e Evaluation<'a>, wanted: Dispositions<'e>, budget: u64) -> Self {
        let (mut offering, mut branching, mut present) = (0, 0, Types::NONE);
        let (mut longest_target, mut has_null_variants) = (0, false);
        original.substitutions(|it| {
            branching |= offering & bit(it.start);
            offering |= bit(it.start);
            present = present | it.types;
            longest_target = longest_target.max(it.target.len());
            has_null_variants |= it.target.is_empty();
        });
        let goals = Goals::new(&original.partitions, present, wanted, original.restriction);
        let stage =
            if original.verdict().is_eligible() { Stage::Original } else { Stage::Finished };
        let price = Price::new(&original.partitions);
        Self {
            original,
            stage,
            prefix: Label::EMPTY,
            reached: [0; 64],
            recorded: [None; 64],
            wanted,
            goals,
            progress: [Progress::default(); 64],
            branching,
            longest_target,
            has_null_variants,
            price,
            budget,
            spent: 0,
            free_extras: FREE_EXTRAS,
            conflicts_left_out: 0,
        }
    }

    /// Goes on from the original label to the others, starting at the empty prefix.
    fn begin(&mut self) {
        self.stage = Stage::Others;
        self.arrive(
            1,
            Some(Types::NONE),
            self.goals.as_ref().map(Goals::start).unwrap_or_default(),
        );
    }

    /// Counts the variants that are still to come.
    ///
    /// # Errors
    /// The budget ran out.
    pub fn tally(&mut self) -> Result<Count, Stop> {
        let (mut count, before) = (Count::default(), self.conflicts_left_out);
        self.try_for_each(|found| found.map(|variant| count.include(&variant)))?;
        count.conflicts += self.conflicts_left_out - before;
        Ok(count)
    }

    /// How many variants with conflicting dispositions the search has met so far and not listed,
    /// since the disposition that prevails is not wanted. The search meets every variant that arises
    /// with a wanted disposition in any way, so no conflict that bears on the list goes unnoticed.
    #[must_use]
    pub fn conflicts_left_out(&self) -> u64 {
        self.conflicts_left_out
    }

    /// An upper bound on the number of variants in the whole list, worked out without a search.
    #[must_use]
    pub fn bound(&self) -> f64 {
        // The goals judge the label as a variant of itself, which may differ from its verdict.
        let verdict = self.original.verdict();
        let own = self.goals.is_some() && self.wanted.contains(verdict.disposition);
        permutations(self.original, self.goals.as_ref()) + f64::from(own && verdict.is_eligible())
    }

    /// A guess at the number of variants in the whole list: the product of the choices that were
    /// open on the way to [`Self::place`]. Unlike [`Self::bound`], it sees what rules exclude.
    #[must_use]
    pub fn estimate(&self) -> f64 {
        let mut walk = Self::new(self.original, self.wanted, u64::MAX);
        walk.begin();
        let mut product = 1.0;
        for &taken in self.prefix.code_points() {
            let (mut open, mut least) = (0, 0);
            while let Some(choice) = walk.follower(least) {
                walk.extend(choice);
                open += u32::from(!walk.is_excluded());
                walk.prefix.pop();
                least = choice + 1;
            }
            product *= f64::from(open.max(1));
            walk.extend(taken);
        }
        product
    }

    /// The steps taken so far.
    #[must_use]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Where the search stands, once it is past the original label.
    #[must_use]
    pub fn place(&self) -> &Label {
        &self.prefix
    }

    /// Makes a new search go on from the [`Self::place`] of an earlier one on the same label.
    pub fn resume(&mut self, place: &Label) {
        if self.stage == Stage::Original {
            self.begin();
            place.code_points().iter().for_each(|&code_point| self.extend(code_point));
        }
    }

    fn len(&self) -> usize {
        self.prefix.code_points().len()
    }

    /// Notes what the prefix stands for, with the positions that null variants lead on to.
    fn arrive(&mut self, mut positions: u64, mut recorded: Option<Types>, mut progress: Progress) {
        let mut unvisited = if self.has_null_variants { positions } else { 0 };
        while let Some(start) = members(unvisited).next() {
            unvisited &= !bit(start);
            self.original.partitions.substitutions(start, |it| {
                if it.target.is_empty() {
                    positions |= bit(it.end);
                    unvisited |= bit(it.end);
                    recorded = None;
                    self.advance(&{ progress }, &it, &mut progress);
                }
            });
        }
        let len = self.len() % 64;
        (self.reached[len], self.recorded[len], self.progress[len]) =
            (positions, recorded, progress);
    }

    /// As [`Goals::advance`]. Without goals, every substitution serves.
    #[inline]
    fn advance(&self, from: &Progress, step: &Substitution<'_>, to: &mut Progress) -> bool {
        self.goals.as_ref().is_none_or(|goals| goals.advance(from, step, to))
    }

    /// The lengths of the prefix at which a target may have begun that is not yet complete.
    fn beginnings(&self) -> core::ops::Range<usize> {
        (self.len() + 1).saturating_sub(self.longest_target)..self.len() + 1
    }

    /// Calls `visit` for each substitution that the prefix ends in or just before, with the part
    /// of its target that is still to come and the length of the prefix where it began.
    fn in_progress(&self, mut visit: impl FnMut(&Substitution<'_>, &[u32], usize)) {
        let prefix = self.prefix.code_points();
        for begun in self.beginnings() {
            let written = prefix.get(begun..).unwrap_or_default();
            for start in members(self.reached[begun % 64]) {
                self.original.partitions.substitutions(start, |it| {
                    if starts_with(it.target, written) {
                        visit(&it, it.target.get(written.len()..).unwrap_or_default(), begun % 64);
                    }
                });
            }
        }
    }

    /// The smallest code point, from `least` up, that can follow the prefix in a wanted variant.
    fn follower(&self, least: u32) -> Option<u32> {
        let (mut smallest, mut unused) = (u32::MAX, Progress::default());
        self.in_progress(|step, to_come, begun| {
            if let Some(&next) = to_come.first()
                && (least..smallest).contains(&next)
                && self.advance(&self.progress[begun % 64], step, &mut unused)
            {
                smallest = next;
            }
        });
        (smallest != u32::MAX).then_some(smallest)
    }

    /// Derivations that serve no goal are followed too, since they have a say in the disposition.
    fn extend(&mut self, code_point: u32) {
        let (mut reached, mut recorded, mut progress) = (0, None, Progress::default());
        self.in_progress(|step, to_come, begun| {
            if matches!(to_come, &[last] if last == code_point) {
                let types = self.recorded[begun % 64].map(|types| types | step.types);
                recorded = types.filter(|_| reached == 0 || recorded == types);
                reached |= bit(step.end);
                self.advance(&self.progress[begun % 64], step, &mut progress);
            }
        });
        if self.prefix.push(code_point) {
            self.arrive(reached, recorded, progress);
        }
    }

    fn pay_extra(&mut self, steps: u64) {
        let waived = steps.min(self.free_extras);
        self.free_extras -= waived;
        self.spent += steps - waived;
    }

    /// The disposition of the prefix, which stands for all of the original.
    fn disposition(&mut self) -> Result<Option<VariantDisposition<'a>>, TooComplex> {
        self.pay_extra(Price::of_reading(self.len()));
        if let Some(types) = self.recorded[self.len() % 64] {
            return Ok(derivation::judge(self.original, &self.prefix, core::iter::once(types)));
        }
        let mut positions = 0;
        let found = derivation::disposition(self.original, &self.prefix, &mut positions);
        self.pay_extra(self.price.of_deriving(positions));
        found
    }

    /// Whether no variant can be longer than the prefix and start with it.
    fn is_dead_end(&mut self) -> bool {
        if self.len() == LABEL_LENGTH {
            return true;
        }
        if self.len() == 0 || self.reached[self.len() % 64] & self.branching == 0 {
            return false;
        }
        self.pay_extra(Price::of_reading(self.len()));
        self.is_excluded()
    }

    /// Whether the rules refuse every label that starts with the prefix.
    fn is_excluded(&self) -> bool {
        let subject =
            Subject::new(self.original.partitions.subject.table, self.prefix.code_points(), true);
        let is_refused = || invalid_regardless(&subject) || has_gap_whatever_follows(&subject);
        (!self.original.partitions.is_open && is_refused())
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
            self.begin();
            if self.wanted.contains(original.verdict().disposition) {
                let own = original.disposition_of(original.label)?;
                return Ok(own.map(|disposition| Variant { label: *original.label, disposition }));
            }
            if self.branching != 0 {
                let own = original.disposition_of(original.label);
                self.conflicts_left_out += u64::from(matches!(own, Ok(Some(it)) if it.conflicting));
            }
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
                let disposition = original.restricted(&self.prefix, disposition);
                if self.wanted.contains(disposition.name) {
                    return Ok(Some(Variant { label: self.prefix, disposition }));
                }
                self.conflicts_left_out += u64::from(disposition.conflicting);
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

/// The ways to replace the parts of a label as the goals allow: exact below 2^53, then rounded up.
fn permutations(original: &Evaluation<'_>, goals: Option<&Goals>) -> f64 {
    const EXACT_BELOW: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    if !original.verdict().is_eligible() {
        return 0.0;
    }
    let label = &original.partitions;
    let mut from = [0.0; 64];
    from[label.len() % 64] = 1.0;
    for start in (0..label.len()).rev() {
        label.substitutions(start, |it| {
            if goals.is_none_or(|goals| goals.allow(&it)) {
                from[start % 64] += from[it.end % 64];
            }
        });
    }
    // A million additions cannot round away more than one part in a billion.
    if from[0] < EXACT_BELOW { from[0] } else { from[0] * (1.0 + 1e-9) }
}
