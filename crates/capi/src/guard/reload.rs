//! Keeping the last good guard for a server that discards a plug-in's state before it reloads.

use alloc::vec::Vec;
use core::ffi::c_char;
use core::sync::atomic::Ordering::Relaxed;
use core::{mem, ptr};

use idnaprops_runtime::lock::Lock;

use super::load::{
    idna_guard, idna_guard_free, idna_guard_load_settings, idna_guard_problem, idna_guard_setting,
};
use super::status::IDNA_E_POLICY_MEMORY;
use crate::pointers::{c_string, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};

/// A slot is one of its guard's holders.
struct Slot {
    name: Vec<u8>,
    guard: *mut idna_guard,
}

// SAFETY: threads may share a guard, and any of them may free it.
unsafe impl Send for Slot {}

static SLOTS: Lock<Vec<Slot>> = Lock::new(Vec::new());

/// Another handle to a guard that is still held.
unsafe fn share(guard: *mut idna_guard) -> *mut idna_guard {
    // SAFETY: our caller's contract.
    unsafe { (*guard).holders.fetch_add(1, Relaxed) };
    guard
}

/// Puts a guard in a slot, and returns what was there. `None` means that memory ran out.
unsafe fn keep(
    slots: &mut Vec<Slot>,
    name: &[u8],
    guard: *mut idna_guard,
) -> Option<*mut idna_guard> {
    if !slots.iter().any(|slot| slot.name == name) {
        let mut slot = Slot { name: Vec::new(), guard: ptr::null_mut() };
        slot.name.try_reserve_exact(name.len()).ok()?;
        slots.try_reserve(1).ok()?;
        slot.name.extend_from_slice(name);
        slots.push(slot);
    }
    let slot = slots.iter_mut().find(|slot| slot.name == name)?;
    // SAFETY: our caller holds the guard.
    Some(mem::replace(&mut slot.guard, unsafe { share(guard) }))
}

/// Like idna_guard_load_settings, for a plug-in whose own state does not outlive a reload. The
/// process keeps the last guard that loaded under `slot`, which is any NUL-terminated text. After a
/// failure `*guard` is that guard, with its counters, or NULL if there is none. Free it either way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_reload(
    slot: *const c_char,
    settings: *const idna_guard_setting,
    count: usize,
    guard: *mut *mut idna_guard,
    problem: *mut idna_guard_problem,
) -> idna_status {
    // SAFETY: the header's contract. A guard in a slot is held while the lock is.
    unsafe {
        let fail = |status, message| {
            store(guard, ptr::null_mut());
            store(problem, idna_guard_problem::new(status, 0, message));
            status
        };
        let (Ok(name), false) = (c_string(slot), guard.is_null()) else {
            return fail(IDNA_E_NULL, "a pointer is NULL");
        };
        let name = name.to_bytes();
        let status = idna_guard_load_settings(settings, count, guard, problem);
        if status != IDNA_OK {
            *guard = SLOTS.with(|slots| {
                let kept = slots.iter().find(|slot| slot.name == name);
                kept.map_or(ptr::null_mut(), |slot| share(slot.guard))
            });
            return status;
        }
        let replaced = SLOTS.with(|slots| keep(slots, name, *guard));
        idna_guard_free(replaced.unwrap_or(*guard));
        replaced.map_or_else(|| fail(IDNA_E_POLICY_MEMORY, "an allocation failed"), |_| IDNA_OK)
    }
}
