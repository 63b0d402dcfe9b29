//! UTF-8 with no branch on a character's length.

use core::hint::select_unpredictable;

use super::window::Window;
use crate::kernel::Kernel;

/// The first byte of each character among `bytes`, if each has the continuation bytes that it
/// needs and is not overlong. What else can be wrong, [`decode`] turns into NUL or a surrogate.
#[inline(always)]
pub(super) fn starts<K: Kernel>(window: Window<K>, bytes: u64) -> Option<u64> {
    let doubled = window.plus(window);
    let (top, second, third) = (window.mask(), doubled.mask(), doubled.plus(doubled).mask());
    let (leads, continuations) = (bytes & top & second, bytes & top & !second);
    let long = leads & third;
    let overlong = (window.equal(0xE0) & bytes) << 1 & !third;
    // The last bit is never among `bytes`, so a character that is cut short shows there at least.
    ((leads << 1 | long << 2) ^ continuations | overlong == 0).then_some(bytes ^ continuations)
}

const PAYLOAD_SHIFT: u32 = 20;

/// For each first byte, its own bits and how far to shift once the next two bytes' are below them.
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

/// The character that starts `bytes`, or NUL if it is not in the Basic Multilingual Plane.
#[inline(always)]
pub(super) fn decode(bytes: &[u8; 4]) -> u16 {
    let lead = LEADS[usize::from(bytes[0])];
    // The product has the second byte's six bits just above the third's.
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
        // Vectors compare signed numbers.
        let reaches = code_point as i32 >= least;
        encoded = (select_unpredictable(reaches, bytes, encoded.0), encoded.1 + u32::from(reaches));
    }
    encoded
}

/// Writes the first `count` of `slots`, and returns their length. Groups of fixed size let the
/// compiler encode them in vectors, and spare a branch on the count.
#[inline(always)]
pub(super) fn write(slots: &[u32], count: usize, out: &mut [u8]) -> Option<usize> {
    const GROUP: usize = 16;
    let (mut len, mut left) = (0u16, count as i32);
    for group in slots.as_chunks::<GROUP>().0 {
        let (mut words, mut widths) = ([0; GROUP], [0; GROUP]);
        for lane in 0..GROUP {
            let (word, width) = encode(group[lane]);
            (words[lane], widths[lane]) = (word, if (lane as i32) < left { width } else { 0 });
        }
        let room: &mut [u8; 4 * GROUP + 3] = out.get_mut(usize::from(len)..)?.first_chunk_mut()?;
        let mut at = 0;
        for (word, width) in words.iter().zip(&widths) {
            *room[at as usize % (4 * GROUP)..].first_chunk_mut()? = word.to_le_bytes();
            at += width;
        }
        len += at as u16;
        if left <= GROUP as i32 {
            break;
        }
        left -= GROUP as i32;
    }
    Some(len.into())
}
