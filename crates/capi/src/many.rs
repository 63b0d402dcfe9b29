//! The checks of many names in one call.

use core::ffi::c_void;
use core::slice;

use idnaprops::door::{CheckName, CheckWire, Task, usually};
use idnaprops::{Error, uninit};

use crate::options::{self, idna_options};
use crate::pointers::{items, slots};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};

/// One name of many.
#[repr(C)]
pub struct idna_span {
    /// Its bytes.
    pub data: *const c_void,
    /// How many there are.
    pub len: usize,
}

/// A span that the header's contract covers. Only `check_array` makes one.
#[repr(transparent)]
struct Span(idna_span);

impl AsRef<[u8]> for Span {
    #[inline(always)]
    fn as_ref(&self) -> &[u8] {
        match usually(!self.0.data.is_null()) {
            // SAFETY: the header's contract.
            Some(()) => unsafe { slice::from_raw_parts(self.0.data.cast(), self.0.len) },
            None => &[],
        }
    }
}

#[inline(always)]
unsafe fn check_array<T: Task>(
    names: *const idna_span,
    count: usize,
    options: *const idna_options,
    statuses: *mut idna_status,
) -> Result<(), idna_status> {
    // SAFETY: the header's contract, and a `Span` has the layout of an `idna_span`.
    let (options, names, statuses) = unsafe {
        (options::read(options)?, items(names.cast::<Span>(), count)?, slots(statuses, count)?)
    };
    uninit::check_all::<T, _, _>(
        names,
        &options,
        statuses,
        |name, slot, verdict: Result<(), Error>| {
            // A NULL span has been read as an empty name, whatever its length.
            let is_misuse = usually(!name.0.data.is_null()).is_none() && name.0.len != 0;
            let status = verdict.map_or_else(|error| error.rule as idna_status, |()| IDNA_OK);
            slot.write(if is_misuse { IDNA_E_NULL } else { status });
        },
    );
    Ok(())
}

/// idna_check_name for `count` names. `statuses[i]` gets what that gives for `names[i]`. The result
/// is IDNA_OK, or else misuse, and then no status is written.
///
/// A batch computes with integers only: it neither reads nor changes the floating-point state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_name_array(
    names: *const idna_span,
    count: usize,
    options: *const idna_options,
    statuses: *mut idna_status,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { check_array::<CheckName>(names, count, options, statuses) }.err().unwrap_or(IDNA_OK)
}

/// The same for idna_check_wire. With AVX2, valid names with A-labels gain from 16 on, and 256 are
/// enough for the full gain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_check_wire_array(
    names: *const idna_span,
    count: usize,
    options: *const idna_options,
    statuses: *mut idna_status,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { check_array::<CheckWire>(names, count, options, statuses) }.err().unwrap_or(IDNA_OK)
}
