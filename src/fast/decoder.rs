//! Punycode's decoder (RFC 3492 section 6.2). It leaves the placing of code points to its caller.
//!
//! Most labels are made of plain letters, and then only the hyphens' places matter. So the decoder
//! keeps a bit mask of the hyphens, and inserts a zero bit where it would insert a code point.

use core::ops::Range;

use super::answer::direction;
use super::kernel::usually;
use super::letters;
use super::numbers::{self, INITIAL_STATE, READ_DIGITS};
use super::scan::Place;
use super::window::{Padded, WIDTH, below};
use crate::syntax::ascii::ACE_PREFIX;
use crate::syntax::punycode::{self, DAMP, INITIAL_N};

/// Every number below this is a character of the Basic Multilingual Plane.
const FIRST_SURROGATE: u32 = 0xD800;

/// An A-label before its first number.
#[derive(Clone, Copy)]
pub(super) struct Start {
    /// Where the numbers start and end in the window.
    pub at: usize,
    pub end: usize,
    /// The length of the ASCII part, and a bit for each hyphen in that.
    pub basic: usize,
    pub hyphens: u64,
}

impl Start {
    /// `hyphens` are those of the whole window. `None` means a delimiter with nothing before it,
    /// which is no Punycode.
    #[inline(always)]
    pub fn of(Place { start, end, bytes }: Place, hyphens: u64) -> Option<Self> {
        let first = start + ACE_PREFIX.len();
        // Without an ASCII part, the last hyphen is that of the prefix.
        let delimiter = (hyphens & bytes | 1).ilog2() as usize;
        let basic = delimiter.saturating_sub(first);
        let hyphens = hyphens >> (first % WIDTH) & below(basic);
        (delimiter != first).then_some(Self { at: delimiter + 1, end, basic, hyphens })
    }

    /// The bits of [`letters::kind`] that the ASCII part allows. A right-to-left label is plain
    /// only if that part is all hyphens.
    #[inline(always)]
    pub fn kinds(&self) -> u8 {
        let is_all_hyphens = self.hyphens == below(self.basic);
        letters::LEFT_TO_RIGHT | if is_all_hyphens { letters::RIGHT_TO_LEFT } else { 0 }
    }
}

/// What is known of a label from the numbers that have been decoded.
#[derive(Clone, Copy)]
pub(super) struct Decoded {
    /// How many code points it has.
    pub len: usize,
    /// The RFC's `n` and `i`: the last code point that went in, and the index after it.
    pub n: u32,
    pub i: u32,
    /// A bit for each code point that is a hyphen.
    pub hyphens: u64,
    /// The bits of [`letters::kind`] that all its code points share.
    pub kinds: u8,
}

/// Decodes the numbers, of which there must be one at least, and whose digits have their values in
/// `values`. For each, `insert` gets the label's length so far, the code point and its index. `None`
/// means that they are no Punycode.
#[inline(always)]
pub(super) fn decode(
    start: Start,
    values: &Padded,
    insert: impl FnMut(usize, u32, usize),
) -> Option<Decoded> {
    let (len, hyphens, kinds) = (start.basic, start.hyphens, start.kinds());
    let label = Decoded { len, n: INITIAL_N, i: 0, hyphens, kinds };
    label.finish::<DAMP>(INITIAL_STATE, start.at..start.end, |at| values.at(at), insert)
}

impl Decoded {
    /// [`decode`] for the numbers that are left, which are at `digits`. The first is written in
    /// `state`, and is damped by `DAMPING`.
    #[inline(always)]
    pub fn finish<'a, const DAMPING: u32>(
        mut self,
        state: usize,
        digits: Range<usize>,
        values: impl Fn(usize) -> &'a [u8; READ_DIGITS],
        mut insert: impl FnMut(usize, u32, usize),
    ) -> Option<Self> {
        let (mut delta, count) = numbers::read(state, values(digits.start))?;
        let (mut at, mut damped) = (digits.start + count, delta / DAMPING);
        while at < digits.end {
            // The next number is read first, since everything after it waits for it.
            let state = numbers::state_after(damped, self.len + 1);
            let (next, count) = numbers::read(state, values(at))?;
            self.grow(delta, &mut insert)?;
            (delta, damped, at) = (next, next / 2, at + count);
        }
        self.grow(delta, &mut insert)?;
        (at == digits.end).then_some(self)
    }

    /// Adds the code point that `delta` stands for, unless that is no character.
    #[inline(always)]
    fn grow(&mut self, delta: u32, insert: &mut impl FnMut(usize, u32, usize)) -> Option<()> {
        let (i, longer) = (self.i + delta, self.len + 1);
        let rounds = numbers::divide(i, longer);
        let index = i.wrapping_sub(rounds.wrapping_mul(longer as u32)) as usize % WIDTH;
        self.n += rounds;
        match usually(self.n < FIRST_SURROGATE) {
            Some(()) => self.kinds &= letters::kind(self.n as u16),
            None => self.kinds = punycode::character(self.n).ok().map(|_| 0)?,
        }
        insert(self.len, self.n, index);
        // Adding the bits from `index` on to themselves moves them up by one.
        self.hyphens = self.hyphens.wrapping_add(self.hyphens >> index << index);
        (self.i, self.len) = (index as u32 + 1, longer);
        Some(())
    }

    /// The label's [`direction`], if its ASCII part is letters, digits and hyphens and this shows it
    /// to be valid. It does not tell whether a digit comes first.
    #[inline(always)]
    pub fn direction_if_plain(&self) -> Option<u8> {
        let Self { hyphens, len, kinds, .. } = *self;
        // No hyphen may be first or last, and no two may be third and fourth.
        let misplaced =
            (hyphens | hyphens >> 2 & hyphens >> 3) & 1 | hyphens >> ((len - 1) % WIDTH);
        let is_right_to_left = kinds >= letters::RIGHT_TO_LEFT;
        let direction = u8::from(is_right_to_left) * direction::RIGHT_TO_LEFT;
        (misplaced == 0 && kinds != 0).then_some(direction)
    }
}
