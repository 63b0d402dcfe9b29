//! What the suites share. Each uses a part of it.
#![allow(dead_code)]

use std::collections::{BTreeSet, HashMap};

use idnaprops_registry::limits::DEFAULT_BUDGET;
use idnaprops_registry::{Checks, Diagnostic, Dispositions, Label, Table, Zone};

pub const ALONE: Checks = Checks::TableOnly;

/// An RFC 7940 document whose data starts on line 2, and whose rules start on the line after.
pub fn document(version: &str, data: &str, rules: &str) -> String {
    format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><unicode-version>{version}\
         </unicode-version></meta><data>\n{data}</data><rules>\n{rules}</rules></lgr>"
    )
}

#[track_caller]
pub fn load(file: impl AsRef<[u8]>) -> Table {
    Table::load(file.as_ref()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn refusal(file: impl AsRef<[u8]>) -> Diagnostic {
    let file = file.as_ref();
    let excerpt = String::from_utf8_lossy(&file[..file.len().min(500)]);
    Table::load(file).err().unwrap_or_else(|| panic!("this loads: {excerpt}"))
}

/// Asserts that `file` says what the bare list of `entries` does, and gets no warning.
#[track_caller]
pub fn assert_reads_as(file: &str, entries: &str) {
    let table = Table::load(file.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{file}"));
    assert_eq!(table.fingerprint(), load(entries).fingerprint(), "{file}");
    assert!(table.warnings().is_empty(), "{:?}\n{file}", table.warnings());
}

pub fn warned_lines(table: &Table) -> Vec<u32> {
    table.warnings().iter().map(|warning| warning.line).collect()
}

#[track_caller]
pub fn lgr(data: &str, rules: &str) -> Table {
    load(document("11.0.0", data, rules))
}

pub fn bazaar() -> Table {
    load(Table::built_in(b"bazaar").unwrap())
}

pub fn label(text: &str) -> Label {
    Label::from_code_points(&text.chars().map(u32::from).collect::<Vec<_>>()).unwrap()
}

pub fn disposition(table: &Table, text: &str) -> String {
    table.evaluate(&label(text), ALONE).verdict().disposition.to_owned()
}

pub fn index(table: &Table, text: &str) -> String {
    table.evaluate(&label(text), ALONE).index().expect("an eligible label").to_string()
}

/// Each variant as `label=disposition`, with `!` after a conflict.
pub fn variant_list(table: &Table, text: &str, checks: Checks) -> Vec<String> {
    list(table, text, Dispositions::ALL, checks)
}

/// [`variant_list`], for the dispositions between commas.
pub fn chosen_variants(table: &Table, text: &str, wanted: &str, checks: Checks) -> Vec<String> {
    list(table, text, Dispositions::only(wanted.as_bytes()), checks)
}

fn list(table: &Table, text: &str, wanted: Dispositions<'_>, checks: Checks) -> Vec<String> {
    let label = label(text);
    let evaluation = table.evaluate(&label, checks);
    let search = evaluation.variants_with(wanted, DEFAULT_BUDGET);
    let bound = search.bound();
    let mark = |conflicting| if conflicting { "!" } else { "" };
    let found: Vec<_> = search
        .map(Result::unwrap)
        .map(|it| {
            format!("{}={}{}", it.label, it.disposition.name, mark(it.disposition.conflicting))
        })
        .collect();
    assert!(found.len() as f64 <= bound, "{text} has more variants than {bound}");
    found
}

pub fn variants(table: &Table, text: &str) -> String {
    variant_list(table, text, ALONE).join(" ")
}

pub fn key(tables: &Zone<'_>, text: &str) -> String {
    tables.key(&label(text)).unwrap().to_string()
}

/// Every string of 1 to `longest` letters.
pub fn all_labels(alphabet: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut start = 0;
    for _ in 0..longest {
        let shorter = start..all.len();
        start = all.len();
        for at in shorter {
            for letter in alphabet.chars() {
                all.push(format!("{}{letter}", all[at]));
            }
        }
    }
    all.split_off(1)
}

/// Finds the colliding pairs among `labels` from lists of variants and from indexes. Asserts that
/// keys and the pair test find exactly those, and returns how many there are and how many of them
/// have different indexes.
pub fn assert_keys_find_all_collisions(table: &Table, labels: &[String]) -> (usize, usize) {
    let zone = Zone::of(table);
    let numbers: HashMap<Label, usize> = labels.iter().map(|text| label(text)).zip(0..).collect();
    let (mut by_index, mut by_key) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
    let (mut expected, mut indexes) = (BTreeSet::new(), Vec::new());
    for (number, text) in labels.iter().enumerate() {
        let label = label(text);
        let evaluation = table.evaluate(&label, ALONE);
        for variant in evaluation.variants(u64::MAX).skip(1).map(Result::unwrap) {
            assert_eq!(zone.key(&variant.label), zone.key(&label), "{label:?} {variant:?}");
            let other = numbers.get(&variant.label);
            expected.extend(other.map(|&other| (number.min(other), number.max(other))));
        }
        indexes.push(evaluation.index().map(|index| index.to_string()));
        if let Some(index) = &indexes[number] {
            let earlier = by_index.entry(index.clone()).or_default();
            expected.extend(earlier.iter().map(|&other| (other, number)));
            earlier.push(number);
        }
        by_key.entry(zone.key(&label).unwrap()).or_default().push((number, label));
    }
    let mut found = BTreeSet::new();
    for group in by_key.values() {
        for (at, (second, b)) in group.iter().enumerate() {
            let collides =
                |(_, a): &&(usize, Label)| zone.collision(a, b, ALONE).unwrap().is_some();
            found.extend(group[..at].iter().filter(collides).map(|&(first, _)| (first, *second)));
        }
    }
    let wrong = found.symmetric_difference(&expected).next();
    assert_eq!(wrong.map(|&(a, b)| (label(&labels[a]), label(&labels[b]))), None);
    let differ = |a: &Option<String>, b: &Option<String>| a.is_some() && b.is_some() && a != b;
    (found.len(), found.iter().filter(|&&(a, b)| differ(&indexes[a], &indexes[b])).count())
}

/// The file as other programs would save it.
pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("BOM and CRLF", windows.clone().into()),
        ("bare CR", text.replace('\n', "\r").into()),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
        ("UTF-16LE without a BOM", utf16(&text, u16::to_le_bytes)),
        ("UTF-16BE without a BOM", utf16(&text, u16::to_be_bytes)),
        ("no final newline", text.trim_end().into()),
        ("spaces around lines", text.replace('\n', " \t\n  ").into()),
    ]
}

/// Lines that may stand before the first entry.
pub const PROSE: &[&str] = &[
    "Example Registry, table of letters",
    "TLD: EXAMPLE",
    "TLD EXAMPLE",
    "Version 1.0 20110311  # March",
    "Code Point      Character",
    "Code point;Preferred;Variants",
    "-----------------",
    "1600 Example Parkway",
    "2011 edition",
    "2011-03-11",
    "03-11.pdf",
    "+886-2-2341-1313 #126",
    "4F-2, No. 9, Example Road",
    "face value is all that counts; see below",
    "Added letters follow | in order",
    "1. https://registry.example/idn?a=1;b=2",
    "The hyphen and the digits (0 .. 9) belong to it.",
    "U+XXXX..U+YYYY is a range.",
    "Date",
    "CODE POINT NAME",
    "1.2.3",
    "Labels may",
    "include hyphens and digits",
    "These are the characters we take:",
];
