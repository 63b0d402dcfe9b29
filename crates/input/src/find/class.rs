//! What the search needs to know about a character.
//!
//! Each of Unicode's properties costs a binary search, and a text has few distinct characters, so
//! each answer is kept.

use std::sync::atomic::{AtomicU8, Ordering};

use crate::characters::{general_category, script};

/// These put no space between a name and the next word. Korean is one, since it joins particles to
/// the word before them.
const UNSPACED_SCRIPTS: [&str; 8] =
    ["Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar"];

const KNOWN: u8 = 1;
const UNSPACED: u8 = 1 << 1;
const SYMBOL: u8 = 1 << 2;
const DIVIDER: u8 = 1 << 3;
const QUOTE: u8 = 1 << 4;
const UNPAIRED: u8 = 1 << 5;

/// The bits of each character that has been met. Only the pages that are used take memory.
static CLASSES: [AtomicU8; 0x11_0000] = [const { AtomicU8::new(0) }; 0x11_0000];

#[inline]
fn has(character: char, bit: u8) -> bool {
    let kept = &CLASSES[character as usize];
    let mut bits = kept.load(Ordering::Relaxed);
    if bits == 0 {
        bits = look_up(character);
        kept.store(bits, Ordering::Relaxed);
    }
    bits & bit != 0
}

#[cold]
fn look_up(character: char) -> u8 {
    let by_category = match general_category(character.into()) {
        "Ps" | "Pe" | "Pi" | "Pf" => DIVIDER | QUOTE,
        "Po" | "Pd" => DIVIDER | UNPAIRED,
        "Pc" | "Zs" | "Zl" | "Zp" | "Cc" => DIVIDER,
        "Sc" | "Sk" | "Sm" | "So" => SYMBOL,
        _ => 0,
    };
    let is_unspaced =
        matches!(character, 'ー' | '・') || UNSPACED_SCRIPTS.contains(&script(character.into()));
    KNOWN | by_category | if is_unspaced { UNSPACED } else { 0 }
}

/// Whether it is of a script that is written without spaces.
pub(super) fn is_unspaced(character: char) -> bool {
    has(character, UNSPACED)
}

/// Whether it is a symbol outside ASCII. U+FFFD is none, since it stands for a letter.
pub(super) fn is_symbol(character: char) -> bool {
    !character.is_ascii() && character != char::REPLACEMENT_CHARACTER && has(character, SYMBOL)
}

/// Whether it is punctuation, a space or a control character.
pub(super) fn is_divider(character: char) -> bool {
    has(character, DIVIDER)
}

/// Whether it is a quote or a bracket outside ASCII.
pub(super) fn is_quote(character: char) -> bool {
    !character.is_ascii() && has(character, QUOTE)
}

/// Whether it is punctuation that does not come in pairs, such as a dot, a slash or a dash.
pub(super) fn is_unpaired_mark(character: char) -> bool {
    has(character, UNPAIRED)
}
