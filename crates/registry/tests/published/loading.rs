//! Every published table loads, however it is saved.

use idnaprops_registry::{Problem, Table};

use crate::support::*;
use crate::{FOLDERS, data, files, meter, named, open, stem};

#[test]
fn every_table_loads_in_under_30_mb_with_an_exact_key() {
    let (mut count, mut peak) = (0, 0);
    for path in FOLDERS.iter().flat_map(|folder| files(folder)) {
        let (table, usage) = meter::measure(None, || open(&path));
        assert!(table.alone().key_is_exact(), "{path:?}");
        (count, peak) = (count + 1, peak.max(usage.peak));
        table.warnings().iter().for_each(|warning| println!("{}: {warning}", stem(&path)));
    }
    println!("{count} tables; the highest peak, with the file, is {peak} bytes");
    assert!(count >= 150 && peak < 30_000_000);
}

#[test]
fn drafts_of_the_xml_and_the_damaged_extract_are_refused() {
    for path in files("lgr/pre-rfc") {
        assert!(refusal(std::fs::read(path).unwrap()).to_string().contains("not RFC 7940"));
    }
    let error = refusal(std::fs::read(data("sources/bazaar-arabic-1.0.txt")).unwrap());
    assert_eq!(error.problem, Problem::Malformed);
    assert!((40..=62).contains(&error.line), "{error}");
}

#[test]
fn known_faults_get_warnings() {
    let warnings =
        |name| named(name).warnings().iter().map(|it| (it.problem, it.line)).collect::<Vec<_>>();
    assert_eq!(
        warnings("google-greek"),
        [27, 31, 67, 68].map(|line| (Problem::SwallowedEntry, line))
    );
    assert!(matches!(warnings("google-Latn")[..], [(Problem::UnicodeVersion, _)]));
}

#[test]
fn copies_of_a_table_have_one_fingerprint() {
    for path in files("plain/made") {
        assert_eq!(open(&path).fingerprint(), named("verisign-com-cyrl-1.2").fingerprint());
    }
    for path in ["sources/bazaar-arabic-1.0.corrected.txt", "tables/core/bazaar-repaired.txt"] {
        assert_eq!(open(&data(path)).fingerprint(), bazaar().fingerprint());
    }
    for path in FOLDERS.iter().map(|folder| files(folder).remove(0)) {
        let expected = open(&path).fingerprint();
        for (form, saved) in saved_forms(&std::fs::read_to_string(&path).unwrap()) {
            assert_eq!(Table::load(&saved).unwrap().fingerprint(), expected, "{path:?}, {form}");
        }
    }
}
