//! What a C library needs in place of `std`, which would add 270 KB and a dependency on libgcc.
//!
//! Whatever differs between systems is here. Each module calls standard C where that serves, and
//! has a plain default for the systems that it does not name, so a new target needs no change.
//!
//! Link it with `use idnaprops_runtime as _;`. Builds that unwind (tests, debug) get `std`.

#![no_std]
#![allow(unsafe_code, reason = "part of the C ABI")]

#[cfg(feature = "loading")]
extern crate alloc;
#[cfg(panic = "unwind")]
extern crate std;

pub mod c;
pub mod errno;
#[cfg(feature = "loading")]
pub mod file;
#[cfg(feature = "loading")]
pub mod lock;

#[cfg(all(feature = "loading", not(panic = "unwind")))]
mod allocator;
#[cfg(not(panic = "unwind"))]
mod panic;
