//! The C interface. Each export checks its pointers, calls safe Rust and converts the result.
//!
//! The doc comments here become `include/idnaprops.h`, whose opening comment (in `outline.h`)
//! states what a caller owes every function. That is the safety contract of each.

#![no_std]
#![allow(unsafe_code, reason = "the C ABI")]
#![allow(non_camel_case_types, reason = "C names")]
#![allow(clippy::missing_safety_doc, reason = "one contract for all, in the header")]
#![cfg_attr(
    not(all(feature = "guard", feature = "registry")),
    allow(dead_code, reason = "some helpers serve only a feature")
)]

#[cfg(any(feature = "guard", feature = "registry"))]
extern crate alloc;

use idnaprops_runtime as _;

// The header keeps this order, which blank lines protect from the formatter.
pub mod status;

pub mod messages;

pub mod options;

pub mod classify;

pub mod check;

pub mod many;

pub mod convert;

pub mod version;

#[cfg(feature = "registry")]
pub mod registry;

#[cfg(feature = "guard")]
pub mod security;

#[cfg(feature = "guard")]
pub mod guard;

mod call;
mod pointers;
mod sized;
#[cfg(any(feature = "guard", feature = "registry"))]
mod system;
mod text;
