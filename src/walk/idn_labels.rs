//! The decoded A-labels of a whole wire name, for callers that judge more than validity.

use super::reader::{Content, LabelRoom};
use super::split::Labels;
use crate::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};

/// No A-label is shorter than `xn--` and two digits, and each has a length byte.
const MAX_A_LABELS: usize = MAX_WIRE_OCTETS / 7;

/// The A-labels of a wire name, decoded.
pub struct IdnLabels {
    /// One label after another. A name has no more code points than octets.
    code_points: [u32; MAX_WIRE_OCTETS + 1],
    /// Each label's offset in the name, and its start and length in `code_points`.
    places: [[u8; 3]; MAX_A_LABELS],
    count: usize,
    used: usize,
}

impl IdnLabels {
    /// No labels yet. The guard fills one for an invalid name; it is no part of the stable interface.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::new_without_default, reason = "it is no part of the stable interface")]
    pub const fn new() -> Self {
        Self {
            code_points: [0; MAX_WIRE_OCTETS + 1],
            places: [[0; 3]; MAX_A_LABELS],
            count: 0,
            used: 0,
        }
    }

    /// From the left, each label's code points, after the offset in the name of its `xn--`.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[u32])> {
        (0..).map_while(|number| self.get(number))
    }

    /// What [`Self::iter`] gives after `number` others.
    #[inline]
    pub fn get(&self, number: usize) -> Option<(usize, &[u32])> {
        let &[offset, start, len] = self.places.get(number).filter(|_| number < self.count)?;
        Some((offset.into(), self.code_points.get(start.into()..)?.get(..len.into())?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Where to decode the next label. [`Self::keep`] then adds it to the list.
    #[inline(always)]
    pub(crate) fn room(&mut self) -> &mut [u32] {
        self.code_points.get_mut(self.used..).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn keep(&mut self, offset: usize, len: usize) {
        if let Some(place) = self.places.get_mut(self.count) {
            *place = [offset as u8, self.used as u8, len as u8];
            (self.count, self.used) = (self.count + 1, self.used + len);
        }
    }

    /// Adds the next label.
    #[doc(hidden)]
    pub fn push(&mut self, offset: usize, label: &[u32]) {
        self.room().iter_mut().zip(label).for_each(|(slot, &code_point)| *slot = code_point);
        self.keep(offset, label.len());
    }

    /// Starts again with the A-labels of `name`, by the plain reader.
    pub(crate) fn read(&mut self, name: &[u8]) {
        (self.count, self.used) = (0, 0);
        let room = &mut LabelRoom::<MAX_LABEL_OCTETS>::new();
        for raw in Labels::of_wire(name).into_iter().flatten() {
            if let Content::Encoded { decoded: Ok(label), .. } = raw.read(room).content {
                self.push(raw.offset, label);
            }
        }
    }
}
