//! Where a character is at home: under which top-level domains, and beside which neighbours.

use core::ops::RangeInclusive;

use idnaprops_layout::appearance::{ScriptSet, traits};

use crate::appearance::{Summary, digest, has};
use crate::name::Name;
use crate::tables::script::*;

/// The scripts of the country with this top-level domain, of those that can pass for ASCII.
fn scripts_of_country(code: &[u8]) -> &'static [u8] {
    match code {
        b"ba" | b"bg" | b"by" | b"kg" | b"kz" | b"mk" | b"mn" => &[CYRILLIC],
        b"rs" | b"ru" | b"su" | b"tj" | b"ua" | b"uz" => &[CYRILLIC],
        b"cy" | b"gr" => &[GREEK],
        b"am" => &[ARMENIAN],
        b"ge" => &[GEORGIAN],
        b"il" => &[HEBREW],
        b"ae" | b"af" | b"bh" | b"dz" | b"eg" | b"iq" | b"ir" | b"jo" | b"kw" | b"lb" => &[ARABIC],
        b"ma" | b"om" | b"pk" | b"ps" | b"qa" | b"sa" | b"sd" | b"sy" | b"tn" | b"ye" => &[ARABIC],
        b"er" | b"et" => &[ETHIOPIC],
        b"mm" => &[MYANMAR],
        b"th" => &[THAI],
        b"la" => &[LAO],
        b"np" => &[DEVANAGARI],
        b"bd" => &[BENGALI],
        b"lk" | b"sg" => &[TAMIL],
        b"in" => {
            &[DEVANAGARI, BENGALI, GURMUKHI, GUJARATI, ORIYA, TAMIL, TELUGU, KANNADA, MALAYALAM]
        }
        _ => &[],
    }
}

/// What a name's top-level domain leads a reader to expect.
#[derive(Clone, Copy)]
pub struct Home {
    scripts: ScriptSet,
    /// The domain in lower case, filled up with zeros. It is all zeros if it does not fit.
    code: [u8; 3],
}

impl Home {
    pub fn of(name: &Name<'_>) -> Self {
        let last = name.offsets().next_back().unwrap_or(0);
        let code = match *name.octets(last) {
            [first, second] => [first, second, 0],
            [first, second, third @ 1..=u8::MAX] => [first, second, third],
            _ => [0; 3],
        };
        let code = code.map(|octet| octet.to_ascii_lowercase());
        let mut scripts = ScriptSet::default();
        let add = |script: u8| scripts[usize::from(script / 32)] |= 1 << (script % 32);
        match (name.idn(last), &code) {
            (Some(label), _) => label.iter().map(|&it| digest(it).script).for_each(add),
            (None, [country @ .., 0]) => scripts_of_country(country).iter().copied().for_each(add),
            (None, _) => {}
        }
        Self { scripts, code }
    }

    /// Whether names here are expected to have the script of this code point.
    pub fn has_script_of(&self, code_point: u32) -> bool {
        let script = digest(code_point).script;
        self.scripts[usize::from(script / 32)] >> (script % 32) & 1 != 0
    }

    /// Whether it is one of the [local letters](is_local_letter), and is at home here.
    pub fn has_letter(&self, code_point: u32) -> bool {
        matches!(
            (char::from_u32(code_point), &self.code),
            (Some('þ' | 'ð'), b"fo\0" | b"is\0")
                | (Some('ə'), b"az\0")
                | (Some('·'), b"ad\0" | b"cat")
        )
    }
}

/// Whether only a few countries write this letter, which elsewhere passes for ASCII.
pub fn is_local_letter(code_point: u32) -> bool {
    matches!(char::from_u32(code_point), Some('þ' | 'ð' | 'ə' | '·'))
}

/// A character of a label, and those on each side of it.
#[derive(Clone, Copy)]
pub struct Place {
    before: Option<u32>,
    pub code_point: u32,
    after: Option<u32>,
}

/// The position of the first character past ASCII that has one of these [`traits`], and for which `holds`.
pub fn find(label: &[u32], traits: u16, holds: impl Fn(Place) -> bool) -> Option<usize> {
    label.iter().enumerate().position(|(at, &code_point)| {
        let (before, after) = (label.get(at.wrapping_sub(1)), label.get(at + 1));
        code_point >= 0x80
            && has(code_point, traits)
            && holds(Place { before: before.copied(), code_point, after: after.copied() })
    })
}

/// The position of the first character that its neighbours make pass for another.
pub fn misplaced(label: &[u32], summary: Summary) -> Option<usize> {
    let accented = if summary.has(traits::CJK) { traits::ACCENTED } else { 0 };
    let by_neighbours = find(label, traits::NEEDS_CONTEXT | accented, |place| {
        has(place.code_point, accented) || place.is_misleading()
    });
    // The two syllabaries have the same shapes for these.
    let twins = [('へ'..='ぺ', KATAKANA), ('ヘ'..='ペ', HIRAGANA)];
    let twins = twins.into_iter().filter(|_| summary.has(traits::CJK));
    let alone = twins.filter_map(|(kana, script)| alone_among(label, kana, script));
    alone.chain(by_neighbours).min()
}

impl Place {
    /// Whether it is the middle dot of Catalan's `l·l` (RFC 5892 Appendix A.3).
    pub fn is_catalan_dot(self) -> bool {
        let l = Some(b'l'.into());
        (self.before, self.code_point, self.after) == (l, 0xB7, l)
    }

    fn is_misleading(self) -> bool {
        let Self { before, code_point, after } = self;
        let script_before = before.map(|it| digest(it).script);
        let is_letter = |it: u32| matches!(char::from_u32(it), Some('a'..='z'));
        let is_cjk = |it: u32| has(it, traits::CJK);
        let is_beside_a_letter = before.is_some_and(is_letter) || after.is_some_and(is_letter);
        match char::from_u32(code_point).unwrap_or_default() {
            // On a dotless i, an accent looks the same as on an i.
            '\u{300}'..='\u{36F}' => {
                before == Some('ı'.into())
                    || !matches!(script_before, Some(LATIN | GREEK | CYRILLIC | INHERITED))
            }
            // These lengthen or repeat a kana. Elsewhere they are a dash and a backslash.
            'ー' => {
                !matches!(script_before, Some(HIRAGANA | KATAKANA)) && before != Some(code_point)
            }
            'ヽ' | 'ヾ' => script_before != Some(KATAKANA),
            '・' => is_beside_a_letter,
            _ => {
                has(code_point, traits::STROKE)
                    && is_beside_a_letter
                    && !(before.is_some_and(is_cjk) || after.is_some_and(is_cjk))
            }
        }
    }
}

/// The position of one of these kana, if the label has `script`, and beside it only that kana and
/// characters without a script.
fn alone_among(label: &[u32], kana: RangeInclusive<char>, script: u8) -> Option<usize> {
    let kana = u32::from(*kana.start())..=u32::from(*kana.end());
    let (position, &own) = label.iter().enumerate().find(|(_, it)| kana.contains(it))?;
    let mut others = label.iter().filter(|&&it| it != own).map(|&it| digest(it).script);
    (others.clone().all(|it| it == script || it == COMMON) && others.any(|it| it == script))
        .then_some(position)
}
