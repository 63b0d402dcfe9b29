//! The rules that a valid name can break, and sets of them.

use core::ffi::CStr;

/// Declares [`Deception`] from one row for each: its C status, its stable name and its message.
macro_rules! deceptions {
    ($($status:literal $rule:ident $name:literal $message:literal)*) => {
        /// A way to deceive. Its number is the status that C callers get.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        #[allow(missing_docs, reason = "each has its message")]
        pub enum Deception {
            $($rule = $status,)*
        }

        impl Deception {
            /// Every rule, by number.
            pub const ALL: &[Self] = &[$(Self::$rule,)*];

            /// A short name that never changes, such as `look-alike`.
            pub const fn c_name(self) -> &'static CStr {
                match self {
                    $(Self::$rule => $name,)*
                }
            }

            /// One line that says what is wrong.
            pub const fn c_message(self) -> &'static CStr {
                match self {
                    $(Self::$rule => $message,)*
                }
            }
        }
    };
}

deceptions! {
    96 LookAlike c"look-alike" c"the label looks like that of a protected name"
    97 MixedScript c"mixed-script" c"the label mixes scripts that are not written together (UTS #39 section 5.2)"
    98 MixedNumbers c"mixed-numbers" c"the label has digits of two systems (UTS #39 section 5.3)"
    99 WholeScript c"whole-script" c"every letter has an ASCII twin, and the top-level domain does not use this script"
    100 HiddenMark c"hidden-mark" c"the mark is repeated, or hidden by its letter (UTS #39 section 5.4)"
    101 RareLetter c"rare-letter" c"no language in common use has this letter (UTS #39 section 3.1)"
    102 Punctuation c"punctuation" c"the symbol looks like a slash, a dot, a hyphen or another part of a URL"
    103 RestrictedCharacter c"restricted-character" c"browsers do not show this character in a name (UTS #39 section 3.1)"
    104 AsciiLike c"ascii-like" c"the label reads as ASCII, and the top-level domain does not use this script"
    105 MisplacedCharacter c"misplaced-character" c"beside these neighbours, the character passes for another"
    106 ForeignLetter c"foreign-letter" c"the letter passes for ASCII, and the top-level domain does not use it"
    107 AsciiLookAlike c"ascii-look-alike" c"the label is ASCII, and looks like that of a protected name"
    108 EmbeddedLookAlike c"embedded-look-alike" c"a part of the label looks like the label of a protected name"
    109 NearLookAlike c"near-look-alike" c"the label is one edit from looking like that of a protected name"
    110 EmbeddedName c"embedded-name" c"the label is an IDN, and holds the label of a protected name"
    111 AnyIdn c"any-idn" c"the label is an IDN, and the policy does not allow this name"
}

impl Deception {
    /// Its place in [`Self::ALL`].
    pub(crate) const fn index(self) -> usize {
        self as usize - Self::LookAlike as usize
    }
}

/// The rules that are switched on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches(pub u32);

impl Switches {
    pub const NONE: Self = Self(0);
    /// Look for look-alikes between a label's hyphens too. They keep their rules' names.
    pub const BETWEEN_HYPHENS: Self = Self(1 << 31);
    pub const ALL: Self = Self(u32::MAX);
    /// The rules are numbered so that these two presets have those up to one of them.
    pub const DEFAULT: Self = Self::up_to(Deception::Punctuation);
    pub const STRICT: Self =
        Self(Self::up_to(Deception::ForeignLetter).0 | Self::BETWEEN_HYPHENS.0);
    pub const BRANDS: Self = Self(Self::DEFAULT.0 | Self::BETWEEN_HYPHENS.0 | Self::BRAND_RULES.0);
    pub const BRAND_RULES: Self = Self(
        Self::of(Deception::EmbeddedLookAlike).0
            | Self::of(Deception::NearLookAlike).0
            | Self::of(Deception::EmbeddedName).0,
    );

    pub const fn of(rule: Deception) -> Self {
        Self(1 << rule.index())
    }

    pub fn all_that(holds: impl Fn(Deception) -> bool) -> Self {
        let rules = Deception::ALL.iter().copied().filter(|&rule| holds(rule));
        Self(rules.map(|rule| Self::of(rule).0).sum())
    }

    /// Its rules, by number.
    #[inline(always)]
    pub fn rules(mut self) -> impl Iterator<Item = Deception> {
        core::iter::from_fn(move || {
            let &rule = Deception::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(rule)
        })
    }

    /// Without the rules that `others` lacks. [`Self::BETWEEN_HYPHENS`] is no rule, and stays.
    #[inline(always)]
    pub const fn narrowed_to(self, others: Self) -> Self {
        Self(self.0 & (others.0 | Self::BETWEEN_HYPHENS.0))
    }

    #[inline(always)]
    pub const fn has_a_rule(self) -> bool {
        self.0 & !Self::BETWEEN_HYPHENS.0 != 0
    }

    const fn up_to(last: Deception) -> Self {
        Self(2 * Self::of(last).0 - 1)
    }

    #[inline(always)]
    pub const fn has(self, rule: Deception) -> bool {
        self.any(Self::of(rule))
    }

    #[inline(always)]
    pub const fn any(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }
}
