//! `idna_options`, and its validation.

use idnaprops::door::usually;
use idnaprops::{Flags, Level, Options, Profile, RuleSet, UnicodeVersion};

use crate::sized::{self, Growing};
use crate::status::{IDNA_E_OPTIONS, IDNA_OK, idna_status, misuse_status};
use crate::version::unicode_from;

/// RFC 5891 section 5, for DNS names. ASCII labels without `xn--` pass, whatever they hold.
pub const IDNA_PROFILE_LOOKUP: u32 = 0;
/// RFC 5891 section 4: every rule, and ASCII labels must be host name labels.
pub const IDNA_PROFILE_REGISTER: u32 = 1;
/// UTS #46, nontransitional, with every check on.
pub const IDNA_PROFILE_UTS46: u32 = 2;
/// UTS #46 as the WHATWG URL Standard calls it.
pub const IDNA_PROFILE_URL: u32 = 3;

/// Apply the UTS #46 mapping first, for names that people type.
pub const IDNA_FLAG_MAP: u32 = 1;
/// Admit the symbols that UTS #46 admits, such as emoji.
pub const IDNA_FLAG_ALLOW_SYMBOLS: u32 = 2;
/// In `lookup`, hold every label of a name with a right-to-left label to the Bidi rule.
pub const IDNA_FLAG_BIDI_NAME: u32 = 4;
/// UTS #46 Transitional_Processing, which is deprecated. `lookup` and `register` need MAP too.
pub const IDNA_FLAG_TRANSITIONAL: u32 = 8;
/// UTS #46 without UseSTD3ASCIIRules. This and the next five are for `uts46` and `url` only.
pub const IDNA_FLAG_NO_STD3: u32 = 16;
/// UTS #46 without CheckHyphens.
pub const IDNA_FLAG_NO_HYPHENS: u32 = 32;
/// UTS #46 without CheckBidi.
pub const IDNA_FLAG_NO_BIDI: u32 = 64;
/// UTS #46 without CheckJoiners.
pub const IDNA_FLAG_NO_JOINERS: u32 = 128;
/// UTS #46 without VerifyDnsLength.
pub const IDNA_FLAG_NO_DNS_LENGTH: u32 = 256;
/// UTS #46 with IgnoreInvalidPunycode: an ASCII label that does not decode passes as it is.
pub const IDNA_FLAG_IGNORE_INVALID_PUNYCODE: u32 = 512;
/// Skip the fast path. The answers are the same; tests use this to show that they are.
pub const IDNA_FLAG_NO_FAST_PATH: u32 = 1024;
/// In `lookup` and `register`, admit empty labels in text, as in ".example", and the empty name.
pub const IDNA_FLAG_ALLOW_EMPTY_LABELS: u32 = 2048;
/// In `lookup` and `register`, admit `_` in IDN labels.
pub const IDNA_FLAG_ALLOW_UNDERSCORE: u32 = 32768;
/// For a port from libidn2. With these flags, `lookup` takes every name that idn2_lookup_u8 and
/// idn2_to_ascii_8z rightly take, and idna_to_ascii writes the same text.
pub const IDNA_FLAGS_LIBIDN2: u32 =
    IDNA_FLAG_MAP | IDNA_FLAG_ALLOW_EMPTY_LABELS | IDNA_FLAG_ALLOW_UNDERSCORE;

/// RFC 5892.
pub const IDNA_RULES_RFC5892: u32 = 0;
/// draft-ietf-idnabis-tables-03, on Unicode 5.1, with its own contextual rules.
pub const IDNA_RULES_DRAFT_IETF_03: u32 = 1;
/// draft-faltstrom-idnabis-tables-02, on Unicode 5.0. It has no rules for labels: one passes if
/// its weakest value is at least `min_level`.
pub const IDNA_RULES_DRAFT_FALTSTROM_02: u32 = 2;

/// How to check. Start from IDNA_OPTIONS_INIT; in every field but the first, 0 is the default.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct idna_options {
    /// The size of this structure, so that it can grow. One from an earlier header is accepted,
    /// and so is one from a later header if the fields that this release does not know are 0.
    pub size: u32,
    /// An IDNA_PROFILE_* value.
    pub profile: u32,
    /// IDNA_FLAG_* values, combined with `|`.
    pub flags: u32,
    /// An IDNA_UNICODE_VERSION(); 0 is the newest, or a draft's own. It governs every property
    /// that a check reads. `uts46` and `url` take only the newest.
    pub unicode_version: u32,
    /// An IDNA_RULES_* value. `uts46` and `url` take no draft.
    pub rules: u32,
    /// For draft-faltstrom-02 only: the weakest idna_level that passes; 0 is MAYBE YES.
    pub min_level: u32,
}

