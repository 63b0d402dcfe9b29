//! Marks that a reader cannot see (UTS #39 section 5.4).

use super::nfd::decomposed;
use super::skeleton::prototype;
use crate::unicode::normalize::class_of;
use crate::unicode::property::UnicodeProperty;
use crate::unicode::tables::properties::general_category::{ENCLOSING_MARK, NONSPACING_MARK};
use crate::unicode::version::UnicodeVersion;

const MAX_MARKS: usize = 4;
const DOT_ABOVE: u32 = 0x307;

/// The position of the first nonspacing mark that its base already has, that is the fifth on its
/// base, or that is a dot where an `i`, `j` or `l` hides it.
///
/// ```
/// use idnaprops::security::hidden_mark;
/// assert_eq!(hidden_mark(&['á', '\u{301}'].map(u32::from)), Some(1));
/// assert_eq!(hidden_mark(&['p', 'i', '\u{307}'].map(u32::from)), Some(2));
/// assert_eq!(hidden_mark(&['í', '\u{307}'].map(u32::from)), None);
/// ```
pub fn hidden_mark(label: &[u32]) -> Option<usize> {
    hidden_mark_by(label, is_nonspacing, hides_a_dot)
}

/// [`hidden_mark`] for the guard, which has quicker tables of the two properties. It is no part of
/// the stable interface.
#[doc(hidden)]
#[inline]
pub fn hidden_mark_by(
    label: &[u32],
    is_nonspacing: impl Fn(u32) -> bool,
    hides_a_dot: impl Fn(u32) -> bool,
) -> Option<usize> {
    let (mut base, mut marks, mut count) = (0, [0; MAX_MARKS], 0);
    label.iter().position(|&code_point| {
        if code_point < 0x80 {
            (base, marks, count) = (code_point, [0; MAX_MARKS], 0);
            return false;
        }
        decomposed(code_point).any(|part| {
            if !is_nonspacing(part) {
                (base, marks, count) = (part, [0; MAX_MARKS], 0);
                return false;
            }
            // An earlier mark above the letter lifts the dot into view.
            let is_lifted = || marks.iter().any(|&mark| class_of(mark) == class_of(DOT_ABOVE));
            if marks.contains(&part) || (part == DOT_ABOVE && hides_a_dot(base) && !is_lifted()) {
                return true;
            }
            count += 1;
            marks.get_mut(count - 1).map(|slot| *slot = part).is_none()
        })
    })
}

fn is_nonspacing(code_point: u32) -> bool {
    let category = UnicodeProperty::GeneralCategory.value(code_point, UnicodeVersion::NEWEST);
    matches!(category, NONSPACING_MARK | ENCLOSING_MARK)
}

fn hides_a_dot(base: u32) -> bool {
    let letter = prototype(base).filter(|&part| class_of(part) == 0).last();
    matches!(letter.and_then(char::from_u32), Some('i' | 'j' | 'l'))
}
