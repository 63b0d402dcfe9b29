//! A glance at an ASCII name of up to 32 bytes, which is most of what a server sees.
//!
//! Letters and digits with single dots or hyphens between them are valid in every profile and
//! Unicode version, and cannot hold `xn--`. One load and a few masks test exactly that.

use super::answer::Answer;
use super::framing;
use super::kernel::{Kernel, LANES, usually};
use super::window::{below, letters_and_digits};
use crate::buffer::Output;
use crate::error::{Error, Rule};
use crate::options::{Options, check};
use crate::walk::task::Goal;

/// Whether the `live` bytes are all `words`, but for `separators` that have one on either side. A
/// name that is longer than a block fails this too, so its length needs no branch of its own.
#[inline(always)]
fn is_well_separated(words: u32, separators: u32, live: u64) -> bool {
    u64::from(words | separators & words << 1 & words >> 1) == live
}

/// Checks a name, and copies it to `out` unless the goal is a check.
#[inline(always)]
pub(super) fn text<K: Kernel>(
    kernel: K,
    name: &[u8],
    goal: Goal,
    out: &mut Output<'_>,
    options: &Options,
) -> Answer {
    let Some(block) = kernel.load_block(name) else { return Answer::Unsure };
    let live = below(name.len());
    let alphanumeric = kernel.mask(letters_and_digits(kernel, block));
    let separators = kernel.mask(kernel.within(block, b'-', b'.'));
    if usually(is_well_separated(alphanumeric, separators, live)).is_some() {
        // Digits, dots and hyphens already have the bit that lower-cases a letter.
        let case = kernel.splat(if options.checks(check::LOWER_CASE) { 0x20 } else { 0 });
        let copy = kernel.bytes(kernel.or(block, case));
        let is_done = goal == Goal::Check || out.try_padded(&copy, name.len()).is_some();
        return if is_done { Answer::Valid } else { Answer::Unsure };
    }
    // If the name would pass with letters in place of its other ASCII, the first such byte is its
    // first fault. A conversion to Unicode must give output even then, and so goes on.
    let ascii = kernel.mask(kernel.within(block, 1, 0x7F));
    if goal == Goal::Unicode
        || !options.checks(check::STD3)
        || !is_well_separated(ascii ^ separators, separators, live)
    {
        return Answer::Unsure;
    }
    let offset = (ascii ^ separators ^ alphanumeric).trailing_zeros() as usize;
    let dots = kernel.mask(kernel.within(block, b'.', b'.')) & below(offset) as u32;
    let code_point = name.get(offset).map_or(0, |&byte| byte.into());
    Answer::Refused(Error {
        code_point,
        ..Error::new(Rule::Std3, dots.count_ones() as usize, offset)
    })
}

/// Whether a wire name is surely valid where a label that is no A-label may hold any octets.
#[inline(always)]
pub(super) fn any_octets<K: Kernel>(kernel: K, name: &[u8]) -> Option<()> {
    let Some(block) = kernel.load_block(name) else {
        return matches!(name, [0] | [1, _, 0]).then_some(());
    };
    let hyphens = kernel.mask(kernel.within(block, b'-', b'-'));
    usually(u64::from(hyphens & hyphens << 1) | (name.len() as u64 - 1) >> LANES.ilog2() == 0)?;
    framing::of_short_name(kernel, block, name).map(drop)
}

/// Whether a wire name is surely valid in every profile.
#[inline(always)]
pub(super) fn wire<K: Kernel>(kernel: K, name: &[u8]) -> Option<()> {
    let Some(block) = kernel.load_block(name) else {
        return matches!(name, [1, only, 0] if only.is_ascii_alphanumeric()).then_some(());
    };
    // No length byte of so short a name has the value of a letter, a digit or a hyphen.
    let hyphens = kernel.mask(kernel.within(block, b'-', b'-'));
    let others = below(name.len()) ^ u64::from(kernel.mask(letters_and_digits(kernel, block)));
    usually(others & others << 1 | others >> LANES == 0)?;
    usually(others as u32 ^ hyphens == framing::of_short_name(kernel, block, name)?)
}

/// Whether no two hyphens touch in a wire name, which then has no A-label. It takes eight bytes at
/// a time, in words that overlap by one byte so that no pair is split.
#[inline]
pub(crate) fn has_no_hyphen_pair(name: &[u8]) -> bool {
    const ONES: u64 = u64::MAX / 0xFF;
    let has_pair = |word: &[u8; 8]| {
        let others = u64::from_le_bytes(*word) ^ (ONES * u64::from(b'-'));
        // A byte of this is zero where a hyphen has another after it.
        let pairs = others | others >> 8 | 0xFF << 56;
        pairs.wrapping_sub(ONES) & !pairs & (ONES << 7) != 0
    };
    let Some(last) = name.last_chunk() else {
        return !name.is_empty() && !name.windows(2).any(|pair| pair == b"--");
    };
    let words = name.windows(8).step_by(7).filter_map(<[u8]>::first_chunk);
    !words.fold(has_pair(last), |found, word| found | has_pair(word))
}
