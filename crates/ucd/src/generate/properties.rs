//! The Unicode properties that the rules read and that registry tables may name (RFC 7940 section
//! 6.2.3), for every release.

use std::path::{Path, PathBuf};

use super::history;
use super::release::Release;
use super::source::{Output, Source};
use super::value_names::{NamePool, Values};
use crate::file::File;
use crate::{CODE_POINTS, Error};

const ALIASES_FILE: &str = "PropertyValueAliases.txt";

/// Each property's short name, long name, file, and value where that file gives none.
const PROPERTIES: [[&str; 4]; 7] = [
    ["gc", "General_Category", "extracted/DerivedGeneralCategory.txt", "Cn"],
    ["sc", "Script", "Scripts.txt", "Zzzz"],
    ["ccc", "Canonical_Combining_Class", "extracted/DerivedCombiningClass.txt", "0"],
    ["bc", "Bidi_Class", "extracted/DerivedBidiClass.txt", "L"],
    ["jt", "Joining_Type", "extracted/DerivedJoiningType.txt", "U"],
    ["InSC", "Indic_Syllabic_Category", "IndicSyllabicCategory.txt", "Other"],
    ["Dep", "Deprecated", "PropList.txt", "N"],
];

/// The properties whose values the core's own rules name.
const WITH_CONSTANTS: [&str; 3] = ["gc", "sc", "jt"];

/// The contextual rules read two properties, which are also written as tries. Each ends where all
/// that they ask about has ended.
const JOINING_TRIE_END: usize = 0x2_0000;
const SCRIPT_TRIE_END: usize = 0x4_0000;

/// The scripts that a contextual rule names. The trie gives Unknown for every other.
const SCRIPTS_IN_RULES: [&str; 9] =
    ["Arab", "Cyrl", "Deva", "Grek", "Hani", "Hebr", "Hira", "Kana", "Taml"];

/// The value of every code point in one release.
fn assignments(
    path: &Path,
    [short, long, _, default]: [&str; 4],
    values: &mut Values,
) -> Result<Vec<u8>, Error> {
    let mut assigned = vec![values.number(default); CODE_POINTS as usize];
    // The `@missing` lines come first, so the data overrides them.
    let text = File::read(path)?.text().replace("# @missing:", "");
    for (range, value) in File::from_bytes(path, text.as_bytes())?.ranges()? {
        let value = match short {
            "Dep" if value == long => "Y",
            "Dep" => continue,
            _ => value,
        };
        assigned[*range.start() as usize..=*range.end() as usize].fill(values.number(value));
    }
    Ok(assigned)
}

/// For each code point, the number of the release that assigned it, or else the number of releases.
fn ages(releases: &[Release]) -> Vec<usize> {
    let age = |cp| releases.partition_point(|release| release.ucd.character(cp).is_none());
    (0..CODE_POINTS).map(age).collect()
}

/// Writes one property from its values in each release from number `since` on.
fn write_table(source: &mut Source, name: &str, ages: &[usize], since: usize, data: &[Vec<u8>]) {
    let count = since + data.len();
    let value = |version: usize, cp: u32| data[version.saturating_sub(since)][cp as usize];
    let assigned = |cp: u32| (ages[cp as usize] < count).then(|| value(count - 1, cp));
    let unassigned = |cp: u32| Some(value(ages[cp as usize].checked_sub(1)?, cp));
    let changes = history::changes(count, |version, cp| {
        let predicted = if ages[cp as usize] <= version { assigned(cp) } else { unassigned(cp) };
        Some(value(version, cp)).filter(|&actual| Some(actual) != predicted)
    });
    let table = format!(
        "pub const {name}: History = History {{\n    since: {since},\n    \
         assigned: &{name}_ASSIGNED,\n    unassigned: &{name}_UNASSIGNED,\n    \
         changes: &{name}_CHANGES,\n}};"
    );
    source.item(table, 0);
    source.runs(&format!("{name}_ASSIGNED"), |cp| assigned(cp).map(u16::from));
    source.runs(&format!("{name}_UNASSIGNED"), |cp| unassigned(cp).map(u16::from));
    source.changes(&format!("{name}_CHANGES"), &changes);
}

/// The properties' tables, and the names of their values.
pub(super) fn tables(releases: &[Release], newest: &Release) -> Result<[Output; 2], Error> {
    let mut inputs: Vec<PathBuf> = newest.paths(&[ALIASES_FILE]);
    let aliases = File::read(&inputs[0])?;
    let (mut source, mut names) = (Source::default(), NamePool::new());
    let ages = ages(releases);
    source.item("use idnaprops_layout::{Change, History};", 0);
    source.runs("AGES", |code_point| Some(ages[code_point as usize] as u16));
    for property @ [short, long, file, _] in PROPERTIES {
        let mut values = Values::read(&aliases, short);
        let since = releases.iter().take_while(|release| !release.ucd.path(file).exists()).count();
        let mut data = Vec::new();
        for path in releases[since..].iter().map(|release| release.ucd.path(file)) {
            data.push(assignments(&path, property, &mut values)?);
            inputs.push(path);
        }
        write_table(&mut source, &long.to_uppercase(), &ages, since, &data);
        let newest = |end: usize| {
            let all = data[data.len() - 1].iter().zip(&ages).take(end);
            all.map(|(&value, &age)| (age < releases.len()).then_some(value))
        };
        if short == "jt" {
            source.trie("JOINING_TYPE", &newest(JOINING_TRIE_END).collect::<Vec<_>>());
        } else if short == "sc" {
            let (named, unknown) =
                (SCRIPTS_IN_RULES.map(|it| values.number(it)), values.number("Zzzz"));
            let coarse = |script: u8| if named.contains(&script) { script } else { unknown };
            let scripts = newest(SCRIPT_TRIE_END).map(|script| script.map(coarse));
            source.trie("SCRIPT_IN_RULES", &scripts.collect::<Vec<_>>());
        }
        names.add(&long.to_uppercase(), &values);
        if WITH_CONSTANTS.contains(&short) {
            source.item(values.constants(&long.to_lowercase()), 0);
        }
    }
    let title = "The Unicode properties of RFC 7940 section 6.2.3, in every version.";
    Ok([
        source.finish("src/unicode/tables/properties.rs", title, &inputs)?,
        names.finish(&inputs[..1])?,
    ])
}
