//! What a pass over a name keeps from one label to the next.

use crate::buffer::Output;
use crate::fast::answer::Miss;
use crate::fast::window::{Padded, WIDTH};
use crate::options::Options;
use crate::walk::task::{Goal, Task};

/// A miss, and the offset of its label.
pub(super) type Stopped = (Miss, usize);

pub(super) const UNSURE: Stopped = (Miss::Unsure, 0);

pub(super) struct Pass<'a, 'b, K> {
    pub kernel: K,
    pub name: &'a [u8],
    pub out: &'a mut Output<'b>,
    pub options: &'a Options,
    /// No less than the length of the encoded name, up to the last label that has been visited.
    pub octets: usize,
    /// The [`direction`](crate::fast::answer::direction) bits of the labels so far.
    pub directions: u8,
    /// The labels of the windows so far or, after a miss, the labels before it.
    pub label_index: usize,
}

impl<K> Pass<'_, '_, K> {
    /// Writes a run of labels that need no conversion.
    #[inline(always)]
    pub fn copy<T: Task>(&mut self, text: &Padded, start: usize, end: usize) {
        if T::GOAL != Goal::Check {
            self.out.padded(text.at::<WIDTH>(start), end - start);
        }
    }

    #[inline(always)]
    pub fn dot<T: Task>(&mut self) {
        if T::GOAL != Goal::Check {
            self.out.byte(b'.');
        }
    }
}
