//! The guard's tables: a digest of each code point that a label can hold, and its fold.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use idnaprops_derivation::rfc5892::Property;
use idnaprops_layout::appearance::{Digest, SEQUENCE_LEN, SEQUENCE_NUMBERS, ScriptSet, traits};

use super::fold::{self, is_ascii};
use super::mapping;
use super::security::Data;
use super::source::{Output, Source};
use crate::{CODE_POINTS, Error};

const CJK_SCRIPTS: [&str; 5] = ["Han", "Hiragana", "Katakana", "Hangul", "Bopomofo"];

/// Characters of one to three straight strokes, beside those that fold to ASCII. Model-labelled.
const STROKES: &str = "一丨乛二工讠丶丿乀乁ㄧㄟㄩㄈㄒㄚㆺㆳ〇ーノソゾン・";

/// Characters that pass for `/` or `\`, where confusables.txt does not say so. Model-labelled.
const SLASHES: &str = "んノソゾンㇴメくへヘ丶丿乀乁〆ゝヽヾㄟㄥㄑ";

/// Each of these ends the host of a URL.
const AFTER_A_HOST: &str = "/\\:?#";

/// Kana and signs that pass for another character unless they stand among their own kind.
const DEPENDENT_KANA: &str = "ーヽヾ・へべぺヘベペ";

/// The accents that are meant for Latin, Greek and Cyrillic.
const ACCENTS: RangeInclusive<u32> = 0x300..=0x36F;

/// The writing systems of UTS #39 section 5.1. They take the first numbers among the scripts.
const WRITING_SYSTEMS: [&str; 3] = ["Jpan", "Kore", "Hanb"];

/// A symbol is punctuation if its skeleton has only these: a URL's separators, and a long dash.
const PUNCTUATION: &str = "-./\\:?#@·ー";

/// Romanian is still widely typed with this letter, which left the profile for U+021B.
const T_WITH_CEDILLA: u32 = 0x163;

/// In the profile, but easy to overlook: Pinyin's tones, dots and bars below, and raised commas.
const FAINT: [RangeInclusive<u32>; 4] =
    [0x1CD..=0x1DC, 0x1E00..=0x1E9B, 0x2BB..=0x2BC, 0x338..=0x338];

/// The trie's value for a reading. One that is too long to be mistaken for a single character has
/// none, and neither has one beyond the first plane.
fn fold_value(sequences: &mut Vec<[u16; SEQUENCE_LEN]>, reading: &[u32]) -> Option<u16> {
    let mut units = [0; SEQUENCE_LEN];
    for (unit, &code_point) in units.get_mut(..reading.len())?.iter_mut().zip(reading) {
        *unit = code_point.try_into().ok()?;
    }
    if reading.len() == 1 {
        return Some(units[0]);
    }
    let place = place_in(sequences, units);
    Some(SEQUENCE_NUMBERS.clone().nth(place).expect("the sequences outgrow their numbers"))
}

/// The place of `item`, which is added if it is new.
fn place_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

