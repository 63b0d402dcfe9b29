//! The rules for one label.

use idnaprops_guard::Deception;

use crate::{expect, load, verdict};

/// A name that breaks each rule, while `paypal.com` is protected.
const EXAMPLES: [(&str, &str); 16] = [
    ("look-alike", "páypal.com"),
    ("mixed-script", "shopжж.com"),
    ("mixed-numbers", "क1२.in"),
    ("whole-script", "аррӏе.com"),
    ("hidden-mark", "pi\u{307}xel.com"),
    ("rare-letter", "ɢoogle.com"),
    ("punctuation", "bank⁄login.com"),
    ("restricted-character", "ꆈꌠꁱꂷ.com"),
    ("ascii-like", "16კ.com"),
    ("misplaced-character", "comノevil.jp"),
    ("foreign-letter", "þing.com"),
    ("ascii-look-alike", "paypa1.com"),
    ("embedded-look-alike", "páypallogin.com"),
    ("near-look-alike", "páypl.com"),
    ("embedded-name", "paypal-sécurité.com"),
    ("any-idn", "bücher.example"),
];

#[test]
fn each_rule_has_a_switch_of_its_name() {
    let names = Deception::ALL.iter().map(|rule| rule.c_name().to_str().unwrap());
    assert!(names.eq(EXAMPLES.map(|(rule, _)| rule)));
    let none: String = EXAMPLES.iter().map(|(rule, _)| format!("disable {rule}\n")).collect();
    let none = none + "preset strict\nallow-emoji yes\nprotect paypal.com\n";
    for (rule, name) in EXAMPLES {
        assert_eq!(verdict(&load(&none), name), "ok");
        let alone = verdict(&load(&format!("{none}enable {rule}")), name);
        assert_eq!(alone.split(' ').next(), Some(rule), "{name}");
    }
}

#[test]
fn the_default_preset() {
    expect(
        "",
        &[
            (
                "ok",
                "example.com _dmarc.bücher.example. . пример.рф shop.пример.com abcテスト漢字.jp",
            ),
            (
                "ok",
                "한글abc.kr می\u{200C}خواهم.ir हिन्दी-123.in ที่นี่.th naţional.ro col·legi.com þing.com",
            ),
            ("ok", "ссср.com хороскоп.com аррӏе.ru аррӏе.рф ᏣᎳᎩ.com í\u{307}.com"),
            ("mixed-script", "pаypal.com a.b.gοοgle.gr 한ひら.kr abहि.in"),
            ("mixed-numbers", "ب۱2.com 7৪9.in"),
            ("whole-script", "аррӏе.com www.ѕсоре-24.net ѕсоре.한국 ορισα.com"),
            ("hidden-mark", "á\u{301}.com ı\u{307}.com ḷ\u{307}x.com ที\u{E48}\u{E48}.th"),
            ("rare-letter", "ɡoogle.com ѡѡѡ.ru"),
            ("punctuation", "google·com.net"),
            ("disallowed", "☃.example a⁄b.com Bücher.example"),
        ],
    );
}

#[test]
fn the_strict_preset() {
    expect(
        "preset strict",
        &[
            (
                "ok",
                "bücher.de þing.is əla.az col·legi.cat сор.ru книга.com カード.com 一生gamer.com ノート.jp",
            ),
            ("restricted-character", "ᏣᎳᎩ.com aʼb.com ǔnion.com می\u{200C}خواهم.ir"),
            ("ascii-like", "сор.com ικα.com ৪৭.com"),
            (
                "misplaced-character",
                "ip一address.com ー日本.jp かヽ.jp abc・def.jp café카페.kr pı\u{300}xel.com",
            ),
            ("misplaced-character", "モヒートへブン.com"),
            ("foreign-letter", "þing.com əla.com col·legi.com"),
        ],
    );
}

#[test]
fn symbols_that_imitate_punctuation_stay_deceptive() {
    expect(
        "allow-emoji yes\npreset strict",
        &[
            ("ok", "☃.example i❤.ws 💩.la"),
            (
                "punctuation",
                "a\u{2044}b.com a\u{2215}b.com a\u{2010}b.com a\u{2013}b.com a\u{2014}b.com",
            ),
            (
                "punctuation",
                "a\u{2212}b.com a\u{2796}b.com a\u{2027}b.com a\u{2571}b.com a\u{2236}b.com",
            ),
        ],
    );
}

#[test]
fn a_finding_points_at_the_intruder() {
    let guard = load("");
    for (name, code_point, label_index, offset, position) in [
        ("www.pаypal.com", 'а', 1, 4, 1),
        ("ü.a.аpple.com", 'а', 2, 5, 0),
        ("книгa.ru", 'a', 0, 0, 4),
    ] {
        let it = guard.check_name(name.as_bytes()).unwrap_err();
        let expected = (code_point.into(), label_index, offset, position);
        assert_eq!((it.code_point, it.label_index, it.offset, it.detail), expected, "{name}");
    }
    assert_eq!(guard.check_wire(b"\x01a\x0dxn--pypal-4ve\0").unwrap_err().offset, 3);
    assert_eq!(guard.check_zone_name(br"\065.xn--pypal-4ve").unwrap_err().offset, 5);
    assert_eq!(guard.check_typed_name("Ｗ。PАYPAL。com".as_bytes()).unwrap_err().offset, 6);
}

#[test]
fn a_binary_label_is_no_idn() {
    let guard = load("preset strict\nenable ascii-look-alike\nprotect cafe.com");
    assert_eq!(guard.check_wire(b"\x05Caf\xC3\xA9\x05_http\x08xn--p1ai\0"), Ok(()));
}
