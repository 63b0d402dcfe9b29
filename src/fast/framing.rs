//! Finds the length bytes of a wire name (RFC 1035 section 3.1).
//!
//! Each length byte leads to the next, so a plain [`Walk`] is a chain of loads that wait for each
//! other. That is quickest for the usual few labels, but a client can send 127. Two methods take
//! the same time however many there are: [`guess`] works where the labels hold no small bytes, and
//! [`reaches_root`] works on any bytes but does not say where the labels are. A kernel without a
//! byte shuffle has only the walk.

use super::kernel::{HALF, Kernel, LANES, per_lane, usually};
use super::window::{WIDTH, Window};
use crate::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};

const LONGEST: u8 = MAX_LABEL_OCTETS as u8;
/// A longer label has a length byte that a host name can hold too.
const LONGEST_GUESS: u8 = b'-' - 1;

/// A bit for each length byte of a wire name that fits in `block`, if they surely lead to a root at
/// its end.
#[inline(always)]
pub(super) fn of_short_name<K: Kernel>(kernel: K, block: K::Block, name: &[u8]) -> Option<u32> {
    if !K::HAS_LOOKUP {
        let (&first, rest) = name.split_first().filter(|&(&first, _)| first != 0)?;
        let mut walk = Walk { at: first.into(), stops: 0 };
        while walk.take_three_steps(rest)? {}
        return usually(walk.at + 1 == rest.len()).map(|()| (walk.stops << 1 | 1) as u32);
    }
    let is_length = kernel.within(block, 0, LANES as u8 - 1);
    let (misplaced, _) = guess(kernel, block, is_length, kernel.splat(0));
    // The root and the padding after it must be the only zeros.
    let from_root = u32::MAX.wrapping_shl(name.len() as u32 - 1);
    let other_zeros = kernel.mask(kernel.within(block, 0, 0)) ^ from_root;
    usually(misplaced | other_zeros == 0)?;
    Some(kernel.mask(is_length) ^ from_root << 1)
}

/// Marks the length bytes in a window, which holds `bytes` and follows the length byte `first`. It
/// stops at the root or at one above 63, and may leave the last few for the next window.
#[inline(always)]
pub(super) fn stops<K: Kernel>(kernel: K, window: Window<K>, first: u8, bytes: &[u8]) -> u64 {
    let mut walk = Walk { at: first.into(), stops: 0 };
    let goes_on = |walk: &mut Walk| walk.take_three_steps(bytes) == Some(true);
    // Three labels that reach this far may have one that is too long for the guess. They leave
    // little of the window, so the next one takes the rest.
    if usually(!goes_on(&mut walk)).is_some() || walk.stops >> LONGEST_GUESS > 1 {
        return walk.stops;
    }
    if !K::HAS_LOOKUP {
        while goes_on(&mut walk) {}
        return walk.stops;
    }
    let is_length = window.within(0, LONGEST_GUESS);
    let (misplaced, _) = guess_in_window(kernel, window, is_length, kernel.splat(first));
    let zeros = window.equal(0);
    let lengths = is_length.mask() & (zeros ^ zeros.wrapping_sub(1));
    if usually(misplaced & lengths == 0 && lengths != 0).is_some() {
        return lengths;
    }
    // A window with a label that is too long for the guess has few others. One with small bytes in
    // its labels may have many, and is cut short, since its first label may well be refused.
    _ = (0..3).all(|_| goes_on(&mut walk));
    walk.stops
}

/// The plain walk, with a bit for each length byte that it has met.
struct Walk {
    at: usize,
    stops: u64,
}

impl Walk {
    /// Returns whether the root has yet to come, or `None` at the end of `bytes`, which are at most
    /// a window. A step stays put at the root, so that names of one to three labels take the same
    /// path.
    #[inline(always)]
    fn take_three_steps(&mut self, bytes: &[u8]) -> Option<bool> {
        let mut len = 0;
        for _ in 0..3 {
            len = usize::from(*bytes.get(self.at)?);
            self.stops |= 1 << (self.at % WIDTH);
            self.at += len + usize::from(len != 0);
        }
        Some(len != 0)
    }
}

/// Tests a guess at a block's length bytes, which must be below 63: each must stand where the labels
/// before it end. Those of earlier blocks `lead` this far into it, which is in every lane.
///
/// Returns a bit for each that does not, and the lead into the next block.
#[inline(always)]
fn guess<K: Kernel>(
    kernel: K,
    block: K::Block,
    is_length: K::Block,
    lead: K::Block,
) -> (u32, K::Block) {
    let sizes = kernel.and(is_length, kernel.add(block, kernel.splat(1)));
    let [ends, last_end] = kernel.running_sums(sizes, lead);
    let is_in_place =
        kernel.equal(ends, kernel.add(sizes, kernel.block(per_lane!(LANES, |at| at as u8))));
    let lead = kernel.add(last_end, kernel.splat((LANES as u8).wrapping_neg()));
    (kernel.mask(is_length) & !kernel.mask(is_in_place), lead)
}

