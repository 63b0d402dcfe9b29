//! UTF-8 with no branch on a character's length.

use core::hint::select_unpredictable;

use super::kernel::Kernel;
use super::window::Window;

/// The first byte of each character among `bytes`, if they are well-formed UTF-8 (RFC 3629) within
/// the Basic Multilingual Plane.
#[inline(always)]
pub(super) fn starts<K: Kernel>(window: Window<K>, bytes: u64) -> Option<u64> {
    let doubled = window.plus(window);
    let bad_leads = window.mask() & doubled.mask() & !window.within(0xC2, 0xEF).mask();
    let surrogates = (window.equal(0xED) & bytes) << 1 & doubled.plus(doubled).mask();
    starts_of_any(window, bytes).filter(|_| bytes & bad_leads | surrogates == 0)
}

/// [`starts`], for a caller that refuses NUL and surrogates. A bad sequence that passes here
/// comes out of [`decode`] as one of those.
#[inline(always)]
pub(super) fn starts_of_any<K: Kernel>(window: Window<K>, bytes: u64) -> Option<u64> {
    // Adding a byte to itself moves its next bit to the top, where a mask can take it.
    let doubled = window.plus(window);
    let (top, second, third) = (window.mask(), doubled.mask(), doubled.plus(doubled).mask());
    let (leads, continuations) = (bytes & top & second, bytes & top & !second);
    // The last bit is never among `bytes`, so a character that is cut short always shows.
    let misplaced = (leads << 1 | (leads & third) << 2) ^ continuations;
    let overlong = (window.equal(0xE0) & bytes) << 1 & !third;
    (misplaced | overlong == 0).then_some(bytes ^ continuations)
}

/// [`starts`], for bytes that are known to be well-formed.
#[inline(always)]
pub(super) fn starts_if_well_formed<K: Kernel>(window: Window<K>, bytes: u64) -> u64 {
    bytes & !window.within(0x80, 0xBF).mask()
}

const PAYLOAD_SHIFT: u32 = 20;

/// For each first byte: its payload, above room for those of the next two bytes, and in the lowest
/// bits the shift that drops the payloads that are not the character's.
static LEADS: [u32; 256] = {
    let mut leads = [0; 256];
    let mut lead = 0;
    while lead < 256 {
        leads[lead as usize] = match lead {
            0x00..=0x7F => lead << PAYLOAD_SHIFT | PAYLOAD_SHIFT,
            0xC2..=0xDF => (lead & 0x1F) << PAYLOAD_SHIFT | (PAYLOAD_SHIFT - 6),
            0xE0..=0xEF => (lead & 0x0F) << PAYLOAD_SHIFT | (PAYLOAD_SHIFT - 12),
            _ => PAYLOAD_SHIFT,
        };
        lead += 1;
    }
    leads
};

/// The character that starts `bytes`, which [`starts`] has accepted.
#[inline(always)]
pub(super) fn decode(bytes: &[u8; 4]) -> u16 {
    let lead = LEADS[usize::from(bytes[0])];
    // The product puts the payload of the second byte just above that of the third.
    let next = u32::from(u16::from_le_bytes([bytes[1], bytes[2]]) & 0x3F3F) * 0x4001;
    (lead | next & 0xF_FF00).wrapping_shr(lead) as u16
}

/// A character's UTF-8, padded, and its length.
#[inline(always)]
pub(super) fn encode(code_point: u32) -> (u32, u32) {
    let tail = code_point >> 6 & 0x3F | (code_point & 0x3F) << 8;
    let middle = code_point >> 12 & 0x3F | tail << 8;
    let mut encoded = (code_point, 1);
    for (least, bytes) in [
        (0x80, 0x80C0 | tail),
        (0x800, 0x80_80E0 | middle),
        (0x1_0000, 0x8080_80F0 | code_point >> 18 | middle << 8),
    ] {
        let reaches = code_point >= least;
        encoded = (select_unpredictable(reaches, bytes, encoded.0), encoded.1 + u32::from(reaches));
    }
    encoded
}
