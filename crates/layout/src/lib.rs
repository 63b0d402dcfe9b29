//! How the generated tables pack their values. The generator writes them this way, and the core
//! reads them.

#![no_std]

pub mod appearance;
pub mod hangul;
pub mod security;

use idnaprops_derivation::rfc5892::{Categories, Category, Property};

/// The main trie's value: a digest of all that the rules ask about most code points. OR it over a
/// label, and the result says which of the slower rules it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CharFlags(pub u16);

impl CharFlags {
    /// The bits that hold the [`Property`]; all clear for PVALID.
    pub const PROPERTY: u16 = 0b111;
    /// The property bits that are clear for both PVALID and CONTEXTO.
    pub const PROPERTY_BUT_CONTEXTO: u16 = 0b101;
    /// UTS #46 maps, ignores or disallows it, or it is a joiner.
    pub const UTS46_SPECIAL: u16 = 1 << 3;
    /// NFC_Quick_Check is No or Maybe.
    pub const NFC_UNSURE: u16 = 1 << 4;
    /// The combining class is not 0.
    pub const NON_STARTER: u16 = 1 << 5;
    /// General_Category is Mark. A mark with no Bidi bit has class NSM.
    pub const MARK: u16 = 1 << 6;
    /// Bidi class L.
    pub const BIDI_L: u16 = 1 << 7;
    /// Bidi class R or AL.
    pub const BIDI_R: u16 = 1 << 8;
    /// Bidi class AN.
    pub const BIDI_AN: u16 = 1 << 9;
    /// Bidi class EN.
    pub const BIDI_EN: u16 = 1 << 10;
    /// All the Bidi bits.
    pub const BIDI: u16 = Self::BIDI_L | Self::BIDI_R | Self::BIDI_AN | Self::BIDI_EN;
    /// The top bits number the oldest version since which the other bits have not changed. ORed
    /// over a label, they give a number that is no lower than that of any of its code points.
    pub const SINCE_SHIFT: u32 = 11;

    /// The flags of a code point that its version does not assign.
    pub const UNASSIGNED: Self = Self(Property::Unassigned as u16 | Self::UTS46_SPECIAL);

    /// Whether any of `bits` is set.
    #[inline]
    pub const fn any(self, bits: u16) -> bool {
        self.0 & bits != 0
    }

    /// The RFC 5892 value.
    #[inline]
    pub const fn property(self) -> Property {
        match self.0 & Self::PROPERTY {
            0 => Property::Pvalid,
            1 => Property::ContextJ,
            2 => Property::ContextO,
            3 => Property::Disallowed,
            _ => Property::Unassigned,
        }
    }

    /// The number of the oldest version for which these flags hold.
    #[inline]
    pub const fn since(self) -> u8 {
        (self.0 >> Self::SINCE_SHIFT) as u8
    }

    /// The Bidi class.
    #[inline]
    pub const fn bidi_class(self) -> BidiClass {
        match self.0 & Self::BIDI {
            Self::BIDI_L => BidiClass::LeftToRight,
            Self::BIDI_R => BidiClass::RightToLeft,
            Self::BIDI_AN => BidiClass::ArabicNumber,
            Self::BIDI_EN => BidiClass::EuropeanNumber,
            0 if self.any(Self::MARK) => BidiClass::NonspacingMark,
            0 => BidiClass::Neutral,
            _ => BidiClass::Other,
        }
    }
}

/// Bidi classes, merged where RFC 5893 treats them alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BidiClass {
    /// L.
    LeftToRight,
    /// R and AL.
    RightToLeft,
    /// AN.
    ArabicNumber,
    /// EN.
    EuropeanNumber,
    /// NSM.
    NonspacingMark,
    /// ES, CS, ET, ON and BN.
    Neutral,
    /// The classes that no label of a Bidi name may hold.
    Other,
}

impl BidiClass {
    /// This class's bits in [`CharFlags`].
    pub const fn bits(self) -> u16 {
        match self {
            Self::LeftToRight => CharFlags::BIDI_L,
            Self::RightToLeft => CharFlags::BIDI_R,
            Self::ArabicNumber => CharFlags::BIDI_AN,
            Self::EuropeanNumber => CharFlags::BIDI_EN,
            Self::NonspacingMark | Self::Neutral => 0,
            Self::Other => CharFlags::BIDI_L | CharFlags::BIDI_EN,
        }
    }
}

