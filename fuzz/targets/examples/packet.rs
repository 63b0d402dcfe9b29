//! A name inside a DNS message, against a decompressor that is written for clarity.

#![no_main]

use std::cell::{Cell, RefCell};

use capi::check::*;
use capi::status::*;
use idnaprops::limits::MAX_POINTERS;
use targets::calls::{Verdict, check};
use targets::fence::Fence;
use targets::input::Case;

thread_local!(static FENCE: RefCell<Fence> = RefCell::default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Case { options, capacity: offset, name: packet }) = Case::read(bytes) else { return };
    let end = Cell::new(usize::MAX);
    let verdict = FENCE.with_borrow_mut(|fence| {
        let (data, len) = (fence.input(&packet).as_ptr(), packet.len());
        // SAFETY: each pointer is valid for its length.
        Verdict::of(len, |error| unsafe {
            idna_check_packet_name(data, len, offset, end.as_ptr(), &options, error)
        })
    });
    let Some((places, own_end)) = decompress(&packet, offset, offset, MAX_POINTERS) else {
        let framing =
            [IDNA_E_WIRE_NO_ROOT, IDNA_E_BAD_POINTER, IDNA_E_LABEL_TOO_LONG, IDNA_E_NAME_TOO_LONG];
        return assert!(
            framing.contains(&verdict.status) && end.get() <= packet.len(),
            "{verdict:?}"
        );
    };
    let name: Vec<u8> = places.iter().map(|&at| packet[at]).collect();
    let expected = check(idna_check_wire, &name, &options);
    let offset = if expected.is_ok() { 0 } else { places[expected.offset] };
    assert_eq!(verdict, Verdict { offset, ..expected });
    assert_eq!(end.get(), own_end);
});

/// The place in the message of each byte of the name at `at`, and where its own bytes stop. A
/// pointer must lead to before `limit`, and only so many `pointers` may be left.
fn decompress(
    packet: &[u8],
    at: usize,
    limit: usize,
    pointers: usize,
) -> Option<(Vec<usize>, usize)> {
    match usize::from(*packet.get(at)?) {
        0 => Some((vec![at], at + 1)),
        len @ 1..=63 => {
            let (rest, end) = decompress(packet, at + 1 + len, limit, pointers)?;
            Some(((at..=at + len).chain(rest).collect(), end))
        }
        high @ 0xC0.. => {
            let target = (high - 0xC0) * 256 + usize::from(*packet.get(at + 1)?);
            let pointers = pointers.checked_sub(1).filter(|_| target < limit)?;
            Some((decompress(packet, target, target, pointers)?.0, at + 2))
        }
        _ => None,
    }
}
