//! For each rule, a name that passes and one that breaks that rule alone.

use idnaprops::{Flags, Rule};

use crate::support::*;
use crate::{assert_names, brief};

#[test]
fn code_points() {
    assert_names(
        &LOOKUP,
        &[
            ("straße.βόλος", "ok"),
            ("a.bü☃", "disallowed 2603 1 5"),
            ("Bücher", "disallowed 42 0 0"),
            ("bÜ", "disallowed DC 0 1"),
            ("д_д", "disallowed 5F 0 2"),
            ("例え。jp", "disallowed 3002 0 6"),
            ("\u{31350}", "ok"),
            ("a\u{378}", "unassigned 378 0 1"),
            ("a\0b", "nul 0 0 1"),
            ("a.☃\0", "nul 0 1 5"),
        ],
    );
    assert_names(&REGISTER, &[("Example.bü", "ok"), ("a.Bü", "disallowed 42 1 2")]);
}

#[test]
fn utf8_is_strict() {
    let ill_formed: [&[u8]; 11] = [
        b"\x80",
        b"\xC3",
        b"\xC3a",
        b"\xC1\xA1",
        b"\xE0\x83\xBC",
        b"\xE4\xBE",
        b"\xED\xA0\x80",
        b"\xF0\x84\xB8\x80",
        b"\xF4\x90\x80\x80",
        b"\xF5\x80\x80\x80",
        b"\xFF",
    ];
    for bytes in ill_formed {
        let name = ["a.ü".as_bytes(), bytes].concat();
        for options in [LOOKUP, REGISTER, UTS46, URL] {
            assert_eq!(brief(ascii(&name, &options)), "utf8 0 1 4", "{bytes:X?}");
            assert_eq!(unicode(&name, &options).0, String::from_utf8_lossy(&name));
        }
    }
}

#[test]
fn normalization() {
    assert_names(
        &LOOKUP,
        &[
            ("café", "ok"),
            ("cafe\u{301}", "not-nfc 301 0 4"),
            ("q\u{323}\u{301}", "ok"),
            ("q\u{301}\u{323}", "not-nfc 323 0 3"),
            ("ê\u{323}", "not-nfc 323 0 2"),
            ("a\u{305}\u{301}", "ok"),
            ("\u{E01}\u{E48}\u{E38}", "not-nfc E38 0 6"),
            ("\u{B95}\u{BC6}\u{BBE}", "not-nfc BBE 0 6"),
            ("xn--cafe-yvc", "not-nfc 301 0 0"),
        ],
    );
}

#[test]
fn hyphens_and_leading_marks() {
    assert_names(
        &LOOKUP,
        &[
            ("ä--b.äbc--d.-ü-.r3---sn.-a-", "ok"),
            ("äb--c", "hyphen-3-4 2D 0 3"),
            ("\u{301}a", "leading-mark 301 0 0"),
            ("\u{93E}", "leading-mark 93E 0 0"),
        ],
    );
    assert_names(
        &REGISTER,
        &[
            ("a--b.abc--d.ä--b", "ok"),
            ("a.ab--c", "hyphen-3-4 2D 1 4"),
            ("-ü", "hyphen-start-end 2D 0 0"),
            ("ü-", "hyphen-start-end 2D 0 2"),
            ("a.-b", "hyphen-start-end 2D 1 2"),
            ("ab-.c", "hyphen-start-end 2D 0 2"),
            ("xn----eha", "hyphen-start-end 2D 0 0"),
            ("a.b_c", "std3 5F 1 3"),
        ],
    );
}

