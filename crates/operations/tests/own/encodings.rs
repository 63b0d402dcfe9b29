//! XML and web pages in a declared legacy encoding, and gzip.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use idnaprops_registry::{Table, limits::FILE_SIZE};

use crate::loading::*;

/// RFC 7940 XML whose one entry, on line 3, has this comment.
fn declaring(encoding: &str, comment: &[u8]) -> Vec<u8> {
    let document = document("11.0.0", "<char cp='0061' comment='@'/>", "");
    let (start, end) = document.split_once('@').unwrap();
    let start = format!("<?xml version=\"1.0\" encoding = '{encoding}'?>\n{start}");
    [start.as_bytes(), comment, end.as_bytes()].concat()
}

fn comment(table: &Table) -> &str {
    table.model().text(table.model().entries[0].comment)
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    for (label, bytes, text) in [
        ("ISO-8859-1", &b"\xE9"[..], "é"),
        ("windows-1252", b"\x80", "€"),
        ("iso-8859-2", b"\xB3", "ł"),
        ("KOI8-R", b"\xD1", "я"),
        ("Shift_JIS", b"\x82\xA0", "あ"),
        ("ISO-2022-JP", b"\x1B$B<A\x1B(B", "質"),
        ("EUC-KR", b"\xB0\xA1", "가"),
        ("GB2312", b"\xD6\xD0", "中"),
        ("Big5", b"\xA4\xA4", "中"),
    ] {
        let table = load(declaring(label, bytes));
        assert_eq!((comment(&table), warned_lines(&table)), (text, vec![]));
    }
}

#[test]
fn utf8_outranks_the_declaration() {
    for label in ["ISO-8859-1", "Shift_JIS", "unheard-of"] {
        assert_eq!(comment(&load(declaring(label, "é".as_bytes()))), "é");
    }
    assert_refused(declaring("UTF-8", b"\xE9"), 3, "not UTF-8");
    assert_refused([b"\xEF\xBB\xBF", &declaring("latin1", b"\xE9")[..]].concat(), 3, "not UTF-8");
}

#[test]
fn xml_that_cannot_be_decoded_is_refused() {
    assert_refused(declaring("unheard-of", b"\xE9"), 1, "unheard-of is unknown");
    assert_refused(declaring("Shift_JIS", b"\x82"), 3, "not in Shift_JIS");
}

#[test]
fn a_page_declares_its_encoding_in_a_meta_tag() {
    let page = |meta: &str, text: &[u8]| {
        [b"<html><head>", meta.as_bytes(), b"</head><pre>\nU+00E4 # ", text, b"\n</pre></html>"]
            .concat()
    };
    for meta in [
        "<meta charset=latin1>",
        "<META HTTP-EQUIV=\"Content-Type\" CONTENT=\"text/html; CHARSET=iso-8859-1\">",
        "<meta name='a' content='b'><meta charset=\"windows-1252\"/>",
    ] {
        let table = load(page(meta, b"\xE4"));
        assert_eq!((comment(&table), warned_lines(&table)), ("ä", vec![]));
    }
    assert_eq!(comment(&load(page("<meta charset=koi8-r>", b"\xD1"))), "я");

    // The entries are ASCII, so only the comment is lost.
    for meta in ["<title>charset=latin1</title>", "<meta charset=no>", "<meta charset=euc-kr>"] {
        let table = load(page(meta, b"\xE4"));
        assert_eq!((comment(&table), warned_lines(&table)), ("\u{FFFD}", vec![2]));
    }
    assert_refused(page("<meta charset=iso-2022-kr>", b"\x1B$)C"), 1, "unknown");
}

fn packed(file: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(file).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_whole_and_within_the_limit() {
    let joined = [packed(b"U+0061\n"), packed(b"U+0062\n")].concat();
    assert_eq!(load(&joined).fingerprint(), load("U+0061\nU+0062").fingerprint());
    assert_eq!(comment(&load(packed(&declaring("latin1", b"\xE9")))), "é");
    assert_refused(&joined[..joined.len() - 1], 0, "gzip is damaged");
    let mebibyte = packed(&vec![b'\n'; 1 << 20]);
    assert_refused([joined, mebibyte.repeat(FILE_SIZE >> 20)].concat(), 0, "too many bytes");
}
