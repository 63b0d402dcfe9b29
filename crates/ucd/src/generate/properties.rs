//! The main trie, joining types, scripts and categories: the newest data, and how older versions
//! differ from it.

use std::path::PathBuf;

use idnaprops_rules::layout::{self, BidiClass, Change, CharData, CharFlags, joining, script};
use idnaprops_rules::rfc5892::{self, Property};

use super::release::DERIVATION_FILES;
use super::source::Source;
use super::{Output, Release, history, mapping, normalization};
use crate::file::Enumerated;
use crate::{CODE_POINTS, Error};

const SCRIPTS_FILE: &str = "Scripts.txt";
const JOINING_FILE: &str = "extracted/DerivedJoiningType.txt";

static SCRIPT_BITS: phf::Map<&str, u16> = phf::phf_map! {
    "Arabic" => script::ARABIC,
    "Cyrillic" => script::CYRILLIC,
    "Devanagari" => script::DEVANAGARI,
    "Greek" => script::GREEK,
    "Han" => script::HAN,
    "Hebrew" => script::HEBREW,
    "Hiragana" => script::HIRAGANA,
    "Katakana" => script::KATAKANA,
    "Tamil" => script::TAMIL,
};

const UNASSIGNED: CharData = CharData { flags: CharFlags::UNASSIGNED.0, joining: 0, script: 0 };

fn inputs(releases: &[Release], names: &[&str]) -> Vec<PathBuf> {
    releases.iter().flat_map(|release| release.paths(names)).collect()
}

pub(super) fn versions(releases: &[Release]) -> Result<Output, Error> {
    let numbers: Vec<String> = releases.iter().map(|each| format!("{:?}", each.version)).collect();
    let mut source = Source::default();
    source.array_of("VERSIONS", "[u8; 3]", 3, &numbers);
    let inputs = inputs(releases, &["UnicodeData.txt"]);
    source.finish("src/tables/versions.rs", "The Unicode versions, oldest first.", &inputs)
}

pub(super) fn flags(releases: &[Release], mapping: &mapping::Table) -> Result<Output, Error> {
    let latest = releases.len() - 1;
    if latest > usize::from(u16::MAX >> CharFlags::SINCE_SHIFT) {
        return Err(releases[latest].surprise("the trie value has no room for another version"));
    }
    // NFC and UTS #46 use the newest data in every version.
    let mut shared = normalization::flags(&releases[latest]);
    for (code_point, flags) in (0..).zip(&mut shared) {
        *flags |= if mapping.is_special(code_point) { CharFlags::UTS46_SPECIAL } else { 0 };
    }
    let data = releases.iter().map(|release| char_data(release, &shared));
    let data = data.collect::<Result<Vec<_>, Error>>()?;
    let newest = &data[latest];
    let since: Vec<usize> = (0..newest.len())
        .map(|at| data.iter().rposition(|old| old[at] != newest[at]).map_or(0, |last| last + 1))
        .collect();
    let changes = history::changes(releases.len(), |version, code_point| {
        let old = data[version][code_point as usize];
        (version < since[code_point as usize] && old != UNASSIGNED).then_some(old)
    });

    let with_since =
        |(data, &since): (&CharData, &usize)| data.flags | (since as u16) << CharFlags::SINCE_SHIFT;
    let values: Vec<Option<u16>> = newest.iter().zip(&since).map(with_since).map(Some).collect();
    let mut source = Source::default();
    source.item("use idnaprops_rules::layout::{Change, CharData};", 0);
    source.trie("FLAGS", &values);
    let joining = |data: &CharData| {
        let flags = CharFlags(data.flags);
        (!is_never_in_a_label(flags)).then_some(data.joining ^ joining::predicted(flags))
    };
    source.trie("JOINING", &newest.iter().map(joining).collect::<Vec<_>>());
    source.runs("SCRIPT_RUNS", |code_point| newest[code_point as usize].script);
    let size = size_of::<Change<CharData>>();
    source.array_of("CHANGES", "Change<CharData>", size, &history::expressions(&changes));

    let mut inputs =
        inputs(releases, &[&DERIVATION_FILES[..], &[SCRIPTS_FILE, JOINING_FILE]].concat());
    inputs.push(mapping.path.clone());
    source.finish("src/tables/properties.rs", "What the checks read about a code point.", &inputs)
}