pub(super) fn tables(data: &Data<'_>, mapping: &mapping::Table) -> Result<Output, Error> {
    let is_valid = |code_point: u32| {
        code_point < 0x80 || !is_symbol(data, code_point) || !mapping.is_special(code_point)
    };
    // The rule on hidden marks also asks about the parts of a letter.
    let valid = (0..CODE_POINTS).filter(|&code_point| is_valid(code_point));
    let known: BTreeSet<u32> =
        valid.flat_map(|it| data.decomposed(it).into_iter().chain([it])).collect();

    let recommended = data.recommended_scripts();
    let is_everyday = |code_point: u32| {
        let script = data.script.get(code_point);
        code_point <= 0xFFFF
            && (code_point < 0x80 || !is_symbol(data, code_point))
            && (recommended.contains(script)
                || ["Common", "Inherited", "Bopomofo"].contains(&script))
    };

    let scripts = numbered_scripts(data, &known)?;
    let (mut sequences, mut sets, mut digests) = (Vec::new(), Vec::new(), Vec::new());
    let [mut values, mut places] = [(); 2].map(|()| vec![None; CODE_POINTS as usize]);
    for &code_point in &known {
        let reading = fold::first(data, code_point);
        // Symbols and rare scripts would double the tables, so they imitate only ASCII.
        let folds = reading != [code_point] && (is_everyday(code_point) || is_ascii(&reading));
        let value = folds.then(|| fold_value(&mut sequences, &reading)).flatten();
        values[code_point as usize] = Some(value.unwrap_or(0));

        let second = fold::second(data, code_point).and_then(|it| fold_value(&mut sequences, &it));
        let set = script_set(data, &scripts, code_point);
        let script = scripts.iter().position(|&it| it == data.script.get(code_point));
        let digest = Digest {
            traits: traits_of(data, code_point) | flag(traits::AMBIGUOUS, second.is_some()),
            second_reading: second.unwrap_or(0),
            usual_scripts: set[0],
            script_set: place_in(&mut sets, set) as u16,
            script: script.expect("each script has a number") as u8,
        };
        places[code_point as usize] = Some(place_in(&mut digests, digest) as u16);
    }

    let mut source = Source::default();
    source.item("use idnaprops_layout::appearance::{Digest, ScriptSet};", 0);
    write_script_numbers(&mut source, &scripts, &recommended);
    source.item("// Each code point's place in DIGESTS.", 0);
    source.trie("PLACES", &places);
    let digests = digests.iter().map(|it| {
        let fields = (it.traits, it.second_reading, it.usual_scripts, it.script_set, it.script);
        format!("Digest::new{fields:?}")
    });
    source.array_of("DIGESTS", "Digest", size_of::<Digest>(), &Vec::from_iter(digests));
    source.array_of("SCRIPT_SETS", "ScriptSet", size_of::<ScriptSet>(), &literals(&sets));
    source.trie("FOLDS", &values);
    source.array_of("SEQUENCES", "[u16; 4]", 8, &literals(&sequences));
    let inputs = [&data.inputs[..], std::slice::from_ref(&mapping.path)].concat();
    source.finish("crates/guard/src/tables.rs", "What each code point looks like.", &inputs)
}

fn literals(values: &[impl std::fmt::Debug]) -> Vec<String> {
    values.iter().map(|value| format!("{value:?}")).collect()
}

fn flag(bit: u16, holds: bool) -> u16 {
    if holds { bit } else { 0 }
}

/// Whether IDNA2008 refuses it wherever it stands.
fn is_symbol(data: &Data<'_>, code_point: u32) -> bool {
    let property = data.release.properties[code_point as usize];
    matches!(property, Property::Disallowed | Property::Unassigned)
}

/// The writing systems, the Recommended scripts, and then the other scripts of these code points.
fn numbered_scripts<'a>(data: &'a Data<'_>, all: &BTreeSet<u32>) -> Result<Vec<&'a str>, Error> {
    let recommended = data.recommended_scripts();
    let used = all.iter().flat_map(|&it| data.scripts(it).into_iter().chain([data.script.get(it)]));
    let used: BTreeSet<&str> = used.collect();
    let mut scripts = Vec::from_iter(WRITING_SYSTEMS.iter().chain(&recommended).copied());
    let usual = scripts.len();
    scripts.extend(used.difference(&recommended));
    if usual > u32::BITS as usize || scripts.len() > 8 * size_of::<ScriptSet>() {
        return Err(data.release.surprise("the scripts outgrow their sets"));
    }
    Ok(scripts)
}

fn write_script_numbers(source: &mut Source, scripts: &[&str], recommended: &BTreeSet<&str>) {
    let is_named =
        |name: &str| recommended.contains(name) || ["Common", "Inherited"].contains(&name);
    let named = scripts.iter().enumerate().filter(|(_, name)| is_named(name));
    let lines =
        named.map(|(at, name)| format!("    pub const {}: u8 = {at};\n", name.to_uppercase()));
    let lint = "#[allow(dead_code, reason = \"the rules name only some scripts\")]";
    source.item(format!("{lint}\npub mod script {{\n{}}}", String::from_iter(lines)), 0);
}

