//! Knuth-Bendix completion: from equations to rules that give equal strings one normal form.
//!
//! Where two left sides overlap, a string can be rewritten in two ways; the two results are
//! equal, and become a new rule if they differ. Some equations have no finite set of rules. Then
//! a code point of the rule that keeps growing is declared equal to nothing and the work starts again. That
//! only makes more labels share a key, so no collision is lost.
//!
//! The bounds here decide when that happens, so they are part of the key's format.

use super::rewrite::{Equation, RULE_LENGTH, Rewrites, Word};
use crate::TooComplex;
use crate::code_point_map::CodePointMap;
use crate::diagnostic::{Refusal, Result};
use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

/// Rewrites, and comparisons of two rules, over all attempts.
const WORK: usize = 1 << 25;
/// Rules that an attempt may add beyond four for each equation.
const EXTRA_RULES: usize = 128;
/// Equations that may wait at once.
const PENDING: usize = 1 << 15;
/// Attempts before every code point of every equation is dropped.
const ATTEMPTS: usize = 12;

enum Failure {
    /// The bounds were passed, and this letter is the likeliest cause.
    Diverged(u32),
    OutOfMemory,
}

impl Failure {
    /// Picks the most frequent letter of the word being worked on.
    fn diverged(word: &Word) -> Self {
        let letters = word.letters();
        let frequency = |letter: u32| letters.iter().filter(|&&other| other == letter).count();
        let likeliest = letters.iter().copied().max_by_key(|&letter| (frequency(letter), letter));
        Self::Diverged(likeliest.unwrap_or_default())
    }
}

/// The rules for `mappings`, whose code points `letter` replaces, and the letters that were dropped.
pub(super) fn complete(
    mappings: &[[&[u32]; 2]],
    letter: &dyn Fn(u32) -> u32,
) -> Result<(Rewrites, CodePointMap)> {
    let mut dropped = CodePointMap::default();
    let mut work_left = WORK;
    for _ in 0..ATTEMPTS {
        let word = |side: &[u32]| {
            side.iter().map(|&it| letter(it)).filter(|&it| dropped.get(it) == 0).collect()
        };
        match Attempt::new(mappings.len(), &mut work_left)
            .run(&mut mappings.iter().map(|sides| sides.map(word)))
        {
            Ok(rewrites) => return Ok((rewrites, dropped)),
            Err(Failure::OutOfMemory) => return Err(Refusal::OUT_OF_MEMORY),
            Err(Failure::Diverged(letter)) => dropped.set(letter, 1)?,
        }
    }
    for &code_point in mappings.as_flattened().iter().copied().flatten() {
        dropped.set(letter(code_point), 1)?;
    }
    Ok((Rewrites::default(), dropped))
}

struct Attempt<'a> {
    rewrites: Rewrites,
    /// Smallest first, which keeps the rules short.
    pending: BinaryHeap<Reverse<Equation>>,
    work_left: &'a mut usize,
    rules_left: usize,
}

impl<'a> Attempt<'a> {
    fn new(equations: usize, work_left: &'a mut usize) -> Self {
        let (rewrites, pending) = (Rewrites::default(), BinaryHeap::new());
        Self { rewrites, pending, work_left, rules_left: 4 * equations + EXTRA_RULES }
    }

    fn run(
        mut self,
        equations: &mut dyn Iterator<Item = [Word; 2]>,
    ) -> core::result::Result<Rewrites, Failure> {
        for [a, b] in equations {
            self.propose(a, b)?;
        }
        while let Some(Reverse(equation)) = self.pending.pop() {
            if let Some(rule) = self.reduced(equation.from, equation.to)? {
                self.adopt(rule)?;
            }
        }
        // With right sides reduced too, the rules depend only on what is equal.
        let mut settled = Rewrites::default();
        for rule in self.rewrites.rules() {
            let to = self
                .rewrites
                .reduce_word(rule.to, self.work_left)
                .map_err(|_| Failure::diverged(&rule.from))?;
            settled.insert(Equation { to, ..*rule }).map_err(|_| Failure::OutOfMemory)?;
        }
        Ok(settled)
    }

    /// What is left of an equation under the rules so far, if anything.
    fn reduced(&mut self, a: Word, b: Word) -> core::result::Result<Option<Equation>, Failure> {
        let mut reduce = |word| {
            self.rewrites
                .reduce_word(word, self.work_left)
                .map_err(|TooComplex| Failure::diverged(&word))
        };
        let (a, b) = (reduce(a)?, reduce(b)?);
        Ok((a != b).then(|| Equation::new(a, b)))
    }

    fn propose(&mut self, a: Word, b: Word) -> core::result::Result<(), Failure> {
        let Some(equation) = self.reduced(a, b)? else { return Ok(()) };
        if self.pending.len() == PENDING {
            return Err(Failure::diverged(&equation.from));
        }
        self.pending.try_reserve(1).map_err(|_| Failure::OutOfMemory)?;
        self.pending.push(Reverse(equation));
        Ok(())
    }

    fn adopt(&mut self, rule: Equation) -> core::result::Result<(), Failure> {
        let from = rule.from.letters();
        let comparisons = self.rewrites.rules().len();
        if from.len() > RULE_LENGTH || self.rules_left == 0 || *self.work_left < comparisons {
            return Err(Failure::diverged(&rule.from));
        }
        self.rules_left -= 1;
        *self.work_left -= comparisons;
        // A rule whose left side holds the new one goes back to being an equation.
        for at in (0..comparisons).rev() {
            if self.rewrites.rules()[at]
                .from
                .letters()
                .windows(from.len())
                .any(|part| part.iter().eq(from))
            {
                let displaced = self.rewrites.remove(at);
                self.pending.try_reserve(1).map_err(|_| Failure::OutOfMemory)?;
                self.pending.push(Reverse(displaced));
            }
        }
        self.rewrites.insert(rule).map_err(|_| Failure::OutOfMemory)?;
        for at in 0..self.rewrites.rules().len() {
            let other = self.rewrites.rules()[at];
            self.propose_overlaps(&rule, &other)?;
            self.propose_overlaps(&other, &rule)?;
        }
        Ok(())
    }

    /// Proposes the two results for each string in which `left` ends as `right` begins.
    fn propose_overlaps(
        &mut self,
        left: &Equation,
        right: &Equation,
    ) -> core::result::Result<(), Failure> {
        let (first, second) = (left.from.letters(), right.from.letters());
        for shared in 1..first.len().min(second.len()) {
            let (head, overlap) = first.split_at(first.len() - shared);
            if overlap.iter().eq(&second[..shared]) {
                let left_applied = Word::joined(left.to.letters(), &second[shared..]);
                self.propose(left_applied, Word::joined(head, right.to.letters()))?;
            }
        }
        Ok(())
    }
}
