//! Fingerprints, indexes and collision keys, under a table in each format and the built-in one.

use std::fmt::Write;
use std::path::Path;

use crate::pinned::{compare, digest, fingerprints, our_command, record, stored};

/// Each table, an alphabet that brings out its mappings, and a few labels to show in full.
const TABLES: [(&str, &str, &str); 7] = [
    ("tables/lgr.xml", "-1aáeéhsßx", "áss sßs sss ée aha hh xax 12 b xn--1ca"),
    ("tables/core.txt", "2٢دكکب\u{200C}", "كب بك ب٢ دکد"),
    ("tables/rfc3743.txt", "一壹弌国國中", "中國 中国 弌壹"),
    ("tables/rfc4290.txt", "aeoèæäö", "æ ä aè oe öä"),
    ("tables/plain.txt", "abl·\u{20000}", "al·la a·a \u{20000}"),
    ("tables/inexact.txt", "abcd", "aba bab dad"),
    ("bazaar", "اآبكکهەڤڠيی1١۱\u{200C}", "کتاب هڤا ەڤا بازار ب۱۲ ب--ب"),
];

/// Every label of one to four characters.
fn all_labels(alphabet: &str) -> Vec<String> {
    let (mut all, mut longest) = (Vec::new(), vec![String::new()]);
    for _ in 0..4 {
        let longer = |start| alphabet.chars().map(move |last| format!("{start}{last}"));
        longest = longest.into_iter().flat_map(longer).collect();
        all.extend_from_slice(&longest);
    }
    all
}

fn answers(program: &Path) -> String {
    let mut lines = String::new();
    for (table, alphabet, shown) in TABLES {
        let (all, shown) =
            (all_labels(alphabet), Vec::from_iter(shown.split(' ').map(String::from)));
        writeln!(lines, "{table}: {}", fingerprints(program, table)).unwrap();
        lines += &stored(program, table, &shown);
        writeln!(lines, "{} labels: {}", all.len(), digest(&stored(program, table, &all))).unwrap();
    }
    lines
}

#[test]
fn what_a_registry_stored_still_holds() {
    compare("stored.txt", &answers(our_command()), str::eq);
}

#[test]
#[ignore = "it overwrites the released answers"]
fn record_1_0() {
    record("stored.txt", "1.0.0", answers);
}
