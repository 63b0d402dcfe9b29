//! Classification, versions, options, kinds and pairs.

use idnaprops::Property::*;
use idnaprops::*;

use crate::support::*;
use crate::{assert_names, brief};

fn version(text: &str) -> UnicodeVersion {
    text.parse().unwrap()
}

#[test]
fn classification_is_total() {
    let cases = [
        (0x61, Pvalid),
        (0x200D, ContextJ),
        (0xB7, ContextO),
        (0xD800, Disallowed),
        (0x378, Unassigned),
        (0x10_FFFF, Disallowed),
        (0x11_0000, Disallowed),
        (0x3134A, Pvalid),
        (u32::MAX, Disallowed),
    ];
    let mut batch = [9; 10];
    classify_all(&cases.map(|(code_point, _)| code_point), &mut batch);
    assert_eq!(batch[9], 9);
    for ((code_point, expected), in_batch) in cases.into_iter().zip(batch) {
        assert_eq!((classify(code_point), in_batch), (expected, expected as u8));
        assert_eq!(derivation(code_point, UnicodeVersion::NEWEST).property, expected);
    }
}

#[test]
fn the_code_points_that_changed() {
    for (code_point, before, then, after, now) in [
        (0x2EC, "5.0", Disallowed, "5.1", Pvalid),
        (0xCF1, "5.2", Disallowed, "6.0", Pvalid),
        (0x19DA, "5.2", Pvalid, "6.0", Disallowed),
        (0x111C9, "10", Disallowed, "11", Pvalid),
        (0xA7CD, "15.1", Unassigned, "16", Pvalid),
    ] {
        let value = |name| classify_in(code_point, version(name));
        assert_eq!((value(before), value(after)), (then, now), "{code_point:X}");
    }
}

#[test]
fn explanations_name_every_category_and_the_step() {
    let letters = |code_point: u32, name: &str| {
        let derived = derivation(code_point, version(name));
        let all: String = derived.categories.iter().map(Category::letter).collect();
        format!("{all} {}", derived.decided_by.map_or('-', Category::letter))
    };
    assert_eq!(letters(0xDF, "18"), "ABF F");
    assert_eq!(letters(0x41, "18"), "AB B");
    assert_eq!(letters(0x2603, "18"), " -");
    assert_eq!(letters(0xA7CD, "15"), "J J");
    let rule = |code_point| contextual_rule(code_point, RuleSet::Rfc5892);
    let sections = [0x200C, 0x200D, 0xB7, 0x375, 0x5F3, 0x5F4, 0x30FB, 0x669, 0x6F0].map(rule);
    for (number, rule) in (1..).zip(sections.map(Option::unwrap)) {
        assert_eq!((rule.section.to_str(), rule.lookup), (Ok(&*format!("A.{number}")), number < 3));
    }
    assert_eq!(rule(0x61), None);
}

#[test]
fn versions_are_listed_and_parsed() {
    assert_eq!(UnicodeVersion::all().len(), 21);
    assert!(UnicodeVersion::all().all(|each| version(&each.to_string()) == each));
    for unknown in ["", "4.1", "6.4", "12.0.1", "19", "12.0.0.0", "+12", "12.", "x", "268"] {
        assert_eq!(unknown.parse::<UnicodeVersion>(), Err(Misuse::UnknownVersion), "{unknown}");
    }
    assert_eq!(UnicodeVersion::at_or_before([6, 9, 0]), Some(version("6.3")));
    assert_eq!(UnicodeVersion::at_or_before([4, 1, 0]), None);
}

#[test]
fn a_version_governs_bidi_classes_and_marks() {
    let under = |name: &str| REGISTER.with_unicode(version(name)).unwrap();
    // U+1885 was a left-to-right letter until Unicode 9 made it a nonspacing mark.
    assert_names(&under("8"), &[("\u{1885}", "ok"), ("א\u{1885}", "bidi 1885 0 2")]);
    assert_names(&under("9"), &[("\u{1885}", "leading-mark 1885 0 0"), ("א\u{1885}", "ok")]);
    // U+1734 went from NSM to L in Unicode 14.
    assert_names(&under("13"), &[("א\u{1734}", "ok")]);
    assert_names(&under("14"), &[("א\u{1734}", "bidi 1734 0 2")]);
}

