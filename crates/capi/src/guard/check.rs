//! Judging a name.

use core::ffi::c_char;
use core::{ptr, slice};

use idnaprops::door::{Answer, CheckWire, Door, Task};
use idnaprops::through_the_door;
use idnaprops_guard::{Finding, Guard};

use super::load::idna_guard;
use super::status::offence_of;
use crate::pointers::{items, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};

/// Answer the query as usual. The other actions are the response codes to answer with.
pub const IDNA_ACTION_COUNT: u32 = 0;
/// Answer that the name does not exist.
pub const IDNA_ACTION_NXDOMAIN: u32 = 3;
/// Refuse the query.
pub const IDNA_ACTION_REFUSED: u32 = 5;

/// Why a name is not fine, and what to do about it. After success or misuse, all but `status` is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct idna_guard_finding {
    /// What the check returned. From IDNA_E_LOOK_ALIKE up, the name is valid but deceptive.
    pub status: idna_status,
    /// What the policy has a server do: an IDNA_ACTION_* value.
    pub action: u32,
    /// The code point at fault, after decoding; 0 where none applies.
    pub code_point: u32,
    /// For an invalid name, as in idna_error. For a deceptive one, how many code points of the
    /// decoded label come before the one at fault.
    pub detail: u32,
    /// The label, from 0, from the left.
    pub label_index: usize,
    /// Bytes into the input, as in idna_error. For a deceptive name, the label's first character.
    pub offset: usize,
    /// The ASCII form of the protected name that is imitated, or NULL. It lasts as the guard does.
    pub imitates: *const c_char,
    /// The rule's number for idna_guard_rule, by which a server can keep its own counters.
    pub rule_index: u32,
    /// A number that repeats of this finding share, by which idna_guard_record tells them.
    pub fingerprint: u32,
    /// 0.
    pub reserved: [u32; 4],
}

impl idna_guard_finding {
    const fn of_status(status: idna_status) -> Self {
        Self {
            status,
            action: IDNA_ACTION_COUNT,
            code_point: 0,
            detail: 0,
            label_index: 0,
            offset: 0,
            imitates: ptr::null(),
            rule_index: 0,
            fingerprint: 0,
            reserved: [0; 4],
        }
    }

    fn of(found: Finding<'_>, name: &[u8], guard: &Guard) -> Self {
        Self {
            action: guard.action(found.offence) as u32,
            code_point: found.code_point,
            detail: found.detail.into(),
            label_index: found.label_index,
            offset: found.offset,
            imitates: found.imitates.map_or(ptr::null(), |name| name.ascii.as_ptr()),
            rule_index: found.offence.index() as u32,
            fingerprint: guard.fingerprint(&found, name),
            ..Self::of_status(found.offence.status().into())
        }
    }
}

/// Judges the caller's name, and reports the verdict. It takes an export's own arguments, so that a
/// call to it is a jump.
#[inline(never)]
unsafe extern "C" fn run<const IS_WIRE: bool>(
    guard: *const idna_guard,
    name: *const u8,
    len: usize,
    finding: *mut idna_guard_finding,
) -> idna_status {
    let check = if IS_WIRE { Guard::check_wire } else { Guard::check_name };
    // SAFETY: our caller's contract.
    unsafe {
        let report = match (guard.as_ref(), items(name, len)) {
            (Some(idna_guard { guard, .. }), Ok(name)) => match check(guard, name) {
                Ok(()) => idna_guard_finding::of_status(IDNA_OK),
                Err(found) => idna_guard_finding::of(found, name, guard),
            },
            _ => idna_guard_finding::of_status(IDNA_E_NULL),
        };
        store(finding, report);
        report.status
    }
}

/// Judges an uncompressed wire name, whose `len` is exact and counts the root byte. Returns IDNA_OK,
/// or the positive status of an invalid or deceptive name. It counts nothing: see idna_guard_record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_check_wire(
    guard: *const idna_guard,
    name: *const u8,
    len: usize,
    finding: *mut idna_guard_finding,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        through_the_door!(check::<CheckWire>(
            guard: *const idna_guard, name: *const u8, len: usize, finding: *mut idna_guard_finding
        ) -> idna_status)
    }
}

/// A glance settles most names without an A-label, as in `idna_check_wire`.
#[inline(always)]
unsafe fn check<T: Task>(
    door: impl Door,
    guard: *const idna_guard,
    name: *const u8,
    len: usize,
    finding: *mut idna_guard_finding,
) -> idna_status {
    // SAFETY: our caller's contract.
    unsafe {
        if let (Some(handle @ idna_guard { guard, .. }), false) = (guard.as_ref(), name.is_null())
            && let name = slice::from_raw_parts(name, len)
            && let Answer::Valid = door.glance::<T>(name, &mut (), guard.options())
        {
            if guard.checks_ascii() {
                return run_on_ascii(handle, name.as_ptr(), len, finding);
            }
            store(finding, idna_guard_finding::of_status(IDNA_OK));
            return IDNA_OK;
        }
        run::<true>(guard, name, len, finding)
    }
}

/// [`run`] for a name that a glance has found valid, and that has no A-label.
#[inline(never)]
unsafe extern "C" fn run_on_ascii(
    handle: &idna_guard,
    name: *const u8,
    len: usize,
    finding: *mut idna_guard_finding,
) -> idna_status {
    // SAFETY: our caller's contract.
    unsafe {
        if !handle.guard.passes_as_ascii(slice::from_raw_parts(name, len)) {
            return run::<true>(handle, name, len, finding);
        }
        store(finding, idna_guard_finding::of_status(IDNA_OK));
        IDNA_OK
    }
}

/// Like idna_guard_check_wire, for a name as text in either form. Nothing is mapped: give a name that
/// someone typed to idna_to_ascii first, with IDNA_FLAG_MAP and IDNA_FLAG_ALLOW_SYMBOLS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_check_name(
    guard: *const idna_guard,
    name: *const c_char,
    len: usize,
    finding: *mut idna_guard_finding,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { run::<false>(guard, name.cast(), len, finding) }
}

/// 1 if the policy can find a name deceptive that has no A-label. If it is 0, a server need not
/// ask the guard about such names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_checks_ascii(guard: *const idna_guard) -> u32 {
    // SAFETY: the header's contract.
    unsafe { guard.as_ref() }.is_some_and(|it| it.guard.checks_ascii()).into()
}

/// The IDNA_ACTION_* value that a finding with this status would have. Each rule can have its own.
/// It is IDNA_ACTION_COUNT for a status that no check returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_action(guard: *const idna_guard, status: idna_status) -> u32 {
    // SAFETY: the header's contract.
    let given = unsafe { guard.as_ref() }.zip(offence_of(status));
    given.map_or(IDNA_ACTION_COUNT, |(it, offence)| it.guard.action(offence) as u32)
}
