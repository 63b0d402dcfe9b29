//! Each way of saving a text gives the same text, and files of other kinds are named.
//! Each shape of a list's line gives its names.

use idnaprops_text::list::{Dialect, Shape, split};
use idnaprops_text::{DecodeError, Encoding, NotText, decode, detect};

/// Malayalam and Gurmukhi have the bytes of CR and LF in every UTF-16 unit.
const TEXTS: [&str; 4] = [
    "a.b\n",
    "# മലയാളം ਪੰਜਾਬੀ\nU+0D05\nU+0A05\n",
    "例え.テスト\nпример.рф\n",
    "<lgr>例例例例例例</lgr>",
];

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for text in TEXTS {
        for (mark, end) in [("", "\n"), ("", "\r"), ("", "\r\n"), ("\u{FEFF}", "\r\n")] {
            let saved = mark.to_owned() + &text.replace('\n', end);
            let utf16 = |bytes: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(bytes).collect();
            let files: [Vec<u8>; 3] =
                [saved.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
            for file in files {
                assert_eq!(decode(&file).unwrap().text.replace("\r\n", "\n"), text, "{file:X?}");
            }
        }
    }
}

#[test]
fn a_stray_nul_does_not_make_utf16() {
    for file in ["a\0b.example\nc.example\n", "\0a.example\n", "ab\n\0", "a\0\n"] {
        assert_eq!(detect(file.as_bytes()), Ok(Encoding::Utf8), "{file:?}");
    }
}

#[test]
fn other_files_are_named() {
    let utf32 = |bytes: fn(u32) -> [u8; 4]| "a.b".chars().flat_map(|it| bytes(it.into())).collect();
    let files: [(Vec<u8>, NotText); 6] = [
        (utf32(u32::to_le_bytes), NotText::Utf32),
        (utf32(u32::to_be_bytes), NotText::Utf32),
        (b"\x1F\x8B\x08\0".into(), NotText::Gzip),
        (b"BZh91AY&SY\x63\x3E\xD6\xE2\0\0".into(), NotText::Bzip2),
        (b"\xFD7zXZ\0\0".into(), NotText::Xz),
        (b"\x28\xB5\x2F\xFD\x04".into(), NotText::Zstd),
    ];
    for (file, kind) in files {
        assert_eq!(detect(&file), Err(kind));
    }
}

#[test]
fn damage_is_placed_on_its_line() {
    assert_eq!(decode(b"a\rb\xFC\n").unwrap().first_bad_line, Some(2));
    assert_eq!(decode(b"\xFF\xFEa\0\n\0\0\xD8").unwrap_err(), DecodeError::BrokenUtf16(2));
}

#[test]
fn text_that_starts_like_another_kind_of_file_is_text() {
    let mustard = format!("{}mustard.example", "a\n".repeat(128));
    for file in ["BMW.com", "BZh.example", "SQLite.org", "LZIP.example", "GET /%PDF", &mustard] {
        assert_eq!(detect(file.as_bytes()), Ok(Encoding::Utf8), "{file}");
    }
}

#[test]
fn each_shape_of_line_gives_its_names() {
    for (line, shape, expected) in [
        ("a.example", Shape::Plain, "a.example"),
        ("*.ü.example // all", Shape::Plain, "*.ü.example"),
        (".a.example ! all", Shape::Plain, "a.example"),
        ("12,a.example", Shape::Ranked, "a.example"),
        ("\"12\"; \"例え。テスト\" # b", Shape::Ranked, "例え。テスト"),
        ("12\ta.example", Shape::Ranked, "a.example"),
        ("12,a.example,b", Shape::Unknown, ""),
        ("rank,name", Shape::Unknown, ""),
        ("# a.example", Shape::Comment, ""),
        ("// a.example", Shape::Comment, ""),
        ("! a.example", Shape::Comment, ""),
        ("[Adblock Plus 2.0]", Shape::Comment, ""),
        ("0.0.0.0 a.example b.example # c.example", Shape::Hosts, "a.example b.example"),
        ("::1\ta.example // b.example", Shape::Hosts, "a.example"),
        ("@@||*.a.example^$domain=~b.example", Shape::Filter, "a.example b.example"),
        ("address=/a.example/0.0.0.0", Shape::Setting, "a.example"),
        ("https://me@a.example:8/b", Shape::Url, "a.example"),
        ("http://192.0.2.1/", Shape::Url, ""),
        ("Zoë <z@a.example>", Shape::Address, "a.example"),
        ("a.example b.example", Shape::Unknown, ""),
    ] {
        let mut names = Vec::new();
        let found = split(line.as_bytes(), Dialect::Mixed, &mut |name| names.push(name));
        assert_eq!((found, &names.join(&b' ')[..]), (shape, expected.as_bytes()), "{line}");
    }
}
