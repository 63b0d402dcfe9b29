//! Names and labels as UTF-8.

#![no_main]

use capi::check::*;
use capi::convert::*;
use capi::options::*;
use capi::status::*;
use targets::calls::{Verdict, check, check_in_a_batch, convert, convert_tightly};
use targets::input::{Case, filled, profile_options};

const DOTS: [char; 4] = ['.', '。', '．', '｡'];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Case { options, capacity, name }) = Case::read(bytes) else { return };
    let verdict = check(idna_check_name, &name, &options);
    let ascii = convert_tightly(idna_to_ascii, &name, capacity, &options);
    let unicode = convert_tightly(idna_to_unicode, &name, capacity, &options);
    let as_label = check(idna_check_label, &name, &options);

    check_in_a_batch(capi::many::idna_check_name_array, &name, verdict.status, &options);
    assert_eq!(verdict, ascii.verdict);
    if options.profile <= IDNA_PROFILE_REGISTER {
        assert_eq!(verdict, unicode.verdict);
    }
    if as_label.status != IDNA_E_DOT_IN_LABEL && as_label.status != IDNA_E_EMPTY_LABEL {
        assert_eq!(verdict, as_label);
    }
    for verdict in [verdict, unicode.verdict].iter().filter(|verdict| !verdict.is_ok()) {
        points_at_its_cause(verdict, &name, &options);
    }
    if verdict.is_ok() {
        fits_the_stated_capacity(&ascii.text, &unicode.text, &options);
        round_trips(&ascii.text, &options);
        passes_the_laxer_profiles(&name, &ascii.text, &options);
    } else {
        assert_eq!(ascii.len, 0);
    }
    if capacity % 8 == 0 {
        has_a_kind_and_a_version(&name, &options);
    }
    if capacity % 8 == 1 {
        let full = filled(&name, capacity / 8).join(&b'.');
        let ascii = convert(idna_to_ascii, &full, &options);
        assert_eq!(check(idna_check_name, &full, &options), ascii.verdict);
        convert(idna_to_unicode, &full, &options);
    }
});

fn maps(options: &idna_options) -> bool {
    options.profile >= IDNA_PROFILE_UTS46 || options.flags & IDNA_FLAG_MAP != 0
}

fn points_at_its_cause(verdict: &Verdict, name: &[u8], options: &idna_options) {
    let [before, from] = [&name[..verdict.offset], &name[verdict.offset..]];
    let [before, from] = [before, from].map(String::from_utf8_lossy);
    let dots = if maps(options) { &DOTS[..] } else { &DOTS[..1] };
    assert_eq!(before.matches(dots).count(), verdict.label_index, "{verdict:?}");
    if let Ok(text) = str::from_utf8(name) {
        assert!(text.is_char_boundary(verdict.offset) && verdict.status != IDNA_E_UTF8);
    }
    let is_a_label = from.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case("xn--"));
    if verdict.code_point != 0 && !maps(options) && !is_a_label {
        assert_eq!(from.chars().next().map(u32::from), Some(verdict.code_point), "{verdict:?}");
    }
}

fn fits_the_stated_capacity(ascii: &str, unicode: &str, options: &idna_options) {
    assert!(ascii.is_ascii() && ascii.len() < IDNA_LONG_CAPACITY);
    if options.profile != IDNA_PROFILE_URL && options.flags & IDNA_FLAG_NO_DNS_LENGTH == 0 {
        assert!(ascii.strip_suffix('.').unwrap_or(ascii).len() <= 253);
        assert!(ascii.split('.').all(|label| label.len() <= 63));
        assert!(unicode.len() < IDNA_UNICODE_CAPACITY);
    }
}

fn round_trips(ascii: &str, options: &idna_options) {
    assert_eq!(convert(idna_to_ascii, ascii.as_bytes(), options).text, ascii);
    let unicode = convert(idna_to_unicode, ascii.as_bytes(), options);
    // `url` passes any A-label in an ASCII name, and ToUnicode of `uts46` no empty label.
    let is_stricter = options.profile == IDNA_PROFILE_URL
        || options.flags & IDNA_FLAG_NO_DNS_LENGTH != 0
            && unicode.verdict.status == IDNA_E_EMPTY_LABEL;
    assert!(unicode.verdict.is_ok() || is_stricter, "{unicode:?}");
    // An A-label may hold what the mapping changes (`ß`), and under draft-faltstrom-02 anything.
    let is_read_otherwise = options.flags & IDNA_FLAG_TRANSITIONAL != 0
        || options.rules == IDNA_RULES_DRAFT_FALTSTROM_02;
    if unicode.verdict.is_ok() && !is_read_otherwise {
        let again = convert(idna_to_ascii, unicode.text.as_bytes(), options);
        assert!(again.text.eq_ignore_ascii_case(ascii), "{ascii}: {unicode:?}, {again:?}");
    }
}

fn passes_the_laxer_profiles(name: &[u8], ascii: &str, options: &idna_options) {
    let laxer: &[u32] = match options.profile {
        _ if options.flags | options.rules | options.unicode_version != 0 => &[],
        IDNA_PROFILE_REGISTER if name.ends_with(b".") => &[IDNA_PROFILE_LOOKUP, IDNA_PROFILE_URL],
        IDNA_PROFILE_REGISTER => &[IDNA_PROFILE_LOOKUP, IDNA_PROFILE_UTS46],
        IDNA_PROFILE_UTS46 => &[IDNA_PROFILE_URL],
        _ => &[],
    };
    for &profile in laxer {
        let other = convert(idna_to_ascii, name, &profile_options(profile));
        assert!(other.text.eq_ignore_ascii_case(ascii), "{ascii}: {other:?}");
    }
}

fn has_a_kind_and_a_version(name: &[u8], options: &idna_options) {
    let (text, len) = (name.as_ptr().cast(), name.len());
    let register = idna_options { profile: IDNA_PROFILE_REGISTER, flags: 0, ..*options };
    let mut kind = idna_kind::IDNA_KIND_NON_ASCII;
    // SAFETY: each pointer is valid for its length.
    assert_eq!(unsafe { idna_label_kind(text, len, options, &mut kind) }, IDNA_OK);
    if matches!(kind, idna_kind::IDNA_KIND_U_LABEL) && options.rules == 0 {
        let a_label = convert(idna_to_ascii, name, &register).text;
        // SAFETY: as above.
        let pair = Verdict::of(len, |error| unsafe {
            idna_check_pair(a_label.as_ptr().cast(), a_label.len(), text, len, &register, error)
        });
        assert!(pair.is_ok(), "{pair:?}");
    }

    let (lookup, mut oldest) = (profile_options(IDNA_PROFILE_LOOKUP), 0);
    // SAFETY: as above.
    let verdict = Verdict::of(len, |error| unsafe {
        idna_oldest_version(text, len, &mut oldest, &lookup, error)
    });
    let then = idna_options { unicode_version: oldest, ..lookup };
    assert_eq!(verdict, check(idna_check_name, name, &then));
}