/// The normalization trie's value.
pub mod normalization {
    /// The rank of the combining class among those in use: it orders as the class does.
    pub const CLASS_RANK: u8 = 0x3F;
    /// It has a canonical decomposition (Hangul aside).
    pub const DECOMPOSES: u8 = 0x40;
    /// It is the first part of a primary composite (Hangul aside).
    pub const COMPOSES: u8 = 0x80;
    /// A decomposition is three fields of this width: composite, first part, second part or 0.
    pub const FIELD_BITS: u32 = 21;
}

/// The mapping trie's value, for an assigned code point with [`CharFlags::UTS46_SPECIAL`]. It is 0
/// if that is not mapped, a distance if it maps to one that is near, and otherwise the offset in a
/// pool of a length and that many bytes of UTF-8.
pub mod mapping {
    /// Values from here up are distances.
    pub const FIRST_DISTANCE: u16 = 0x4000;
    /// The value that stands for a distance of 0.
    pub const NO_DISTANCE: u16 = 0xA000;
    /// These variation selectors are ignored. They would make the trie's index five times as long.
    pub const SELECTORS: core::ops::RangeInclusive<u32> = 0xE0100..=0xE01EF;
}

/// A trie's leaf has a value for each of this many low bits. Of 6, 7 and 8, 7 takes least room.
pub const LEAF_BITS: u32 = 7;

/// Reads a two-level trie. Code points past its index have no value.
#[inline(always)]
pub fn trie<T: Copy>(index: &[u16], leaves: &[T], code_point: u32) -> Option<T> {
    let distance = index.get((code_point >> LEAF_BITS) as usize)?;
    leaves.get(usize::from(distance.wrapping_add(code_point as u16))).copied()
}

/// The slot of a perfect hash of `len` slots in which `code_point` would be.
pub const fn slot_of(code_point: u32, multiplier: u32, len: usize) -> usize {
    ((code_point.wrapping_mul(multiplier) as u64 * len as u64) >> 32) as usize
}

/// The buckets of a perfect hash of many keys, each of which has a seed of its own.
pub const BUCKETS: usize = 256;

const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// The bucket of `key`.
pub const fn bucket_of(key: u64) -> usize {
    (key.wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - BUCKETS.ilog2())) as usize
}

/// The slot in which `key` would be, among `len`, under its bucket's `seed`.
pub const fn seeded_slot_of(key: u64, seed: u16, len: usize) -> usize {
    let hash = (key.wrapping_mul(GOLDEN_RATIO) >> 24) as u32;
    slot_of(hash ^ seed as u32, (GOLDEN_RATIO >> 32) as u32, len)
}

/// In a table of runs, an entry is the run's first code point above this many bits of value.
pub const RUN_VALUE_BITS: u32 = 11;

/// A value that a range of code points had in a range of older versions. Every table holds the
/// newest data, and a list of these for whatever that data does not predict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change<T> {
    /// The first and last code point.
    pub code_points: (u32, u32),
    /// The numbers of the first and last version.
    pub versions: (u8, u8),
    /// What they had then.
    pub value: T,
}

impl<T> Change<T> {
    /// Whether it holds in the version with this number.
    pub const fn applies_to(&self, version: u8) -> bool {
        self.versions.0 <= version && version <= self.versions.1
    }
}

/// One Unicode property in every version.
#[derive(Clone, Copy, Debug)]
pub struct History {
    /// The number of the first version that has the property.
    pub since: u8,
    /// Runs of the newest values. They say nothing about code points that are unassigned.
    pub assigned: &'static [u32],
    /// Runs of the values that code points have while they are unassigned.
    pub unassigned: &'static [u32],
    /// The values that differ from those runs.
    pub changes: &'static [Change<u8>],
}

/// A code point's categories in an older version, unless a [`Change`] says otherwise: the newest
/// ones, or if it was unassigned then, those that hold for reserved code points too.
pub fn predicted_categories(newest: Categories, property_then: Property) -> Categories {
    if property_then != Property::Unassigned {
        return newest;
    }
    let kept = Category::IgnorableProperties.bit() | Category::IgnorableBlocks.bit();
    Categories(newest.0 & kept | Category::Unassigned.bit())
}
