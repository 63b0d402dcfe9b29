//! The reader of the Unicode Character Database.

#![no_main]

use std::fs;
use std::path::Path;

use idnaprops_ucd::file::File;
use idnaprops_ucd::{CODE_POINTS, Database, Error};
use tempfile::TempDir;

const MINIATURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../crates/ucd/tests/miniature");
const UNICODE_DATA_FIELDS: usize = 15;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = File::from_bytes(Path::new("input"), bytes) else { return };
    let explains = |error: Error| {
        assert!(error.line.is_none_or(|line| line <= file.text().lines().count().max(1)));
        assert!(!error.cause.is_empty() && !error.cause.contains(char::is_control), "{error:?}");
    };
    for record in file.records() {
        let is_sound = |range: std::ops::RangeInclusive<u32>| {
            assert!(!range.is_empty() && *range.end() < CODE_POINTS);
        };
        record.range().map_or_else(explains, is_sound);
        for field in &record.fields {
            let are_sound = |all: Vec<u32>| assert!(all.iter().all(|&one| one < CODE_POINTS));
            record.sequence(field).map_or_else(explains, are_sound);
        }
    }
    file.ranges().map_or_else(explains, drop);
    is_the_same_from_windows(&file);

    // A load fills tables of all code points, which takes a thousand times as long as the rest.
    let is_unicode_data = file.records().all(|record| record.fields.len() == UNICODE_DATA_FIELDS);
    if is_unicode_data && file.records().next().is_some() {
        load_with(bytes).map_or_else(explains, |database| normalizes(&database, &file));
    }
});

fn is_the_same_from_windows(file: &File) {
    let saved = format!("\u{FEFF}{}", file.text().replace('\n', "\r\n"));
    let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let again = File::from_bytes(Path::new("input"), &saved).expect("UTF-16");
    assert_eq!(again.text(), file.text());
}

/// The miniature database, with another UnicodeData.txt.
fn load_with(unicode_data: &[u8]) -> Result<Database, Error> {
    let folder = TempDir::new().expect("a temporary folder");
    for name in ["Blocks.txt", "CompositionExclusions.txt", "PropList.txt"] {
        fs::copy(Path::new(MINIATURE).join(name), folder.path().join(name)).expect("a copy");
    }
    fs::write(folder.path().join("UnicodeData.txt"), unicode_data).expect("a temporary file");
    Database::load(folder.path())
}

fn normalizes(database: &Database, file: &File) {
    let listed = file.records().map(|record| *record.range().expect("a loaded line").start());
    let normal = database.nfkc(&listed.collect::<Vec<_>>());
    assert!(normal.iter().all(|&code_point| code_point < CODE_POINTS));
}
