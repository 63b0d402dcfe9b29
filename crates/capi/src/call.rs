//! What the checks and conversions have in common: read the arguments, call the core, and report.

#![allow(clippy::too_many_arguments, reason = "an export's own, and its door")]

use core::ffi::c_char;
use core::slice;

use idnaprops::Options;
use idnaprops::door::{Answer, Door, Task, decide, usually};

use crate::options::{self, idna_options};
use crate::pointers::{TextOut, items, slots, store};
use crate::status::{IDNA_OK, idna_error, idna_status};

/// Runs `check` on the caller's input and options, and reports its verdict.
#[inline(always)]
pub(crate) unsafe fn run<E: Into<idna_error>>(
    input: *const u8,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
    check: impl FnOnce(&[u8], &Options) -> Result<(), E>,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let outcome = match (options::read(options), items(input, len)) {
            (Ok(options), Ok(input)) => check(input, &options).map_err(E::into),
            (Err(misuse), _) | (_, Err(misuse)) => Err(misuse.into()),
        };
        report(outcome, error)
    }
}

/// The body of a check that runs on every query: a glance, and then a jump to the rest.
#[inline(always)]
pub(crate) unsafe fn check<T: Task>(
    door: impl Door,
    input: *const u8,
    len: usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // These take the export's own arguments in their order, so that a call to either is a jump.
    #[inline(never)]
    unsafe extern "C" fn unusual<T: Task>(
        input: *const u8,
        len: usize,
        options: *const idna_options,
        error: *mut idna_error,
    ) -> idna_status {
        // SAFETY: the header's contract.
        unsafe {
            run(input, len, options, error, |it, options| decide::<T>(it, (), options).verdict)
        }
    }
    #[inline(never)]
    unsafe extern "C" fn rest<T: Task>(
        input: *const u8,
        len: usize,
        options: &Options,
        error: *mut idna_error,
        door: impl Door,
    ) -> idna_status {
        // SAFETY: the header's contract, and `input` is not NULL.
        unsafe {
            let decided = door.after_a_glance::<T>(slice::from_raw_parts(input, len), (), options);
            report(decided.verdict.map_err(idna_error::from), error)
        }
    }
    // SAFETY: the header's contract.
    unsafe {
        let Some((bytes, usual)) = usual_arguments(input, len, options) else {
            return unusual::<T>(input, len, options, error);
        };
        match door.glance::<T>(bytes, &mut (), usual) {
            Answer::Valid => report(Ok(()), error),
            Answer::Refused(refusal) => report(Err(refusal.into()), error),
            Answer::Unsure => rest::<T>(input, len, usual, error, door),
        }
    }
}

/// [`check`], for a conversion.
#[inline(always)]
pub(crate) unsafe fn convert<T: Task>(
    door: impl Door,
    name: *const u8,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    #[inline(never)]
    unsafe extern "C" fn unusual<T: Task>(
        name: *const u8,
        len: usize,
        out: *mut c_char,
        capacity: usize,
        out_len: *mut usize,
        options: *const idna_options,
        error: *mut idna_error,
    ) -> idna_status {
        // SAFETY: the header's contract.
        unsafe {
            let out = TextOut::new(out, capacity, out_len);
            run(name, len, options, error, |name, options| {
                let out = out?;
                let converted = decide::<T>(name, &mut *out.buffer, options);
                out.finish_conversion(T::GOAL, converted)
            })
        }
    }
    #[inline(never)]
    unsafe extern "C" fn rest<T: Task>(
        name: *const u8,
        len: usize,
        out: *mut c_char,
        capacity: usize,
        out_len: *mut usize,
        options: &Options,
        error: *mut idna_error,
        door: impl Door,
    ) -> idna_status {
        // SAFETY: the header's contract, and `name` is not NULL.
        unsafe {
            let outcome =
                TextOut::new(out, capacity, out_len).map_err(idna_error::from).and_then(|out| {
                    let name = slice::from_raw_parts(name, len);
                    let converted = door.after_a_glance::<T>(name, &mut *out.buffer, options);
                    out.finish_conversion(T::GOAL, converted)
                });
            report(outcome, error)
        }
    }
    // SAFETY: the header's contract.
    unsafe {
        let has_room = usually(!out.is_null()).and_then(|()| usually(len < capacity));
        let Some((bytes, usual)) = has_room.and_then(|()| usual_arguments(name, len, options))
        else {
            return unusual::<T>(name, len, out, capacity, out_len, options, error);
        };
        let mut buffer = slots::<u8>(out.cast(), capacity).unwrap_or_default();
        let (len, outcome) = match door.glance::<T>(bytes, &mut buffer, usual) {
            Answer::Valid => (len, Ok(())),
            Answer::Refused(refusal) => (0, Err(refusal.into())),
            Answer::Unsure => {
                return rest::<T>(name, len, out, capacity, out_len, usual, error, door);
            }
        };
        if let Some(end) = buffer.get_mut(len) {
            end.write(0);
        }
        store(out_len, len);
        report(outcome, error)
    }
}

/// The input and options, if they are of the kinds that a few instructions can validate.
#[inline(always)]
unsafe fn usual_arguments<'a>(
    input: *const u8,
    len: usize,
    options: *const idna_options,
) -> Option<(&'a [u8], &'static Options)> {
    usually(!input.is_null())?;
    // SAFETY: the header's contract.
    unsafe { Some((items(input, len).ok()?, options::read_usual(options)?)) }
}

/// Writes a call's outcome to the caller's `error`, which may be NULL, and returns its status.
#[inline(always)]
pub(crate) unsafe fn report(
    outcome: Result<(), idna_error>,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: our caller's contract.
    unsafe {
        let Err(report) = outcome else {
            store(error, idna_error::default());
            return IDNA_OK;
        };
        store(error, report);
        report.status
    }
}
