//! The index label (RFC 7940 section 8.5, and section 4 of CORE's tables).
//!
//! Each entry is replaced once, by its first index choice whose context holds. The index is the
//! smallest result, in code point order, over all partitions.

use super::partition::Partitions;
use crate::label::write_code_points;
use crate::model::Model;
use core::fmt;

/// What the best partition of the rest of the label does at one position.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// Where the replacement starts among the model's code points, unless the entry is kept.
    target: Option<core::num::NonZeroU32>,
    target_len: u8,
    /// The position after the entry.
    next: u8,
}

/// A label's index. It may be longer than any label, or empty, so it is read piece by piece.
#[derive(Clone)]
pub struct Index<'a> {
    model: &'a Model,
    label: &'a [u32],
    choices: [Choice; 64],
}

impl<'a> Index<'a> {
    #[inline]
    pub(super) fn new(partitions: &Partitions<'a>) -> Self {
        let model = &partitions.subject.table.model;
        let mut index =
            Self { model, label: partitions.subject.code_points, choices: [Choice::default(); 64] };
        // Putting the same text before two strings keeps their order, so the best partition from
        // each position continues with the best from a later one.
        for position in (0..partitions.len()).rev() {
            let is_unlisted = partitions.is_open
                && partitions.entries(position).all(|entry| entry.code_points.len > 1);
            let kept = Choice { target: None, target_len: 1, next: position as u8 + 1 };
            let mut best = is_unlisted.then_some(kept);
            for entry in partitions.entries(position) {
                let chosen = model
                    .index_choices(entry)
                    .iter()
                    .find(|it| partitions.applies(it, entry, position));
                let choice = Choice {
                    target: chosen.and_then(|it| core::num::NonZeroU32::new(it.target.start + 1)),
                    target_len: chosen.map_or(entry.code_points.len, |it| it.target.len) as u8,
                    next: (position as u32 + entry.code_points.len) as u8,
                };
                if best.is_none_or(|best| {
                    index.starting(position, choice).lt(index.starting(position, best))
                }) {
                    best = Some(choice);
                }
            }
            index.choices[position % 64] = best.unwrap_or_default();
        }
        index
    }

    /// The index of the label from `position` on, if `choice` is made there.
    #[inline]
    fn starting(&self, mut position: usize, mut choice: Choice) -> impl Iterator<Item = u32> {
        let pieces = core::iter::from_fn(move || {
            if usize::from(choice.next) <= position {
                return None;
            }
            let (pool, start) = match choice.target {
                Some(target) => (self.model.code_points.as_slice(), target.get() as usize - 1),
                None => (self.label, position),
            };
            let piece = pool.get(start..start + usize::from(choice.target_len));
            position = usize::from(choice.next);
            choice = self.choices[position % 64];
            piece
        });
        pieces.flatten().copied()
    }

    /// The code points of the index.
    #[inline]
    pub fn code_points(&self) -> impl Iterator<Item = u32> {
        self.starting(0, self.choices[0])
    }
}

impl PartialEq for Index<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.code_points().eq(other.code_points())
    }
}

impl fmt::Display for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_code_points(self.code_points(), f)
    }
}
