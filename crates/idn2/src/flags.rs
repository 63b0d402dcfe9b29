//! libidn2's flags, and the core's options for each. Unknown bits are ignored, as libidn2 does.

use core::ffi::c_int;

use idnaprops::{Flags as CoreFlags, Options, Profile};

use crate::code::{Code, Result};

pub const NFC_INPUT: c_int = 1;
const ALABEL_ROUNDTRIP: c_int = 2;
const TRANSITIONAL: c_int = 4;
const NONTRANSITIONAL: c_int = 8;
const USE_STD3_ASCII_RULES: c_int = 32;
const NO_TR46: c_int = 64;
const NO_ALABEL_ROUNDTRIP: c_int = 128;

/// The flags of a lookup, free of contradictions.
#[derive(Clone, Copy)]
pub struct Flags(c_int);

impl Flags {
    #[inline]
    pub fn new(bits: c_int) -> Result<Self> {
        let several = |group: c_int| (bits & group) & ((bits & group) - 1) != 0;
        if several(TRANSITIONAL | NONTRANSITIONAL | NO_TR46)
            || several(ALABEL_ROUNDTRIP | NO_ALABEL_ROUNDTRIP)
        {
            return Err(Code::InvalidFlags);
        }
        Ok(Self(bits))
    }

    pub fn maps(self) -> bool {
        self.0 & NO_TR46 == 0
    }

    pub fn normalizes(self) -> bool {
        self.0 & NFC_INPUT != 0
    }

    pub fn trusts_a_labels(self) -> bool {
        self.0 & NO_ALABEL_ROUNDTRIP != 0
    }

    /// Options for one call of the core that is at least as strict as both steps of a lookup. If it
    /// passes a name, so do they, and with the same text.
    #[inline]
    pub fn at_once(self, name: &[u8]) -> Result<Options> {
        if !self.maps() {
            return Ok(Options::new(Profile::Lookup));
        }
        let mut flags = CoreFlags::MAP | self.if_set(TRANSITIONAL, CoreFlags::ALLOW_SYMBOLS);
        // The core is slower in transitional mode, which matters to few names.
        if self.0 & TRANSITIONAL != 0 && idnaprops::has_deviation(name) {
            flags = flags | CoreFlags::TRANSITIONAL;
        }
        options(Profile::Register, flags)
    }

    /// The first step, UTS #46, without the checks that the second makes label by label.
    pub fn uts46(self) -> Result<Options> {
        let later = CoreFlags::NO_BIDI | CoreFlags::NO_JOINERS | CoreFlags::NO_DNS_LENGTH;
        let std3 = Self(!self.0).if_set(USE_STD3_ASCII_RULES, CoreFlags::NO_STD3);
        options(Profile::Uts46, later | std3 | self.if_set(TRANSITIONAL, CoreFlags::TRANSITIONAL))
    }

    /// The second step, IDNA2008. Callers reach emoji names by a retry in transitional mode.
    pub fn idna2008(self) -> Result<Options> {
        let underscore = Self(!self.0).if_set(NO_TR46, CoreFlags::ALLOW_UNDERSCORE);
        options(Profile::Lookup, underscore | self.if_set(TRANSITIONAL, CoreFlags::ALLOW_SYMBOLS))
    }

    #[inline]
    fn if_set(self, bit: c_int, flags: CoreFlags) -> CoreFlags {
        if self.0 & bit != 0 { flags } else { CoreFlags::NONE }
    }
}

#[inline]
fn options(profile: Profile, flags: CoreFlags) -> Result<Options> {
    Options::new(profile).with_flags(flags).or(Err(Code::InvalidFlags))
}
