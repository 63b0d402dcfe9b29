//! The release of libidn2 that we answer as.

use core::ffi::CStr;

/// The newest release whose symbols we have. curl turns IDNs off if the library is older than
/// the header that curl was built with.
pub const VERSION: &CStr = c"2.3.8";

/// Whether [`VERSION`] is at least `wanted`. The parts compare as numbers.
pub fn satisfies(wanted: &[u8]) -> bool {
    wanted.is_empty() || numbers(wanted).le(numbers(VERSION.to_bytes()))
}

/// A part that starts with no digit is later than any release.
fn numbers(version: &[u8]) -> impl Iterator<Item = u32> {
    version.split(|&byte| byte == b'.').map(|part| {
        let digits = part.iter().map_while(|&byte| char::from(byte).to_digit(10));
        digits
            .reduce(|number, digit| number.saturating_mul(10).saturating_add(digit))
            .unwrap_or(u32::MAX)
    })
}
