//! The calling thread's `errno`. Standard C has only a macro for it, so this takes a table.

use core::ffi::c_int;

/// Defines `location` as the first function whose condition holds, or else as giving `None`.
macro_rules! location_is {
    ($function:ident if $condition:meta; $($others:tt)*) => {
        #[cfg($condition)]
        fn location() -> Option<*mut c_int> {
            unsafe extern "C" {
                safe fn $function() -> *mut c_int;
            }
            Some($function())
        }
        #[cfg(not($condition))]
        location_is!($($others)*);
    };
    () => {
        fn location() -> Option<*mut c_int> {
            None
        }
    };
}

location_is! {
    __errno_location if any(
        target_os = "linux",
        target_os = "dragonfly",
        target_os = "emscripten",
        target_os = "fuchsia",
        target_os = "hurd",
        target_os = "redox",
        target_os = "wasi"
    );
    __errno if any(
        target_os = "android",
        target_os = "cygwin",
        target_os = "netbsd",
        target_os = "openbsd",
        target_env = "newlib"
    );
    __error if any(target_os = "freebsd", target_vendor = "apple");
    ___errno if any(target_os = "illumos", target_os = "solaris");
    _errno if windows;
    _errnop if target_os = "haiku";
    _Errno if target_os = "aix";
}

/// Its value, or `None` on a system that the table lacks.
pub fn get() -> Option<c_int> {
    // SAFETY: the C library gives each thread an errno that lasts as long as it does.
    location().map(|errno| unsafe { *errno })
}

/// Runs `clean_up`, and leaves errno as it was before.
pub fn preserved(clean_up: impl FnOnce()) {
    let before = get();
    clean_up();
    if let Some((errno, before)) = location().zip(before) {
        // SAFETY: as in `get`.
        unsafe { *errno = before };
    }
}
