//! The NFC tables. One set serves every version, since an assigned character's normalization
//! never changes.

use std::collections::BTreeSet;

use idnaprops_layout::CharFlags;
use idnaprops_layout::hangul;
use idnaprops_layout::normalization::{CLASS_RANK, COMPOSES, DECOMPOSES, FIELD_BITS};
use unicode_normalization::UnicodeNormalization;

use super::mapping;
use super::release::Release;
use super::source::{Output, Source};
use crate::{CODE_POINTS, Error};

const VIRAMA: u8 = 9;

pub(super) fn canonical_decomposition(release: &Release, code_point: u32) -> &[u32] {
    let character = release.ucd.character(code_point).filter(|entry| !entry.compatibility);
    character.map_or(&[], |character| &character.decomposition)
}

/// The normalization bits of each code point's [`CharFlags`].
pub(super) fn flags(release: &Release) -> Vec<u16> {
    let composites = &release.ucd.normalizer.composites;
    let primary: BTreeSet<u32> = composites.values().copied().collect();
    let mut seconds: BTreeSet<u32> = composites.keys().map(|&(_, second)| second).collect();
    seconds.extend(hangul::VOWELS.chain(hangul::TRAILS));
    let one = |code_point: u32| {
        // A composite can itself combine backwards, through the start of its decomposition.
        let mut starts = std::iter::successors(Some(code_point), |&whole| {
            canonical_decomposition(release, whole).first().copied()
        });
        let decomposes = !canonical_decomposition(release, code_point).is_empty();
        let unsure = (decomposes && !primary.contains(&code_point))
            || starts.any(|start| seconds.contains(&start));
        let non_starter = release.ucd.combining_class(code_point) != 0;
        (u16::from(unsure) * CharFlags::NFC_UNSURE)
            | (u16::from(non_starter) * CharFlags::NON_STARTER)
    };
    (0..CODE_POINTS).map(one).collect()
}

pub(super) fn tables(release: &Release, mapping: &mapping::Table) -> Result<Output, Error> {
    let classes: BTreeSet<u8> =
        (0..CODE_POINTS).map(|cp| release.ucd.combining_class(cp)).collect();
    if classes.len() > usize::from(CLASS_RANK) + 1 {
        return Err(release.surprise("the trie value has no room for another combining class"));
    }
    let rank = |class: u8| classes.range(..class).count() as u8;
    let mut values: Vec<u8> =
        (0..CODE_POINTS).map(|code_point| rank(release.ucd.combining_class(code_point))).collect();
    let mut decomposed = Vec::new();
    let mut decompositions: Vec<u64> = Vec::new();
    for code_point in 0..CODE_POINTS {
        let (first, second) = match *canonical_decomposition(release, code_point) {
            [] => continue,
            [first] if mapping.single(code_point) == Some(first) => {
                values[code_point as usize] |= DECOMPOSES;
                continue;
            }
            [first] => (first, 0),
            [first, second] => (first, second),
            _ => return Err(release.surprise(format!("U+{code_point:04X} has three parts"))),
        };
        values[code_point as usize] |= DECOMPOSES;
        decomposed.push(code_point);
        let fields = [code_point, first, second];
        decompositions.push(fields.iter().fold(0, |all, &one| all << FIELD_BITS | u64::from(one)));
    }
    let mut compositions = Vec::new();
    for (&(first, second), composite) in &release.ucd.normalizer.composites {
        values[first as usize] |= COMPOSES;
        let place = decomposed.partition_point(|other| other < composite) as u16;
        compositions.push((u64::from(first) << FIELD_BITS | u64::from(second), place));
    }

    let mut source = Source::default();
    source.item(format!("pub const VIRAMA_RANK: u8 = {};", rank(VIRAMA)), 0);
    source.trie("VALUES", &values.into_iter().map(Some).collect::<Vec<_>>());
    source
        .item("// Less the singletons that equal their UTS #46 mapping, which are half of all.", 0);
    source.array("DECOMPOSITIONS", &decompositions);
    source.item("// The places in DECOMPOSITIONS, by the whole.", 0);
    let wholes: Vec<(u64, u16)> = decomposed.into_iter().map(u64::from).zip(0..).collect();
    source.seeded_hash("WHOLE", &wholes);
    source.item("// The places of the primary composites, by the two fields of their parts.", 0);
    source.seeded_hash("PARTS", &compositions);
    let mut inputs = release.paths(&["UnicodeData.txt", "CompositionExclusions.txt"]);
    inputs.push(mapping.path.clone());
    source.finish(
        "src/unicode/tables/normalization.rs",
        "Combining classes and canonical mappings.",
        &inputs,
    )
}

/// Checks our NFKC against `unicode-normalization`, and that one table can serve every version.
pub(super) fn cross_check(releases: &[Release]) -> Result<(), Error> {
    let newest = &releases[releases.len() - 1];
    let oracle_version: [u8; 3] = unicode_normalization::UNICODE_VERSION.into();
    for release in releases {
        let assigned = (0..CODE_POINTS).filter(|&cp| release.ucd.character(cp).is_some());
        for character in assigned.filter_map(char::from_u32) {
            let cp = u32::from(character);
            if release.ucd.combining_class(cp) != newest.ucd.combining_class(cp)
                || canonical_decomposition(release, cp) != canonical_decomposition(newest, cp)
            {
                return Err(release.surprise(format!("U+{cp:04X} normalizes otherwise today")));
            }
            // The marks make the character reorder and compose as well.
            let text = [character, '\u{301}', '\u{323}'];
            if release.version == oracle_version
                && !text
                    .into_iter()
                    .nfkc()
                    .map(u32::from)
                    .eq(release.ucd.nfkc(&text.map(u32::from)))
            {
                return Err(release.surprise(format!("our NFKC is wrong at U+{cp:04X}")));
            }
        }
    }
    if releases.iter().any(|release| release.version == oracle_version) {
        Ok(())
    } else {
        Err(newest.surprise(format!("no release {oracle_version:?} to check NFKC on")))
    }
}
