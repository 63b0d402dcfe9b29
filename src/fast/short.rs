//! The first stage: short host names, which are most of what a server sees.
//!
//! Letters and digits with single dots or hyphens between them are valid in every profile and
//! version, and hold no `xn--`. So nothing here reads the options, and few branches read the name.

use super::letters_and_digits;
use crate::kernel::Kernel;

/// A name of 4 to 29 bytes as four words. Each overlaps the next, so that any two neighbouring
/// bytes share a word and no load leaves the name.
struct Words {
    words: [u64; 4],
    /// Where each word starts, for a name of at least 8 bytes.
    offsets: Option<[usize; 4]>,
}

const STEP: usize = 7;
const MAX_LEN: usize = 3 * STEP + 8;
/// In a mask of the words' bytes: the name's first and last byte.
const ENDS: u32 = 1 | 1 << 31;

impl Words {
    #[inline(always)]
    fn load(name: &[u8]) -> Option<Self> {
        let last = name.len().wrapping_sub(8);
        if last <= MAX_LEN - 8 {
            let offsets = [0, last.min(STEP), last.min(2 * STEP), last];
            let word = |at: usize| Some(u64::from_le_bytes(*name.get(at..)?.first_chunk()?));
            let words = [word(0)?, word(offsets[1])?, word(offsets[2])?, word(last)?];
            return Some(Self { words, offsets: Some(offsets) });
        }
        if name.len() > MAX_LEN {
            return None;
        }
        // Two overlapping halves, with letters between them that are not in the name.
        let head = u64::from(u32::from_le_bytes(*name.first_chunk()?));
        let tail = u64::from(u32::from_le_bytes(*name.last_chunk()?));
        let filler = u64::from_le_bytes([b'a'; 8]);
        let words = [head | filler << 32, filler, filler, tail << 32 | filler >> 32];
        Some(Self { words, offsets: None })
    }

    /// Moves each bit of a mask of the words' bytes to that byte's place in the name.
    #[inline(always)]
    fn in_name(&self, mask: u32, len: usize) -> u32 {
        let [a, b, c, d] = mask.to_le_bytes().map(u32::from);
        match self.offsets {
            Some([_, second, third, last]) => a | b << second | c << third | d << last,
            None => a | d << len >> 8,
        }
    }
}

/// The bytes of a mask of the words' bytes whose next byte in the name is in it too.
#[inline(always)]
fn doubled(mask: u32) -> u32 {
    mask & mask >> 1 & 0x7F7F_7F7F
}

#[inline(always)]
fn host_name<K: Kernel>(kernel: K, name: &[u8]) -> Option<Words> {
    let words = Words::load(name)?;
    let block = kernel.words(words.words);
    let others = !kernel.mask(letters_and_digits(kernel, block));
    let separators = kernel.mask(kernel.within(block, b'-', b'.'));
    (others == separators && doubled(separators) | separators & ENDS == 0).then_some(words)
}

/// Whether `name` is surely valid.
#[inline(always)]
pub(crate) fn check_name<K: Kernel>(kernel: K, name: &[u8]) -> bool {
    host_name(kernel, name).is_some()
}

/// If `name` is surely valid and fits, copies it to `out`: it is its own ASCII and Unicode form.
#[inline(always)]
pub(crate) fn convert<K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut [u8],
    lower: bool,
) -> Option<()> {
    let out = out.get_mut(..name.len())?;
    let Words { words, offsets } = host_name(kernel, name)?;
    // Digits, dots and hyphens already have the bit that lower-cases a letter.
    let case = if lower { u64::from_le_bytes([0x20; 8]) } else { 0 };
    let Some(offsets) = offsets else {
        *out.first_chunk_mut()? = ((words[0] | case) as u32).to_le_bytes();
        *out.last_chunk_mut()? = (((words[3] | case) >> 32) as u32).to_le_bytes();
        return Some(());
    };
    for (word, at) in words.into_iter().zip(offsets) {
        *out.get_mut(at..)?.first_chunk_mut()? = (word | case).to_le_bytes();
    }
    Some(())
}

/// Whether a wire name is surely valid. With `any_octets`, a label without `xn--` may hold anything.
#[inline(always)]
pub(crate) fn check_wire<K: Kernel>(kernel: K, name: &[u8], any_octets: bool) -> Option<()> {
    let words = Words::load(name)?;
    let block = kernel.words(words.words);
    // No length byte of so short a name is a letter, a digit or a hyphen.
    let hyphens = kernel.mask(kernel.within(block, b'-', b'-'));
    let lengths = length_bytes(name)?;
    if any_octets {
        return (doubled(hyphens) == 0).then_some(());
    }
    let others = !kernel.mask(letters_and_digits(kernel, block));
    (doubled(others) == 0 && words.in_name(others ^ hyphens, name.len()) == lengths).then_some(())
}

/// A bit for each length byte, if they lead exactly to a root at the end.
#[inline(always)]
fn length_bytes(name: &[u8]) -> Option<u32> {
    let (mut at, mut bits) = (0, 1);
    let mut len = usize::from(*name.first()?);
    loop {
        // A step stays put at the root, so that names of up to three labels branch alike.
        for _ in 0..3 {
            at += len + usize::from(len != 0);
            len = usize::from(*name.get(at)?);
            bits |= 1 << at;
        }
        if len == 0 {
            return (at + 1 == name.len()).then_some(bits);
        }
    }
}
