//! Eight numbers of 32 bits side by side, in which a batch decodes eight labels at once.
//!
//! Only AVX2 has a kernel for them. The portable twin is here, and says what each operation means.

use core::array::from_fn;
use core::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

/// The lanes of a vector.
pub(crate) const GROUP: usize = 8;

/// The operators work on each lane and wrap. A shift by 32 or more gives 0.
pub(crate) trait Words:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<Output = Self>
    + Shr<Output = Self>
{
    /// Other numbers. It takes `self` only as proof that the CPU can run the kernel.
    fn load(self, lanes: [u32; GROUP]) -> Self;

    /// [`Self::load`] for the low halves of `lanes`, and for their high halves.
    fn load_halves(self, lanes: [u64; GROUP]) -> [Self; 2];

    fn store(self) -> [u32; GROUP];

    /// The high half of each product.
    fn high_product(self, other: Self) -> Self;

    /// Multiplies each byte by that of `weights`, and adds neighbours into 16 bits. A weight must be
    /// below 64.
    fn weigh_bytes(self, weights: Self) -> Self;

    /// Multiplies each half by that of `weights`, as signed numbers, and adds the two products.
    fn weigh_halves(self, weights: Self) -> Self;

    /// All bits for each pair of equal lanes, and none for the others.
    fn equal(self, other: Self) -> Self;

    /// All bits where this is the greater, as a signed number.
    fn greater(self, other: Self) -> Self;

    /// `if_set` where a lane's top bit is set, and `if_clear` elsewhere.
    fn choose(self, if_set: Self, if_clear: Self) -> Self;

    /// The lanes that the low three bits of `places` choose.
    fn pick(self, places: Self) -> Self;

    /// The top bit of each lane.
    fn mask(self) -> u8;
}

/// Implements operators for a type of words, each from an expression in its two operands' fields.
macro_rules! operators {
    ($words:ident, |$left:ident, $right:ident| $($name:ident::$method:ident => $body:expr,)*) => {$(
        impl core::ops::$name for $words {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($left, $right) = (self.0, other.0);
                Self($body)
            }
        }
    )*};
}
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use operators;

/// The portable twin.
#[derive(Clone, Copy, Default)]
pub(crate) struct Array([u32; GROUP]);

fn each(left: [u32; GROUP], right: [u32; GROUP], work: fn(u32, u32) -> u32) -> [u32; GROUP] {
    from_fn(|lane| work(left[lane], right[lane]))
}

operators! {
    Array, |left, right|
    Add::add => each(left, right, u32::wrapping_add),
    Sub::sub => each(left, right, u32::wrapping_sub),
    Mul::mul => each(left, right, u32::wrapping_mul),
    BitAnd::bitand => each(left, right, u32::bitand),
    BitOr::bitor => each(left, right, u32::bitor),
    BitXor::bitxor => each(left, right, u32::bitxor),
    Shl::shl => each(left, right, u32::unbounded_shl),
    Shr::shr => each(left, right, u32::unbounded_shr),
}

impl Words for Array {
    fn load(self, lanes: [u32; GROUP]) -> Self {
        Self(lanes)
    }

    fn load_halves(self, lanes: [u64; GROUP]) -> [Self; 2] {
        [0, 32].map(|shift| Self(lanes.map(|lane| (lane >> shift) as u32)))
    }

    fn store(self) -> [u32; GROUP] {
        self.0
    }

    fn high_product(self, other: Self) -> Self {
        Self(each(self.0, other.0, |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32))
    }

    fn weigh_bytes(self, weights: Self) -> Self {
        Self(each(self.0, weights.0, |bytes, weights| {
            let product = |shift: u32| (bytes >> shift & 0xFF) * (weights >> shift & 0xFF);
            (product(0) + product(8)) | (product(16) + product(24)) << 16
        }))
    }

    fn weigh_halves(self, weights: Self) -> Self {
        Self(each(self.0, weights.0, |halves, weights| {
            let signed = |word: u32| i32::from(word as i16);
            let product = |shift: u32| signed(halves >> shift) * signed(weights >> shift);
            product(0).wrapping_add(product(16)) as u32
        }))
    }

    fn equal(self, other: Self) -> Self {
        Self(each(self.0, other.0, |a, b| if a == b { u32::MAX } else { 0 }))
    }

    fn greater(self, other: Self) -> Self {
        Self(each(self.0, other.0, |a, b| if a as i32 > b as i32 { u32::MAX } else { 0 }))
    }

    fn choose(self, if_set: Self, if_clear: Self) -> Self {
        Self(from_fn(|lane| if self.0[lane] >> 31 != 0 { if_set } else { if_clear }.0[lane]))
    }

    fn pick(self, places: Self) -> Self {
        Self(places.0.map(|place| self.0[place as usize % GROUP]))
    }

    fn mask(self) -> u8 {
        self.0.iter().rev().fold(0, |mask, lane| mask << 1 | (lane >> 31) as u8)
    }
}
