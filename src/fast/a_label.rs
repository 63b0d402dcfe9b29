//! A label of ASCII or of octets that starts with `xn--`. It is always decided here.
//!
//! The decoder shows that a usual one is valid. Its insertions are logged, so that any other label
//! can be judged from the log, without a second decoding. A flood of random labels is refused that
//! way.

use core::hint::select_unpredictable;

use idnaprops_layout::CharFlags;

use super::answer::Refusal;
use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::decoder::{self, Start};
use super::kernel::drafts::Draft;
use super::kernel::{Kernel, usually};
use super::scan::Place;
use super::sink::Sink;
use super::window::{Padded, WIDTH, Window, below};
use crate::buffer::CodePoints;
use crate::error::{Fault, Rule};
use crate::options::{Options, check};
use crate::rules::bidi;
use crate::rules::label::{check_unicode, rule_against};
use crate::syntax::ascii::{ACE_PREFIX, lower_case};
use crate::unicode::derived;

/// Each insertion, at the length that the label had before it: its code point above its index.
struct Log([u32; WIDTH]);

/// A window that is ready for its A-labels to be decoded.
pub(super) struct ALabels {
    pub text: Padded,
    /// The value of each byte that is a digit.
    values: Padded,
    log: Log,
    hyphens: u64,
    /// The bytes that are no letter, digit or hyphen.
    others: u64,
}

impl ALabels {
    #[inline(always)]
    pub fn new<K: Kernel>(window: Window<K>) -> Self {
        let hyphens = window.equal(b'-');
        Self {
            text: window.store(),
            values: window.digit_values().store(),
            log: Log([0; WIDTH]),
            hyphens,
            others: !(hyphens | window.letters_and_digits()),
        }
    }

    /// Checks a label, and gives it to `sink` if it is valid. Returns its direction, which is
    /// doubtful only if the options ask for the Bidi rule across the name, and the label is unfit
    /// for a name with a right-to-left label.
    #[inline(always)]
    pub fn check<K: Kernel, S: Sink>(
        &mut self,
        kernel: K,
        place: Place,
        sink: &mut S,
        options: &Options,
    ) -> Result<u8, Refusal> {
        // The decoder needs every register, so this is a function of its own.
        kernel.call_apart(
            (self, options),
            (place.start, place.end),
            sink,
            #[inline(always)]
            |kernel, (labels, options), (start, end), sink| {
                let place = Place { start, end, bytes: below(end) ^ below(start) };
                labels.decode(kernel, place, sink, options)
            },
        )
    }

    #[inline(always)]
    fn decode<K: Kernel, S: Sink>(
        &mut self,
        kernel: K,
        place: Place,
        sink: &mut S,
        options: &Options,
    ) -> Result<u8, Refusal> {
        let Self { text, values, log, .. } = self;
        let start = Start::of(place, self.hyphens).ok_or(Rule::Punycode)?;
        let others = self.others & place.bytes;
        // No threshold is above 26, so only a letter can end a number (RFC 3492 section 3.3).
        if usually(others == 0 && text.at::<1>(place.end - 1)[0] > b'9').is_none() {
            check_unusual(text, place, start, others)?;
        }

        let first = place.start + ACE_PREFIX.len();
        let mut draft = S::draft(kernel, text.at(first));
        let decoded = decoder::decode(
            start,
            values,
            #[inline(always)]
            |turn, code_point, index| {
                log.0[turn % WIDTH] = code_point * WIDTH as u32 + index as u32;
                draft.insert(code_point, index);
            },
        );
        let decoded = decoded.ok_or(Rule::Punycode)?;
        let (ascii, basic, len) = (text.at::<WIDTH>(first), start.basic, decoded.len);
        if let Some(direction) = decoded.direction_if_plain()
            && others == 0
            && sink.take_draft(&draft, len).is_some()
        {
            // Of the Bidi rule's conditions, a plain left-to-right label can break only the first.
            let is_unfit = options.checks(check::BIDI_NAME)
                && (basic > 0) & ascii[0].is_ascii_digit()
                && log.insertions(basic, len).all(|(_, index)| index != 0);
            return Ok(if is_unfit { DOUBTFUL } else { direction });
        }
        if others == 0 {
            log.check_repertoire(basic, len, options)?;
        }
        let label = &mut [0; WIDTH][..len % WIDTH];
        let direction = log.judge(&ascii[..basic % WIDTH], label, options)?;
        sink.take_label(label);
        Ok(direction)
    }
}

/// Refuses a label that leaves nothing to decode. `others` are its bytes that are no letter, digit
/// or hyphen; ASCII before the delimiter is for the rules to judge.
#[inline(always)]
fn check_unusual(text: &Padded, place: Place, start: Start, others: u64) -> Result<(), Rule> {
    let label = text.label(place.start, place.end);
    match label.last() {
        _ if others & !below(start.at) != 0 || (others != 0 && !label.is_ascii()) => {
            Err(Rule::Punycode)
        }
        Some(b'-') => Err(Rule::FakeALabel),
        Some(b'0'..=b'9') => Err(Rule::Punycode),
        _ => Ok(()),
    }
}

impl Log {
    /// Each code point and its index, for a label that grew from `basic` code points to `len`.
    #[inline(always)]
    fn insertions(&self, basic: usize, len: usize) -> impl Iterator<Item = (u32, u32)> {
        let entries = self.0.get(basic..len).unwrap_or_default();
        entries.iter().map(|entry| (entry / WIDTH as u32, entry % WIDTH as u32))
    }

    /// Refuses the leftmost code point that might be refused, if the rules do refuse it. Only that
    /// one's place is followed through the insertions, so none has to be moved.
    #[inline(always)]
    fn check_repertoire(&self, basic: usize, len: usize, options: &Options) -> Result<(), Refusal> {
        let (mut leftmost, mut place) = (0, WIDTH as u32);
        for (code_point, index) in self.insertions(basic, len) {
            let flags = derived::flags(code_point);
            let is_suspect = flags.any(CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL)
                | (flags.since() > options.unicode().index());
            let is_before = index <= place;
            place += u32::from(is_before);
            let is_leftmost = is_suspect & is_before;
            (leftmost, place) =
                select_unpredictable(is_leftmost, (code_point, index), (leftmost, place));
        }
        if leftmost == 0 {
            return Ok(());
        }
        match rule_against(leftmost, derived::flags_in(leftmost, options.unicode()), options) {
            Some(rule) => Err(Fault { code_point: leftmost, ..rule.into() }.into()),
            None => Ok(()),
        }
    }

    /// Puts the label together in `slots`, and to the rules. `ascii` is its ASCII part.
    #[inline(never)]
    fn judge(&self, ascii: &[u8], slots: &mut [u32], options: &Options) -> Result<u8, Refusal> {
        let len = slots.len();
        let mut label = CodePoints::new(slots);
        // Neither can run out of room, since the label has exactly as many slots as it needs.
        ascii.iter().for_each(|&byte| _ = label.push(lower_case(byte.into())));
        for (code_point, index) in self.insertions(ascii.len(), len) {
            _ = label.insert(index as usize, code_point);
        }
        let label = label.get();
        if check_unicode(label, options).map_err(Fault::of_whole_label)? {
            return Ok(RIGHT_TO_LEFT);
        }
        let is_unfit =
            options.checks(check::BIDI_NAME) && bidi::check(label, options.unicode()).is_err();
        Ok(if is_unfit { DOUBTFUL } else { 0 })
    }
}
