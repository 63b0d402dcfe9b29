//! The readers of lists, exports, zones and any other text.

#![no_main]

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use idnaprops::{Options, Rule, check_zone_name};
use idnaprops_input::chunks::{Chunk, Chunks};
use idnaprops_input::find::{Finder, Kind, Sighting};
use idnaprops_input::zone::{self, Piece};
use idnaprops_input::{Error, Field, Format, Observer, Opened, Settings, Source, Warnings};
use tempfile::NamedTempFile;

/// A format, and what a subcommand asks of it.
type Reading = (Format, fn(Source) -> Source);

const OWNERS: Reading = (Format::Zone, |source| source);
const READINGS: [Reading; 12] = [
    OWNERS,
    (Format::Zone, Source::labels),
    (Format::Zone, |mut source| {
        source.settings.is_audit = true;
        source
    }),
    (Format::Auto, |source| source),
    (Format::Auto, Source::labels),
    (Format::Names, |source| source),
    (Format::Hosts, |source| source),
    (Format::Filter, |source| source),
    (Format::Urls, |source| source),
    (Format::Csv, |source| source),
    (Format::Csv, |source| source.labels().fields(&[Field::Label, Field::Holder])),
    (Format::Text, |source| source),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A run reads no file but its own, and a long range only slows the search.
    let letters = bytes.iter().filter(|byte| byte.is_ascii_alphabetic());
    let letters: String = letters.map(|&byte| char::from(byte | 0x20)).collect();
    let has_long_number =
        bytes.windows(4).any(|it| it[0] == b'-' && it[1..].iter().all(u8::is_ascii_digit));
    if letters.contains("include") || (letters.contains("generate") && has_long_number) {
        return;
    }
    search(bytes);
    let file = saved(bytes);
    // A file that is refused, packed or in UTF-16 has other bytes than its text.
    let is_plain = open(file.path()).is_some_and(|it| {
        !it.saving.is_packed && it.saving.mark.is_empty() && it.saving.encoding.name() == "UTF-8"
    });
    if is_plain {
        copy(file.path(), bytes);
    }
    let text =
        str::from_utf8(bytes).ok().filter(|it| is_plain && !it.contains(['\r', '\0', '\u{FEFF}']));
    let windows = text.map(|text| {
        let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        saved(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
    });
    let line_ends = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() as u64;
    // Each input takes two of them, which keeps the search quick.
    for (index, reading) in READINGS.into_iter().enumerate().skip(bytes.len() % 6).step_by(6) {
        let entries = read(file.path(), reading);
        windows.iter().for_each(|windows| assert_eq!(read(windows.path(), reading), entries));
        for (name, line, is_fault) in entries.iter().flatten() {
            assert!(!is_plain || (1..=line_ends + 1).contains(line));
            // An owner name that the reader accepts is one that the library can read.
            let unreadable =
                [Rule::BadEscape, Rule::EmptyLabel, Rule::LabelTooLong, Rule::NameTooLong];
            if let (0, false, Err(error)) =
                (index, is_fault, check_zone_name(name, &Options::default()))
            {
                assert!(!unreadable.contains(&error.rule), "{}", name.escape_ascii());
            }
        }
    }
});

fn saved(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().expect("a temporary file");
    file.write_all(bytes).expect("a temporary file");
    file
}

fn open(path: &Path) -> Option<Opened> {
    Opened::new(path, None, &silence()).ok()
}

fn silence() -> Arc<dyn Observer> {
    Arc::new(())
}

/// Names that a rewrite would change lie in order, and apart.
fn search(text: &[u8]) {
    let mut end = 0;
    Finder::new(text.len().is_multiple_of(2)).find(text, |sighting| match sighting {
        Sighting::Name(found) => {
            let span = found.span.clone();
            assert!(!span.is_empty() && span.end <= text.len());
            assert_eq!(found.span_of(0..found.name.len()), span);
            assert!(
                found.kind != Kind::Name || std::mem::replace(&mut end, span.end) <= span.start
            );
        }
        Sighting::Obstacle(offset, _) => assert!(offset < text.len()),
    });
}

fn copy(path: &Path, bytes: &[u8]) {
    let (mut as_zone, mut as_text) = (Vec::new(), Vec::new());
    let file = || open(path).expect("it opened before");
    let zone = zone::pieces(file(), &mut Warnings::new(silence()), &mut |piece| {
        let (Piece::Name { written: text, .. } | Piece::Text(text)) = piece;
        as_zone.extend_from_slice(text);
        Ok::<(), Error>(())
    });
    let (mut chunks, mut chunk) = (Chunks::exact(file()), Chunk::default());
    while chunks.next(&mut chunk).expect("a plain file") {
        as_text.extend_from_slice(chunk.text());
    }
    assert!(zone.is_ok() && as_zone == bytes && as_text == bytes);
}

/// Each entry's text, its line and whether it is a fault; `None` if the whole file is refused.
fn read(path: &Path, (format, adapt): Reading) -> Option<Vec<(Vec<u8>, u64, bool)>> {
    let settings = Settings { format: Some(format), ..Settings::default() };
    let source = adapt(Source::new(Vec::new(), vec![path.into()], settings));
    let mut entries = Vec::new();
    let outcome = source.read(silence(), |batch| {
        entries.extend(batch.entries().map(|entry| {
            (entry.text.to_vec(), entry.place.map_or(0, |place| place.line), entry.fault.is_some())
        }));
        Ok::<(), Error>(())
    });
    outcome.ok().map(|()| entries)
}
