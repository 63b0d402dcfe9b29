//! Profiles and flags, and the checks that they switch on.

use core::ops::BitOr;

use idnaprops_derivation::draft_faltstrom_02::{self, Level};
use idnaprops_derivation::draft_ietf_03;

use crate::error::Misuse;
use crate::unicode::version::UnicodeVersion;

/// Which protocol a name is held to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// RFC 5891 section 5, for DNS names. ASCII labels without `xn--` pass, whatever they hold.
    #[default]
    Lookup = 0,
    /// RFC 5891 section 4: every rule.
    Register = 1,
    /// UTS #46, nontransitional, with every check on.
    Uts46 = 2,
    /// UTS #46 as the WHATWG URL Standard calls it.
    Url = 3,
}

/// Which document decides what a code point is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleSet {
    /// RFC 5892.
    #[default]
    Rfc5892 = 0,
    /// draft-ietf-idnabis-tables-03, with its own contextual rules.
    DraftIetf03 = 1,
    /// draft-faltstrom-idnabis-tables-02. A label passes if its weakest value is good enough.
    DraftFaltstrom02 = 2,
}

impl Profile {
    /// Every profile, by number.
    pub const ALL: [Self; 4] = [Self::Lookup, Self::Register, Self::Uts46, Self::Url];

    /// The name that the command line and the manual use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Lookup => "lookup",
            Self::Register => "register",
            Self::Uts46 => "uts46",
            Self::Url => "url",
        }
    }

    /// The profile with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|profile| profile.name() == name)
    }

    const fn checks(self) -> u16 {
        use check::*;
        const HOST_NAME: u16 = STD3 | HYPHEN_3_4 | HYPHEN_EDGES | ASCII_HYPHENS | DNS_LENGTH;
        const ANY_UTS46: u16 = MAP | UTS46 | JOINERS | BIDI | BIDI_NAME | LOWER_CASE;
        match self {
            Self::Lookup => HYPHEN_3_4 | JOINERS | BIDI | DNS_LENGTH,
            Self::Register => HOST_NAME | JOINERS | CONTEXTO | BIDI | BIDI_NAME | LOWER_CASE,
            Self::Uts46 => ANY_UTS46 | HOST_NAME,
            Self::Url => ANY_UTS46 | URL,
        }
    }
}

impl RuleSet {
    /// Every rule set, by number.
    pub const ALL: [Self; 3] = [Self::Rfc5892, Self::DraftIetf03, Self::DraftFaltstrom02];

    /// The name that the command line and the manual use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rfc5892 => "rfc5892",
            Self::DraftIetf03 => "draft-ietf-03",
            Self::DraftFaltstrom02 => "draft-faltstrom-02",
        }
    }

    /// The rule set with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rules| rules.name() == name)
    }

    /// The one Unicode version of a draft; `None` for the RFC, which has them all.
    #[inline]
    pub fn unicode(self) -> Option<UnicodeVersion> {
        match self {
            Self::Rfc5892 => None,
            Self::DraftIetf03 => Some(UnicodeVersion::known(draft_ietf_03::UNICODE)),
            Self::DraftFaltstrom02 => Some(UnicodeVersion::known(draft_faltstrom_02::UNICODE)),
        }
    }
}

/// Changes to a profile. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags(u16);

impl Flags {
    /// The profile as it is.
    pub const NONE: Self = Self(0);
    /// Apply the UTS #46 mapping first, for names that people type.
    pub const MAP: Self = Self(1);
    /// Admit the symbols that UTS #46 admits, such as emoji.
    pub const ALLOW_SYMBOLS: Self = Self(1 << 1);
    /// Hold every label of a name with a right-to-left label to the Bidi rule.
    pub const BIDI_NAME: Self = Self(1 << 2);
    /// UTS #46 Transitional_Processing, which is deprecated. `lookup` and `register` need `MAP`.
    pub const TRANSITIONAL: Self = Self(1 << 3);
    /// UTS #46 without UseSTD3ASCIIRules. This and the next five are for `uts46` and `url`.
    pub const NO_STD3: Self = Self(1 << 4);
    /// UTS #46 without CheckHyphens.
    pub const NO_HYPHENS: Self = Self(1 << 5);
    /// UTS #46 without CheckBidi.
    pub const NO_BIDI: Self = Self(1 << 6);
    /// UTS #46 without CheckJoiners.
    pub const NO_JOINERS: Self = Self(1 << 7);
    /// UTS #46 without VerifyDnsLength.
    pub const NO_DNS_LENGTH: Self = Self(1 << 8);
    /// UTS #46 with IgnoreInvalidPunycode: an ASCII label that does not decode passes as it is.
    pub const IGNORE_INVALID_PUNYCODE: Self = Self(1 << 9);
    /// Skip the fast path. The answers are the same; tests use this to show that they are.
    pub const NO_FAST_PATH: Self = Self(1 << 10);
    /// Admit empty labels, and the empty name, in the text names of `lookup` and `register`.
    pub const ALLOW_EMPTY_LABELS: Self = Self(1 << 11);
    /// Admit `_` in the IDN labels of `lookup` and `register`.
    pub const ALLOW_UNDERSCORE: Self = Self(1 << 15);
    /// With these, `lookup` takes every name that a lookup by libidn2 rightly takes, and gives the
    /// same ASCII form.
    pub const LIBIDN2: Self =
        Self(Self::MAP.0 | Self::ALLOW_EMPTY_LABELS.0 | Self::ALLOW_UNDERSCORE.0);

