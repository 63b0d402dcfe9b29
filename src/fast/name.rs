//! The second stage: a name, a window at a time. Masks settle its ASCII labels together, and a
//! loop visits only its IDN labels.

use core::ops::Range;

use super::Goal;
use super::label::{AsciiRoom, Label, Slots};
use super::window::{Padded, WIDTH, Window, below};
use crate::Options;
use crate::kernel::Kernel;
use crate::label::ACE_PREFIX;
use crate::limits::{MAX_NAME_OCTETS, UNICODE_CAPACITY};
use crate::name::Input;
use crate::options::check;

/// The length of the result, if the input is surely valid and `out` has room to spare. A wire name
/// can only be checked.
#[inline(always)]
pub(super) fn process<K: Kernel>(
    kernel: K,
    name: &[u8],
    input: Input,
    goal: Goal,
    out: &mut [u8],
    options: &Options,
) -> Option<usize> {
    let admits_final_dot = !options.checks(check::UTS46)
        || !options.checks(check::DNS_LENGTH)
        || goal == Goal::Unicode;
    // Without its first length byte and its root, a wire name is text whose dots are lengths.
    let (mut first_len, mut rest, final_dot) = match (input, name) {
        (Input::Wire, [len, labels @ .., 0]) => (*len, labels, false),
        (Input::Name, [labels @ .., b'.']) if admits_final_dot => (0, labels, true),
        (Input::Name | Input::Label, _) if name.len() < UNICODE_CAPACITY => (0, name, false),
        _ => return None,
    };
    let mut walk = Walk { options, goal, out, written: 0, octets: rest.len(), met: 0 };
    loop {
        let window = Window::load(kernel, rest);
        let dots = match input {
            Input::Wire => length_bytes(first_len, rest)?,
            Input::Name => window.equal(b'.'),
            // A dot is then no separator, and is refused as an odd byte.
            Input::Label => 0,
        };
        // Stop at the last dot, unless the name ends here with a label that is not too long.
        let len = if rest.len() < WIDTH { rest.len() } else { dots.checked_ilog2()? as usize };
        walk.labels(&window, dots, len, input)?;
        let Some([dot, after @ ..]) = rest.get(len..) else { break };
        (first_len, rest) = (*dot, after);
        walk.dot()?;
    }
    if final_dot {
        walk.dot()?;
    }
    let bidi_name = walk.met & RIGHT_TO_LEFT != 0 && options.checks(check::BIDI_NAME);
    (walk.octets <= MAX_NAME_OCTETS && !(bidi_name && walk.met & BIDI_DOUBT != 0))
        .then_some(walk.written)
}

/// A bit for each length byte in the first window of `labels`, which start `first_len` bytes in.
#[inline(always)]
fn length_bytes(first_len: u8, labels: &[u8]) -> Option<u64> {
    let (mut at, mut bits) = (usize::from(first_len), 0);
    while let Some(&len) = labels.get(at).filter(|_| at < WIDTH) {
        bits |= 1 << at;
        at += usize::from(len) + 1;
    }
    (at == labels.len() || labels.len() >= WIDTH).then_some(bits)
}

/// The name has a right-to-left label.
const RIGHT_TO_LEFT: u8 = 1;
/// It has a label that might break the Bidi rule if so.
const BIDI_DOUBT: u8 = 2;

struct Walk<'a> {
    options: &'a Options,
    goal: Goal,
    out: &'a mut [u8],
    written: usize,
    /// At least the encoded length of the name, given the labels so far.
    octets: usize,
    met: u8,
}

