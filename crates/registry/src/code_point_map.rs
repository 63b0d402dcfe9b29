//! A two-level trie from code points to numbers, filled in while a table loads.

use crate::{diagnostic::Result, memory::TryGrow};
use alloc::vec::Vec;

const BLOCK: u32 = 128;
/// Marks a block that has a leaf. Any other block holds the one value of all its code points.
const HAS_LEAF: u32 = 1 << 31;

/// Maps every code point to a value below 2^31, at first 0.
#[derive(Debug, Default)]
pub(crate) struct CodePointMap {
    blocks: Vec<u32>,
    leaves: Vec<u32>,
}

impl CodePointMap {
    #[inline]
    pub fn get(&self, code_point: u32) -> u32 {
        let block = self.blocks.get((code_point / BLOCK) as usize).copied().unwrap_or(0);
        if block & HAS_LEAF == 0 {
            return block;
        }
        let slot = (block & !HAS_LEAF) + code_point % BLOCK;
        self.leaves.get(slot as usize).copied().unwrap_or(0)
    }

    pub fn set(&mut self, code_point: u32, value: u32) -> Result<()> {
        self.set_range(code_point, code_point, value)
    }

    pub fn set_range(&mut self, first: u32, last: u32, value: u32) -> Result<()> {
        self.blocks.try_pad((last / BLOCK) as usize + 1, 0)?;
        for number in first / BLOCK..=last / BLOCK {
            let base = number * BLOCK;
            let (from, to) = (first.max(base) - base, last.min(base + BLOCK - 1) - base);
            let block = &mut self.blocks[number as usize];
            if to - from == BLOCK - 1 {
                *block = value;
                continue;
            }
            if *block & HAS_LEAF == 0 {
                let leaf = self.leaves.len();
                self.leaves.try_pad(leaf + BLOCK as usize, *block)?;
                *block = leaf as u32 | HAS_LEAF;
            }
            let leaf = *block & !HAS_LEAF;
            self.leaves[(leaf + from) as usize..=(leaf + to) as usize].fill(value);
        }
        Ok(())
    }

    /// The code points whose value is not 0, in order, with their values.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..)
            .zip(&self.blocks)
            .filter(|&(_, &block)| block != 0)
            .flat_map(|(number, _)| number * BLOCK..(number + 1) * BLOCK)
            .map(|code_point| (code_point, self.get(code_point)))
            .filter(|&(_, value)| value != 0)
    }
}
