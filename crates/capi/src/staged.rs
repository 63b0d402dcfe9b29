//! The bodies of the exports that run on every query: the first stage, and a jump to the rest.

#![allow(clippy::too_many_arguments, reason = "an export's own, and its kernel")]

use idnaprops::stages::{self, First, Kernel};
use idnaprops::{Converted, Options};
use libc::c_char;

use crate::check::run;
use crate::options::{self, idna_options};
use crate::pointers::{TextOut, items, slots, store};
use crate::status::{idna_error, idna_status, report};

/// Defines a check's body from its two stages.
macro_rules! check {
    ($check:ident) => {
        #[inline(always)]
        pub(crate) unsafe fn $check(
            kernel: impl Kernel,
            name: *const u8,
            len: usize,
            options: *const idna_options,
            error: *mut idna_error,
        ) -> idna_status {
            // Out of line, so that the first stage saves no register.
            #[inline(never)]
            unsafe extern "C" fn rest(
                name: *const u8,
                len: usize,
                options: *const idna_options,
                error: *mut idna_error,
            ) -> idna_status {
                // SAFETY: the header's contract.
                unsafe { run(name, len, options, error, stages::$check) }
            }
            // SAFETY: the header's contract.
            unsafe {
                if let Some((first, bytes)) = arguments(name, len, options)
                    && first.$check(kernel, bytes)
                {
                    return report(Ok(()), error);
                }
                rest(name, len, options, error)
            }
        }
    };
}

check!(check_label);
check!(check_name);
check!(check_wire);

/// The body of idna_to_unicode if `DISPLAY`, and otherwise of idna_to_ascii.
#[inline(always)]
pub(crate) unsafe fn convert<const DISPLAY: bool>(
    kernel: impl Kernel,
    name: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        if let Some((first, bytes)) = arguments(name.cast(), len, options)
            && !out.is_null()
            && let Ok(buffer) = slots(out.cast(), capacity)
            && len < capacity
            && first.convert(kernel, bytes, buffer)
        {
            buffer[len] = 0;
            store(out_len, len);
            return report(Ok(()), error);
        }
        convert_rest::<DISPLAY>(name, len, out, capacity, out_len, options, error)
    }
}

#[inline(never)]
unsafe extern "C" fn convert_rest<const DISPLAY: bool>(
    name: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_options,
    error: *mut idna_error,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let mut out = match TextOut::new(out, capacity, out_len) {
            Ok(out) => out,
            Err(status) => return report(Err(status.into()), error),
        };
        run(name.cast(), len, options, error, |name: &[u8], options: &Options| {
            if DISPLAY {
                let Converted { len, verdict } = stages::to_unicode(name, out.buffer, options);
                return out.finish_display(len, verdict);
            }
            let len = stages::to_ascii(name, out.buffer, options).inspect_err(|_| out.clear())?;
            Ok(out.finish(len)?)
        })
    }
}

/// The first stage and its input, if the arguments are of the usual kinds.
#[inline(always)]
unsafe fn arguments<'a>(
    name: *const u8,
    len: usize,
    options: *const idna_options,
) -> Option<(First, &'a [u8])> {
    (!name.is_null()).then_some(())?;
    // SAFETY: the header's contract.
    unsafe { Some((options::first_stage(options)?, items(name, len).ok()?)) }
}
