//! The filters and the digests never hide what the exact rules would find.

use idnaprops::security::{self, RestrictionLevel};
use idnaprops::{Flags, Options, check_decoded};
use idnaprops_guard::counterparts;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{load, verdict};

const NAMES: &str =
    "protect pop.com\nprotect opal.com\nprotect ópa.com\nallow a.com\nallow-emoji yes\n";

#[test]
fn every_code_point_meets_the_exact_rules() {
    let guard = load("allow-emoji yes\ndisable rare-letter\ndisable punctuation");
    let options = Options::default().with_flags(Flags::ALLOW_SYMBOLS).unwrap();
    // The ideographs and the Hangul syllables are all alike, so a sample of them will do.
    let is_sampled = |it: &u32| {
        !matches!(it, 0x3400..0xA000 | 0xAC00..0xD7A4 | 0x20000..) || it.is_multiple_of(97)
    };
    for character in (0x80..0x40000).filter(is_sampled).filter_map(char::from_u32) {
        for before in ["a1", "я", "漢", "カ", "한", "ب", "क", "ก"] {
            let text = format!("{before}{character}{character}");
            let label: Vec<u32> = text.chars().map(u32::from).collect();
            if check_decoded(&label, &options).is_err() {
                continue;
            }
            let expected = if security::script_mixing(&label) > RestrictionLevel::HighlyRestrictive
            {
                "mixed-script"
            } else if security::mixed_number(&label).is_some() {
                "mixed-numbers"
            } else {
                security::hidden_mark(&label).map_or("ok", |_| "hidden-mark")
            };
            let found = guard.check_name(text.as_bytes()).err();
            assert_eq!(found.map_or("ok", |it| it.offence.name()), expected, "{text:?}");
        }
    }
}

#[test]
fn a_letter_with_an_ascii_twin_in_uts39_imitates_that_twin() {
    for character in
        (0x80..0x2_0000).filter(|&it| check_decoded(&[0x61, it], &Options::default()).is_ok())
    {
        let twin: Vec<u32> = security::skeleton(&[character]).collect();
        if !twin.is_empty()
            && twin.iter().all(|&it| u8::try_from(it).is_ok_and(|it| it.is_ascii_alphanumeric()))
        {
            assert!(counterparts(&[character], &twin).is_some(), "U+{character:04X}");
        }
    }
}

#[test]
fn counterparts_line_up_each_kind_of_look_alike() {
    let read = |text: &str| Vec::from_iter(text.chars().map(u32::from));
    for (label, original, expected) in [
        ("fərnn", "farm", Some("f|a|r|m|")),
        ("p\u{323}é", "pe\u{301}", Some("p||e\u{301}")),
        ("סו23", "23lo", Some("o|l|2|3")),
        ("ססו", "ool", None),
        ("bann", "barn", None),
    ] {
        let (label, original) = (read(label), read(original));
        let parts = counterparts(&label, &original).map(Vec::from_iter);
        assert_eq!(parts.map(|it| it.join(&u32::from(b'|'))), expected.map(read));
    }
}

proptest! {
    #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(39), ..Config::default() })]

    #[test]
    fn text_and_wire_get_one_verdict(
        name in "([oóо0][pþр][aа][lłı1]?|[pþ][oø]p|[a-cóþо1৪ノー一·⁄\u{301}-]{1,4})(-a|\\.a)?\\.(com|cóm|ru|рф)",
        extra in "|preset strict|preset brands|enable ascii-look-alike",
    ) {
        let guard = load(&format!("{NAMES}{extra}"));
        // `verdict` compares the two.
        verdict(&guard, &name);
    }
}