/// [`guess`] for both blocks of a window.
#[inline(always)]
fn guess_in_window<K: Kernel>(
    kernel: K,
    window: Window<K>,
    is_length: Window<K>,
    lead: K::Block,
) -> (u64, K::Block) {
    let ([low, high], [in_low, in_high]) = (window.blocks(), is_length.blocks());
    let (early, lead) = guess(kernel, low, in_low, lead);
    let (late, lead) = guess(kernel, high, in_high, lead);
    (u64::from(early) | u64::from(late) << LANES, lead)
}

/// Whether the labels of `rest`, which starts with a length byte, lead to a root at its end.
#[inline(always)]
pub(super) fn reaches_root<K: Kernel>(kernel: K, rest: &[u8]) -> bool {
    // Each method is a function of its own, so that the first has no registers to save.
    let (guessed, leapt) = (
        #[inline(always)]
        |kernel, rest, (), ()| guesses_root(kernel, rest),
        #[inline(always)]
        |kernel, rest, (), ()| leaps_to_root(kernel, rest),
    );
    K::HAS_LOOKUP && kernel.call_apart(rest, (), (), guessed)
        || kernel.call_apart(rest, (), (), leapt)
}

/// [`reaches_root`], if [`guess`] is right in every window.
#[inline(always)]
fn guesses_root<K: Kernel>(kernel: K, rest: &[u8]) -> bool {
    let Some((0, labels)) = rest.split_last() else { return false };
    let (whole, tail) = labels.as_chunks::<WIDTH>();
    let (mut misplaced, mut lead) = (0, kernel.splat(0));
    for bytes in whole {
        let window = Window::load(kernel, bytes);
        let guessed = guess_in_window(kernel, window, window.within(1, LONGEST_GUESS), lead);
        (misplaced, lead) = (misplaced | guessed.0, guessed.1);
    }
    let window = Window::load(kernel, tail);
    let (last, lead) = guess_in_window(kernel, window, window.within(1, LONGEST_GUESS), lead);
    misplaced | last == 0 && kernel.bytes(lead)[0] == (tail.len() as u8).wrapping_sub(WIDTH as u8)
}

/// [`reaches_root`] without a guess.
#[inline(always)]
fn leaps_to_root<K: Kernel>(kernel: K, rest: &[u8]) -> bool {
    let mut at = 0;
    match rest.last_chunk().filter(|_| K::HAS_LOOKUP && rest.len() <= MAX_WIRE_OCTETS) {
        Some(&last) => {
            let mut table = [0; MAX_WIRE_OCTETS + 1];
            let (rooms, _) = table.as_chunks_mut();
            for (room, &block) in rooms.iter_mut().zip(rest.as_chunks().0) {
                *room = leaps(kernel, block);
            }
            // The last block overlaps the one before it, which does no harm.
            table[rest.len() - LANES..][..LANES].copy_from_slice(&leaps(kernel, last));
            while let Some(&distance @ 1..) = table.get(at) {
                at += usize::from(distance);
            }
        }
        None => {
            while let Some(&len @ 1..=LONGEST) = rest.get(at) {
                at += 1 + usize::from(len);
            }
        }
    }
    rest.get(at..) == Some(&[0])
}

/// For each byte, how far a walk from there would get before it left its half of the block, or met
/// a byte that is no label's length. Each round doubles the steps, and eight steps leave any half.
#[inline(always)]
fn leaps<K: Kernel>(kernel: K, bytes: [u8; LANES]) -> [u8; LANES] {
    let block = kernel.block(bytes);
    // Counting from here gives a place beyond the half its top bit, for which a shuffle gives 0.
    const PLACES: [u8; LANES] = per_lane!(LANES, |lane| (0x80 - HALF + lane % HALF) as u8);
    let steps = kernel.and(kernel.within(block, 1, LONGEST), kernel.add(block, kernel.splat(1)));
    let mut next = kernel.add(kernel.block(PLACES), steps);
    for _ in 0..3 {
        next = kernel.max(next, kernel.shuffle(next, next));
    }
    kernel
        .bytes(kernel.add(next, kernel.block(per_lane!(LANES, |lane| PLACES[lane].wrapping_neg()))))
}
