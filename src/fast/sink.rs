//! Where a decoded A-label goes: nowhere, into UTF-8 text, or into an array of code points.
//!
//! The decoder waits for each number before it can start on the next, and that leaves the CPU time
//! to spare. So the result is built by insertions as the decoder goes, and not in a pass after it.

use super::kernel::Kernel;
use super::kernel::drafts::{DRAFT_LEN, Draft};
use crate::buffer::Output;
use crate::walk::idn_labels::IdnLabels;

/// What takes a valid A-label's code points.
pub(super) trait Sink {
    /// What a draft is written to.
    type Target;

    /// Starts a draft with the label's ASCII part. Whatever follows that in `ascii` does no harm.
    fn draft(kernel: impl Kernel, ascii: &[u8; DRAFT_LEN]) -> impl Draft<Self::Target>;

    /// Learns where the next label is in its wire name.
    fn label_at(&mut self, _offset: usize) {}

    /// Takes the finished draft of a label of `len` code points, unless they did not fit in it.
    fn take_draft(&mut self, draft: &impl Draft<Self::Target>, len: usize) -> Option<()>;

    /// Takes a label that has no draft.
    fn take_label(&mut self, label: &[u32]);
}

impl Sink for () {
    type Target = ();

    fn draft(_: impl Kernel, _: &[u8; DRAFT_LEN]) -> impl Draft<()> {}

    fn take_draft(&mut self, _: &impl Draft<()>, _: usize) -> Option<()> {
        Some(())
    }

    fn take_label(&mut self, _: &[u32]) {}
}

impl Sink for Output<'_> {
    type Target = Self;

    #[inline(always)]
    fn draft(kernel: impl Kernel, ascii: &[u8; DRAFT_LEN]) -> impl Draft<Self> {
        kernel.text_draft(ascii)
    }

    #[inline(always)]
    fn take_draft(&mut self, draft: &impl Draft<Self>, len: usize) -> Option<()> {
        draft.write(len, self)
    }

    fn take_label(&mut self, label: &[u32]) {
        label.iter().for_each(|&code_point| self.code_point(code_point));
    }
}

/// A wire name's decoded labels, and the offset of the next one's A-label.
pub(super) struct Inspection<'a> {
    pub labels: &'a mut IdnLabels,
    pub offset: usize,
}

impl Sink for Inspection<'_> {
    type Target = [u32; DRAFT_LEN];

    #[inline(always)]
    fn draft(kernel: impl Kernel, ascii: &[u8; DRAFT_LEN]) -> impl Draft<Self::Target> {
        kernel.array_draft(ascii)
    }

    #[inline(always)]
    fn label_at(&mut self, offset: usize) {
        self.offset = offset;
    }

    #[inline(always)]
    fn take_draft(&mut self, draft: &impl Draft<Self::Target>, len: usize) -> Option<()> {
        draft.write(len, self.labels.room().first_chunk_mut()?)?;
        self.labels.keep(self.offset, len);
        Some(())
    }

    fn take_label(&mut self, label: &[u32]) {
        self.labels.push(self.offset, label);
    }
}