    const ALL: Self = Self(((1 << 12) - 1) | Self::ALLOW_UNDERSCORE.0);
    const UTS46_ONLY: Self = Self(Self::NO_FAST_PATH.0 - Self::NO_STD3.0);

    /// The flags with these [bits](Self::bits), unless one is unknown.
    #[inline]
    pub const fn from_bits(bits: u32) -> Option<Self> {
        if bits & !(Self::ALL.0 as u32) == 0 { Some(Self(bits as u16)) } else { None }
    }

    /// The bits. The C header has the same, for the flags that it has.
    pub const fn bits(self) -> u32 {
        self.0 as u32
    }

    /// Whether the two have a flag in common.
    #[inline]
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// `checks` if any of `flags` is set, and otherwise none.
    const fn if_any(self, flags: Self, checks: u16) -> u16 {
        if self.intersects(flags) { checks } else { 0 }
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The checks that a profile and its flags switch on. The rules for a label read only these. The
/// walk also asks the profile, about empty labels and about what to show of a bad A-label.
pub(crate) mod check {
    /// Map and normalize first.
    pub const MAP: u16 = 1;
    /// Code points are valid by RFC 5892 or by UTS #46.
    pub const SYMBOLS: u16 = 1 << 1;
    /// The Bidi rule binds every label of a Bidi name.
    pub const BIDI_NAME: u16 = 1 << 2;
    /// Code points are valid by UTS #46 alone.
    pub const UTS46: u16 = 1 << 3;
    /// ASCII is limited to letters, digits and hyphens.
    pub const STD3: u16 = 1 << 4;
    /// No hyphens in the third and fourth positions.
    pub const HYPHEN_3_4: u16 = 1 << 5;
    /// A right-to-left label must meet the Bidi rule.
    pub const BIDI: u16 = 1 << 6;
    /// The contextual rules of CONTEXTJ code points.
    pub const JOINERS: u16 = 1 << 7;
    /// The limits of 63 and 255 octets.
    pub const DNS_LENGTH: u16 = 1 << 8;
    /// No hyphen at the start or end.
    pub const HYPHEN_EDGES: u16 = 1 << 9;
    /// Both hyphen rules bind ASCII labels too.
    pub const ASCII_HYPHENS: u16 = 1 << 10;
    /// The contextual rules of CONTEXTO code points.
    pub const CONTEXTO: u16 = 1 << 11;
    /// ASCII comes out in lower case.
    pub const LOWER_CASE: u16 = 1 << 12;
    /// The URL Standard's own steps.
    pub const URL: u16 = 1 << 13;
    /// The fast path does not apply.
    pub const NO_FAST_PATH: u16 = 1 << 14;
}

/// A profile, with its flags, Unicode version and rule set. It is valid by construction.
///
/// ```
/// use idnaprops::{Flags, Options, Profile};
/// let options = Options::new(Profile::Register).with_unicode("12".parse()?)?;
/// assert!(idnaprops::check_label("Straße".as_bytes(), &options).is_err());
/// assert!(idnaprops::check_label("Straße".as_bytes(), &options.with_flags(Flags::MAP)?).is_ok());
/// # Ok::<(), idnaprops::Misuse>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub struct Options {
    checks: u16,
    flags: Flags,
    profile: Profile,
    unicode: UnicodeVersion,
    rules: RuleSet,
    level: Level,
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Profile::default())
    }
}

