//! The calls that run on every query, in their two stages.
//!
//! The C interface inlines the first, so that a short host name costs no further call. The
//! functions at the crate's root run both.

use crate::fast::{self, Goal, short};
use crate::kernel::Baseline;
use crate::name::{Form, Input, process};
use crate::options::check;
use crate::{Converted, Error, Options};

/// The first stage, under options that it applies to. `false` means "not decided".
#[derive(Clone, Copy)]
pub struct First {
    /// ASCII labels pass whatever they hold, and keep their letter case.
    pub lenient: bool,
}

impl First {
    /// The first stage for `options`, unless they ask for the plain path.
    #[inline(always)]
    pub fn under(options: &Options) -> Option<Self> {
        let lenient = !options.checks(check::LOWER_CASE);
        (!options.checks(check::PLAIN)).then_some(Self { lenient })
    }

    /// Whether the name is surely valid.
    #[inline(always)]
    pub fn check_name(self, name: &[u8]) -> bool {
        short::check_name(Baseline, name)
    }

    /// Whether the wire name is surely valid.
    #[inline(always)]
    pub fn check_wire(self, name: &[u8]) -> bool {
        short::check_wire(Baseline, name, self.lenient).is_some()
    }

    /// Whether the name is surely valid, and either conversion's result, as long, is in `out`.
    #[inline(always)]
    pub fn convert(self, name: &[u8], out: &mut [u8]) -> bool {
        short::convert(Baseline, name, out, !self.lenient).is_some()
    }
}

#[inline(always)]
fn check(bytes: &[u8], input: Input, options: &Options) -> Result<(), Error> {
    match fast::process(bytes, input, Goal::Check, &mut [], options) {
        Some(_) => Ok(()),
        None => process(bytes, input, Form::Ascii, &mut [], options).verdict,
    }
}

/// All of [`crate::check_label`], which has no first stage.
#[inline(always)]
pub fn check_label(label: &[u8], options: &Options) -> Result<(), Error> {
    check(label, Input::Label, options)
}

/// The rest of [`crate::check_name`].
#[inline(always)]
pub fn check_name(name: &[u8], options: &Options) -> Result<(), Error> {
    check(name, Input::Name, options)
}

/// The rest of [`crate::check_wire`].
#[inline(always)]
pub fn check_wire(name: &[u8], options: &Options) -> Result<(), Error> {
    check(name, Input::Wire, options)
}

/// The rest of [`crate::to_ascii`].
#[inline(always)]
pub fn to_ascii(name: &[u8], out: &mut [u8], options: &Options) -> Result<usize, Error> {
    if let Some(len) = fast::process(name, Input::Name, Goal::Ascii, out, options) {
        return Ok(len);
    }
    let outcome = process(name, Input::Name, Form::Ascii, out, options);
    outcome.verdict.map(|()| outcome.len)
}

/// The rest of [`crate::to_unicode`].
#[inline(always)]
pub fn to_unicode(name: &[u8], out: &mut [u8], options: &Options) -> Converted {
    if let Some(len) = fast::process(name, Input::Name, Goal::Unicode, out, options) {
        return Converted { len, verdict: Ok(()) };
    }
    let outcome = process(name, Input::Name, Form::Unicode, out, options);
    Converted { len: outcome.len, verdict: outcome.verdict }
}
