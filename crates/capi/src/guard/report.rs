//! Counting and logging findings.

use core::ffi::c_char;
use core::slice;

use idnaprops::limits::MAX_NAME_OCTETS;
use idnaprops_guard::{LOG_LINE_BYTES, LogLine, Offence};

use super::check::idna_guard_finding;
use super::load::idna_guard;
use super::status::offence_of;
use crate::pointers::{TextOut, items, text};
use crate::status::{IDNA_E_NULL, IDNA_E_OPTIONS, IDNA_OK, idna_status};

/// A capacity that holds any log line.
pub const IDNA_GUARD_LINE_CAPACITY: usize = 2048;
const _: () = assert!(LOG_LINE_BYTES < IDNA_GUARD_LINE_CAPACITY);

/// Counts a finding under its rule. `now` is the time in seconds on any clock, such as time(NULL).
/// Returns 0 if the policy's log rate holds its line back, and otherwise the `total` for that line.
/// The rate holds for invalid and for deceptive names apart, and repeats are held back first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_record(
    guard: *const idna_guard,
    finding: *const idna_guard_finding,
    now: u64,
) -> u64 {
    // SAFETY: the header's contract.
    let given = unsafe { guard.as_ref().zip(finding.as_ref()) };
    let record = |(it, finding): (&idna_guard, &idna_guard_finding)| {
        it.guard.record_distinct(offence_of(finding.status)?, finding.fingerprint, now)
    };
    given.and_then(record).unwrap_or(0)
}

/// Writes the log line for a finding about a wire name, while its guard is still loaded. `client`
/// is an address as text, and may be empty. The line is printable ASCII, whatever the name holds.
/// A finding without a rule gets IDNA_E_OPTIONS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_log_line(
    finding: *const idna_guard_finding,
    total: u64,
    name: *const u8,
    len: usize,
    client: *const c_char,
    client_len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    let write = || unsafe {
        let out = TextOut::new(out, capacity, out_len)?;
        let finding = finding.as_ref().ok_or(IDNA_E_NULL)?;
        let line = LogLine {
            offence: offence_of(finding.status).ok_or(IDNA_E_OPTIONS)?,
            total,
            code_point: finding.code_point,
            client: text(client, client_len)?,
            imitates: imitated(finding),
            name: items(name, len)?,
        };
        let mut len = 0;
        line.write(|byte| {
            out.buffer.get_mut(len).map(|slot| slot.write(byte));
            len += 1;
        });
        out.finish(len)
    };
    write().err().unwrap_or(IDNA_OK)
}

/// The name in a finding, or nothing. It does without `strlen`, as all that a query reaches must.
unsafe fn imitated(finding: &idna_guard_finding) -> &[u8] {
    let name = finding.imitates.cast::<u8>();
    if name.is_null() {
        return &[];
    }
    // SAFETY: a check stored a C string here, and its guard is still loaded.
    unsafe {
        let len = (0..MAX_NAME_OCTETS).take_while(|&at| name.add(at).read() != 0).count();
        slice::from_raw_parts(name, len)
    }
}

/// The status of the rule with this number, from 0, or IDNA_OK past the last. These are all that a
/// check can return. Their numbers can change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn idna_guard_rule(index: usize) -> idna_status {
    Offence::all().nth(index).map_or(IDNA_OK, |offence| offence.status().into())
}

/// How many findings with this status have been recorded. With IDNA_OK, how many in all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_guard_count(guard: *const idna_guard, status: idna_status) -> u64 {
    // SAFETY: the header's contract.
    let Some(idna_guard { guard, .. }) = (unsafe { guard.as_ref() }) else { return 0 };
    let wanted = Offence::all().filter(|it| status == IDNA_OK || status == it.status().into());
    wanted.map(|offence| guard.count(offence)).sum()
}
