//! `idna_table_options`, and reading a label under them.

use core::ffi::c_char;

use idnaprops_registry::{Checks, Label, limits};

use crate::pointers::text;
use crate::sized::{self, Growing};
use crate::status::{IDNA_E_OPTIONS, idna_status};
use crate::version::unicode_from;

/// Skip the IDNA2008 checks of the `register` profile, which otherwise apply to a label and its
/// variants alike, and take ASCII in the case in which it is given.
pub const IDNA_TABLE_FLAG_TABLE_ONLY: u32 = 1;
/// The steps that one call may spend on variants, unless `budget` is set. A step tries one code
/// point.
pub const IDNA_TABLE_DEFAULT_BUDGET: u32 = 200000;

const _: () = assert!(IDNA_TABLE_DEFAULT_BUDGET as u64 == limits::DEFAULT_BUDGET);

/// How to apply a table. Start from IDNA_TABLE_OPTIONS_INIT; 0 is the default of each other field.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct idna_table_options {
    /// The size of this structure, so that it can grow as idna_options can.
    pub size: u32,
    /// IDNA_TABLE_FLAG_* values, combined with `|`.
    pub flags: u32,
    /// An IDNA_UNICODE_VERSION() for the IDNA2008 checks; 0 is the newest. The table's property
    /// classes follow the version that it declares.
    pub unicode_version: u32,
    /// The steps that one call may spend on variants.
    pub budget: u32,
}

// SAFETY: every field is a `u32`, and the first is the size.
unsafe impl Growing for idna_table_options {
    const FIRST_SIZE: usize = 16;
}

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub checks: Checks,
    pub budget: u64,
}

impl Settings {
    /// The caller's options, which may be NULL, once validated.
    #[inline]
    pub unsafe fn read(options: *const idna_table_options) -> Result<Self, idna_status> {
        let given = match options.is_null() {
            true => idna_table_options::default(),
            // SAFETY: our caller's contract.
            false => unsafe { sized::read(options) }.ok_or(IDNA_E_OPTIONS)?,
        };
        let register = match given.unicode_version {
            0 => Checks::default(),
            version => Checks::Register(unicode_from(version)?),
        };
        let checks = match given.flags {
            0 => register,
            IDNA_TABLE_FLAG_TABLE_ONLY => Checks::TableOnly,
            _ => return Err(IDNA_E_OPTIONS),
        };
        let budget = if given.budget == 0 { IDNA_TABLE_DEFAULT_BUDGET } else { given.budget };
        Ok(Self { checks, budget: budget.into() })
    }

    /// The caller's U-label or A-label.
    pub unsafe fn label(self, label: *const c_char, len: usize) -> Result<Label, idna_status> {
        // SAFETY: our caller's contract.
        Label::parse(unsafe { text(label, len) }?, self.checks)
            .map_err(|error| error.rule as idna_status)
    }
}
