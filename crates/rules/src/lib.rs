//! What the table generator and the core must agree on: how categories decide a code point's
//! value, and how a table packs it.
//!
//! This crate holds no generated data, so the generator builds even when the tables do not.

#![no_std]

pub mod draft_faltstrom_02;
pub mod draft_ietf_03;
pub mod hangul;
pub mod layout;
pub mod rfc5892;
