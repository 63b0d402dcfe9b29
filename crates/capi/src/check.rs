//! The checks.

use core::ffi::c_char;

use idnaprops::door::{CheckLabel, CheckName, CheckWire};
use idnaprops::{Error, LabelKind, through_the_door};

use crate::call::{check, run};
use crate::classify::idna_level;
use crate::options::idna_options;
use crate::pointers::{store, text};
use crate::status::{idna_error, idna_status, misuse_status};
use crate::version::unicode_number;

/// What RFC 5890 section 2.3 calls a label.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum idna_kind {
    /// A host name label: letters, digits and inner hyphens, at most 63.
    IDNA_KIND_NR_LDH = 0,
    /// The same, with hyphens in the third and fourth positions but no `xn--`.
    IDNA_KIND_RESERVED_LDH = 1,
    /// The encoding of a U-label.
    IDNA_KIND_A_LABEL = 2,
    /// An LDH label that starts with `xn--` and is no A-label.
    IDNA_KIND_FAKE_A_LABEL = 3,
    /// A non-ASCII label that could be registered.
    IDNA_KIND_U_LABEL = 4,
    /// Any other ASCII, such as `_dmarc` or `-a`.
    IDNA_KIND_NON_LDH = 5,
    /// Anything else that is not ASCII.
    IDNA_KIND_NON_ASCII = 6,
}

impl From<LabelKind> for idna_kind {
    fn from(kind: LabelKind) -> Self {
        match kind {
            LabelKind::NrLdh => Self::IDNA_KIND_NR_LDH,
            LabelKind::ReservedLdh => Self::IDNA_KIND_RESERVED_LDH,
            LabelKind::ALabel => Self::IDNA_KIND_A_LABEL,
            LabelKind::FakeALabel => Self::IDNA_KIND_FAKE_A_LABEL,
            LabelKind::ULabel => Self::IDNA_KIND_U_LABEL,
            LabelKind::NonLdh => Self::IDNA_KIND_NON_LDH,
            LabelKind::NonAscii => Self::IDNA_KIND_NON_ASCII,
        }
    }
}

/// Checks one label, given as UTF-8 or as an A-label. A dot is refused. What idna_check_name says
/// of capitals and of ASCII holds here too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_label(
    label: *const c_char,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let label = label.cast();
        through_the_door!(check::<CheckLabel>(
            label: *const u8, len: usize, options: *const idna_options, error: *mut idna_error
        ) -> idna_status)
    }
}

/// Checks a name. It passes exactly when idna_to_ascii does. So the default profile refuses
/// "Bücher.example" without IDNA_FLAG_MAP, and passes any ASCII label without `xn--`, even
/// "a b/<x>\r\n". To take host names only, use IDNA_PROFILE_REGISTER or IDNA_PROFILE_UTS46.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_name(
    name: *const c_char,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let name = name.cast();
        through_the_door!(check::<CheckName>(
            name: *const u8, len: usize, options: *const idna_options, error: *mut idna_error
        ) -> idna_status)
    }
}

/// Checks an uncompressed wire name. `len` is exact, and counts the root byte. The labels are
/// octets: only one that starts with `xn--` is an IDN, and the default profile passes any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_wire(
    name: *const u8,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        through_the_door!(check::<CheckWire>(
            name: *const u8, len: usize, options: *const idna_options, error: *mut idna_error
        ) -> idna_status)
    }
}

/// Like idna_check_wire, for the name at `offset` in a DNS message of `len` bytes. It follows
/// compression pointers, each of which must lead back to before the labels that it ends.
///
/// `*end` is where the name's own bytes stop, also if it is not valid; it is 0 if they cannot be
/// read. A message that is cut short gets IDNA_E_WIRE_NO_ROOT. A loop, a forward pointer or more
/// than 128 pointers get IDNA_E_BAD_POINTER. An error's offset counts from the message's start.
/// A name that is too long is still read to its own end, which takes time in proportion.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_packet_name(
    packet: *const u8,
    len: usize,
    offset: usize,
    end: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(end, 0);
        run(packet, len, options, error, |packet, options| {
            let name = idnaprops::check_packet_name(packet, offset, options);
            store(end, name.end.unwrap_or(0));
            name.verdict
        })
    }
}

/// Checks a name with the escapes of a zone file, as idna_check_wire would check its octets. The
/// final dot is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_zone_name(
    name: *const c_char,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { run(name.cast(), len, options, error, idnaprops::check_zone_name) }
}

/// Checks an A-label, and that it decodes to exactly `u_label` (RFC 5891 section 4.2.1). An
/// error's `label_index` is 0 for the A-label and 1 for the U-label.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_pair(
    a_label: *const c_char,
    a_len: usize,
    u_label: *const c_char,
    u_len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        run::<idna_error>(a_label.cast(), a_len, options, error, |a_label, options| {
            Ok(idnaprops::check_pair(a_label, text(u_label, u_len)?, options)?)
        })
    }
}

/// Gives a label's kind; any input has one. RFC 5890 defines A-labels and U-labels by the rules
/// for registration, so only the Unicode version and the rule set of `options` count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_label_kind(
    label: *const c_char,
    len: usize,
    options: *const idna_options,
    kind: *mut idna_kind,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        run::<Error>(label.cast(), len, options, core::ptr::null_mut(), |label, options| {
            store(kind, idnaprops::label_kind(label, options).into());
            Ok(())
        })
    }
}

/// An idna_kind's short name, such as "a-label"; "unknown" for any other number.
#[unsafe(no_mangle)]
pub extern "C" fn idna_kind_name(kind: u32) -> *const c_char {
    LabelKind::ALL.get(kind as usize).map_or(c"unknown", |known| known.c_name()).as_ptr()
}

/// Gives the oldest IDNA_UNICODE_VERSION() such that the name is valid in it and in every later
/// one, or the status with which the newest refuses it. The version in `options` plays no part.
/// `uts46`, `url` and the drafts have only one version, and get IDNA_E_CONFLICT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_oldest_version(
    name: *const c_char,
    len: usize,
    unicode_version: *mut u32,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(unicode_version, 0);
        run::<idna_error>(name.cast(), len, options, error, |name, options| {
            let oldest = idnaprops::oldest_version(name, options).map_err(misuse_status)??;
            store(unicode_version, unicode_number(oldest));
            Ok(())
        })
    }
}

/// Gives the weakest value that draft-faltstrom-02 has for any code point of a name, with its
/// A-labels decoded. A positive status means that the name cannot be read, or is too long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_weakest_level(
    name: *const c_char,
    len: usize,
    level: *mut idna_level,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(level, idna_level::IDNA_LEVEL_NEVER);
        run(name.cast(), len, options, error, |name, options| {
            idnaprops::weakest_level(name, options).map(|weakest| store(level, weakest.into()))
        })
    }
}
