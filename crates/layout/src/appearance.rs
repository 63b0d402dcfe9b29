//! The guard's tables, which say what a code point looks like. They cover only the code points that
//! a valid label can hold, with symbols admitted.

/// All that the guard asks of most code points. Most labels pass on these alone.
pub mod traits {
    /// Its Bidi class is R or AL.
    pub const RIGHT_TO_LEFT: u16 = 1;
    /// It has a second reading.
    pub const AMBIGUOUS: u16 = 1 << 1;
    /// Its fold is not ASCII.
    pub const UNLIKE_ASCII: u16 = 1 << 2;
    /// A reader would tell it from ASCII, or it is a Latin letter with an accent.
    pub const DISTINCT: u16 = 1 << 3;
    /// It is neither ASCII, nor Cyrillic, Greek or Armenian with an ASCII skeleton.
    pub const NO_ASCII_TWIN: u16 = 1 << 4;
    /// It is a nonspacing or enclosing mark.
    pub const MARK: u16 = 1 << 5;
    /// It is a decimal digit that is not ASCII.
    pub const DIGIT: u16 = 1 << 6;
    /// A Latin, Greek or Cyrillic letter that no living language needs.
    pub const RARE_LETTER: u16 = 1 << 7;
    /// A symbol that looks like the punctuation of a URL.
    pub const PUNCTUATION: u16 = 1 << 8;
    /// It is outside UTS #39's profile, or browsers refuse it all the same.
    pub const RESTRICTED: u16 = 1 << 9;
    /// Chinese, Japanese or Korean.
    pub const CJK: u16 = 1 << 10;
    /// One of those that is so simple as to pass for a letter, a digit or punctuation.
    pub const STROKE: u16 = 1 << 11;
    /// A Latin letter that is not ASCII.
    pub const ACCENTED: u16 = 1 << 12;
    /// It looks like `i`, `j` or `l`, on which a dot above cannot be seen.
    pub const HIDES_A_DOT: u16 = 1 << 13;
    /// It looks like `/`, or like another character that ends the host of a URL.
    pub const SLASH: u16 = 1 << 14;
    /// Beside the wrong neighbours it passes for another character.
    pub const NEEDS_CONTEXT: u16 = 1 << 15;
}

/// What the guard knows of a code point, but for its usual fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest {
    /// Its [`traits`].
    pub traits: u16,
    /// The value of its second reading, if it has one.
    pub second_reading: u16,
    /// The first word of its [`ScriptSet`].
    pub usual_scripts: u32,
    /// The place of that set in the list of sets.
    pub script_set: u16,
    /// The number of its Script.
    pub script: u8,
}

impl Digest {
    /// The fields in their order, which keeps the generated table short.
    pub const fn new(traits: u16, second: u16, usual: u32, script_set: u16, script: u8) -> Self {
        Self { traits, second_reading: second, usual_scripts: usual, script_set, script }
    }
}

/// A bit for each script that a code point fits, by the script's number. The first word has the
/// Recommended scripts, and the writing systems of Japan, Korea and China. Latin fits those three,
/// so a label is Highly Restrictive but for the profile if its code points share a bit.
pub type ScriptSet = [u32; 8];

/// A fold's value is 0 if the code point stands for itself. Otherwise it is one code point, or a
/// number in this range, whose distance from the start is a place in the list of sequences. These
/// are surrogates, which no label holds.
pub const SEQUENCE_NUMBERS: core::ops::Range<u16> = 0xD800..0xE000;

/// A sequence has up to this many units, and is filled up with 0. It may be empty.
pub const SEQUENCE_LEN: usize = 4;
