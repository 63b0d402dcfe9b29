//! Loading a guard.

#![allow(
    clippy::result_large_err,
    reason = "a problem holds its message, since the heap may be full"
)]

use alloc::{boxed::Box, vec::Vec};
use core::ffi::{CStr, c_char};
use core::ptr;
use core::sync::atomic::{AtomicUsize, Ordering};

use idnaprops_guard::{Files, Guard, Problem, ProblemKind};

use super::status;
use crate::pointers::{c_string, items, store, text};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};
use crate::system::{self, FileError};

/// A policy that is ready to judge names. Threads may share it: only its counters ever change.
pub struct idna_guard {
    pub(super) guard: Guard,
    /// The handles to it that are not freed yet. Only `idna_guard_reload` makes more than one.
    pub(super) holders: AtomicUsize,
}

/// Why a policy was refused.
#[repr(C)]
pub struct idna_guard_problem {
    /// What the load returned.
    pub status: idna_status,
    /// The line, from 1, of the file that the message names; 0 if the problem has no line.
    pub line: u32,
    /// 0.
    pub reserved: [u64; 3],
    /// The file, line and cause, in printable ASCII; empty after success.
    pub message: [c_char; 1024],
}

/// A setting from a server's own configuration, as two NUL-terminated strings.
#[repr(C)]
pub struct idna_guard_setting {
    /// "policy", "action", "allow-emoji", "unicode-version" or "log-rate". `_` may stand for `-`.
    pub name: *const c_char,
    /// Its value, or NULL if the operator did not give the setting.
    pub value: *const c_char,
}

impl idna_guard_problem {
    pub(super) fn new(status: idna_status, line: u32, text: &str) -> Self {
        let mut message = [0; 1024];
        let [room @ .., _nul] = &mut message;
        room.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte as c_char);
        Self { status, line, reserved: [0; 3], message }
    }
}

struct Disk;

impl Files for Disk {
    fn read(&mut self, path: &[u8], limit: usize) -> Result<Vec<u8>, Problem> {
        let unreadable =
            |cause: &str| Problem::new(ProblemKind::Unreadable, format_args!("{cause}"));
        let mut terminated = Vec::new();
        terminated.try_reserve_exact(path.len() + 1)?;
        terminated.extend(path.iter().chain(&[0]));
        let path = CStr::from_bytes_with_nul(&terminated)
            .map_err(|_| unreadable("a path may not hold NUL"))?;
        system::read_file(path, limit).map_err(|error| match error {
            FileError::Unreadable => unreadable(system::last_error(&mut [0; 128])),
            FileError::OutOfMemory => Problem::out_of_memory(),
        })
    }
}

/// Hands over the outcome of `load`, whose outer error is a NULL pointer.
unsafe fn finish(
    load: &dyn Fn() -> Result<Result<Guard, Problem>, idna_status>,
    guard: *mut *mut idna_guard,
    problem: *mut idna_guard_problem,
) -> idna_status {
    let boxed = |guard| {
        system::boxed(idna_guard { guard, holders: 1.into() }).ok_or_else(Problem::out_of_memory)
    };
    let loaded = if guard.is_null() { Err(IDNA_E_NULL) } else { load() };
    let (handle, report) = match loaded.map(|loaded| loaded.and_then(boxed)) {
        Ok(Ok(handle)) => (handle, idna_guard_problem::new(IDNA_OK, 0, "")),
        Ok(Err(why)) => {
            let status = status::of_problem(why.kind);
            (ptr::null_mut(), idna_guard_problem::new(status, why.line, why.message()))
        }
        Err(misuse) => (ptr::null_mut(), idna_guard_problem::new(misuse, 0, "a pointer is NULL")),
    };
    let status = report.status;
    // SAFETY: the header's contract.
    unsafe {
        store(guard, handle);
        store(problem, report);
    }
    status
}

/// Loads a policy from memory, in UTF-8 or UTF-16. An empty one is valid. A relative path in it
/// starts from the working directory. `*guard` is the handle, or NULL after any failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_load(
    policy: *const c_char,
    len: usize,
    guard: *mut *mut idna_guard,
    problem: *mut idna_guard_problem,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { finish(&|| Ok(Guard::load(text(policy, len)?, &mut Disk)), guard, problem) }
}

/// Like idna_guard_load, from the file at a NUL-terminated path. A relative path in the policy
/// starts from that file's folder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_load_file(
    path: *const c_char,
    guard: *mut *mut idna_guard,
    problem: *mut idna_guard_problem,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        finish(&|| Ok(Guard::load_file(c_string(path)?.to_bytes(), &mut Disk)), guard, problem)
    }
}

/// Loads what a server's own settings say. "policy" is the path of one, and the others override
/// its lines; "action" is the action for invalid names. Without a policy, nothing is deceptive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_load_settings(
    settings: *const idna_guard_setting,
    count: usize,
    guard: *mut *mut idna_guard,
    problem: *mut idna_guard_problem,
) -> idna_status {
    // SAFETY: the header's contract.
    let load = || unsafe {
        let (settings, mut given) = (items(settings, count)?, Vec::new());
        if let Err(full) = given.try_reserve_exact(count) {
            return Ok(Err(full.into()));
        }
        for setting in settings.iter().filter(|setting| !setting.value.is_null()) {
            given.push((c_string(setting.name)?.to_bytes(), c_string(setting.value)?.to_bytes()));
        }
        Ok(Guard::for_server(&given, &mut Disk))
    };
    // SAFETY: the header's contract.
    unsafe { finish(&load, guard, problem) }
}

/// Frees a guard, which no thread may still use. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_free(guard: *mut idna_guard) {
    // SAFETY: the header's contract.
    if unsafe { guard.as_ref() }.is_some_and(|it| it.holders.fetch_sub(1, Ordering::AcqRel) == 1) {
        // SAFETY: `boxed` allocated it as a `Box` would, and this was its last holder.
        drop(unsafe { Box::from_raw(guard) });
    }
}
