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
    /// Each label's offset in the name, and its length in `code_points`.
    places: [[u8; 2]; MAX_A_LABELS],
    count: usize,
    used: usize,
}

impl IdnLabels {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            code_points: [0; MAX_WIRE_OCTETS + 1],
            places: [[0; 2]; MAX_A_LABELS],
            count: 0,
            used: 0,
        }
    }

    /// From the left, each label's code points, after the offset in the name of its `xn--`.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[u32])> {
        let mut rest = &self.code_points[..];
        self.places.iter().take(self.count).map_while(move |&[offset, len]| {
            let label;
            (label, rest) = rest.split_at_checked(len.into())?;
            Some((offset.into(), label))
        })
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
            *place = [offset as u8, len as u8];
            (self.count, self.used) = (self.count + 1, self.used + len);
        }
    }

    pub(crate) fn push(&mut self, offset: usize, label: &[u32]) {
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
