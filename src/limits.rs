//! The limits on input, and buffer sizes that always suffice within them.

/// The last code point.
pub(crate) const MAX_CODE_POINT: u32 = char::MAX as u32;

/// The octets of a DNS label (RFC 1035 section 2.3.4).
pub const MAX_LABEL_OCTETS: usize = 63;
/// The octets of a wire name, with its length bytes and root (RFC 1035 section 2.3.4).
pub const MAX_WIRE_OCTETS: usize = 255;
/// The same limit for encoded text, without a final dot.
pub const MAX_NAME_OCTETS: usize = MAX_WIRE_OCTETS - 2;
/// The compression pointers that are followed for one name: one before each label that a name can
/// have, and one before its root.
pub const MAX_POINTERS: usize = MAX_WIRE_OCTETS / 2 + 1;

/// The bytes of any text that we check and, where the DNS limits are off, that we write.
pub const MAX_TEXT_BYTES: usize = 65_535;
/// The code points of a label where the DNS limits are off, once mapped. A label that has to be
/// normalized must also fit when decomposed.
pub const MAX_LABEL_CODE_POINTS: usize = 1024;

/// Room for the ASCII form of any name within the DNS limits, its final dot and a NUL.
pub const ASCII_CAPACITY: usize = 256;
/// Room for its Unicode form: an octet of the encoded name gives at most four bytes, as a code
/// point or as an escape.
pub const UNICODE_CAPACITY: usize = 4 * ASCII_CAPACITY;
/// Room for either form of any name where the DNS limits are off, and a NUL.
pub const LONG_CAPACITY: usize = MAX_TEXT_BYTES + 1;
