//! The portable twin: what each operation means, and the kernel of every other CPU.

use core::array::from_fn;
use core::ffi::CStr;

use super::drafts::Insertion;
use super::{Kernel, LANES};
use crate::buffer::CodePoints;
use crate::syntax::ascii::lower_case;

/// The kernel.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only tests use it where the target has vectors")]
pub(crate) struct Portable;

type Block = [u8; LANES];

impl Kernel for Portable {
    const NAME: &'static CStr = c"portable";
    const HAS_LOOKUP: bool = false;
    type Block = Block;

    #[inline]
    fn words(self, words: [u64; 4]) -> Block {
        from_fn(|lane| words[lane / 8].to_le_bytes()[lane % 8])
    }

    #[inline]
    fn block(self, bytes: Block) -> Block {
        bytes
    }

    #[inline]
    fn bytes(self, block: Block) -> Block {
        block
    }

    #[inline]
    fn load(self, text: &[u8]) -> [Block; 2] {
        let mut blocks = [[0; LANES]; 2];
        blocks.as_flattened_mut().iter_mut().zip(text).for_each(|(lane, &byte)| *lane = byte);
        blocks
    }

    #[inline]
    fn splat(self, byte: u8) -> Block {
        [byte; LANES]
    }

    #[inline]
    fn and(self, left: Block, right: Block) -> Block {
        from_fn(|lane| left[lane] & right[lane])
    }

    #[inline]
    fn or(self, left: Block, right: Block) -> Block {
        from_fn(|lane| left[lane] | right[lane])
    }

    #[inline]
    fn add(self, left: Block, right: Block) -> Block {
        from_fn(|lane| left[lane].wrapping_add(right[lane]))
    }

    #[inline]
    fn within(self, block: Block, first: u8, last: u8) -> Block {
        block.map(|byte| if (first..=last).contains(&byte) { 0xFF } else { 0 })
    }

    #[inline]
    fn equal(self, left: Block, right: Block) -> Block {
        from_fn(|lane| if left[lane] == right[lane] { 0xFF } else { 0 })
    }

    #[inline]
    fn less(self, left: Block, right: Block) -> Block {
        from_fn(|lane| if (left[lane] as i8) < right[lane] as i8 { 0xFF } else { 0 })
    }

    #[inline]
    fn mask(self, block: Block) -> u32 {
        block.iter().rev().fold(0, |mask, byte| mask << 1 | u32::from(byte >> 7))
    }

    #[inline]
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32 {
        keys.iter().rev().fold(0, |mask, &key| mask << 1 | u32::from(key < limit))
    }

    #[inline]
    fn replay(self, ascii: &[u8], insertions: &[Insertion], label: &mut [u32; 2 * LANES]) {
        // Neither call can fail, since the label fits.
        let mut label = CodePoints::new(label);
        ascii.iter().for_each(|&byte| _ = label.push(lower_case(byte.into())));
        insertions.iter().for_each(|it| _ = label.insert(it.index().into(), it.code_point()));
    }
}
