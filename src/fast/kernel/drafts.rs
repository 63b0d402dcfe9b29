//! A label while it is being decoded, which grows by insertions.
//!
//! These drafts live in memory. They serve every kernel but AVX2, and are the twins of its own.

use core::array::from_fn;
use core::hint::select_unpredictable;

use crate::buffer::Output;

/// A draft holds no more code points than this.
pub(crate) const DRAFT_LEN: usize = 32;

/// A draft of what ends up in a `Target`. It starts as [`DRAFT_LEN`] bytes, which are the label's
/// ASCII part and then anything.
pub(crate) trait Draft<Target> {
    /// Inserts a code point from U+0080 to U+FFFF. Any other leaves a draft that means nothing.
    fn insert(&mut self, code_point: u32, index: usize);

    /// Writes the first `len` code points, with letters in lower case, unless they did not fit.
    fn write(&self, len: usize, target: &mut Target) -> Option<()>;
}

/// A check needs no draft.
impl Draft<()> for () {
    fn insert(&mut self, _: u32, _: usize) {}

    fn write(&self, _: usize, (): &mut ()) -> Option<()> {
        Some(())
    }
}

/// A code point that goes into a label, and its index at that time, which is below 64.
#[derive(Clone, Copy, Default)]
pub(crate) struct Insertion(u32);

impl Insertion {
    #[inline(always)]
    pub fn new(code_point: u32, index: usize) -> Self {
        Self(code_point << u8::BITS | index as u32)
    }

    #[inline(always)]
    pub fn code_point(self) -> u32 {
        self.0 >> u8::BITS
    }

    #[inline(always)]
    pub fn index(self) -> u8 {
        self.0 as u8
    }
}

/// This bit lower-cases a letter, and digits and hyphens have it already.
pub(super) const LOWER_CASE: u8 = 0x20;

const TEXT_BYTES: usize = 64;

/// A draft in UTF-8.
#[repr(C, align(64))]
pub(super) struct Text {
    /// There is room to move [`TEXT_BYTES`] from any offset.
    bytes: [u8; 2 * TEXT_BYTES + 4],
    /// Two bits for each code point. As many are set as it has bytes after its first.
    extra_bytes: u64,
}

impl Text {
    #[inline(always)]
    pub fn new(ascii: &[u8; DRAFT_LEN]) -> Self {
        let mut bytes = [0; 2 * TEXT_BYTES + 4];
        bytes.iter_mut().zip(ascii).for_each(|(slot, byte)| *slot = byte | LOWER_CASE);
        Self { bytes, extra_bytes: 0 }
    }
}

impl Draft<Output<'_>> for Text {
    #[inline(always)]
    fn insert(&mut self, code_point: u32, index: usize) {
        let Self { bytes, extra_bytes } = self;
        let is_long = code_point >= 0x800;
        let last_two = code_point >> 6 & 0x3F | (code_point & 0x3F) << 8;
        let three = 0x80_80E0 | code_point >> 12 | last_two << 8;
        let encoded = select_unpredictable(is_long, three, 0x80C0 | last_two);

        let own_bit = 2 * (index % DRAFT_LEN);
        let before = *extra_bytes & ((1 << own_bit) - 1);
        let own = (1 + 2 * u64::from(is_long)) << own_bit;
        *extra_bytes = before | own | (*extra_bytes ^ before) << 2;

        let offset = (index + before.count_ones() as usize) % TEXT_BYTES;
        let tail = *bytes[offset..].first_chunk().unwrap_or(&[0; TEXT_BYTES]);
        bytes[offset..][..4].copy_from_slice(&encoded.to_le_bytes());
        bytes[offset + 2 + usize::from(is_long)..][..TEXT_BYTES].copy_from_slice(&tail);
    }

    #[inline(always)]
    fn write(&self, len: usize, out: &mut Output<'_>) -> Option<()> {
        let size = len + self.extra_bytes.count_ones() as usize;
        let bytes = self.bytes.first_chunk::<TEXT_BYTES>()?;
        (len <= DRAFT_LEN && size <= TEXT_BYTES).then(|| out.padded(bytes, size))
    }
}

/// A draft in code points, with room to move a draft's worth from any index.
pub(super) struct Array([u16; 2 * DRAFT_LEN]);

impl Array {
    #[inline(always)]
    pub fn new(ascii: &[u8; DRAFT_LEN]) -> Self {
        Self(from_fn(|at| ascii.get(at).map_or(0, |byte| (byte | LOWER_CASE).into())))
    }
}

impl Draft<[u32; DRAFT_LEN]> for Array {
    #[inline(always)]
    fn insert(&mut self, code_point: u32, index: usize) {
        let index = index % DRAFT_LEN;
        let tail = *self.0[index..].first_chunk().unwrap_or(&[0; DRAFT_LEN]);
        self.0[index + 1..][..DRAFT_LEN].copy_from_slice(&tail);
        self.0[index] = code_point as u16;
    }

    #[inline(always)]
    fn write(&self, len: usize, array: &mut [u32; DRAFT_LEN]) -> Option<()> {
        (len <= DRAFT_LEN).then(|| *array = from_fn(|at| self.0[at].into()))
    }
}