#[test]
fn the_nine_contextual_rules() {
    assert_names(
        &LOOKUP,
        &[
            ("क्\u{200C}ष.ب\u{200C}ا.ب\u{64E}\u{200C}\u{64E}ب.क्\u{200D}", "ok"),
            ("ا\u{200C}ب", "contextj 200C 0 2"),
            ("ب\u{200C}ء", "contextj 200C 0 2"),
            ("\u{200C}a", "contextj 200C 0 0"),
            ("ب\u{200D}ب", "contextj 200D 0 2"),
            ("a·b.a\u{375}.・", "ok"),
        ],
    );
    assert_names(
        &REGISTER,
        &[
            ("l·l.\u{375}α.a・ア.の・a.・漢", "ok"),
            ("א\u{5F3}.א\u{5F4}.ب٠٩.ب۰۹", "ok"),
            ("a·l", "contexto B7 0 1"),
            ("l·a", "contexto B7 0 1"),
            ("l·", "contexto B7 0 1"),
            ("\u{375}a", "contexto 375 0 0"),
            ("α\u{375}", "contexto 375 0 2"),
            ("ب\u{5F3}", "contexto 5F3 0 2"),
            ("\u{5F4}א", "contexto 5F4 0 0"),
            ("ー・・", "contexto 30FB 0 3"),
            // These two also break Bidi condition 4, as any such label must.
            ("ب٠۰", "contexto 660 0 2"),
            ("ب۹٩", "contexto 6F9 0 2"),
        ],
    );
}

#[test]
fn the_six_bidi_conditions() {
    for (name, condition, expected) in [
        ("א1.א-ב.ب٠.ދ\u{7A8}.a1.aʹb.é\u{305}", 0, "ok"),
        ("1א", 1, "bidi 31 0 0"),
        ("٠", 1, "bidi 660 0 0"),
        ("א.1a", 1, "bidi 31 1 3"),
        ("1ü.xn--4db", 1, "bidi 31 0 0"),
        ("אaב", 2, "bidi 61 0 2"),
        ("אʹ\u{5B0}", 3, "bidi 2B9 0 2"),
        ("ب1٠", 4, "bidi 660 0 3"),
        ("ب٠1", 4, "bidi 31 0 4"),
        ("aאb", 5, "bidi 5D0 0 1"),
        ("a٠", 5, "bidi 660 0 1"),
        ("a.xn--a-t6a.א", 6, "bidi 2B9 1 2"),
        ("aʹ.א", 6, "bidi 2B9 0 1"),
    ] {
        let outcome = ascii(name, &REGISTER);
        assert_eq!(outcome.as_ref().err().map_or(0, |error| error.detail), condition, "{name}");
        if let Err(error) = &outcome {
            assert!(error.message().ends_with(&format!("condition {condition})")));
        }
        assert_eq!(brief(outcome), expected);
    }
    let per_label = [("1.قازاق.com", "ok"), ("_sip.xn--4db", "ok"), ("1ا", "bidi 31 0 0")];
    assert_names(&LOOKUP, &per_label);
    assert_names(
        &with(LOOKUP, Flags::BIDI_NAME),
        &[("_sip.xn--4db", "bidi 5F 0 0"), ("_sip.ü", "ok")],
    );
}

#[test]
fn a_labels() {
    for options in [LOOKUP, REGISTER, UTS46] {
        assert_names(
            &options,
            &[
                ("XN--BCHER-KVA.xn--p1ai", "ok"),
                ("a.xn--example-", "fake-a-label 0 1 2"),
                ("xn--", "fake-a-label 0 0 0"),
                ("xn---tda", "punycode 0 0 0"),
                ("xn--0", "punycode 0 0 0"),
                ("xn--td_", "punycode 0 0 0"),
                ("xn--ü-tda", "punycode 0 0 0"),
                ("xn--99999999a", "punycode 0 0 0"),
                // U+D800, and U+110000.
                ("xn--ib9b", "punycode 0 0 0"),
                ("xn--en32g", "punycode 0 0 0"),
                ("a.xn--wca", "disallowed DC 1 2"),
            ],
        );
    }
}

#[test]
fn lengths_count_the_encoded_form() {
    let a = |count: usize| "a".repeat(count);
    for options in [LOOKUP, REGISTER, UTS46] {
        assert_names(
            &options,
            &[
                (&a(63), "ok"),
                (&format!("b.{}", a(64)), "label-too-long 0 1 2"),
                (&(a(55) + "ü"), "ok"),
                (&(a(56) + "ü"), "label-too-long 0 0 0"),
                (&format!("xn--{}-t2f", a(56)), "label-too-long 0 0 0"),
                (&("ф.".repeat(31) + "abcde"), "ok"),
                (&("ф.".repeat(31) + "abcdef"), "name-too-long 0 31 93"),
                (&("a.".repeat(126) + "a"), "ok"),
                (&("a.".repeat(126) + "ab"), "name-too-long 0 126 252"),
                ("", "empty-label 0 0 0"),
                ("a..b", "empty-label 0 1 2"),
                (".a", "empty-label 0 0 0"),
            ],
        );
    }
    assert_eq!(brief(unicode(a(56) + "ü", &LOOKUP).1), "label-too-long 0 0 0");
    assert_eq!(brief(unicode(a(56) + "ü", &UTS46).1), "ok");
}

