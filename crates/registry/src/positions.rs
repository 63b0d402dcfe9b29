//! Positions in a label.
//!
//! A label has at most 63 code points, so a set of positions in it, with the one past its end,
//! is a `u64`.

/// The set of one position.
#[inline]
pub(crate) fn bit(position: usize) -> u64 {
    1 << (position % 64)
}

/// The members of a set, in ascending order.
#[inline]
pub(crate) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// `text.starts_with(prefix)`, without its call to `memcmp`, which is slow for so short a text.
#[inline]
pub(crate) fn starts_with(text: &[u32], prefix: &[u32]) -> bool {
    text.len() >= prefix.len() && text.iter().zip(prefix).all(|(a, b)| a == b)
}
