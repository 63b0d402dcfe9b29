//! A U-label of at most 32 code points, all in the Basic Multilingual Plane.

use super::label::{self, Gathered};
use super::radix::{FOUR_DIGITS, Radix};
use super::window::{Padded, WIDTH, Window, below};
use super::{Miss, Passed, utf8};
use crate::error::Fault;
use crate::kernel::{Kernel, LANES};
use crate::label::{ACE_PREFIX, strip_ace_prefix};
use crate::limits::MAX_LABEL_OCTETS;
use crate::options::check;
use crate::punycode::INITIAL_N;
use crate::{Options, UnicodeVersion, normalize, properties, uts46};

/// Room to write an A-label without checking each store.
type Room = [u8; WIDTH + 8];

struct Decoded {
    /// The code points, then zeros.
    slots: [u32; LANES],
    len: usize,
    /// How many of them are ASCII.
    basic: usize,
}

/// The first stage for a lone label: whether it is a usual U-label of one block. Such a label is
/// valid in every profile.
#[inline(always)]
pub(crate) fn is_usual<K: Kernel>(kernel: K, label: &[u8], unicode: UnicodeVersion) -> Option<()> {
    (label.len() <= LANES).then_some(())?;
    let window = Window::load(kernel, label).first_block();
    (window.mask() != 0).then_some(())?;
    let starts = utf8::starts(window, below(label.len()))?;
    let mut decoded = Decoded { slots: [0; LANES], len: 0, basic: 0 };
    let gathered = decoded.decode(&window.store(), starts, !window.mask(), None)?;
    label::usual(&decoded.slots, decoded.len, gathered, unicode)?;
    decoded.encoded_len_bound().map(drop)
}

/// Checks the label at these `bytes` of a window. The length is at least that of its A-label.
#[inline(always)]
pub(super) fn check<K: Kernel>(
    kernel: K,
    text: &Padded,
    bytes: u64,
    options: &Options,
) -> Result<Passed, Miss> {
    // Apart, or its masks would be hoisted out of the loop over labels, and every name would pay.
    kernel.run(
        #[inline(always)]
        move || {
            let mut decoded = Decoded { slots: [0; LANES], len: 0, basic: 0 };
            let direction = decoded.read(kernel, text, bytes, None, options)?;
            let len = match decoded.encoded_len_bound() {
                Some(bound) => bound,
                None => decoded.encode(kernel, &mut [0; size_of::<Room>()]).ok_or(Miss::Unsure)?,
            };
            Ok(Passed { len: len as u16, direction })
        },
    )
}

/// The same, and writes its A-label.
#[inline(always)]
pub(super) fn to_ascii<K: Kernel>(
    kernel: K,
    text: &Padded,
    bytes: u64,
    out: &mut [u8],
    options: &Options,
) -> Result<Passed, Miss> {
    let out = out.first_chunk_mut().ok_or(Miss::Unsure)?;
    kernel.run(
        #[inline(always)]
        move || {
            let mut decoded = Decoded { slots: [0; LANES], len: 0, basic: 0 };
            let direction = decoded.read(kernel, text, bytes, Some(out), options)?;
            Ok(Passed { len: decoded.encode(kernel, out).ok_or(Miss::Unsure)? as u16, direction })
        },
    )
}

impl Decoded {
    /// Decodes and checks the label, and copies its ASCII to where the A-label has it.
    #[inline(always)]
    fn read<K: Kernel>(
        &mut self,
        kernel: K,
        text: &Padded,
        bytes: u64,
        encoded: Option<&mut Room>,
        options: &Options,
    ) -> Result<u8, Miss> {
        let window = text.window(kernel);
        let starts = utf8::starts(window, bytes).ok_or(Miss::Unsure)?;
        let gathered = self.decode(text, starts, !window.mask(), encoded).ok_or(Miss::Unsure)?;
        if let Some(direction) = label::usual(&self.slots, self.len, gathered, options.unicode()) {
            return Ok(direction);
        }
        let label = self.slots.get(..self.len).unwrap_or_default();
        unusual(label, starts >> (starts.trailing_zeros() % 64), gathered, options)
    }

    /// Fills the slots with the characters that start at the bits of `starts`.
    #[inline(always)]
    fn decode(
        &mut self,
        text: &Padded,
        starts: u64,
        ascii: u64,
        mut encoded: Option<&mut Room>,
    ) -> Option<Gathered> {
        self.len = starts.count_ones() as usize;
        self.basic = (starts & ascii).count_ones() as usize;
        let (mut left, mut copied) = (starts, 0);
        let (mut seen, mut paired, mut last) = (0, 0, 0);
        let mut slots = self.slots.iter_mut();
        while left != 0 {
            let code_point = u32::from(utf8::decode(text.at(left.trailing_zeros() as usize)));
            left &= left - 1;
            let flags = properties::lookup(code_point)?.0;
            (seen, paired, last) = (seen | flags, paired | flags & last, flags);
            *slots.next()? = code_point;
            if let Some(encoded) = &mut encoded {
                encoded[ACE_PREFIX.len() + copied % WIDTH] = code_point as u8;
                copied += usize::from(code_point < INITIAL_N);
            }
        }
        let first = properties::lookup(u32::from(self.slots[0] as u16))?.0;
        Some(Gathered { seen, paired, ends: [first, last] })
    }

