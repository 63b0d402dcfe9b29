//! Character names, from the file that `make tables` writes, general categories and scripts.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use idnaprops::{UnicodeProperty, UnicodeVersion};
pub use idnaprops_input::characters::{general_category, script};

static NAMES: LazyLock<Names> = LazyLock::new(|| Names::parse(include_str!("../data/names.txt")));

fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with('#'))
}

fn split_code_point(line: &str) -> (u32, &str) {
    let (digits, rest) = line.split_once(' ').unwrap_or((line, ""));
    (u32::from_str_radix(digits, 16).expect("generated data"), rest)
}

#[derive(Default)]
struct Names {
    /// The first and last code point, and the name, of each entry of UnicodeData.txt.
    entries: Vec<(u32, u32, String)>,
    /// Aliases of controls, and short names of jamo.
    aliases: HashMap<u32, &'static str>,
}

impl Names {
    fn parse(text: &'static str) -> Self {
        let mut names = Self::default();
        let mut next = 0;
        for line in data_lines(text) {
            match (line.split_at(1), names.entries.last_mut()) {
                (("@", rest), _) => next = split_code_point(rest).0,
                (("=", rest), _) => names.aliases.extend([split_code_point(rest)]),
                (("*", count), Some((_, last, _))) => {
                    *last += count.parse::<u32>().expect("generated data");
                    next = *last + 1;
                }
                (_, previous) => {
                    let (shared, rest) = line.split_once(':').expect("generated data");
                    let shared: usize = shared.parse().expect("generated data");
                    let start = previous.map_or("", |(_, _, name)| &name[..shared]);
                    let name = [start, rest].concat();
                    names.entries.push((next, next, name));
                    next += 1;
                }
            }
        }
        names
    }
}

/// The name as the newest UnicodeData.txt has it, which may be a label such as `<control>`.
pub fn listed_name(code_point: u32) -> Option<&'static str> {
    let at = NAMES.entries.partition_point(|&(_, last, _)| last < code_point);
    let entry = NAMES.entries.get(at).filter(|&&(first, _, _)| first <= code_point);
    entry.map(|(_, _, name)| name.as_str())
}

/// The customary name of a control, such as NULL.
pub fn control_alias(code_point: u32) -> Option<&'static str> {
    char::from_u32(code_point).filter(|character| character.is_control())?;
    NAMES.aliases.get(&code_point).copied()
}

/// What stands for the name of a code point that has no entry.
pub fn unlisted_label(code_point: u32) -> &'static str {
    let is_noncharacter = matches!(code_point, 0xFDD0..=0xFDEF) || code_point & 0xFFFE == 0xFFFE;
    if is_noncharacter { "<noncharacter>" } else { "<reserved>" }
}

/// The name for people, in the newest release.
pub fn name(code_point: u32) -> Cow<'static, str> {
    spelled_out(code_point, listed_name(code_point).unwrap_or(unlisted_label(code_point)))
}

/// A listed name, with a control's alias or a name of Unicode section 4.8 in place of a label.
pub fn spelled_out(code_point: u32, listed: &'static str) -> Cow<'static, str> {
    let numbered = |prefix: &str| format!("{prefix}-{code_point:04X}").into();
    match listed {
        "<control>" => control_alias(code_point).unwrap_or(listed).into(),
        "<Hangul Syllable>" if code_point >= 0xAC00 => hangul_name(code_point).into(),
        _ if listed.starts_with("<CJK Ideograph") => numbered("CJK UNIFIED IDEOGRAPH"),
        _ if listed.starts_with("<Tangut Ideograph") => numbered("TANGUT IDEOGRAPH"),
        _ => listed.into(),
    }
}

/// Unicode section 3.12: 19 leading consonants, 21 vowels, and 27 trailing consonants or none.
fn hangul_name(syllable: u32) -> String {
    let index = syllable - 0xAC00;
    let jamo = [0x1100 + index / (21 * 28), 0x1161 + index / 28 % 21, 0x11A7 + index % 28];
    let short_names = jamo.map(|jamo| NAMES.aliases.get(&jamo).copied().unwrap_or_default());
    format!("HANGUL SYLLABLE {}", short_names.concat())
}

/// General_Category in any release.
pub fn general_category_in(code_point: u32, version: UnicodeVersion) -> &'static str {
    let category = UnicodeProperty::GeneralCategory;
    category.value_names(category.value(code_point, version))[0]
}
