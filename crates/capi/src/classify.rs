//! What a code point is, and why.

use core::ffi::c_char;
use core::ptr;

use idnaprops::{Derivation, Level, Options, Property, RuleSet};
use idnaprops::{draft_faltstrom_02, draft_ietf_03};

use crate::options::{self, idna_options};
use crate::pointers::{items, slots, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};
use crate::version::unicode_from;

/// The derived property of RFC 5892.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum idna_property {
    /// Allowed in a label.
    IDNA_PVALID = 0,
    /// A joiner, allowed where its contextual rule holds.
    IDNA_CONTEXTJ = 1,
    /// Another character with a contextual rule.
    IDNA_CONTEXTO = 2,
    /// Never allowed.
    IDNA_DISALLOWED = 3,
    /// Not assigned in this Unicode version, and so not allowed.
    IDNA_UNASSIGNED = 4,
}

/// The values of draft-faltstrom-idnabis-tables-02, weakest first.
#[repr(C)]
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the draft's own names")]
pub enum idna_level {
    IDNA_LEVEL_NEVER = 1,
    IDNA_LEVEL_MAYBE_NOT = 2,
    IDNA_LEVEL_MAYBE_YES = 3,
    IDNA_LEVEL_ALWAYS = 4,
}

impl From<Property> for idna_property {
    #[inline(always)]
    fn from(property: Property) -> Self {
        match property {
            Property::Pvalid => Self::IDNA_PVALID,
            Property::ContextJ => Self::IDNA_CONTEXTJ,
            Property::ContextO => Self::IDNA_CONTEXTO,
            Property::Disallowed => Self::IDNA_DISALLOWED,
            Property::Unassigned => Self::IDNA_UNASSIGNED,
        }
    }
}

impl From<Level> for idna_level {
    fn from(level: Level) -> Self {
        match level {
            Level::Never => Self::IDNA_LEVEL_NEVER,
            Level::MaybeNot => Self::IDNA_LEVEL_MAYBE_NOT,
            Level::MaybeYes => Self::IDNA_LEVEL_MAYBE_YES,
            Level::Always => Self::IDNA_LEVEL_ALWAYS,
        }
    }
}

/// Category A of RFC 5892 section 2: a letter, digit or mark.
pub const IDNA_CATEGORY_LETTER_DIGITS: u32 = 1;
/// B: normalization or case folding changes it.
pub const IDNA_CATEGORY_UNSTABLE: u32 = 2;
/// C: default ignorable, white space or a noncharacter.
pub const IDNA_CATEGORY_IGNORABLE_PROPERTIES: u32 = 4;
/// D: in a block of symbol marks or musical notation.
pub const IDNA_CATEGORY_IGNORABLE_BLOCKS: u32 = 8;
/// E: a small ASCII letter, a digit or the hyphen.
pub const IDNA_CATEGORY_LDH: u32 = 16;
/// F: listed as an exception.
pub const IDNA_CATEGORY_EXCEPTIONS: u32 = 32;
/// G: listed for backward compatibility.
pub const IDNA_CATEGORY_BACKWARD_COMPATIBLE: u32 = 64;
/// H: a join control.
pub const IDNA_CATEGORY_JOIN_CONTROL: u32 = 128;
/// I: a conjoining Hangul jamo.
pub const IDNA_CATEGORY_OLD_HANGUL_JAMO: u32 = 256;
/// J: unassigned.
pub const IDNA_CATEGORY_UNASSIGNED: u32 = 512;

/// How a rule set reached a code point's value.
#[repr(C)]
pub struct idna_explanation {
    /// An idna_property or, under draft-faltstrom-02, an idna_level.
    pub value: u32,
    /// Every IDNA_CATEGORY_* that holds. Under draft-faltstrom-02, bits 0 to 7 are its rules A
    /// to H.
    pub categories: u32,
    /// The IDNA_CATEGORY_* whose step in section 3 decided, or 0 for the final "Else DISALLOWED".
    /// Under draft-faltstrom-02, the number of its step, 1 to 8.
    pub decided_by: u32,
    /// 1 if a lookup must test the contextual rule too, and not only a registration.
    pub context_lookup: u32,
    /// The appendix that states the code point's contextual rule, such as "A.3"; NULL if none.
    pub context_section: *const c_char,
    /// That rule in words; NULL if none.
    pub context_rule: *const c_char,
}