fn script_set(data: &Data<'_>, scripts: &[&str], code_point: u32) -> ScriptSet {
    let [japanese, korean, chinese] = WRITING_SYSTEMS;
    let mut set = ScriptSet::default();
    for script in data.scripts(code_point) {
        let systems: &[&str] = match script {
            "Common" | "Inherited" => return set.map(|_| u32::MAX),
            "Latin" | "Han" => &WRITING_SYSTEMS,
            "Hiragana" | "Katakana" => &[japanese],
            "Hangul" => &[korean],
            "Bopomofo" => &[chinese],
            _ => &[],
        };
        let fits = |(_, name): &(usize, &&str)| **name == script || systems.contains(name);
        for (number, _) in scripts.iter().enumerate().filter(fits) {
            set[number / 32] |= 1 << (number % 32);
        }
    }
    set
}

fn is_in(list: &str, code_point: u32) -> bool {
    list.chars().any(|it| it as u32 == code_point)
}

fn traits_of(data: &Data<'_>, code_point: u32) -> u16 {
    let character = |code_point: u32| data.release.ucd.character(code_point);
    let skeleton = data.skeleton(code_point);
    let is_starter = |&&part: &&u32| character(part).is_none_or(|it| it.combining_class == 0);
    let hides_a_dot = skeleton.iter().rfind(is_starter).is_some_and(|&it| is_in("ijl", it));
    if code_point < 0x80 {
        return flag(traits::HIDES_A_DOT, hides_a_dot);
    }
    let (script, category) =
        (data.script.get(code_point), data.release.ucd.general_category(code_point));
    let scripts = data.scripts(code_point);
    let is_cjk = scripts.iter().any(|it| CJK_SCRIPTS.contains(it)) && !scripts.contains(&"Latin");
    let is_like_ascii = is_ascii(&fold::first(data, code_point));
    let is_close = fold::is_close_to_ascii(data, code_point)
        && data.decomposed(code_point) == [code_point]
        && !matches!(script, "Latin" | "Inherited");
    let is_twin = matches!(script, "Cyrillic" | "Greek" | "Armenian") && is_ascii(&skeleton);
    let is_letter = category.starts_with('L') && matches!(script, "Latin" | "Greek" | "Cyrillic");
    let is_outside = !data.is_allowed(code_point) && code_point != T_WITH_CEDILLA;
    let is_punctuation = category == "Pd"
        || (!skeleton.is_empty() && skeleton.iter().all(|&part| is_in(PUNCTUATION, part)));
    let is_symbol = is_symbol(data, code_point);
    // A symbol is valid only if the policy admits symbols. Bopomofo and most ideographs left the
    // profile only in Unicode 17, and real names have them.
    let is_excused = is_symbol || matches!(script, "Han" | "Bopomofo");
    let is_faint = FAINT.iter().any(|range| range.contains(&code_point));
    let is_right_to_left =
        character(code_point).is_some_and(|it| matches!(&*it.bidi_class, "R" | "AL"));
    let is_stroke = is_cjk && (is_like_ascii || is_in(STROKES, code_point));
    let is_slash = is_in(SLASHES, code_point)
        || (!skeleton.is_empty() && skeleton.iter().all(|&part| is_in(AFTER_A_HOST, part)));
    let needs_context =
        is_stroke || is_in(DEPENDENT_KANA, code_point) || ACCENTS.contains(&code_point);
    flag(traits::RIGHT_TO_LEFT, is_right_to_left)
        | flag(traits::UNLIKE_ASCII, !is_like_ascii)
        | flag(traits::DISTINCT, !is_close || is_cjk)
        | flag(traits::NO_ASCII_TWIN, !is_twin)
        | flag(traits::MARK, matches!(category, "Mn" | "Me"))
        | flag(traits::DIGIT, category == "Nd")
        | flag(traits::RARE_LETTER, is_letter && is_outside)
        // The middle dot is valid, but only Catalan has a use for it.
        | flag(traits::PUNCTUATION, is_punctuation && (is_symbol || code_point == 0xB7))
        | flag(traits::RESTRICTED, (is_outside && !is_excused) || is_faint)
        | flag(traits::CJK, is_cjk)
        | flag(traits::STROKE, is_stroke)
        | flag(traits::ACCENTED, script == "Latin")
        | flag(traits::HIDES_A_DOT, hides_a_dot)
        | flag(traits::SLASH, is_slash)
        | flag(traits::NEEDS_CONTEXT, needs_context)
}
