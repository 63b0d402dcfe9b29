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
    let dots = kernel.mask(kernel.within(block, b'.', b'.'));
    no_host_name(name, ascii ^ separators ^ alphanumeric, dots)
}

/// Refuses the first of the `odd` bytes. Each of `dots` stands between two labels.
#[inline(always)]
fn no_host_name(name: &[u8], odd: u32, dots: u32) -> Answer {
    let offset = odd.trailing_zeros() as usize;
    let label_index = (dots & below(offset) as u32).count_ones() as usize;
    let code_point = name.get(offset).map_or(0, |&byte| byte.into());
    Answer::Refused(Error { code_point, ..Error::new(Rule::Std3, label_index, offset) })
}

/// Whether a wire name is surely valid where a label that is no A-label may hold any octets.
#[inline(always)]
pub(super) fn any_octets<K: Kernel>(kernel: K, name: &[u8]) -> Option<()> {
    let Some(block) = kernel.load_block(name) else {
        return matches!(name, [0] | [1, _, 0]).then_some(());
    };
    hyphens_and_lengths(kernel, block, name).map(drop)
}

/// Checks a wire name in any profile.
#[inline(always)]
pub(super) fn wire<K: Kernel>(kernel: K, name: &[u8], options: &Options) -> Answer {
    let Some(block) = kernel.load_block(name) else {
        let is_valid = matches!(name, [1, only, 0] if only.is_ascii_alphanumeric());
        return if is_valid { Answer::Valid } else { Answer::Unsure };
    };
    let Some((hyphens, lengths)) = hyphens_and_lengths(kernel, block, name) else {
        return Answer::Unsure;
    };
    // No length byte of so short a name has the value of a letter, a digit or a hyphen.
    let separators = hyphens | lengths;
    let alphanumeric = kernel.mask(letters_and_digits(kernel, block));
    let odd = below(name.len()) as u32 ^ separators ^ alphanumeric;
    let misplaced = separators & separators << 1;
    if usually(odd | misplaced == 0).is_some() {
        return Answer::Valid;
    }
    match misplaced == 0 && options.checks(check::STD3) {
        true => no_host_name(name, odd, lengths & !1),
        false => Answer::Unsure,
    }
}

/// The masks of a wire name that fits in `block`, is well framed and has no `--`.
#[inline(always)]
fn hyphens_and_lengths<K: Kernel>(kernel: K, block: K::Block, name: &[u8]) -> Option<(u32, u32)> {
    let hyphens = kernel.mask(kernel.within(block, b'-', b'-'));
    usually(u64::from(hyphens & hyphens << 1) | (name.len() as u64 - 1) >> LANES.ilog2() == 0)?;
    Some((hyphens, framing::of_short_name(kernel, block, name)?))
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
