//! UTS #39.

use core::ffi::c_char;

use idnaprops::security::{
    self, Confusable, Direction, DisplayOrder, IdentifierTypes, LabelText, RestrictionLevel,
    ScriptSet,
};

use crate::call::run;
use crate::options::idna_options;
use crate::pointers::{TextOut, store, text};
use crate::status::{IDNA_E_OPTIONS, idna_error, idna_status};
use crate::text::write;

/// Identifier_Type Not_Character. This and the next eleven are the bits of idna_identifier_type.
pub const IDNA_ID_NOT_CHARACTER: u32 = 1;
/// Identifier_Type Deprecated.
pub const IDNA_ID_DEPRECATED: u32 = 2;
/// Identifier_Type Default_Ignorable.
pub const IDNA_ID_DEFAULT_IGNORABLE: u32 = 4;
/// Identifier_Type Not_NFKC.
pub const IDNA_ID_NOT_NFKC: u32 = 8;
/// Identifier_Type Not_XID.
pub const IDNA_ID_NOT_XID: u32 = 16;
/// Identifier_Type Exclusion.
pub const IDNA_ID_EXCLUSION: u32 = 32;
/// Identifier_Type Obsolete.
pub const IDNA_ID_OBSOLETE: u32 = 64;
/// Identifier_Type Technical.
pub const IDNA_ID_TECHNICAL: u32 = 128;
/// Identifier_Type Uncommon_Use.
pub const IDNA_ID_UNCOMMON_USE: u32 = 256;
/// Identifier_Type Limited_Use.
pub const IDNA_ID_LIMITED_USE: u32 = 512;
/// Identifier_Type Inclusion.
pub const IDNA_ID_INCLUSION: u32 = 1024;
/// Identifier_Type Recommended.
pub const IDNA_ID_RECOMMENDED: u32 = 2048;

/// For idna_bidi_skeleton: a left-to-right paragraph, such as an address bar.
pub const IDNA_DIRECTION_LTR: u32 = 0;
/// A right-to-left paragraph.
pub const IDNA_DIRECTION_RTL: u32 = 1;
/// A paragraph with the direction of the label's first letter.
pub const IDNA_DIRECTION_FIRST_STRONG: u32 = 2;

/// The restriction levels of UTS #39 section 5.2, from the strictest.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum idna_restriction {
    /// All of the label is ASCII.
    IDNA_RESTRICTION_ASCII = 1,
    /// One script or writing system covers it.
    IDNA_RESTRICTION_SINGLE = 2,
    /// Latin with Chinese, Japanese or Korean.
    IDNA_RESTRICTION_HIGHLY = 3,
    /// Latin with one other Recommended script, which is not Cyrillic or Greek.
    IDNA_RESTRICTION_MODERATELY = 4,
    /// Any mixture of characters from the General Security Profile.
    IDNA_RESTRICTION_MINIMALLY = 5,
    /// A character is outside that profile.
    IDNA_RESTRICTION_UNRESTRICTED = 6,
}

impl From<RestrictionLevel> for idna_restriction {
    fn from(level: RestrictionLevel) -> Self {
        match level {
            RestrictionLevel::AsciiOnly => Self::IDNA_RESTRICTION_ASCII,
            RestrictionLevel::SingleScript => Self::IDNA_RESTRICTION_SINGLE,
            RestrictionLevel::HighlyRestrictive => Self::IDNA_RESTRICTION_HIGHLY,
            RestrictionLevel::ModeratelyRestrictive => Self::IDNA_RESTRICTION_MODERATELY,
            RestrictionLevel::MinimallyRestrictive => Self::IDNA_RESTRICTION_MINIMALLY,
            RestrictionLevel::Unrestricted => Self::IDNA_RESTRICTION_UNRESTRICTED,
        }
    }
}

/// How two labels are confusable (UTS #39 section 4).
#[repr(C)]
#[derive(Clone, Copy)]
pub enum idna_confusion {
    /// Their skeletons differ.
    IDNA_CONFUSABLE_NO = 0,
    /// Their resolved script sets have a member in common.
    IDNA_CONFUSABLE_SINGLE_SCRIPT = 1,
    /// They have none, and one of the labels mixes scripts.
    IDNA_CONFUSABLE_MIXED_SCRIPT = 2,
    /// They have none, though neither mixes scripts. UTS #39 counts these as mixed-script too.
    IDNA_CONFUSABLE_WHOLE_SCRIPT = 3,
}

impl From<Option<Confusable>> for idna_confusion {
    fn from(class: Option<Confusable>) -> Self {
        match class {
            None => Self::IDNA_CONFUSABLE_NO,
            Some(Confusable::SingleScript) => Self::IDNA_CONFUSABLE_SINGLE_SCRIPT,
            Some(Confusable::MixedScript) => Self::IDNA_CONFUSABLE_MIXED_SCRIPT,
            Some(Confusable::WholeScript) => Self::IDNA_CONFUSABLE_WHOLE_SCRIPT,
        }
    }
}

