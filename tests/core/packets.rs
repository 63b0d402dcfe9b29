//! A name inside a DNS message.

use idnaprops::check_packet_name;

use crate::brief;
use crate::support::*;

fn at(packet: &[u8], offset: usize) -> (Option<usize>, String) {
    let name = both_paths(packet, &LOOKUP, |options| check_packet_name(packet, offset, options));
    (name.end, brief(name.verdict))
}

#[test]
fn pointers_are_followed_and_errors_are_placed_in_the_message() {
    let packet = b"..\x08xn--p1ai\0\x08xn--ls8h\xC0\x02\x03www\xC0\x0C\xC0\x02\xC0\x1D";
    assert_eq!(at(packet, 2), (Some(12), "ok".into()));
    assert_eq!(at(packet, 11), (Some(12), "ok".into()));
    assert_eq!(at(packet, 12), (Some(23), "disallowed 1F4A9 0 13".into()));
    assert_eq!(at(packet, 23), (Some(29), "disallowed 1F4A9 1 13".into()));
    assert_eq!(at(packet, 31), (Some(33), "ok".into()));
}

#[test]
fn loops_and_forward_pointers_are_refused() {
    assert_eq!(at(b"\xC0\x00", 0), (Some(2), "bad-pointer 0 0 0".into()));
    assert_eq!(at(b"\x01a\xC0\x00", 0), (Some(4), "bad-pointer 0 1 2".into()));
    assert_eq!(at(b"\xC0\x02\x01a\0", 0), (Some(2), "bad-pointer 0 0 0".into()));
    // This one leads back, to labels that run into it again.
    assert_eq!(at(b"\x01a\xC0\x00", 2), (Some(4), "bad-pointer 0 1 2".into()));
    assert_eq!(at(b"\x01a\xFF\xFF", 0), (Some(4), "bad-pointer 0 1 2".into()));
}

#[test]
fn a_message_that_is_cut_anywhere_is_refused() {
    let packet = b"\x03com\0\x07example\xC0\x00";
    for len in 0..packet.len() {
        let (end, verdict) = at(&packet[..len], 5);
        assert!(end.is_none() && verdict.starts_with("wire-no-root"), "{len}: {verdict}");
    }
    assert_eq!(at(packet, usize::MAX), (None, "wire-no-root 0 0 15".into()));
    assert_eq!(at(b"\x41a\0", 0), (None, "label-too-long 0 0 0".into()));
}

#[test]
fn the_length_limit_holds_across_pointers() {
    let suffix = to_wire([63, 63, 63].map(|len| "a".repeat(len)).join("."));
    for (len, expected) in [(61, "ok"), (62, "name-too-long 0 3 128")] {
        let packet = [&suffix[..], &[len], &vec![b'b'; len.into()], b"\xC0\x00"].concat();
        assert_eq!(at(&packet, suffix.len()), (Some(packet.len()), expected.into()));
    }
}

#[test]
fn a_name_that_is_too_long_still_has_its_end() {
    let mut packet = to_wire([63, 63, 63, 62, 9].map(|len| "a".repeat(len)).join("."));
    assert_eq!(at(&packet, 0), (Some(packet.len()), "name-too-long 0 3 192".into()));
    packet.pop();
    assert_eq!(at(&packet, 0), (None, "name-too-long 0 3 192".into()));
}

#[test]
fn a_chain_of_more_pointers_than_any_name_needs_is_refused() {
    let mut packet = b"\0\0".to_vec();
    while packet.len() < 0x4000 {
        packet.extend((0xC000 | (packet.len() - 2) as u16).to_be_bytes());
    }
    assert_eq!(at(&packet, 2 * 128), (Some(258), "ok".into()));
    assert_eq!(at(&packet, 2 * 129), (Some(260), "bad-pointer 0 0 2".into()));
    assert_eq!(at(&packet, 0x3FFE), (Some(0x4000), "bad-pointer 0 0 16126".into()));
}

#[test]
fn a_name_may_have_a_pointer_before_each_label() {
    let (mut packet, mut last) = (vec![0], 0u16);
    for label in [&b"\x01a"[..]; 127].into_iter().chain([&b""[..]]) {
        let start = packet.len() as u16;
        packet.extend([label, &(0xC000 | last).to_be_bytes()].concat());
        last = start;
    }
    assert_eq!(at(&packet, last.into()), (Some(packet.len()), "ok".into()));
}