/// Both RFC 5892 and UTS #46 refuse it, so no later rule gets to look at it.
fn is_never_in_a_label(flags: CharFlags) -> bool {
    flags.property() >= Property::Disallowed && flags.any(CharFlags::UTS46_SPECIAL)
}

fn char_data(release: &Release, shared: &[u16]) -> Result<Vec<CharData>, Error> {
    let scripts = Enumerated::read(&release.ucd.path(SCRIPTS_FILE), "Unknown")?;
    let joining_types = Enumerated::read(&release.ucd.path(JOINING_FILE), "U")?;
    let one = |code_point: u32| {
        let property = release.properties[code_point as usize];
        if property == Property::Unassigned {
            return Ok(UNASSIGNED);
        }
        let mut flags = property as u16 | shared[code_point as usize];
        // An ASCII label or a wire label may hold any octet, and then its Bidi class is read.
        if is_never_in_a_label(CharFlags(flags)) && code_point > 0xFF {
            return Ok(CharData { flags, joining: 0, script: 0 });
        }
        if let Some(character) = release.ucd.character(code_point) {
            let class = bidi_class(&character.bidi_class);
            flags |= class.bits();
            flags |= if character.general_category.starts_with('M') { CharFlags::MARK } else { 0 };
            if CharFlags(flags).bidi_class() != class {
                let cause = format!("the flags cannot hold the Bidi class of U+{code_point:04X}");
                return Err(release.surprise(cause));
            }
        }
        let joining = match joining_types.get(code_point) {
            "L" => joining::JOINS_NEXT,
            "R" => joining::JOINS_PREVIOUS,
            "D" => joining::JOINS_NEXT | joining::JOINS_PREVIOUS,
            "T" => joining::TRANSPARENT,
            _ => 0,
        };
        let script = SCRIPT_BITS.get(scripts.get(code_point)).copied().unwrap_or(0);
        Ok(CharData { flags, joining, script })
    };
    (0..CODE_POINTS).map(one).collect()
}

fn bidi_class(name: &str) -> BidiClass {
    match name {
        "L" => BidiClass::LeftToRight,
        "R" | "AL" => BidiClass::RightToLeft,
        "AN" => BidiClass::ArabicNumber,
        "EN" => BidiClass::EuropeanNumber,
        "NSM" => BidiClass::NonspacingMark,
        "ES" | "CS" | "ET" | "ON" | "BN" => BidiClass::Neutral,
        _ => BidiClass::Other,
    }
}

pub(super) fn categories(releases: &[Release]) -> Result<Output, Error> {
    let newest = &releases[releases.len() - 1].categories;
    let changes = history::changes(releases.len(), |version, code_point| {
        let (release, at) = (&releases[version], code_point as usize);
        let predicted = layout::predicted_categories(newest[at], release.properties[at]);
        (release.categories[at] != predicted).then_some(release.categories[at].0)
    });
    let mut source = Source::default();
    source.item("use idnaprops_rules::layout::Change;", 0);
    source.exceptions("EXCEPTIONS", &rfc5892::EXCEPTIONS);
    source.runs("RUNS", |code_point| newest[code_point as usize].0);
    let size = size_of::<Change<u16>>();
    source.array_of("CHANGES", "Change<u16>", size, &history::expressions(&changes));
    let title = "The categories of RFC 5892 section 2, for explanations.";
    source.finish("src/tables/categories.rs", title, &inputs(releases, &DERIVATION_FILES))
}
