//! `idna_options`, and its validation.

use core::mem::offset_of;

use idnaprops::stages::First;
use idnaprops::{Flags, Level, Options, Profile, RuleSet, UnicodeVersion};

use crate::pointers::items;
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

/// RFC 5892.
pub const IDNA_RULES_RFC5892: u32 = 0;
/// draft-ietf-idnabis-tables-03, on Unicode 5.1, with its own contextual rules.
pub const IDNA_RULES_DRAFT_IETF_03: u32 = 1;
/// draft-faltstrom-idnabis-tables-02, on Unicode 5.0. It has no rules for labels: one passes if
/// its weakest value is at least `min_level`.
pub const IDNA_RULES_DRAFT_FALTSTROM_02: u32 = 2;

/// How to check. Start from IDNA_OPTIONS_INIT; in every field but the first, 0 is the default.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct idna_options {
    /// The size of this structure, so that it can grow. A larger one, from a later header, is
    /// accepted if the fields that this release does not know are 0.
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

/// No later release will need more; a larger size is an uninitialized structure.
const MAX_SIZE: usize = 256;

/// Checks `options` alone, so that a server can refuse a bad setting when it starts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_options(options: *const idna_options) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { read(options) }.err().unwrap_or(IDNA_OK)
}

/// The first stage, if the options are of the usual kinds, which take a few instructions to
/// validate. `None` leaves them to [`read`].
#[inline(always)]
pub(crate) unsafe fn first_stage(options: *const idna_options) -> Option<First> {
    // SAFETY: our caller's contract.
    let given = unsafe { of_this_release(options) }?;
    let lenient = given.profile == IDNA_PROFILE_LOOKUP;
    if given.is_plain_profile() {
        let first = First { lenient, unicode: UnicodeVersion::NEWEST };
        return (given.profile <= IDNA_PROFILE_URL).then_some(first);
    }
    let usual = given.profile <= IDNA_PROFILE_REGISTER
        && given.flags & !(IDNA_FLAG_ALLOW_SYMBOLS | IDNA_FLAG_BIDI_NAME) == 0
        && given.rules | given.min_level == 0;
    usual.then_some(First { lenient, unicode: unicode_from(given.unicode_version).ok()? })
}

impl idna_options {
    #[inline(always)]
    fn is_plain_profile(&self) -> bool {
        // SAFETY: these are the last four fields. Read as two words, they need no register each.
        let [low, high] = unsafe {
            (&raw const *self).byte_add(offset_of!(Self, flags)).cast::<[u64; 2]>().read_unaligned()
        };
        low | high == 0
    }
}

/// The caller's structure if it has this release's size, or the defaults for NULL.
#[inline(always)]
unsafe fn of_this_release<'a>(options: *const idna_options) -> Option<&'a idna_options> {
    static DEFAULTS: idna_options = idna_options {
        size: size_of::<idna_options>() as u32,
        profile: 0,
        flags: 0,
        unicode_version: 0,
        rules: 0,
        min_level: 0,
    };
    let options = if options.is_null() { &raw const DEFAULTS } else { options };
    // SAFETY: every release's structure starts with its size, and is valid for that many bytes.
    unsafe { (options.cast::<u32>().read() == DEFAULTS.size).then(|| &*options) }
}

/// The caller's options, which may be NULL, if they only choose a profile.
#[inline(always)]
pub(crate) unsafe fn plain_profile(options: *const idna_options) -> Option<&'static Options> {
    static PROFILES: [Options; 4] = [
        Options::new(Profile::Lookup),
        Options::new(Profile::Register),
        Options::new(Profile::Uts46),
        Options::new(Profile::Url),
    ];
    // SAFETY: our caller's contract.
    let given = unsafe { of_this_release(options) }.filter(|given| given.is_plain_profile())?;
    PROFILES.get(given.profile as usize)
}

/// The caller's options, which may be NULL, once validated.
#[inline(never)]
pub(crate) unsafe fn read(options: *const idna_options) -> Result<Options, idna_status> {
    if options.is_null() {
        return Ok(Options::default());
    }
    // SAFETY: our caller's contract.
    let given = unsafe { sized(options) }?;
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

/// A structure that starts with its size, if any fields that this release does not know are 0.
#[inline(always)]
pub(crate) unsafe fn sized<'a, T>(options: *const T) -> Result<&'a T, idna_status> {
    // SAFETY: every release's structure starts with its size, and is valid for that many bytes.
    let (given, later_fields) = unsafe {
        let size = options.cast::<u32>().read() as usize;
        if !(size_of::<T>()..=MAX_SIZE).contains(&size) {
            return Err(IDNA_E_OPTIONS);
        }
        (&*options, items(options.add(1).cast::<u8>(), size - size_of::<T>())?)
    };
    if later_fields.iter().any(|&byte| byte != 0) { Err(IDNA_E_OPTIONS) } else { Ok(given) }
}
