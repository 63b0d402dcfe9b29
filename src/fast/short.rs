//! The first stage: host names of up to 32 bytes, which are most of what a server sees.
//!
//! Letters and digits with single dots or hyphens between them are valid in every profile and
//! version, and hold no `xn--`. So this reads no options, and takes no branch on the name.

use super::window::letters_and_digits;
use crate::kernel::{Kernel, LANES};

/// The name as a block, and a mask of its bytes.
#[inline(always)]
fn load<K: Kernel>(kernel: K, name: &[u8]) -> Option<(K::Block, u64)> {
    if !(4..=LANES).contains(&name.len()) {
        return None;
    }
    Some((kernel.load(name)[0], (1 << name.len()) - 1))
}

#[inline(always)]
fn has_neighbours(mask: u64) -> bool {
    mask & mask << 1 != 0
}

/// The name as a block, if it is surely valid.
#[inline(always)]
pub(crate) fn host_name<K: Kernel>(kernel: K, name: &[u8]) -> Option<K::Block> {
    let (block, live) = load(kernel, name)?;
    let alphanumeric = u64::from(kernel.mask(letters_and_digits(kernel, block)));
    let separators = u64::from(kernel.mask(kernel.within(block, b'-', b'.')));
    // Each separator needs a letter or digit on both sides.
    let flanked = separators & alphanumeric << 1 & alphanumeric >> 1;
    (alphanumeric | flanked == live).then_some(block)
}

/// If `name` is surely valid, copies it to `out`: it is its own ASCII and Unicode form.
#[inline(always)]
pub(crate) fn convert<K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut [u8],
    lower: bool,
) -> Option<()> {
    let room = out.first_chunk_mut()?;
    let block = host_name(kernel, name)?;
    // Digits, dots and hyphens already have the bit that lower-cases a letter.
    *room = kernel.bytes(kernel.or(block, kernel.splat(if lower { 0x20 } else { 0 })));
    Some(())
}

/// Whether a wire name is surely valid. With `any_octets`, a label without `xn--` may hold anything.
#[inline(always)]
pub(crate) fn check_wire<K: Kernel>(kernel: K, name: &[u8], any_octets: bool) -> Option<()> {
    let (block, live) = load(kernel, name)?;
    // No length byte of so short a name is a letter, a digit or a hyphen.
    let hyphens = u64::from(kernel.mask(kernel.within(block, b'-', b'-')));
    if any_octets {
        return (!has_neighbours(hyphens) && length_bytes(name).is_some()).then_some(());
    }
    let others = live ^ u64::from(kernel.mask(letters_and_digits(kernel, block)));
    (!has_neighbours(others) && others ^ hyphens == length_bytes(name)?).then_some(())
}

/// A bit for each length byte, if they lead exactly to a root at the end.
#[inline(always)]
fn length_bytes(name: &[u8]) -> Option<u64> {
    let (mut at, mut bits) = (0, 1);
    let mut len = usize::from(*name.first()?);
    loop {
        // A step stays put at the root, so that names of up to three labels branch alike.
        for _ in 0..3 {
            at += len + usize::from(len != 0);
            len = usize::from(*name.get(at)?);
            bits |= 1 << at;
        }
        if len == 0 {
            return (at + 1 == name.len()).then_some(bits);
        }
    }
}