#[test]
fn the_oldest_version_holds_for_every_later_one() {
    let oldest = |name: &str| oldest_version(name.as_bytes(), &LOOKUP).unwrap();
    assert_eq!(oldest("bücher.example"), Ok(version("5.0")));
    assert_eq!(oldest("xn--a-n63e.example"), Ok(version("16")));
    // Valid up to 5.2 and never since.
    assert_eq!(brief(oldest("\u{19DA}")), "disallowed 19DA 0 0");
    // A letter up to 9, a mark in 10 and 11, and a letter again from 12.
    assert_eq!(oldest("\u{1CF2}"), Ok(version("12")));
    assert_eq!(oldest_version(b"a", &UTS46), Err(Misuse::Uts46NeedsNewest));
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    assert_eq!(URL.with_unicode(version("17")), Err(Misuse::Uts46NeedsNewest));
    assert_eq!(UTS46.with_rules(RuleSet::DraftIetf03), Err(Misuse::Uts46NeedsNewest));
    assert_eq!(LOOKUP.with_flags(Flags::TRANSITIONAL), Err(Misuse::Flags));
    assert_eq!(UTS46.with_flags(Flags::ALLOW_EMPTY_LABELS), Err(Misuse::Flags));
    for flag in [Flags::NO_STD3, Flags::NO_DNS_LENGTH, Flags::IGNORE_INVALID_PUNYCODE] {
        assert_eq!(REGISTER.with_flags(flag), Err(Misuse::Flags));
    }
    assert_eq!(LOOKUP.with_level(Level::Always), Err(Misuse::LevelNeedsItsDraft));
    let draft = LOOKUP.with_rules(RuleSet::DraftIetf03).unwrap();
    assert_eq!(draft.with_unicode(version("5.1")), Ok(draft));
    assert_eq!(draft.with_unicode(version("5.2")), Err(Misuse::DraftNeedsItsVersion));
    assert_eq!((Flags::from_bits(1 << 12), Flags::from_bits(1 << 16)), (None, None));
}

#[test]
fn kinds_of_label() {
    let long = "a".repeat(64);
    for (kind, labels) in LabelKind::ALL.into_iter().zip([
        &["Example", "1", "a--b", &long[1..]][..],
        &["ab--c", "r3---sn"],
        &["xn--bcher-kva", "XN--P1AI"],
        &["xn--s28h", "xn--0", "xn--ab-0ea"],
        &["bücher"],
        &["_dmarc", "-a", "a-", "xn--a-", "a.b", "", &long],
        &["Bücher", "a·b", "😎"],
    ]) {
        for label in labels {
            assert_eq!(label_kind(label.as_bytes(), &UTS46), kind, "{label}");
        }
    }
}

#[test]
fn a_pair_must_match_exactly() {
    for (a_label, u_label, expected) in [
        ("XN--BCHER-KVA", "bücher", "ok"),
        ("xn--bcher-kva", "Bücher", "pair-mismatch 42 1 0"),
        ("xn--bcher-kva", "bu\u{308}cher", "pair-mismatch 75 1 1"),
        ("xn--bcher-kva", "büche", "pair-mismatch 0 1 6"),
        ("xn--bcher-kva", "büchers", "pair-mismatch 73 1 7"),
        ("bücher", "bücher", "pair-mismatch 0 0 0"),
        ("example", "example", "pair-mismatch 0 0 0"),
        ("xn--s28h", "😎", "disallowed 1F60E 0 0"),
    ] {
        assert_eq!(brief(check_pair(a_label.as_bytes(), u_label.as_bytes(), &REGISTER)), expected);
    }
}

#[test]
fn a_pair_follows_the_url_profile() {
    assert_eq!(brief(check_pair(b"xn--_-dha", "ü_".as_bytes(), &URL)), "ok");
    assert_eq!(brief(check_pair(b"xn--wca", "Ü".as_bytes(), &URL)), "disallowed DC 0 0");
}

#[test]
fn labels_as_code_points() {
    assert_eq!(brief(check_code_points(&[0xFC, 0x61], &REGISTER)), "ok");
    assert_eq!(brief(check_code_points(&[0xFC, 0x4E00, 0x41], &REGISTER)), "disallowed 41 0 2");
    assert_eq!(brief(check_code_points(&[0x61, 0xD800], &REGISTER)), "disallowed D800 0 1");
    let decoded = |label: &str| decode_label(label.as_bytes(), &mut [0; 63]).map(<[u32]>::to_vec);
    assert_eq!(decoded("XN--B-DHA"), Ok(vec![0xFC, 0x62]));
    assert_eq!(decoded("Ü_"), Ok(vec![0xDC, 0x5F]));
    assert_eq!(brief(decoded("xn--a-")), "fake-a-label 0 0 0");
    assert_eq!(brief(decoded(&"ü".repeat(64))), "label-too-long 0 0 0");
}

#[test]
fn every_rule_has_its_own_name_and_cites_its_source() {
    for (number, rule) in (1..).zip(Rule::ALL) {
        assert_eq!(*rule as u8, number);
        assert_eq!(Rule::ALL.iter().filter(|other| other.name() == rule.name()).count(), 1);
        assert!(rule.message().ends_with(')') && !rule.message().contains('\n'));
    }
    let error = check_name("a.ü☃".as_bytes(), &LOOKUP).unwrap_err();
    assert!(error.to_string().starts_with("disallowed: U+2603 in label 1, byte 4: the code point"));
}