/// A code point's Identifier_Type (UTS #39 section 3.1), as IDNA_ID_* values combined with `|`.
#[unsafe(no_mangle)]
pub extern "C" fn idna_identifier_type(code_point: u32) -> u32 {
    IdentifierTypes::of(code_point).bits()
}

/// 1 if a code point's Identifier_Status is Allowed, and 0 if it is Restricted.
#[unsafe(no_mangle)]
pub extern "C" fn idna_identifier_allowed(code_point: u32) -> u32 {
    IdentifierTypes::of(code_point).is_allowed().into()
}

type Answer<'a> = dyn FnMut(&[u32], &idnaprops::Options) -> Result<(), idna_error> + 'a;

/// Runs `answer` on the code points of the caller's label.
unsafe fn with_label(
    label: *const c_char,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
    answer: &mut Answer<'_>,
) -> idna_status {
    // SAFETY: our caller's contract.
    unsafe {
        run(label.cast(), len, options, error, |label, options| {
            answer(&LabelText::read(label, options)?, options)
        })
    }
}

/// Writes a label's internalSkeleton (UTS #39 section 4), which is for comparing and not for
/// display. It changes with the Unicode version.
///
/// This and the next four functions take one label in either form, and use the newest Unicode.
/// They map the label if `options` do. It need not be valid: a positive status means that it cannot
/// be read, or has a dot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_skeleton(
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let mut out = Some(TextOut::new(out, capacity, out_len));
        with_label(label, len, options, error, &mut |label, _| {
            out.take().map_or(Ok(()), |out| Ok(write(out?, security::skeleton(label))?))
        })
    }
}

/// Writes a label's bidiSkeleton (UTS #39 section 4), which is the internalSkeleton of the label as
/// it is shown. `direction` is an IDNA_DIRECTION_* value; any other gets IDNA_E_OPTIONS. A label
/// with a control character, or with one that embeds a direction, gets IDNA_E_DISALLOWED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_bidi_skeleton(
    label: *const c_char,
    len: usize,
    direction: u32,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    let direction = match direction {
        IDNA_DIRECTION_LTR => Ok(Direction::LeftToRight),
        IDNA_DIRECTION_RTL => Ok(Direction::RightToLeft),
        IDNA_DIRECTION_FIRST_STRONG => Ok(Direction::FirstStrong),
        _ => Err(IDNA_E_OPTIONS),
    };
    // SAFETY: the header's contract.
    unsafe {
        let mut out = Some(TextOut::new(out, capacity, out_len));
        with_label(label, len, options, error, &mut |label, _| {
            // The offset of a code point in the caller's text is not known here.
            let shown = DisplayOrder::of(label, direction?);
            let shown = shown.as_ref().map_err(|&it| idna_error { offset: 0, ..it.into() })?;
            out.take().map_or(Ok(()), |out| Ok(write(out?, shown.skeleton())?))
        })
    }
}

/// Writes a label's resolved script set (UTS #39 section 5.1) as ISO 15924 codes with spaces
/// between them. It is empty if the label mixes scripts, and "Zyyy" if it fits every script.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_resolved_scripts(
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let mut out = Some(TextOut::new(out, capacity, out_len));
        with_label(label, len, options, error, &mut |label, _| {
            let spaced =
                ScriptSet::resolved(label).names().flat_map(|it| b" ".iter().chain(it.as_bytes()));
            out.take().map_or(Ok(()), |out| Ok(write(out?, spaced.skip(1).map(|&it| it.into()))?))
        })
    }
}

/// Gives a label's restriction level, and 1 in `*mixed_numbers` if it has digits of two systems
/// (UTS #39 sections 5.2 and 5.3). After a failure they are IDNA_RESTRICTION_UNRESTRICTED and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_restriction_level(
    label: *const c_char,
    len: usize,
    level: *mut idna_restriction,
    mixed_numbers: *mut u32,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(level, idna_restriction::IDNA_RESTRICTION_UNRESTRICTED);
        store(mixed_numbers, 0);
        with_label(label, len, options, error, &mut |label, _| {
            store(level, security::restriction_level(label).into());
            store(mixed_numbers, security::mixed_number(label).is_some().into());
            Ok(())
        })
    }
}

/// Says whether two labels are confusable, and in which class. An error's `label_index` is 0 for
/// the first and 1 for the second.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_confusable(
    first: *const c_char,
    first_len: usize,
    second: *const c_char,
    second_len: usize,
    confusion: *mut idna_confusion,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(confusion, idna_confusion::IDNA_CONFUSABLE_NO);
        with_label(first, first_len, options, error, &mut |first, options| {
            let second = LabelText::read(text(second, second_len)?, options);
            let second =
                second.as_ref().map_err(|&error| idna_error { label_index: 1, ..error.into() })?;
            store(confusion, security::confusable(first, second).into());
            Ok(())
        })
    }
}
