//! A label of ASCII or of octets that starts with `xn--`. It is always decided here.
//!
//! The decoder shows that a usual one is valid. Its insertions are logged, so that any other label
//! can be put together from the log and given to the rules, without a second decoding.

use super::answer::Refusal;
use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::decoder::{self, Start};
use super::kernel::drafts::{Draft, Insertion};
use super::kernel::{Kernel, usually};
use super::scan::Place;
use super::sink::Sink;
use super::window::{Padded, WIDTH, Window, below};
use crate::error::{Fault, Rule};
use crate::options::{Options, check};
use crate::rules::bidi;
use crate::rules::label::check_under_rules;
use crate::syntax::ascii::ACE_PREFIX;

/// A window that is ready for its A-labels to be decoded.
pub(super) struct ALabels {
    pub text: Padded,
    /// The value of each byte that is a digit.
    values: Padded,
    /// Each insertion, at the length that the label had before it.
    log: [Insertion; WIDTH],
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
            log: [Insertion::default(); WIDTH],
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
                log[turn % WIDTH] = Insertion::new(code_point, index);
                draft.insert(code_point, index);
            },
        );
        let decoded = decoded.ok_or(Rule::Punycode)?;
        let (ascii, basic, len) = (text.at::<WIDTH>(first), start.basic, decoded.len);
        let insertions = || log.get(basic..len).unwrap_or_default();
        if let Some(direction) = decoded.direction_if_plain()
            && others == 0
            && sink.take_draft(&draft, len).is_some()
        {
            // Of the Bidi rule's conditions, a plain left-to-right label can break only the first.
            let is_unfit = options.checks(check::BIDI_NAME)
                && (basic > 0) & ascii[0].is_ascii_digit()
                && insertions().iter().all(|insertion| insertion.index() != 0);
            return Ok(if is_unfit { DOUBTFUL } else { direction });
        }
        let label = &mut [0; WIDTH];
        kernel.replay(&ascii[..basic % WIDTH], insertions(), label);
        let label = &label[..len % WIDTH];
        let direction = judge(label, options)?;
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

/// Puts a label that is not plain to the rules. Returns what [`ALabels::check`] does.
#[inline(always)]
fn judge(label: &[u32], options: &Options) -> Result<u8, Refusal> {
    if check_under_rules(label, options).map_err(Fault::of_whole_label)? {
        return Ok(RIGHT_TO_LEFT);
    }
    let is_unfit =
        options.checks(check::BIDI_NAME) && bidi::check(label, options.unicode()).is_err();
    Ok(if is_unfit { DOUBTFUL } else { 0 })
}
