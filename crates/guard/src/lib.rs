//! The guard: says of a domain name whether it is fine, invalid or deceptive, by a policy.
//!
//! ```
//! use idnaprops_guard::{Guard, NoFiles};
//!
//! let guard = Guard::load(b"protect paypal.com", &mut NoFiles)?;
//! assert!(guard.check_name("bücher.example".as_bytes()).is_ok());
//! let finding = guard.check_wire(b"\x0dxn--pypal-4ve\x03net\0").unwrap_err();
//! assert_eq!(finding.offence.name(), "look-alike");
//! assert_eq!(finding.imitates.map(|name| name.ascii), Some(c"paypal.com"));
//! # Ok::<(), idnaprops_guard::Problem>(())
//! ```
//!
//! Threads share one guard. Only loading allocates; a check neither panics nor locks.

#![no_std]
#![allow(
    clippy::result_large_err,
    reason = "a problem holds its message, since the heap may be full"
)]

extern crate alloc;

// Each module uses only those above it. Blank lines protect the order from the formatter.
#[rustfmt::skip]
mod tables;

mod appearance;

mod display;

mod counterparts;

mod spellings;

mod hash;

mod index;

mod deception;

mod finding;

mod breach;

mod actions;

mod name;

mod faults;

mod domain;

mod records;

mod lists;

mod look_alike;

mod embedded;

mod near;

mod brands;

mod context;

mod rules;

mod judge;

mod atomic;

mod throttle;

mod tally;

mod log;

mod policy;

mod guard;

pub use counterparts::counterparts;
pub use deception::Deception;
pub use finding::{Action, Finding, Likeness, Offence, Protected};
pub use guard::Guard;
pub use log::{LOG_LINE_BYTES, LogLine};
pub use policy::problem::{Problem, ProblemKind};
pub use policy::source::{Files, MAX_POLICY_BYTES, MAX_POLICY_FILES, NoFiles};
pub use records::{ProtectedLabel, Scope};