#[test]
fn the_final_dot_and_the_root() {
    assert_eq!(ascii("bü.Example.", &LOOKUP).unwrap(), "xn--b-eha.Example.");
    assert_eq!(ascii("bü.Example.", &REGISTER).unwrap(), "xn--b-eha.example.");
    assert_eq!(ascii(".", &LOOKUP).unwrap(), ".");
    assert_eq!(ascii("a.".repeat(127), &LOOKUP).unwrap().len(), 254);
    assert_names(&LOOKUP, &[("a..", "empty-label 0 1 2"), ("..", "empty-label 0 0 0")]);
    assert_names(&REGISTER, &[(".", "empty-label 0 0 0")]);
    assert_names(&UTS46, &[("a.", "empty-label 0 1 2")]);
    assert_eq!(unicode("a.", &UTS46), ("a.".to_owned(), Ok(())));
}

#[test]
fn a_label_holds_no_dot() {
    for options in [LOOKUP, REGISTER, UTS46, URL] {
        assert_eq!(brief(label("ab.c", &options)), "dot-in-label 2E 0 2");
        assert_eq!(brief(label("ü.", &options)), "dot-in-label 2E 0 2");
        assert_eq!(brief(label("", &options)), "empty-label 0 0 0");
    }
    assert_eq!(brief(label("a。b", &UTS46)), "dot-in-label 3002 0 1");
}

#[test]
fn mapping_keeps_offsets_in_the_input() {
    assert_eq!(ascii("Ｂu\u{308}\u{AD}CHER。ẞ", &UTS46).unwrap(), "xn--bcher-kva.xn--zca");
    assert_names(
        &UTS46,
        &[
            ("㍿\u{AD}。Ｂ＿", "std3 5F 1 11"),
            ("㍿u\u{308}\u{AD}\u{E000}", "disallowed E000 0 8"),
            ("\u{AD}\u{301}", "leading-mark 301 0 2"),
            ("=\u{338}", "ok"),
            ("\u{AD}", "empty-label 0 0 0"),
        ],
    );
}

#[test]
fn the_two_flags_for_lookup_and_register() {
    let (typed, symbols) = (with(LOOKUP, Flags::MAP), with(LOOKUP, Flags::ALLOW_SYMBOLS));
    assert_eq!(ascii("_DMARC.Bücher。", &typed).unwrap(), "_dmarc.xn--bcher-kva.");
    assert_eq!(ascii("\u{1100}\u{1161}", &typed).unwrap(), "xn--o39a");
    assert_eq!(ascii("faß", &with(typed, Flags::TRANSITIONAL)).unwrap(), "fass");
    assert_names(&typed, &[("😎", "disallowed 1F60E 0 0")]);
    assert_names(
        &symbols,
        &[
            ("😎.xn--s28h", "ok"),
            ("😎_", "disallowed 5F 0 4"),
            ("Ü", "disallowed DC 0 0"),
            ("👩\u{200D}💻", "contextj 200D 0 4"),
        ],
    );
    // Unicode 6.1 added U+FA2E, which maps to a much older character.
    let old = |options: idnaprops::Options| options.with_unicode("6".parse().unwrap()).unwrap();
    assert_names(&old(typed), &[("Ü", "ok"), ("a\u{FA2E}", "unassigned FA2E 0 1")]);
    assert_names(&old(symbols), &[("😎", "ok"), ("🤖", "unassigned 1F916 0 0")]);
}

