//! Loading a table, and what it says about itself.

use alloc::{boxed::Box, vec::Vec};
use core::ffi::{CStr, c_char, c_void};
use core::fmt::{self, Write};
use core::ptr;

use idnaprops_registry::{Diagnostic, Table, limits};

use super::status::{self, IDNA_E_TABLE_FILE, IDNA_E_TABLE_MEMORY, IDNA_E_TABLE_NOT_FOUND};
use super::text::{of_table, write_digest};
use crate::pointers::{TextOut, c_string, items, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};
use crate::system::{self, FileError};

/// A capacity that holds a fingerprint: 64 hexadecimal digits.
pub const IDNA_TABLE_FINGERPRINT_CAPACITY: usize = 65;

/// A registry's table. It never changes once loaded, so threads may share it. Strings that come
/// from a table are UTF-8 and last until it is freed.
pub struct idna_table(pub(super) Table);

/// Why a table was refused, or a warning about one that loaded.
#[repr(C)]
pub struct idna_table_diagnostic {
    /// What the load returned, or an IDNA_W_TABLE_* value.
    pub status: idna_status,
    /// The line, from 1; 0 if the problem has no place.
    pub line: u32,
    /// The cause, in printable ASCII; empty after success.
    pub message: [c_char; 256],
}

/// Writes into a zeroed message, always leaving a NUL.
struct Message<'a>(core::slice::IterMut<'a, c_char>);

impl Write for Message<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().zip(&mut self.0).for_each(|(byte, slot)| *slot = byte as c_char);
        Ok(())
    }
}

impl idna_table_diagnostic {
    fn new(status: idna_status, line: u32, cause: &dyn fmt::Display) -> Self {
        let mut message = [0; 256];
        let [room @ .., _nul] = &mut message;
        // The writer cuts a long message short, and never fails.
        let _ = write!(Message(room.iter_mut()), "{cause}");
        Self { status, line, message }
    }

    fn of(diagnostic: &Diagnostic) -> Self {
        Self::new(status::of_problem(diagnostic.problem), diagnostic.line, &diagnostic.message())
    }

    fn of_status(status: idna_status) -> Self {
        // The only status here that is not a table's own is IDNA_E_NULL.
        let message =
            status::describe(status).map_or(c"a pointer is NULL where data is needed", |it| it.1);
        Self::new(status, 0, &message.to_str().unwrap_or_default())
    }
}

pub(super) fn boxed<T>(value: T) -> Result<*mut T, idna_status> {
    system::boxed(value).ok_or(IDNA_E_TABLE_MEMORY)
}

/// The table behind a handle.
pub(super) unsafe fn table_of<'a>(table: *const idna_table) -> Result<&'a Table, idna_status> {
    // SAFETY: a handle that is not NULL came from a load, and is not yet freed.
    unsafe { table.as_ref() }.map(|table| &table.0).ok_or(IDNA_E_NULL)
}

unsafe fn load(
    file: Result<&[u8], idna_status>,
    table: *mut *mut idna_table,
    error: *mut idna_table_diagnostic,
) -> idna_status {
    let file = file.and_then(|file| if table.is_null() { Err(IDNA_E_NULL) } else { Ok(file) });
    let (handle, report) = match file.map(Table::load) {
        Ok(Ok(loaded)) => match boxed(idna_table(loaded)) {
            Ok(handle) => (handle, idna_table_diagnostic::new(IDNA_OK, 0, &"")),
            Err(status) => (ptr::null_mut(), idna_table_diagnostic::of_status(status)),
        },
        Ok(Err(diagnostic)) => (ptr::null_mut(), idna_table_diagnostic::of(&diagnostic)),
        Err(status) => (ptr::null_mut(), idna_table_diagnostic::of_status(status)),
    };
    let status = report.status;
    // SAFETY: the header's contract.
    unsafe {
        store(table, handle);
        store(error, report);
    }
    status
}

/// Loads a table from memory: RFC 7940 XML, CORE's format, RFC 3743, RFC 4290 or a plain list, in
/// UTF-8 or UTF-16. The format is recognised from the content, which is not needed afterwards.
/// `*table` is the handle, or NULL after any failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_load(
    data: *const c_void,
    len: usize,
    table: *mut *mut idna_table,
    error: *mut idna_table_diagnostic,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { load(items(data.cast(), len), table, error) }
}

/// Like idna_table_load, from the file at a NUL-terminated path. No other file is ever read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_load_file(
    path: *const c_char,
    table: *mut *mut idna_table,
    error: *mut idna_table_diagnostic,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { load(c_string(path).and_then(read_file).as_deref().map_err(|&it| it), table, error) }
}

/// Like idna_table_load, for a built-in table with a NUL-terminated name. "bazaar" is version 1.0
/// of the Arabic table of xn--mgbab2bd.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_load_builtin(
    name: *const c_char,
    table: *mut *mut idna_table,
    error: *mut idna_table_diagnostic,
) -> idna_status {
    let find = |name: &CStr| Table::built_in(name.to_bytes()).ok_or(IDNA_E_TABLE_NOT_FOUND);
    // SAFETY: the header's contract.
    unsafe { load(c_string(name).and_then(find), table, error) }
}

fn read_file(path: &CStr) -> Result<Vec<u8>, idna_status> {
    system::read_file(path, limits::FILE_SIZE).map_err(|error| match error {
        FileError::Unreadable => IDNA_E_TABLE_FILE,
        FileError::OutOfMemory => IDNA_E_TABLE_MEMORY,
    })
}

/// Frees a table, which no thread and no set may still use. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_free(table: *mut idna_table) {
    if !table.is_null() {
        // SAFETY: `boxed` allocated it as a `Box` would.
        drop(unsafe { Box::from_raw(table) });
    }
}

/// The warning with this number, from 0, in the order of the file. Past the last it returns
/// IDNA_E_TABLE_NOT_FOUND.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_warning(
    table: *const idna_table,
    number: usize,
    warning: *mut idna_table_diagnostic,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let found =
            table_of(table).and_then(|it| it.warnings().get(number).ok_or(IDNA_E_TABLE_NOT_FOUND));
        store(
            warning,
            found.map_or_else(idna_table_diagnostic::of_status, idna_table_diagnostic::of),
        );
        found.err().unwrap_or(IDNA_OK)
    }
}

/// What the table declares about itself. `element` is a NUL-terminated name from RFC 7940 section
/// 4.3, such as "language", "version" or "date", and `number` counts its values from 0. Past the
/// last it returns IDNA_E_TABLE_NOT_FOUND, and `*value` is "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_metadata(
    table: *const idna_table,
    element: *const c_char,
    number: usize,
    value: *mut *const c_char,
) -> idna_status {
    // SAFETY: the header's contract.
    let find = || unsafe {
        let table = table_of(table)?;
        let found = table.model().declared(c_string(element)?.to_bytes()).nth(number);
        Ok(of_table(table, table.model().text(found.ok_or(IDNA_E_TABLE_NOT_FOUND)?)))
    };
    let found = find();
    // SAFETY: the header's contract.
    unsafe { store(value, found.unwrap_or(c"".as_ptr())) };
    found.err().unwrap_or(IDNA_OK)
}

/// A digest of all that decides the table's answers; comments and encoding play no part. Stored
/// dispositions and indexes hold while it stays the same. It reads the whole table on each call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_fingerprint(
    table: *const idna_table,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    let write = || unsafe {
        write_digest(TextOut::new(out, capacity, out_len)?, table_of(table)?.fingerprint())
    };
    write().err().unwrap_or(IDNA_OK)
}