impl Walk<'_> {
    /// Handles the whole labels in the first `len` bytes of a window, which are fewer than all.
    #[inline(always)]
    fn labels<K: Kernel>(
        &mut self,
        window: &Window<K>,
        dots: u64,
        len: usize,
        input: Input,
    ) -> Option<()> {
        let options = self.options;
        let live = below(len % WIDTH);
        // The byte after each label, and the first and last of each.
        let stops = dots & live | (live + 1);
        let (inside, firsts, lasts) = (live & !stops, stops << 1 & live | 1, stops >> 1);
        let (hyphens, non_ascii) = (window.equal(b'-') & inside, window.non_ascii() & inside);
        let odd = inside & !(window.letters_and_digits() | hyphens | non_ascii);
        if stops & (stops << 1 | 1) | hyphens & (firsts | lasts) != 0 {
            return None;
        }
        if odd != 0 {
            let strict = options.checks(check::STD3 | check::UTS46) || input == Input::Label;
            (!strict && window.equal(0) & odd == 0).then_some(())?;
            self.met |= BIDI_DOUBT;
        }
        let reserved = firsts & hyphens >> 2 & hyphens >> 3;
        let text = window.text(options.checks(check::LOWER_CASE));
        let mut slots: Slots = [0; WIDTH];
        let (mut left, mut copied) = (reserved | non_ascii, 0);
        while left != 0 {
            let found = left & left.wrapping_neg();
            let start = (firsts & (found | (found - 1)) | 1).ilog2() as usize;
            let end = (stops & !(found - 1)).trailing_zeros() as usize % WIDTH;
            let bytes = below(end) & !below(start);
            left &= !bytes;
            let right_to_left = if non_ascii & bytes != 0 {
                let capitals =
                    if options.checks(check::MAP) { 0 } else { window.within(b'A', b'Z') };
                if input == Input::Wire || (odd | capitals) & bytes != 0 {
                    return None;
                }
                let characters = window.utf8_starts(live)? & bytes;
                self.u_label(window.kernel, &text, characters, start..end, &mut copied, &mut slots)?
            } else if u32::from_le_bytes(*text.at(start)) | 0x2020
                == u32::from_le_bytes(*ACE_PREFIX)
            {
                let last_hyphen = (hyphens & bytes | 1).ilog2() as usize;
                let ascii = start + ACE_PREFIX.len()..last_hyphen;
                // A delimiter with nothing before it is no Punycode.
                if odd & bytes != 0 || ascii.start == ascii.end {
                    return None;
                }
                let (values, digits) = (window.digit_values(), last_hyphen + 1..end);
                let label = Label::from_punycode(&text, &values, ascii, digits, &mut slots)?;
                let right_to_left = label.check(options)?;
                if self.goal == Goal::Unicode {
                    self.copy(&text, copied..start)?;
                    self.written += label.write_utf8(self.room()?)?;
                    copied = end;
                }
                right_to_left
            } else {
                (!options.checks(check::ASCII_HYPHENS)).then_some(false)?
            };
            self.met |= if right_to_left { RIGHT_TO_LEFT } else { BIDI_DOUBT };
        }
        // An earlier window cannot know whether a later one is right-to-left.
        if window.within(b'0', b'9') & firsts != 0 {
            self.met |= BIDI_DOUBT;
        }
        self.copy(&text, copied..len)
    }

    /// Checks a U-label and, for ToASCII, writes it and the text before it.
    #[inline(always)]
    fn u_label<K: Kernel>(
        &mut self,
        kernel: K,
        text: &Padded,
        characters: u64,
        bytes: Range<usize>,
        copied: &mut usize,
        slots: &mut Slots,
    ) -> Option<bool> {
        let (options, goal) = (self.options, self.goal);
        let mut unwanted: AsciiRoom = [0; size_of::<AsciiRoom>()];
        let room = if goal == Goal::Ascii {
            self.copy(text, *copied..bytes.start)?;
            *copied = bytes.end;
            self.room()?
        } else {
            &mut unwanted
        };
        let label = Label::from_utf8(text, characters, slots, room)?;
        let right_to_left = label.check(options)?;
        let bound = if goal == Goal::Ascii { None } else { label.encoded_len_bound() };
        let octets = match bound {
            Some(bound) => bound,
            None => label.encode(kernel, room)?,
        };
        self.written += if goal == Goal::Ascii { octets } else { 0 };
        self.octets = self.octets + octets - bytes.len();
        Some(right_to_left)
    }

    #[inline(always)]
    fn room<const LEN: usize>(&mut self) -> Option<&mut [u8; LEN]> {
        self.out.get_mut(self.written..)?.first_chunk_mut()
    }

    /// A copy of fixed size costs less than one that branches on its length.
    #[inline(always)]
    fn copy(&mut self, text: &Padded, bytes: Range<usize>) -> Option<()> {
        if self.goal != Goal::Check {
            *self.room::<WIDTH>()? = *text.at(bytes.start);
            self.written += bytes.end - bytes.start;
        }
        Some(())
    }

    #[inline(always)]
    fn dot(&mut self) -> Option<()> {
        if self.goal != Goal::Check {
            *self.room()? = [b'.'];
            self.written += 1;
        }
        Some(())
    }
}