impl Options {
    /// `profile` with no flags, under RFC 5892 on the newest Unicode.
    pub const fn new(profile: Profile) -> Self {
        Self {
            checks: profile.checks(),
            flags: Flags::NONE,
            profile,
            unicode: UnicodeVersion::NEWEST,
            rules: RuleSet::Rfc5892,
            level: Level::MaybeYes,
        }
    }

    /// Replaces the flags.
    #[inline]
    pub const fn with_flags(self, flags: Flags) -> Result<Self, Misuse> {
        use check::*;
        const SLOW: Flags =
            Flags(Flags::NO_FAST_PATH.0 | Flags::TRANSITIONAL.0 | Flags::IGNORE_INVALID_PUNYCODE.0);
        let on = flags.if_any(Flags::MAP, MAP | LOWER_CASE)
            | flags.if_any(Flags::ALLOW_SYMBOLS, SYMBOLS)
            | flags.if_any(Flags::BIDI_NAME, BIDI_NAME)
            | flags.if_any(SLOW, NO_FAST_PATH)
            | if matches!(self.rules, RuleSet::Rfc5892) { 0 } else { NO_FAST_PATH };
        let off = flags.if_any(Flags::NO_STD3, STD3)
            | flags.if_any(Flags::NO_HYPHENS, HYPHEN_3_4 | HYPHEN_EDGES | ASCII_HYPHENS)
            | flags.if_any(Flags::NO_BIDI, BIDI | BIDI_NAME)
            | flags.if_any(Flags::NO_JOINERS, JOINERS)
            | flags.if_any(Flags::NO_DNS_LENGTH, DNS_LENGTH);
        let checks = (self.profile.checks() | on) & !off;
        let needed =
            flags.if_any(Flags::UTS46_ONLY, UTS46) | flags.if_any(Flags::TRANSITIONAL, MAP);
        // UTS #46 has its own rules for empty labels.
        let excluded = flags.if_any(Flags::ALLOW_EMPTY_LABELS, UTS46);
        match needed & !checks == 0 && excluded & checks == 0 {
            true => Ok(Self { flags, checks, ..self }),
            false => Err(Misuse::Flags),
        }
    }

    /// Chooses the Unicode version, which governs every property that a check reads.
    #[inline]
    pub const fn with_unicode(self, unicode: UnicodeVersion) -> Result<Self, Misuse> {
        if self.checks(check::UTS46) && unicode.index() != UnicodeVersion::NEWEST.index() {
            return Err(Misuse::Uts46NeedsNewest);
        }
        if !matches!(self.rules, RuleSet::Rfc5892) && unicode.index() != self.unicode.index() {
            return Err(Misuse::DraftNeedsItsVersion);
        }
        Ok(Self { unicode, ..self })
    }

    /// Chooses the rule set. A draft brings its own Unicode version, so call this before
    /// [`Self::with_unicode`].
    pub fn with_rules(self, rules: RuleSet) -> Result<Self, Misuse> {
        if self.checks(check::UTS46) && rules != RuleSet::Rfc5892 {
            return Err(Misuse::Uts46NeedsNewest);
        }
        Self { rules, unicode: rules.unicode().unwrap_or(self.unicode), ..self }
            .with_flags(self.flags)
    }

    /// Sets the weakest value that draft-faltstrom-02 lets pass; the default is MAYBE YES.
    pub fn with_level(self, level: Level) -> Result<Self, Misuse> {
        if self.rules != RuleSet::DraftFaltstrom02 {
            return Err(Misuse::LevelNeedsItsDraft);
        }
        Ok(Self { level, ..self })
    }

    /// The profile.
    pub const fn profile(&self) -> Profile {
        self.profile
    }

    /// The flags.
    pub const fn flags(&self) -> Flags {
        self.flags
    }

    /// The Unicode version.
    pub const fn unicode(&self) -> UnicodeVersion {
        self.unicode
    }

    /// The rule set.
    pub const fn rules(&self) -> RuleSet {
        self.rules
    }

    /// The weakest value that draft-faltstrom-02 lets pass.
    pub const fn level(&self) -> Level {
        self.level
    }

    /// Whether any of these [`check`]s is on.
    #[inline(always)]
    pub(crate) const fn checks(&self, checks: u16) -> bool {
        self.checks & checks != 0
    }

    /// The `register` profile with no flags, on the same Unicode version and rule set.
    pub(crate) fn for_registration(&self) -> Self {
        let checks = Profile::Register.checks() | self.checks & check::NO_FAST_PATH;
        Self { checks, flags: Flags::NONE, profile: Profile::Register, ..*self }
    }
}
