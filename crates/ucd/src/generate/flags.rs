//! The main trie and the categories of RFC 5892: the newest data, and how older versions differ.

use std::path::PathBuf;

use idnaprops_derivation::rfc5892::{self, Property};
use idnaprops_layout::{self as layout, BidiClass, CharFlags};

use super::release::{DERIVATION_FILES, Release};
use super::source::{Output, Source};
use super::{history, mapping, normalization};
use crate::{CODE_POINTS, Error};

fn inputs(releases: &[Release], names: &[&str]) -> Vec<PathBuf> {
    releases.iter().flat_map(|release| release.paths(names)).collect()
}

pub(super) fn versions(releases: &[Release]) -> Result<Output, Error> {
    let numbers: Vec<String> = releases.iter().map(|each| format!("{:?}", each.version)).collect();
    let mut source = Source::default();
    source.array_of("VERSIONS", "[u8; 3]", 3, &numbers);
    let inputs = inputs(releases, &["UnicodeData.txt"]);
    source.finish("src/unicode/tables/versions.rs", "The Unicode versions, oldest first.", &inputs)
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
    let data = releases.iter().map(|release| char_flags(release, &shared));
    let data = data.collect::<Result<Vec<_>, Error>>()?;
    let newest = &data[latest];
    let since: Vec<usize> = (0..newest.len())
        .map(|at| data.iter().rposition(|old| old[at] != newest[at]).map_or(0, |last| last + 1))
        .collect();
    let changes = history::changes(releases.len(), |version, code_point| {
        let old = data[version][code_point as usize];
        (version < since[code_point as usize] && old != CharFlags::UNASSIGNED.0).then_some(old)
    });

    let with_since =
        |(flags, &since): (&u16, &usize)| flags | (since as u16) << CharFlags::SINCE_SHIFT;
    let values: Vec<Option<u16>> = newest.iter().zip(&since).map(with_since).map(Some).collect();
    let mut source = Source::default();
    source.item("use idnaprops_layout::Change;", 0);
    source.trie("FLAGS", &values);
    source.changes("CHANGES", &changes);

    let mut inputs = inputs(releases, &DERIVATION_FILES);
    inputs.push(mapping.path.clone());
    source.finish("src/unicode/tables/flags.rs", "What the rules ask about a code point.", &inputs)
}

/// Both RFC 5892 and UTS #46 refuse it, so the Bidi rule never gets to look at it.
fn is_never_in_a_label(flags: CharFlags) -> bool {
    flags.property() >= Property::Disallowed && flags.any(CharFlags::UTS46_SPECIAL)
}

fn char_flags(release: &Release, shared: &[u16]) -> Result<Vec<u16>, Error> {
    let one = |code_point: u32| {
        let property = release.properties[code_point as usize];
        if property == Property::Unassigned {
            return Ok(CharFlags::UNASSIGNED.0);
        }
        let mut flags = property as u16 | shared[code_point as usize];
        let Some(character) = release.ucd.character(code_point) else { return Ok(flags) };
        flags |= if character.general_category.starts_with('M') { CharFlags::MARK } else { 0 };
        // An ASCII label or a wire label may hold any octet, and then its Bidi class is read.
        if is_never_in_a_label(CharFlags(flags)) && code_point > 0xFF {
            return Ok(flags);
        }
        let class = bidi_class(&character.bidi_class);
        flags |= class.bits();
        if CharFlags(flags).bidi_class() != class {
            let cause = format!("the flags cannot hold the Bidi class of U+{code_point:04X}");
            return Err(release.surprise(cause));
        }
        Ok(flags)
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
    source.item("use idnaprops_layout::Change;", 0);
    source.exceptions("EXCEPTIONS", &rfc5892::EXCEPTIONS);
    source.runs("RUNS", |code_point| Some(newest[code_point as usize].0));
    source.changes("CHANGES", &changes);
    let title = "The categories of RFC 5892 section 2, for explanations.";
    source.finish("src/unicode/tables/categories.rs", title, &inputs(releases, &DERIVATION_FILES))
}