/// What RFC 5892 makes of a code point in the newest Unicode. Above U+10FFFF is IDNA_DISALLOWED.
#[unsafe(no_mangle)]
pub extern "C" fn idna_classify(code_point: u32) -> idna_property {
    idnaprops::classify(code_point).into()
}

/// idna_classify for `count` code points. Each byte of `properties` gets an idna_property.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_classify_array(
    code_points: *const u32,
    count: usize,
    properties: *mut u8,
) -> idna_status {
    // SAFETY: the header's contract.
    let arrays = unsafe { (items(code_points, count), slots(properties, count)) };
    let (Ok(code_points), Ok(properties)) = arrays else { return IDNA_E_NULL };
    idnaprops::uninit::classify_all(code_points, properties);
    IDNA_OK
}

/// idna_classify in any IDNA_UNICODE_VERSION(); 0 is the newest. An unknown one is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_classify_in(
    code_point: u32,
    unicode_version: u32,
    property: *mut idna_property,
) -> idna_status {
    match unicode_from(unicode_version) {
        // SAFETY: the header's contract.
        Ok(version) => unsafe {
            store(property, idnaprops::classify_in(code_point, version).into())
        },
        Err(status) => return status,
    }
    IDNA_OK
}

/// What draft-ietf-idnabis-tables-03 makes of a code point, on Unicode 5.1.
#[unsafe(no_mangle)]
pub extern "C" fn idna_classify_draft_ietf_03(code_point: u32) -> idna_property {
    draft_ietf_03::classify(code_point).into()
}

/// What draft-faltstrom-idnabis-tables-02 makes of a code point, on Unicode 5.0.
#[unsafe(no_mangle)]
pub extern "C" fn idna_classify_draft_faltstrom_02(code_point: u32) -> idna_level {
    draft_faltstrom_02::classify(code_point).into()
}

/// Why a code point has its value, under the Unicode version and rule set of `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_explain(
    code_point: u32,
    options: *const idna_options,
    explanation: *mut idna_explanation,
) -> idna_status {
    // SAFETY: the header's contract.
    let stored = unsafe {
        options::read(options).map(|options| store(explanation, explain(code_point, &options)))
    };
    stored.err().unwrap_or(IDNA_OK)
}

fn explain(code_point: u32, options: &Options) -> idna_explanation {
    let numbers = |Derivation { property, categories, decided_by }| {
        [property as u32, categories.0.into(), decided_by.map_or(0, |step| step.bit().into())]
    };
    let [value, categories, decided_by] = match options.rules() {
        RuleSet::DraftFaltstrom02 => {
            let derived = draft_faltstrom_02::derivation(code_point);
            [derived.level as u32, derived.rules.0.into(), derived.step.into()]
        }
        RuleSet::DraftIetf03 => numbers(draft_ietf_03::derivation(code_point)),
        _ => numbers(idnaprops::derivation(code_point, options.unicode())),
    };
    let context = idnaprops::contextual_rule(code_point, options.rules());
    idna_explanation {
        value,
        categories,
        decided_by,
        context_lookup: context.is_some_and(|rule| rule.lookup).into(),
        context_section: context.map_or(ptr::null(), |rule| rule.section.as_ptr()),
        context_rule: context.map_or(ptr::null(), |rule| rule.description.as_ptr()),
    }
}

/// An idna_property as the RFC spells it, such as "PVALID"; "unknown" for any other number.
#[unsafe(no_mangle)]
pub extern "C" fn idna_property_name(property: u32) -> *const c_char {
    Property::ALL.get(property as usize).map_or(c"unknown", |known| known.c_name()).as_ptr()
}

/// An idna_level as the draft spells it, such as "MAYBE YES"; "unknown" for any other number.
#[unsafe(no_mangle)]
pub extern "C" fn idna_level_name(level: u32) -> *const c_char {
    let known = Level::ALL.get((level as usize).wrapping_sub(1));
    known.map_or(c"unknown", |known| known.c_name()).as_ptr()
}
