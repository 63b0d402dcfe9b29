//! The command's readers of zone files and of lists.

#![no_main]

use std::io::Write;

use idnaprops::{Options, Rule, check_zone_name};
use idnaprops_cli::input::{InputOptions, Source};
use indicatif::ProgressBar;
use tempfile::NamedTempFile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A run reads no file but its own.
    let letters = bytes.iter().filter(|byte| byte.is_ascii_alphabetic());
    if letters.map(|&byte| char::from(byte | 0x20)).collect::<String>().contains("include") {
        return;
    }
    let zone = read(bytes, |source| source, true);
    for (name, line, is_fault) in zone.iter().flatten() {
        let line_ends = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
        assert!((1..=line_ends as u64 + 1).contains(line));
        // An owner name that the reader accepts is one that the library can read.
        let unreadable = [Rule::BadEscape, Rule::EmptyLabel, Rule::LabelTooLong, Rule::NameTooLong];
        if let Err(error) = check_zone_name(name, &Options::default()) {
            assert!(*is_fault || !unreadable.contains(&error.rule), "{}", name.escape_ascii());
        }
    }
    read(bytes, Source::zone_labels, true);
    let list = read(bytes, |source| source, false);

    if let Ok(text) = str::from_utf8(bytes)
        && list.is_some()
        && !text.contains(['\r', '\0', '\u{FEFF}'])
    {
        let saved = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(&saved, |source| source, true), zone);
        assert_eq!(read(&saved, |source| source, false), list);
    }
});

/// Each entry's text, its line and whether it is a fault; `None` if the whole file is refused.
fn read(
    bytes: &[u8],
    adapt: fn(Source) -> Source,
    zone: bool,
) -> Option<Vec<(Vec<u8>, u64, bool)>> {
    let mut file = NamedTempFile::new().expect("a temporary file");
    file.write_all(bytes).expect("a temporary file");
    let source = adapt(InputOptions { zone, ..InputOptions::default() }.files(&[file.path()]));
    let mut entries = Vec::new();
    let outcome = source.read(&ProgressBar::hidden(), &mut |batch| {
        entries.extend(batch.entries().map(|entry| {
            (entry.text.to_vec(), entry.place.map_or(0, |place| place.line), entry.fault.is_some())
        }));
        Ok(())
    });
    outcome.ok().map(|()| entries)
}
