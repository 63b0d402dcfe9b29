//! The first stage: short host names, which are most of what a server sees.
//!
//! Letters and digits with single dots or hyphens between them are valid in every profile and
//! version, and hold no `xn--`. So nothing here reads the options, and one branch reads the length.

use super::window::letters_and_digits;
use crate::kernel::Kernel;

/// How a name lies in a block. Its pieces overlap, so that any two neighbouring bytes are
/// neighbours within one word of the block, and no load leaves the name.
trait Layout: Copy {
    fn load<K: Kernel>(self, kernel: K, name: &[u8]) -> Option<K::Block>;

    fn store(self, bytes: [u8; 32], out: &mut [u8]) -> Option<()>;

    /// Moves each bit of a block's mask to that byte's place in the name.
    fn in_name(self, mask: u32) -> u32;
}

/// A name of 8 to 29 bytes, as four words. It holds where the last one starts.
#[derive(Clone, Copy)]
struct Words(usize);

/// A name of 4 to 7 bytes, as its first and last four. It holds where the last four start.
#[derive(Clone, Copy)]
struct Halves(usize);

const STEP: usize = 7;

impl Words {
    #[inline(always)]
    fn offsets(self) -> [usize; 4] {
        [0, self.0.min(STEP), self.0.min(2 * STEP), self.0]
    }
}

impl Layout for Words {
    #[inline(always)]
    fn load<K: Kernel>(self, kernel: K, name: &[u8]) -> Option<K::Block> {
        let word = |at: usize| Some(u64::from_le_bytes(*name.get(at..at + 8)?.first_chunk()?));
        let [a, b, c, d] = self.offsets();
        Some(kernel.words([word(a)?, word(b)?, word(c)?, word(d)?]))
    }

    #[inline(always)]
    fn store(self, bytes: [u8; 32], out: &mut [u8]) -> Option<()> {
        for (word, at) in bytes.as_chunks::<8>().0.iter().zip(self.offsets()) {
            *out.get_mut(at..at + 8)?.first_chunk_mut()? = *word;
        }
        Some(())
    }

    #[inline(always)]
    fn in_name(self, mask: u32) -> u32 {
        let ([a, b, c, d], [_, second, third, last]) = (mask.to_le_bytes(), self.offsets());
        u32::from(a) | u32::from(b) << second | u32::from(c) << third | u32::from(d) << last
    }
}

impl Layout for Halves {
    /// Letters that are not in the name fill the middle of the block.
    #[inline(always)]
    fn load<K: Kernel>(self, kernel: K, name: &[u8]) -> Option<K::Block> {
        const FILLER: u64 = u64::from_le_bytes([b'a'; 8]);
        let head = u64::from(u32::from_le_bytes(*name.first_chunk()?));
        let tail = u64::from(u32::from_le_bytes(*name.last_chunk()?));
        Some(kernel.words([head | FILLER << 32, FILLER, FILLER, tail << 32 | FILLER >> 32]))
    }

    #[inline(always)]
    fn store(self, bytes: [u8; 32], out: &mut [u8]) -> Option<()> {
        *out.first_chunk_mut::<4>()? = *bytes.first_chunk()?;
        *out.last_chunk_mut::<4>()? = *bytes.last_chunk()?;
        Some(())
    }

    #[inline(always)]
    fn in_name(self, mask: u32) -> u32 {
        mask & 0xF | mask >> 28 << self.0
    }
}

/// Evaluates `$body` with the layout for a name of `$len` bytes, if there is one.
macro_rules! with_layout {
    ($len:expr, |$layout:ident| $body:expr) => {
        match $len {
            len @ 8..=29 => {
                let $layout = Words(len - 8);
                $body
            }
            len @ 4..=7 => {
                let $layout = Halves(len - 4);
                $body
            }
            _ => None,
        }
    };
}

/// The bytes of a block's mask whose next byte in the name is in it too.
#[inline(always)]
fn doubled(mask: u32) -> u32 {
    mask & mask >> 1 & 0x7F7F_7F7F
}

#[inline(always)]
fn host_name<K: Kernel>(kernel: K, layout: impl Layout, name: &[u8]) -> Option<K::Block> {
    const FIRST_AND_LAST: u32 = 1 | 1 << 31;
    let block = layout.load(kernel, name)?;
    let separators = kernel.within(block, b'-', b'.');
    let known = kernel.mask(kernel.or(letters_and_digits(kernel, block), separators));
    let separators = kernel.mask(separators);
    (known == u32::MAX && doubled(separators) | separators & FIRST_AND_LAST == 0).then_some(block)
}

/// Whether `name` is surely valid.
#[inline(always)]
pub(crate) fn check_name<K: Kernel>(kernel: K, name: &[u8]) -> Option<()> {
    with_layout!(name.len(), |layout| host_name(kernel, layout, name).map(drop))
}

/// If `name` is surely valid and fits, copies it to `out`: it is its own ASCII and Unicode form.
#[inline(always)]
pub(crate) fn convert<K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut [u8],
    lower: bool,
) -> Option<()> {
    // Digits, dots and hyphens already have the bit that lower-cases a letter.
    static CASES: [[u8; 32]; 2] = [[0; 32], [0x20; 32]];
    let case = kernel.block(CASES[usize::from(lower)]);
    let out = out.get_mut(..name.len())?;
    with_layout!(name.len(), |layout| {
        layout.store(kernel.bytes(kernel.or(host_name(kernel, layout, name)?, case)), out)
    })
}

/// Whether a wire name is surely valid. With `any_octets`, a label without `xn--` may hold anything.
#[inline(always)]
pub(crate) fn check_wire<K: Kernel>(kernel: K, name: &[u8], any_octets: bool) -> Option<()> {
    with_layout!(name.len(), |layout| {
        let block = layout.load(kernel, name)?;
        // No length byte of so short a name is a letter, a digit or a hyphen.
        let hyphens = kernel.within(block, b'-', b'-');
        if any_octets {
            return length_bytes(name).filter(|_| doubled(kernel.mask(hyphens)) == 0).map(drop);
        }
        let alphanumeric = letters_and_digits(kernel, block);
        (doubled(!kernel.mask(alphanumeric)) == 0).then_some(())?;
        let others = layout.in_name(!kernel.mask(kernel.or(alphanumeric, hyphens)));
        (others == length_bytes(name)?).then_some(())
    })
}

/// A bit for each length byte, if they lead exactly to a root at the end.
#[inline(always)]
fn length_bytes(name: &[u8]) -> Option<u32> {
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
