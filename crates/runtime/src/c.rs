//! The functions of standard C that we call. They are the same everywhere, whereas the `libc` crate
//! knows only some systems, and links further libraries on macOS and the BSDs.

#![allow(missing_docs, reason = "the C standard has it")]

use core::ffi::{c_char, c_int, c_void};

/// C's `FILE`.
pub type Stream = c_void;

// Without `std`, nothing else asks the linker for the C library. With MinGW, rustc itself does.
#[cfg_attr(all(unix, not(target_os = "haiku")), link(name = "c"))]
#[cfg_attr(target_os = "haiku", link(name = "root"))]
#[cfg_attr(all(target_env = "msvc", target_feature = "crt-static"), link(name = "libcmt"))]
#[cfg_attr(all(target_env = "msvc", not(target_feature = "crt-static")), link(name = "msvcrt"))]
unsafe extern "C" {
    pub safe fn abort() -> !;

    pub safe fn malloc(size: usize) -> *mut c_void;
    pub fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
    pub fn free(block: *mut c_void);

    pub fn fopen(path: *const c_char, mode: *const c_char) -> *mut Stream;
    pub fn fread(buffer: *mut c_void, size: usize, count: usize, stream: *mut Stream) -> usize;
    pub fn ferror(stream: *mut Stream) -> c_int;
    pub fn fclose(stream: *mut Stream) -> c_int;

    pub fn strerror(number: c_int) -> *const c_char;
}
