//! Rules that rewrite strings of code points to shorter or earlier ones.

use crate::TooComplex;
use crate::diagnostic::Result;
use crate::limits::SEQUENCE_LENGTH;
use crate::memory::TryGrow;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The longest left side that a rule may have.
pub(super) const RULE_LENGTH: usize = SEQUENCE_LENGTH;

/// A string with room for two overlapping left sides. The order is by length, then code points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    len: usize,
    /// Zero from `len` on.
    letters: [u32; 2 * RULE_LENGTH],
}

impl Word {
    pub fn letters(&self) -> &[u32] {
        self.letters.get(..self.len).unwrap_or_default()
    }

    pub fn joined(head: &[u32], tail: &[u32]) -> Self {
        head.iter().chain(tail).copied().collect()
    }
}

impl FromIterator<u32> for Word {
    fn from_iter<I: IntoIterator<Item = u32>>(letters: I) -> Self {
        let mut word = Self::default();
        for letter in letters {
            word.letters[word.len] = letter;
            word.len += 1;
        }
        word
    }
}

/// Two equal strings. As a rule, it replaces the greater by the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Equation {
    pub from: Word,
    pub to: Word,
}

impl Equation {
    pub fn new(a: Word, b: Word) -> Self {
        Self { from: a.max(b), to: a.min(b) }
    }
}

/// Rules of which no left side holds another.
#[derive(Debug, Default)]
pub(super) struct Rewrites {
    /// Sorted by left side, read backwards.
    rules: Vec<Equation>,
    /// The last letters of the left sides, each as bit (letter mod 256): most letters end none.
    endings: [u64; 4],
}

fn compare_backwards(a: &[u32], b: &[u32]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

impl Rewrites {
    pub fn rules(&self) -> &[Equation] {
        &self.rules
    }

    /// How many rules sort no later than `text`.
    fn rank(&self, text: &[u32]) -> usize {
        self.rules.partition_point(|rule| compare_backwards(rule.from.letters(), text).is_le())
    }

    pub fn insert(&mut self, rule: Equation) -> Result<()> {
        if let Some(last) = rule.from.letters().last() {
            self.endings[*last as usize / 64 % 4] |= 1 << (last % 64);
        }
        self.rules.try_insert(self.rank(rule.from.letters()), rule)
    }

    pub fn remove(&mut self, at: usize) -> Equation {
        self.rules.remove(at)
    }

    fn rule_ending(&self, text: &[u32]) -> Option<&Equation> {
        let last = *text.last()?;
        if self.endings[last as usize / 64 % 4] >> (last % 64) & 1 == 0 {
            return None;
        }
        let rule = self.rules.get(self.rank(text).checked_sub(1)?)?;
        text.ends_with(rule.from.letters()).then_some(rule)
    }

    /// Rewrites `text` in place until no rule applies, taking one from `allowance` each time.
    pub fn reduce<'t>(
        &self,
        text: &'t mut [u32],
        allowance: &mut usize,
    ) -> core::result::Result<&'t [u32], TooComplex> {
        // No rule applies before `done`; the letters from `next` on are still to be looked at.
        let (mut done, mut next) = (0, 0);
        while let Some(&letter) = text.get(next) {
            *text.get_mut(done).ok_or(TooComplex)? = letter;
            (done, next) = (done + 1, next + 1);
            if let Some(rule) = text.get(..done).and_then(|so_far| self.rule_ending(so_far)) {
                *allowance = allowance.checked_sub(1).ok_or(TooComplex)?;
                done -= rule.from.len;
                next -= rule.to.len;
                for (slot, &letter) in text.iter_mut().skip(next).zip(rule.to.letters()) {
                    *slot = letter;
                }
            }
        }
        text.get(..done).ok_or(TooComplex)
    }

    pub fn reduce_word(
        &self,
        mut word: Word,
        allowance: &mut usize,
    ) -> core::result::Result<Word, TooComplex> {
        Ok(self.reduce(&mut word.letters[..word.len], allowance)?.iter().copied().collect())
    }
}