    /// A bound on the A-label's length, if a cheap one shows that it fits.
    ///
    /// Under any bias, a number has at most 3 digits and one more for each [`FOUR_DIGITS`] in it,
    /// and here at most 6. A delta is less than the label's length times one more than the step
    /// from one code point to the next higher.
    #[inline(always)]
    fn encoded_len_bound(&self) -> Option<usize> {
        let (fixed, count) = (ACE_PREFIX.len() + self.basic + 1, self.len - self.basic);
        let mut bound = fixed + 6 * count;
        if bound > MAX_LABEL_OCTETS {
            let (mut least, mut most) = (u32::MAX, 0);
            for code_point in self.slots {
                least = least.min(code_point.wrapping_sub(INITIAL_N));
                most = most.max(code_point);
            }
            let steps = (most - INITIAL_N - least) as usize + count;
            bound = fixed + 3 + 3 * count + steps * self.len / FOUR_DIGITS;
        }
        (bound <= MAX_LABEL_OCTETS).then_some(bound)
    }

    /// RFC 3492 section 6.3: completes the A-label that [`Self::read`] began. Comparing each code
    /// point with all the others at once gives its turn and its index, so nothing is sorted.
    #[inline(always)]
    fn encode<K: Kernel>(&self, kernel: K, out: &mut Room) -> Option<usize> {
        kernel.run(
            #[inline(always)]
            || {
                let Self { ref slots, len, basic } = *self;
                let mut keys = [0; LANES];
                for (lane, (key, &code_point)) in (0..).zip(keys.iter_mut().zip(slots)) {
                    *key = (code_point * LANES as u32 + lane) as i32;
                }
                let live = below(len) as u32;
                let mut left = !kernel.keys_below(&keys, INITIAL_N as i32 * LANES as i32);
                let mut turns = [[0u16; 2]; LANES];
                while left != 0 {
                    let lane = left.trailing_zeros() as usize;
                    let earlier = live & kernel.keys_below(&keys, keys[lane]);
                    let index = (earlier & ((1 << lane) - 1)).count_ones() as u16;
                    turns[earlier.count_ones() as usize % LANES] = [slots[lane] as u16, index];
                    left &= left - 1;
                }

                out[..ACE_PREFIX.len()].copy_from_slice(ACE_PREFIX);
                out[ACE_PREFIX.len() + basic % WIDTH] = b'-';
                let mut at = ACE_PREFIX.len() + basic + usize::from(basic > 0);
                let (mut n, mut i, mut radix) = (INITIAL_N, 0, Radix::INITIAL);
                for (turn, next) in (basic..).zip(turns.get(basic..len)?) {
                    let [code_point, index] = next.map(u32::from);
                    let delta = (code_point - n) * (turn as u32 + 1) + index - i;
                    let (digits, count) = radix.write(delta)?;
                    *out.get_mut(at..)?.first_chunk_mut()? = digits;
                    at += count;
                    radix = Radix::after(delta, turn + 1, turn == basic)?;
                    (n, i) = (code_point, index + 1);
                }
                (at <= MAX_LABEL_OCTETS).then_some(at)
            },
        )
    }
}

/// Asks the plain rules, if they would have read the same code points. A fault's position comes
/// back in bytes, by the bits of `starts`.
#[inline(never)]
fn unusual(label: &[u32], starts: u64, gathered: Gathered, options: &Options) -> Result<u8, Miss> {
    let misread = |&code_point: &u32| matches!(code_point, 0 | 0x2E | 0xD800..=0xDFFF);
    if label.iter().fold(false, |any, code_point| any | misread(code_point))
        || strip_ace_prefix(label).is_some()
    {
        return Err(Miss::Unsure);
    }
    let maps = options.checks(check::MAP);
    if maps && label.iter().any(|&code_point| uts46::is_mapped(code_point)) {
        return Err(Miss::Unmapped);
    }
    label::unusual(label, options).map_err(|fault| {
        let is_older = options.unicode() != UnicodeVersion::NEWEST;
        if maps && (is_older || gathered.seen & normalize::MAY_CHANGE != 0) {
            return Miss::Unsure;
        }
        let later = (0..fault.position.unwrap_or(0)).fold(starts, |left, _| left & (left - 1));
        Miss::Refused(Fault { position: Some(later.trailing_zeros() as u16), ..fault })
    })
}
