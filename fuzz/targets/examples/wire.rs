//! Names in the wire format, and with the escapes of a zone file.

#![no_main]

use capi::check::*;
use capi::convert::*;
use capi::options::*;
use capi::status::*;
use targets::calls::{Verdict, check, check_in_a_batch, convert_tightly};
use targets::input::{Case, filled, profile_options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Case { options, capacity, name }) = Case::read(bytes) else { return };
    check_and_show(&name, capacity, &options);
    let as_zone_name = check(idna_check_zone_name, &name, &options);

    // The same bytes, cut at dots, give a name whose framing is right.
    let labels: Vec<&[u8]> = name.split(|&byte| byte == b'.').collect();
    if name.len() > 253 || labels.iter().any(|label| !(1..=63).contains(&label.len())) {
        return;
    }
    let verdict = check_and_show(&framed(&labels), capacity, &options);
    let mut full = framed(&filled(&name, capacity));
    check_and_show(&full, capacity, &options);
    // One changed byte may break the framing far from the name's first fault.
    let at = capacity % full.len();
    full[at] = name[0] % 64;
    check_and_show(&full, capacity, &options);

    let as_text = Verdict { offset: verdict.offset.saturating_sub(1), ..verdict };
    if !name.contains(&b'\\') && !name.contains(&0) {
        assert_eq!(as_zone_name, as_text);
    }
    if name.is_ascii() && !name.contains(&0) {
        assert_eq!(check(idna_check_name, &name, &options), as_text);
    }
    let escaped: String = labels.iter().map(|label| escape(label) + ".").collect();
    let from_escapes = check(idna_check_zone_name, escaped.as_bytes(), &options);
    assert_eq!(Verdict { offset: 0, ..from_escapes }, Verdict { offset: 0, ..verdict });
});

fn framed(labels: &[&[u8]]) -> Vec<u8> {
    labels.iter().flat_map(|label| [&[label.len() as u8], *label].concat()).chain([0]).collect()
}

fn escape(label: &[u8]) -> String {
    let digits = |&byte: &u8| [b'\\', b'0' + byte / 100, b'0' + byte / 10 % 10, b'0' + byte % 10];
    label.iter().flat_map(digits).map(char::from).collect()
}

fn check_and_show(wire: &[u8], capacity: usize, options: &idna_options) -> Verdict {
    let verdict = check(idna_check_wire, wire, options);
    check_in_a_batch(capi::many::idna_check_wire_array, wire, verdict.status, options);
    if is_framed(wire) && idnaprops::wire_is_plain(wire) {
        assert!(check(idna_check_wire, wire, &profile_options(IDNA_PROFILE_LOOKUP)).is_ok());
    }
    let shown = convert_tightly(idna_wire_to_unicode, wire, capacity, options);
    assert!(shown.len < IDNA_UNICODE_CAPACITY);
    assert_eq!(shown.text.ends_with('.'), is_framed(wire), "{shown:?}");
    assert!(is_framed(wire) || verdict.status > IDNA_OK && shown.len == 0);
    // `url` looks into A-labels only to show them.
    if options.profile != IDNA_PROFILE_URL {
        assert_eq!(shown.verdict, verdict);
    }
    // Below MAYBE YES, draft-faltstrom-02 passes control characters.
    if !(1..=2).contains(&options.min_level) {
        assert!(!shown.text.contains(char::is_control), "{shown:?}");
    }
    if shown.text.is_ascii() && is_framed(wire) {
        let again = check(idna_check_zone_name, shown.text.as_bytes(), options);
        assert_eq!((again.status, again.label_index), (verdict.status, verdict.label_index));
    }
    verdict
}

/// RFC 1035 section 3.1.
fn is_framed(wire: &[u8]) -> bool {
    let mut at = 0;
    while let Some(&len @ 1..=63) = wire.get(at) {
        at += 1 + usize::from(len);
    }
    wire.len() <= 255 && wire.get(at..) == Some(&[0])
}
