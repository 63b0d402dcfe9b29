//! Wire names and zone-file names.

use idnaprops::{Flags, Level, RuleSet, check_zone_name, wire_to_unicode};

use crate::brief;
use crate::support::*;

#[test]
fn framing() {
    let longest = to_wire("a.".repeat(127));
    for options in [LOOKUP, REGISTER, UTS46, URL] {
        for (name, expected) in [
            (&b"\x03www\x07example\0"[..], "ok"),
            (&longest, "ok"),
            (&to_wire("a.".repeat(126) + "ab"), "name-too-long 0 126 252"),
            (b"", "wire-no-root 0 0 0"),
            (b"\x03www", "wire-no-root 0 1 4"),
            (b"\x03www\x07exam\0", "wire-no-root 0 1 4"),
            (b"\x03www\xC0\x0C", "wire-pointer 0 1 4"),
            (b"\x03www\0\0", "wire-trailing 0 1 5"),
            (b"\x01a\0\x01b\0", "wire-trailing 0 1 3"),
            (&to_wire("a".repeat(64)), "label-too-long 0 0 0"),
        ] {
            assert_eq!(brief(wire(name, &options)), expected, "{name:?}");
        }
        assert_eq!(wire(b"\0", &options).is_ok(), options == LOOKUP);
    }
    let broken_late = [&to_wire("xn--wca.".to_owned() + &"a.".repeat(60))[..], b"!"].concat();
    assert_eq!(brief(wire(&broken_late, &LOOKUP)), "wire-trailing 0 61 129");
}

#[test]
fn a_label_is_octets() {
    let binary = b"\x05a.\0\xC3\xBC\x08XN--p1ai\0";
    assert_eq!(shown(wire_to_unicode, binary, &LOOKUP), (r"a\.\000\195\188.рф.".into(), Ok(())));
    assert_eq!(brief(wire(binary, &REGISTER)), "std3 2E 0 2");
    assert_eq!(brief(wire(binary, &with(UTS46, Flags::NO_STD3))), "dot-in-label 2E 0 2");
    assert_eq!(brief(wire(b"\x01a\x08xn--\xFC-da\0", &LOOKUP)), "punycode 0 1 3");
    assert_eq!(brief(wire(b"\x0Axn--a.-yka\0", &LOOKUP)), "disallowed 2E 0 1");
    // The URL Standard does not look into A-labels.
    assert_eq!(brief(wire(&to_wire("xn--wca"), &URL)), "ok");
}

#[test]
fn display_is_safe_to_log() {
    for options in [LOOKUP, UTS46] {
        let (text, verdict) = shown(wire_to_unicode, &to_wire("xn--a.xn--tda"), &options);
        assert_eq!((&*text, &*brief(verdict)), ("xn--a.ü.", "disallowed 80 0 1"));
    }
    let lenient = LOOKUP.with_rules(RuleSet::DraftFaltstrom02).unwrap().with_level(Level::Never);
    let (text, verdict) = shown(wire_to_unicode, &to_wire("xn--a.xn--gmq"), &lenient.unwrap());
    assert_eq!((&*text, verdict), ("xn--a.人.", Ok(())));
    assert_eq!(shown(wire_to_unicode, b"\0", &LOOKUP).0, ".");
    assert_eq!(shown(wire_to_unicode, b"\x01a\xC0\x0C", &LOOKUP).0, "");
    assert_eq!(shown(wire_to_unicode, b"\x04 \\;\x7F\0", &LOOKUP).0, r"\032\\\;\127.");
}

#[test]
fn zone_file_escapes() {
    let long = format!(r"{}\097", "a".repeat(63));
    for (name, expected) in [
        (r"b\252cher.a\.b.example.", "ok"),
        (".", "ok"),
        (r"\120n--\116da", "ok"),
        (r"\097\..\120n--wca", "disallowed DC 1 7"),
        (r"a.\256", "bad-escape 0 1 2"),
        (r"a\25x", "bad-escape 0 0 1"),
        ("a\\", "bad-escape 0 0 1"),
        ("a\0", "nul 0 0 1"),
        ("", "empty-label 0 0 0"),
        ("a..b", "empty-label 0 1 2"),
        (&long[1..], "ok"),
        (&long, "label-too-long 0 0 0"),
        (&"a.".repeat(127), "ok"),
        (&("a.".repeat(126) + "ab"), "name-too-long 0 126 252"),
    ] {
        assert_eq!(brief(check_zone_name(name.as_bytes(), &LOOKUP)), expected, "{name}");
    }
    assert_eq!(brief(check_zone_name(br"\097.\098\095", &REGISTER)), "std3 5F 1 9");
    assert_eq!(brief(ascii(r"b\252cher", &REGISTER)), "std3 5C 0 1");
}