// SAFETY: every field is a `u32`, and the first is the size.
unsafe impl Growing for idna_options {
    const FIRST_SIZE: usize = 24;
}

/// Checks `options` alone, so that a server can refuse a bad setting when it starts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_options(options: *const idna_options) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { read(options) }.err().unwrap_or(IDNA_OK)
}

/// The flags that go with every profile.
const USUAL_FLAGS: u32 = IDNA_FLAG_MAP | IDNA_FLAG_ALLOW_SYMBOLS | IDNA_FLAG_BIDI_NAME;

const VERSIONS: usize = UnicodeVersion::NEWEST.index() as usize + 1;

/// The options for each Unicode version, choice of those flags and profile, validated at compile
/// time. A short name takes only a few nanoseconds, so validating on each call would slow it down.
static USUAL: [[[Option<Options>; 4]; USUAL_FLAGS as usize + 1]; VERSIONS] = {
    let mut all = [[[None; 4]; USUAL_FLAGS as usize + 1]; VERSIONS];
    let mut at = 0;
    while let Some(version) = UnicodeVersion::from_index(at / 32) {
        let (flags, profile) = (at / 4 % 8, at % 4);
        if let Some(chosen) = Flags::from_bits(flags as u32)
            && let Ok(options) = Options::new(Profile::ALL[profile]).with_flags(chosen)
            && let Ok(options) = options.with_unicode(version)
        {
            all[at / 32][flags][profile] = Some(options);
        }
        at += 1;
    }
    all
};

/// What [`read`] gives, if that is among the [`USUAL`] options.
#[inline(always)]
pub(crate) unsafe fn read_usual(options: *const idna_options) -> Option<&'static Options> {
    static PROFILES: [Options; 4] = [
        Options::new(Profile::Lookup),
        Options::new(Profile::Register),
        Options::new(Profile::Uts46),
        Options::new(Profile::Url),
    ];
    if options.is_null() {
        return Some(&PROFILES[0]);
    }
    // SAFETY: our caller's contract.
    let given = unsafe { sized::read_if_known(options) }?;
    usually(given.profile <= IDNA_PROFILE_URL)?;
    // SAFETY: the four fields from `flags` on are within the structure, with no padding between.
    let [flags_and_version, draft] =
        unsafe { (&raw const (*options).flags).cast::<[u64; 2]>().read_unaligned() };
    if usually(flags_and_version | draft == 0).is_some() {
        return Some(&PROFILES[given.profile as usize]);
    }
    usually(draft == 0)?;
    let version = unicode_from(given.unicode_version).ok()?.index();
    USUAL
        .get(usize::from(version))?
        .get(given.flags as usize)?
        .get(given.profile as usize)?
        .as_ref()
}

/// The caller's options, which may be NULL, once validated.
#[inline(never)]
pub(crate) unsafe fn read(options: *const idna_options) -> Result<Options, idna_status> {
    // SAFETY: our caller's contract.
    unsafe { read_usual(options).map_or_else(|| validate(options), |usual| Ok(*usual)) }
}

unsafe fn validate(options: *const idna_options) -> Result<Options, idna_status> {
    // SAFETY: our caller's contract.
    let given = unsafe { sized::read(options) }.ok_or(IDNA_E_OPTIONS)?;
    let profile = *Profile::ALL.get(given.profile as usize).ok_or(IDNA_E_OPTIONS)?;
    let mut options = Options::new(profile);
    if given.flags != 0 {
        let flags = Flags::from_bits(given.flags).ok_or(IDNA_E_OPTIONS)?;
        options = options.with_flags(flags).map_err(misuse_status)?;
    }
    if given.rules != 0 {
        let rules = *RuleSet::ALL.get(given.rules as usize).ok_or(IDNA_E_OPTIONS)?;
        options = options.with_rules(rules).map_err(misuse_status)?;
    }
    if given.unicode_version != 0 {
        let unicode = unicode_from(given.unicode_version)?;
        options = options.with_unicode(unicode).map_err(misuse_status)?;
    }
    if given.min_level != 0 {
        let level = *Level::ALL.get(given.min_level as usize - 1).ok_or(IDNA_E_OPTIONS)?;
        options = options.with_level(level).map_err(misuse_status)?;
    }
    Ok(options)
}
