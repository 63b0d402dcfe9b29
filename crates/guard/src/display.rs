//! The order in which a valid label is shown.
//!
//! The Bidi rule (RFC 5893) leaves UAX #9 little to do. A right-to-left label is reversed, but for
//! its numbers, and each mark stays after its letter.

use idnaprops::limits::MAX_LABEL_OCTETS;
use idnaprops_layout::appearance::traits;

use crate::appearance::{HYPHEN, Summary, digest};
use crate::tables::script;

/// Calls `read` with the label's code points from left to right.
#[inline(always)]
pub fn in_display_order<T>(label: &[u32], summary: Summary, read: impl FnOnce(&[u32]) -> T) -> T {
    let mut room;
    read(if summary.has(traits::RIGHT_TO_LEFT) {
        room = [0; MAX_LABEL_OCTETS];
        reversed(label, &mut room).unwrap_or(label)
    } else {
        label
    })
}

fn reversed<'a>(label: &[u32], room: &'a mut [u32]) -> Option<&'a [u32]> {
    let shown = room.get_mut(..label.len())?;
    let mut end = label.len();
    for piece in pieces(label) {
        end -= piece.len();
        match (piece, shown.get_mut(end..)?) {
            ([only], [slot, ..]) => *slot = *only,
            (_, slots) => slots.iter_mut().zip(piece).for_each(|(slot, &it)| *slot = it),
        }
    }
    Some(shown)
}

/// Splits a right-to-left label into the pieces that keep their inner order.
#[inline(always)]
pub fn pieces(label: &[u32]) -> impl Iterator<Item = &[u32]> {
    // After Arabic letters, a hyphen does not join two numbers (UAX #9 rules W2 and W4).
    let hyphens_join = label.first().is_some_and(|&it| digest(it).script == script::HEBREW);
    let mut kinds = label.iter().map(|&it| Kind::of(it));
    let (mut rest, mut next) = (label, kinds.next());
    core::iter::from_fn(move || {
        let (is_number, mut len) = (next? == Kind::Digit, 1);
        loop {
            next = kinds.next();
            let is_before_a_digit = || matches!(rest.get(len + 1), Some(0x30..=0x39));
            match next {
                Some(Kind::Mark) => {}
                Some(Kind::Digit) if is_number => {}
                Some(Kind::Hyphen) if is_number && hyphens_join && is_before_a_digit() => {}
                _ => break,
            }
            len += 1;
        }
        let piece;
        (piece, rest) = rest.split_at_checked(len)?;
        Some(piece)
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Mark,
    /// A digit of a number that runs from left to right, as all but those of N'Ko and Adlam do.
    Digit,
    Hyphen,
    Other,
}

impl Kind {
    #[inline(always)]
    fn of(code_point: u32) -> Self {
        match code_point {
            HYPHEN => Self::Hyphen,
            0x30..=0x39 => Self::Digit,
            _ => match digest(code_point).traits
                & (traits::MARK | traits::DIGIT | traits::RIGHT_TO_LEFT)
            {
                traits::MARK => Self::Mark,
                traits::DIGIT => Self::Digit,
                _ => Self::Other,
            },
        }
    }
}
