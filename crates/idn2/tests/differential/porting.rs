//! The manual's porting table: with its flags, the native call takes what the stand-in takes.

use std::ffi::c_int;

use idnaprops::limits::{ASCII_CAPACITY, UNICODE_CAPACITY};
use idnaprops::{Flags, Options};

use super::{Call, LIBRARIES, NFC_INPUT, NO_TR46, NONTRANSITIONAL, TRANSITIONAL};

/// IDN2_2HYPHEN and IDN2_HYPHEN_STARTEND. The `lookup` profile takes such labels, as the DNS does.
const HYPHEN_RULES: [c_int; 2] = [-301, -302];

fn native(name: &str, flags: Flags) -> Option<String> {
    let (options, mut out) = (Options::default().with_flags(flags).unwrap(), [0; ASCII_CAPACITY]);
    let len = idnaprops::to_ascii(name.as_bytes(), &mut out, &options).ok()?;
    Some(str::from_utf8(&out[..len]).unwrap().to_owned())
}

/// The names on which the two differ, other than by libidn2's rules on hyphens.
fn differences(names: &[String], call: Call, flags: Flags) -> Vec<String> {
    let difference = |name: &String| {
        let (theirs, ours) = (LIBRARIES.1.answer(call, name), native(name, flags));
        let is_about_hyphens = theirs.as_ref().is_err_and(|code| HYPHEN_RULES.contains(code));
        (theirs.as_ref().ok() != ours.as_ref() && !is_about_hyphens)
            .then(|| format!("{call:?} {name:?}: {theirs:?}, native {ours:?}"))
    };
    names.iter().filter_map(difference).collect()
}

fn assert_ported(names: &[String]) {
    for (theirs, ours) in [
        (0, Flags::LIBIDN2),
        (NONTRANSITIONAL | NFC_INPUT, Flags::LIBIDN2),
        (TRANSITIONAL, Flags::LIBIDN2 | Flags::TRANSITIONAL | Flags::ALLOW_SYMBOLS),
        (NO_TR46, Flags::ALLOW_EMPTY_LABELS),
    ] {
        let found = differences(names, Call::Lookup(theirs), ours);
        assert!(found.is_empty(), "{} differ:\n{}", found.len(), found.join("\n"));
    }
}

#[test]
fn real_names_as_configurations_have_them() {
    let names = super::corpus_names();
    assert_ported(&names);
    let shapes = |it: &String| [it.to_uppercase(), format!(".{it}"), format!("*._{it}.")];
    assert_ported(&names.iter().step_by(5).flat_map(shapes).collect::<Vec<_>>());
}

#[test]
fn hard_labels_and_every_code_point() {
    assert_ported(&super::hard_names());
    assert_ported(&super::single_code_points());
}

#[test]
fn what_a_lookup_gives_is_decoded_alike() {
    let flags = Flags::ALLOW_EMPTY_LABELS | Flags::ALLOW_UNDERSCORE | Flags::ALLOW_SYMBOLS;
    let (options, mut out) = (Options::default().with_flags(flags).unwrap(), [0; UNICODE_CAPACITY]);
    let names = [super::corpus_names(), super::hard_names()].concat();
    let looked_up = |name: &String| LIBRARIES.1.answer(Call::LookupWithRetry, name).ok();
    let encoded: Vec<String> = names.iter().filter_map(looked_up).collect();
    assert!(encoded.len() > 160_000);
    for name in encoded {
        let ours = idnaprops::to_unicode(name.as_bytes(), &mut out, &options);
        let theirs = LIBRARIES.1.answer(Call::ToUnicode, &name).unwrap();
        assert_eq!((ours.verdict, &out[..ours.len]), (Ok(()), theirs.as_bytes()), "{name}");
    }
}

#[test]
fn mapping_alone_is_not_enough() {
    let names = [".bücher.example", "büro_1.example"].map(String::from);
    assert_eq!(differences(&names, Call::Lookup(0), Flags::MAP).len(), 2);
}
