//! Seeded property tests. The helpers in `support` also hold the fast path to the plain one.

use idnaprops::{Flags, Options, is_nfc, punycode, to_nfc, wire_to_unicode};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unicode_normalization::UnicodeNormalization;

use crate::support::*;

const NAME: &str = "([a-z0-9]{1,12}|[-_A.]|\\.|[äßÜςя]{1,3}|[ぁ-ん一-龠가-힣]{1,9}|[א-תب-غ٠۰]{1,4}|\
                    [क्षาุ่\u{301}\u{323}·・\u{200C}\u{200D}\u{AD}。ｘ😎\u{378}\u{A7CD}\u{20000}]){1,8}";
const NORMALIZING: &str = "[aeouêộǭᾂ\u{300}-\u{304}\u{31B}\u{323}\u{327}\u{328}\u{344}\u{345}\u{5B0}\
                           \u{958}\u{93C}\u{9C7}\u{9BE}\u{F71}-\u{F75}\u{DD9}\u{DCF}\u{DCA}\u{212B}\
                           가각\u{1100}\u{1161}\u{11A8}\u{1611E}-\u{16122}\u{113C2}\u{113C5}\u{F900}]{0,6}";

fn any_options() -> impl Strategy<Value = Options> {
    let old = |options: Options| options.with_unicode("6.3".parse().unwrap()).unwrap();
    prop::sample::select(vec![
        LOOKUP,
        REGISTER,
        UTS46,
        URL,
        old(REGISTER),
        old(with(LOOKUP, Flags::MAP)),
        with(REGISTER, Flags::MAP),
        with(LOOKUP, Flags::ALLOW_SYMBOLS | Flags::BIDI_NAME),
        with(LOOKUP, Flags::LIBIDN2),
        with(UTS46, Flags::NO_STD3 | Flags::NO_HYPHENS | Flags::NO_BIDI),
        with(UTS46, Flags::NO_DNS_LENGTH | Flags::NO_JOINERS),
    ])
}

/// Encodes each non-ASCII label, valid or not.
fn encoded(name: &str) -> String {
    let encode = |label: &str| {
        let mut out = [0; 2000];
        let len = punycode::encode(&label.chars().map(u32::from).collect::<Vec<_>>(), &mut out);
        format!("xn--{}", str::from_utf8(&out[..len.unwrap()]).unwrap())
    };
    let labels =
        name.split('.').map(|label| if label.is_ascii() { label.into() } else { encode(label) });
    labels.collect::<Vec<String>>().join(".")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(5891),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_valid_name_survives_a_round_trip(name in NAME, options in any_options()) {
        let _ = label(&name, &options);
        let (text, _) = unicode(&name, &options);
        match ascii(&name, &options) {
            // The URL Standard passes a bad A-label in an ASCII name, which the display flags.
            Ok(_) if options == URL => {}
            Ok(ascii_form) => {
                prop_assert_eq!(ascii(&ascii_form, &options), Ok(ascii_form.clone()));
                prop_assert_eq!(&unicode(&ascii_form, &options).0, &text);
                prop_assert_eq!(ascii(&text, &options), Ok(ascii_form));
            }
            Err(error) => prop_assert!(name.is_char_boundary(error.offset)),
        }
    }

    #[test]
    fn a_word_at_the_length_limit_gets_the_plain_answer(
        word in "[a-zà-ſ]{14,32}|[ά-ώѐ-џ]{14,33}|[ぁ-ん一-龠가-힣ü]{8,22}|[-abü]{1,6}|[-1א-ג]{1,4}",
        options in any_options(),
    ) {
        let verdict = label(&word, &options);
        prop_assert_eq!(verdict, ascii(&word, &options).map(drop));
    }

    #[test]
    fn both_forms_get_the_same_verdict(name in NAME) {
        let encoded = encoded(&name);
        for options in [LOOKUP, REGISTER] {
            // An A-label hides the case of its ASCII letters.
            let passes = ascii(name.to_ascii_lowercase(), &options).is_ok();
            prop_assert_eq!(ascii(&encoded, &options).is_ok(), passes);
        }
    }

    #[test]
    fn damaged_input_gets_an_answer_inside_it(
        name in NAME,
        options in any_options(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>(), any::<bool>()), 0..3),
    ) {
        for mut bytes in [to_wire(encoded(&name)), encoded(&name).into(), name.clone().into()] {
            for (place, byte, as_digit) in &damage {
                *place.get_mut(&mut bytes) = if *as_digit { b"az09-k"[*byte as usize % 6] } else { *byte };
            }
            let verdicts = [
                ascii(&bytes, &options).map(drop),
                unicode(&bytes, &options).1,
                label(&bytes, &options),
                wire(&bytes, &options),
                shown(wire_to_unicode, &bytes, &options).1,
            ];
            prop_assert!(verdicts.iter().all(|verdict| verdict.err().is_none_or(|it| it.offset <= bytes.len())));
        }
    }

    #[test]
    fn a_short_buffer_gets_the_length_needed(name in NAME, capacity in 0..300usize) {
        let mut out = vec![0; capacity];
        let (text, verdict) = unicode(encoded(&name), &LOOKUP);
        let converted = idnaprops::to_unicode(encoded(&name).as_bytes(), &mut out, &LOOKUP);
        prop_assert_eq!((converted.len, converted.verdict), (text.len(), verdict));
        prop_assert!(out.get(..text.len()).is_none_or(|out| out == text.as_bytes()));
        let len = idnaprops::to_ascii(name.as_bytes(), &mut out, &UTS46);
        let text = ascii(&name, &UTS46);
        prop_assert_eq!(len, text.clone().map(|text| text.len()));
        let text = text.unwrap_or_default();
        prop_assert!(out.get(..text.len()).is_none_or(|out| out == text.as_bytes()));
    }

    #[test]
    fn punycode_round_trips(label in prop::collection::vec(any::<char>().prop_map(u32::from), 0..90)) {
        let (mut text, mut decoded) = ([0; 1000], [0; 90]);
        let len = punycode::encode(&label, &mut text).unwrap();
        prop_assert_eq!(punycode::decode(&text[..len], &mut decoded), Ok(&label[..]));
    }

    #[test]
    fn what_decodes_encodes_back_to_itself(text in "[-a-d9z]{0,12}") {
        if let Ok(label) = punycode::decode(text.as_bytes(), &mut [0; 12]) {
            let mut out = [0; 100];
            let len = punycode::encode(label, &mut out).unwrap();
            prop_assert_eq!(&out[..len], text.as_bytes());
        }
    }

    #[test]
    fn nfc_equals_unicode_normalization_s(text in NORMALIZING) {
        let (source, mut out): (Vec<u32>, _) = (text.chars().map(u32::from).collect(), [0; 64]);
        let expected: Vec<u32> = text.nfc().map(u32::from).collect();
        prop_assert_eq!(to_nfc(&source, &mut out), Some(&expected[..]));
        prop_assert_eq!(is_nfc(&source), source == expected);
        prop_assert!(is_nfc(&expected));
    }
}
