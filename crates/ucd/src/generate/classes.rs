//! The properties that registry tables may name (RFC 7940 section 6.2.3), for every release.

use std::path::{Path, PathBuf};

use super::source::Source;
use super::{Output, Release};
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

/// The values of one property, each as its aliases.
struct Values(Vec<Vec<String>>);

impl Values {
    fn read(aliases: &File, property: &str) -> Self {
        let records = aliases.records().filter(|record| record.fields[0] == property);
        let owned = |fields: &[&str]| fields.iter().map(|&field| field.to_owned()).collect();
        let mut values: Vec<Vec<String>> = records.map(|it| owned(&it.fields[1..])).collect();
        values.iter_mut().for_each(Vec::dedup);
        Self(values)
    }

    /// A value that later releases withdrew is added.
    fn number(&mut self, name: &str) -> u8 {
        let known = self.0.iter().position(|aliases| aliases.iter().any(|alias| alias == name));
        let number = known.unwrap_or_else(|| {
            self.0.push(vec![name.to_owned()]);
            self.0.len() - 1
        });
        u8::try_from(number).expect("over 256 values of one property")
    }

    /// Gives each general category the names of the groups that hold it (UAX #44 section 5.7.1).
    fn join_category_groups(&mut self) {
        for group in self.0.clone() {
            let holds = |category: &str| match group[0].as_str() {
                "LC" => ["Lu", "Ll", "Lt"].contains(&category),
                letter => {
                    letter.len() == 1
                        && category.len() == 2
                        && category != "LC"
                        && category.starts_with(letter)
                }
            };
            let members = self.0.iter_mut().filter(|aliases| holds(&aliases[0]));
            members.for_each(|aliases| aliases.extend_from_slice(&group));
        }
    }
}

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

fn push_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Appends the runs in which `new` differs from `old`.
fn push_changes(bytes: &mut Vec<u8>, old: &[u8], new: &[u8]) {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for at in (0..new.len()).filter(|&at| old.get(at) != Some(&new[at])) {
        match runs.last_mut() {
            Some((first, end)) if new[*end..=at].iter().all(|&it| it == new[*first]) => {
                *end = at + 1
            }
            _ => runs.push((at, at + 1)),
        }
    }
    push_number(bytes, runs.len());
    let mut previous_end = 0;
    for (first, end) in runs {
        for number in [first - previous_end, end - first, new[first].into()] {
            push_number(bytes, number);
        }
        previous_end = end;
    }
}

pub(super) fn tables(releases: &[Release], newest: &Release) -> Result<Output, Error> {
    let mut inputs: Vec<PathBuf> = newest.paths(&[ALIASES_FILE]);
    let aliases = File::read(&inputs[0])?;
    let (mut source, mut properties) = (Source::default(), String::new());
    let mut text_bytes = 0;
    for property @ [short, long, file, _] in PROPERTIES {
        let mut values = Values::read(&aliases, short);
        let since = releases.iter().take_while(|release| !release.ucd.path(file).exists()).count();
        let (mut changes, mut previous) = (vec![0; since], Vec::new());
        for path in releases[since..].iter().map(|release| release.ucd.path(file)) {
            let assigned = assignments(&path, property, &mut values)?;
            push_changes(&mut changes, &previous, &assigned);
            previous = assigned;
            inputs.push(path);
        }
        if short == "gc" {
            values.join_category_groups();
        }
        let array = long.to_uppercase();
        source.array(&array, &changes);
        let values: Vec<String> = values.0.iter().map(|aliases| aliases.join(",")).collect();
        text_bytes += values.join(" ").len();
        properties += &format!(
            "    super::Property {{\n        names: \"{short},{long}\",\n        values: \"{}\",\n        \
             since: {since},\n        changes: &{array},\n    }},\n",
            values.join(" \\\n            ")
        );
    }
    let count = PROPERTIES.len();
    source.item(
        format!("pub(super) static PROPERTIES: [super::Property; {count}] = [\n{properties}];"),
        text_bytes,
    );
    let title = "The Unicode properties of RFC 7940 section 6.2.3, as each release's changes.";
    source.finish("crates/registry/src/properties/data.rs", title, &inputs)
}
