//! The one list of reasons for which a zone refuses a label.

use core::ffi::CStr;

/// Why a label may not be registered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// It breaks a rule of IDNA2008.
    Idna(idnaprops::Error),
    /// The table does not list a code point.
    Repertoire,
    /// The table lists a code point or sequence, but not for this context.
    Context,
    /// An action of the table makes it invalid.
    Action,
    /// Its disposition is `blocked`.
    Blocked,
    /// It collides with a registered label, and is not an allocatable variant of that.
    Collision,
    /// No table declares the language that was asked for.
    Language,
    /// It is registered already.
    Registered,
    /// It is reserved, or collides with a label that is.
    Reserved,
    /// It is an allocatable variant of a label that somebody else holds.
    SameEntity,
    /// It has only ASCII, and the domain takes only IDNs.
    IdnOnly,
}

impl RefusalKind {
    /// The kind with this [`Self::code`], unless that is a rule of IDNA2008.
    #[must_use]
    pub fn from_code(code: i32) -> Option<Self> {
        use RefusalKind::*;
        let all = [
            Repertoire, Context, Action, Blocked, Collision, Language, Registered, Reserved,
            SameEntity, IdnOnly,
        ];
        all.into_iter().find(|kind| kind.code() == code)
    }

    /// Its status in the C interface.
    #[must_use]
    pub const fn code(self) -> i32 {
        match self {
            Self::Idna(error) => error.rule as i32,
            Self::Repertoire => 64,
            Self::Context => 65,
            Self::Action => 66,
            Self::Blocked => 67,
            Self::Collision => 70,
            Self::Language => 71,
            Self::Registered => 72,
            Self::Reserved => 73,
            Self::SameEntity => 74,
            Self::IdnOnly => 75,
        }
    }

    /// Its name, which never changes, and a sentence that cites the rule.
    #[must_use]
    pub fn c_words(self) -> (&'static CStr, &'static CStr) {
        match self {
            Self::Idna(error) => (error.rule.c_name(), error.c_message()),
            Self::Repertoire => {
                (c"repertoire", c"the table does not list the code point (RFC 7940 section 8.1)")
            }
            Self::Context => {
                (c"context", c"the table does not allow the code point here (RFC 7940 section 5.2)")
            }
            Self::Action => (c"action", c"the table makes the label invalid (RFC 7940 section 7)"),
            Self::Blocked => (c"blocked", c"the table blocks the label (RFC 7940 section 7.3)"),
            Self::Collision => {
                (c"collision", c"the labels are variants, or share an index (RFC 7940 section 8.5)")
            }
            Self::Language => (c"language", c"no table of the zone declares the language"),
            Self::Registered => (c"registered", c"the label is registered already"),
            Self::Reserved => (c"reserved", c"the label is reserved, or collides with one that is"),
            Self::SameEntity => (
                c"same-entity",
                c"the variant is kept for the holder of another label (RFC 7940 section 7.3)",
            ),
            Self::IdnOnly => (c"idn-only", c"the zone takes no label of ASCII alone"),
        }
    }

    /// Its name.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.c_words().0.to_str().unwrap_or_default()
    }

    /// Its sentence. A table's own line is the better source, so RFC 7940 is not cited.
    #[must_use]
    pub fn message(self) -> &'static str {
        if let Self::Idna(error) = self {
            return error.message();
        }
        let sentence = self.c_words().1.to_str().unwrap_or_default();
        sentence.split_once(" (RFC 7940").map_or(sentence, |(words, _)| words)
    }
}
