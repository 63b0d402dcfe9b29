//! Sets of code points and the operators of RFC 7940 section 6.2.5.

use crate::{diagnostic::Result, memory::TryGrow};
use alloc::vec::Vec;

/// One past the last code point.
pub(crate) const CODE_SPACE_END: u32 = 0x11_0000;

/// A set of code points, as the ascending list of places where membership changes.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct CodePointSet {
    edges: Vec<u32>,
}

impl CodePointSet {
    /// The set of inclusive ranges given in any order, which may overlap.
    pub(crate) fn from_ranges(ranges: &mut [(u32, u32)]) -> Result<Self> {
        ranges.sort_unstable();
        let mut set = Self::default();
        ranges.iter().try_for_each(|&(first, last)| set.push(first, last))?;
        Ok(set)
    }

    pub(crate) fn range(first: u32, last: u32) -> Result<Self> {
        Self::from_ranges(&mut [(first, last)])
    }

    pub(crate) fn everything() -> Result<Self> {
        Self::range(0, CODE_SPACE_END - 1)
    }

    /// Adds a range that starts no earlier than any before it.
    pub(crate) fn push(&mut self, first: u32, last: u32) -> Result<()> {
        match self.edges.last_mut() {
            Some(end) if first <= *end => *end = (*end).max(last + 1),
            _ => self.edges.try_extend(&[first, last + 1])?,
        }
        Ok(())
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        let mut edges = Vec::new();
        edges.try_extend(&self.edges)?;
        Ok(Self { edges })
    }

    /// The code points for which `keep(in self, in other)` holds; it must refuse those in neither.
    pub(crate) fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Result<Self> {
        let mut edges = Vec::new();
        let (mut left, mut right) = (0, 0);
        loop {
            let ahead = [self.edges.get(left), other.edges.get(right)];
            let Some(&edge) = ahead.into_iter().flatten().min() else {
                return Ok(Self { edges });
            };
            left += usize::from(ahead[0] == Some(&edge));
            right += usize::from(ahead[1] == Some(&edge));
            if keep(left % 2 == 1, right % 2 == 1) != (edges.len() % 2 == 1) {
                edges.try_push(edge)?;
            }
        }
    }

    pub(crate) fn union(&self, other: &Self) -> Result<Self> {
        self.combine(other, |left, right| left || right)
    }

    pub(crate) fn edges(&self) -> &[u32] {
        &self.edges
    }

    /// Whether the code point is a member.
    #[must_use]
    pub fn contains(&self, code_point: u32) -> bool {
        self.edges.partition_point(|&edge| edge <= code_point) % 2 == 1
    }

    /// The members, as ascending inclusive ranges.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.edges.as_chunks().0.iter().map(|&[first, end]| (first, end - 1))
    }
}
