//! Reading a file whole, through C's streams.

use alloc::vec::Vec;
use core::ffi::CStr;

use crate::lock::Lock;
use crate::{c, errno};

/// Why a file was not read.
pub enum FileError {
    /// errno has the reason.
    Unreadable,
    /// An allocation failed.
    OutOfMemory,
}

/// The file, or enough of it to show that it has more than `limit` bytes.
pub fn read_file(path: &CStr, limit: usize) -> Result<Vec<u8>, FileError> {
    let stream = open(path)?;
    if stream.is_null() {
        return Err(FileError::Unreadable);
    }
    let mut bytes = Vec::<u8>::new();
    let outcome = loop {
        if bytes.len() > limit {
            break Ok(bytes);
        }
        if bytes.try_reserve(1 << 16).is_err() {
            break Err(FileError::OutOfMemory);
        }
        let wanted = bytes.capacity().min(limit + 1) - bytes.len();
        // SAFETY: the spare capacity holds `wanted` bytes, and `fread` fills as many as it returns.
        unsafe {
            let count = c::fread(bytes.spare_capacity_mut().as_mut_ptr().cast(), 1, wanted, stream);
            bytes.set_len(bytes.len() + count);
            if count < wanted {
                break if c::ferror(stream) == 0 { Ok(bytes) } else { Err(FileError::Unreadable) };
            }
        }
    };
    // SAFETY: the stream is ours, and is not used again.
    errno::preserved(|| _ = unsafe { c::fclose(stream) });
    outcome
}

/// What errno says, such as "Permission denied".
pub fn last_error(room: &mut [u8]) -> &str {
    // Some systems' `strerror` has one buffer for all threads.
    static STRERROR: Lock<()> = Lock::new(());

    let Some(number) = errno::get() else { return "the file cannot be read" };
    let len = STRERROR.with(|()| {
        // SAFETY: `strerror` gives a C string for any number, and it is copied at once.
        let words = unsafe { CStr::from_ptr(c::strerror(number)) }.to_bytes();
        room.iter_mut().zip(words).map(|(slot, byte)| *slot = *byte).count()
    });
    room[..len].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// "e" and "N" keep the file from a program that another thread starts meanwhile.
const MODE: &CStr = match (cfg!(unix), cfg!(windows)) {
    (true, _) => c"rbe",
    (_, true) => c"rbN",
    _ => c"rb",
};

/// A stream, or NULL with the reason in errno.
fn open(path: &CStr) -> Result<*mut c::Stream, FileError> {
    // A policy names its files in UTF-8, which `fopen` would read in the process's code page.
    #[cfg(windows)]
    if let Ok(path) = path.to_str() {
        unsafe extern "C" {
            fn _wfopen(path: *const u16, mode: *const u16) -> *mut c::Stream;
        }
        let (mut wide, mode) = (Vec::new(), MODE.to_bytes_with_nul());
        wide.try_reserve_exact(mode.len() + path.len() + 1).or(Err(FileError::OutOfMemory))?;
        wide.extend(mode.iter().map(|&byte| u16::from(byte)).chain(path.encode_utf16()).chain([0]));
        let (mode, path) = wide.split_at(mode.len());
        // SAFETY: both are terminated.
        return Ok(unsafe { _wfopen(path.as_ptr(), mode.as_ptr()) });
    }
    // SAFETY: both are terminated.
    Ok(unsafe { c::fopen(path.as_ptr(), MODE.as_ptr()) })
}
