//! Finding all the classes that hold a code point in one look-up.

use crate::code_point_map::CodePointMap;
use crate::diagnostic::{Refusal, Result};
use crate::limits::CLASS_WORK;
use crate::memory::TryGrow;
use crate::model::CodePointSet;
use alloc::vec::Vec;

/// The code space, cut wherever any class starts or ends, with a row of bits for each piece.
#[derive(Debug)]
pub(crate) struct ClassIndex {
    row_starts: CodePointMap,
    rows: Vec<u64>,
    row_len: usize,
}

impl ClassIndex {
    pub fn new(classes: &[CodePointSet]) -> Result<Self> {
        let mut cuts = CodePointMap::default();
        for &edge in classes.iter().flat_map(CodePointSet::edges) {
            cuts.set(edge, 1)?;
        }
        let mut edges = Vec::new();
        cuts.iter().try_for_each(|(edge, _)| edges.try_push(edge))?;

        // Row 0 stays empty, for the code points outside every piece.
        let row_len = classes.len().div_ceil(64);
        let size = (edges.len() + 1) * row_len;
        if size > CLASS_WORK / 8 {
            return Err(Refusal::limit(0, "the classes hold too many ranges", CLASS_WORK));
        }
        let mut index = Self { row_starts: CodePointMap::default(), rows: Vec::new(), row_len };
        index.rows.try_pad(size, 0)?;
        // Each row first records which classes change at its edge, then adds in the row before.
        for (number, class) in classes.iter().enumerate() {
            for &edge in class.edges() {
                let row = edges.partition_point(|&known| known <= edge);
                index.rows[row * row_len + number / 64] ^= 1 << (number % 64);
            }
        }
        for word in row_len..size {
            index.rows[word] ^= index.rows[word - row_len];
        }
        for (before, piece) in edges.windows(2).enumerate() {
            index.row_starts.set_range(piece[0], piece[1] - 1, ((before + 1) * row_len) as u32)?;
        }
        Ok(index)
    }

    #[inline]
    pub fn of(&self, code_point: u32) -> &[u64] {
        let start = self.row_starts.get(code_point) as usize;
        self.rows.get(start..start + self.row_len).unwrap_or_default()
    }
}
