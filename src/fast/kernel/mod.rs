//! The vector kernels: a few operations, once for each instruction set.
//!
//! The algorithms are in `fast`, written once and in safe code. Holding a kernel's value proves
//! that the CPU can run it.

#![allow(unsafe_code, reason = "vector intrinsics")]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod avx2;
pub(crate) mod best;
mod blocks;
mod constant;
pub(crate) mod drafts;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod sse2;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod words;

pub use blocks::usually;
pub(crate) use blocks::{HALF, Kernel, LANES};
pub(crate) use constant::per_lane;