#[test]
fn each_uts46_flag_lifts_one_check() {
    let long = "a".repeat(64);
    let cases = [
        (Flags::NO_STD3, "a_ü", Rule::Std3),
        (Flags::NO_HYPHENS, "-a--", Rule::Hyphen34),
        (Flags::NO_BIDI, "1א", Rule::Bidi),
        (Flags::NO_JOINERS, "a\u{200D}", Rule::ContextJ),
        (Flags::NO_DNS_LENGTH, &long, Rule::LabelTooLong),
        (Flags::IGNORE_INVALID_PUNYCODE, "xn--0", Rule::Punycode),
    ];
    for (flag, ..) in cases {
        for (needed, name, rule) in cases {
            let refusal = ascii(name, &with(UTS46, flag)).err().map(|error| error.rule);
            assert_eq!(refusal, (flag != needed).then_some(rule), "{name} {flag:?}");
        }
    }
    // What decodes to "xn--ü" would be decoded again by the next reader.
    assert_names(&with(UTS46, Flags::NO_HYPHENS), &[("xn--xn---3ra", "hyphen-3-4 2D 0 0")]);
}

#[test]
fn only_letters_change_case() {
    assert_eq!(ascii("@AZ[`az{", &with(LOOKUP, Flags::MAP)).unwrap(), "@az[`az{");
}

#[test]
fn the_underscore_flag_admits_nothing_else() {
    let options = with(LOOKUP, Flags::ALLOW_UNDERSCORE);
    assert_names(&options, &[("_ü.xn--_-dha", "ok"), ("*ü", "disallowed 2A 0 0")]);
}

#[test]
fn empty_labels_can_be_admitted_and_their_dots_count() {
    let options = with(LOOKUP, Flags::LIBIDN2);
    assert_eq!(ascii(".Bücher。。example", &options).unwrap(), ".xn--bcher-kva..example");
    assert_eq!(unicode(".xn--tda..a", &options).0, ".ü..a");
    assert_names(&options, &[("", "ok"), ("büro_1..", "ok"), ("..☃", "disallowed 2603 2 2")]);
    let dots = |count| ".".repeat(count);
    assert_names(&options, &[(&dots(254), "ok"), (&dots(255), "name-too-long 0 254 254")]);
    assert_names(&options, &[(&(dots(252) + "a"), "ok")]);
    assert_names(&options, &[(&(dots(253) + "a"), "name-too-long 0 253 253")]);
    assert_eq!(brief(label("", &options)), "empty-label 0 0 0");
}

#[test]
fn uts46_reports_an_empty_label_without_the_dns_lengths() {
    let options = with(UTS46, Flags::NO_DNS_LENGTH);
    assert_eq!(brief(unicode("a..b", &options).1), "empty-label 0 1 2");
    assert_eq!(brief(label("", &options)), "empty-label 0 0 0");
}

#[test]
fn the_url_standard() {
    assert_eq!(ascii("XN--A._x..-", &URL).unwrap(), "xn--a._x..-");
    assert_eq!(ascii("Ü.._x.", &URL).unwrap(), "xn--tda.._x.");
    assert_names(
        &URL,
        &[
            ("xn--a.ß", "disallowed 80 0 0"),
            ("a.b c", "url-forbidden 20 1 3"),
            ("ü.a／", "url-forbidden 2F 1 4"),
            ("ü%", "url-forbidden 25 0 2"),
            ("a\0", "nul 0 0 1"),
            ("", "empty-label 0 0 0"),
            ("\u{AD}", "empty-label 0 0 0"),
        ],
    );
    for byte in 1..=127u8 {
        let forbidden = byte <= b' ' || byte == 127 || br"#%/:<>?@[\]^|".contains(&byte);
        assert_eq!(ascii([b'a', byte], &URL).is_err(), forbidden, "{byte}");
    }
}

#[test]
fn display_keeps_a_bad_a_label_encoded() {
    let name = "xn--p1ai.XN--wca.xn--tda";
    for (options, expected) in
        [(LOOKUP, "рф.XN--wca.ü"), (REGISTER, "рф.xn--wca.ü"), (UTS46, "рф.Ü.ü"), (URL, name)]
    {
        let (text, verdict) = unicode(name, &options);
        assert_eq!((&*text, &*brief(verdict)), (expected, "disallowed DC 1 9"));
    }
}
