//! The calls that run on every query, in their two stages.
//!
//! The C interface compiles the first into its exports, once for each kernel, so that a short host
//! name costs no further call. The functions at the crate's root run both.

use crate::fast::{Goal, Job, Miss, short, u_label};
use crate::name::{Form, Input, process};
use crate::options::check;
use crate::{Converted, Error, Options, UnicodeVersion};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use crate::kernel::avx2::Avx2;
pub use crate::kernel::{Baseline, Kernel};

/// The first stage, under options that it applies to. `false` means "not decided".
#[derive(Clone, Copy)]
pub struct First {
    /// ASCII labels pass whatever they hold, and keep their letter case.
    pub lenient: bool,
    /// The version in which a U-label must be valid.
    pub unicode: UnicodeVersion,
}

impl First {
    /// The first stage for `options`, unless they ask for the plain path.
    #[inline(always)]
    pub fn under(options: &Options) -> Option<Self> {
        let lenient = !options.checks(check::LOWER_CASE);
        (!options.checks(check::PLAIN)).then_some(Self { lenient, unicode: options.unicode() })
    }

    /// Whether the label is surely valid.
    #[inline(always)]
    pub fn check_label(self, kernel: impl Kernel, label: &[u8]) -> bool {
        u_label::is_usual(kernel, label, self.unicode).is_some()
    }

    /// Whether the name is surely valid.
    #[inline(always)]
    pub fn check_name(self, kernel: impl Kernel, name: &[u8]) -> bool {
        short::host_name(kernel, name).is_some()
    }

    /// Whether the wire name is surely valid.
    #[inline(always)]
    pub fn check_wire(self, kernel: impl Kernel, name: &[u8]) -> bool {
        short::check_wire(kernel, name, self.lenient).is_some()
    }

    /// Whether the name is surely valid, and either conversion's result, as long, is in `out`.
    #[inline(always)]
    pub fn convert(self, kernel: impl Kernel, name: &[u8], out: &mut [u8]) -> bool {
        short::convert(kernel, name, out, !self.lenient).is_some()
    }
}

/// The second stage, and then the plain walk. A check has an empty `out`.
#[inline(always)]
fn finish(bytes: &[u8], input: Input, goal: Goal, out: &mut [u8], options: &Options) -> Converted {
    let mut job = Job { bytes, input, goal, out, options, label_index: 0 };
    match job.run() {
        Ok(len) => Converted { len, verdict: Ok(()) },
        Err(miss) => after_miss(&mut job, miss),
    }
}

#[cold]
fn after_miss(job: &mut Job<'_>, miss: Miss) -> Converted {
    if let Some(settled) = job.settle(miss) {
        return Converted { len: settled.unwrap_or(0), verdict: settled.map(drop) };
    }
    let form = if job.goal == Goal::Unicode { Form::Unicode } else { Form::Ascii };
    let outcome = process(job.bytes, job.input, form, job.out, job.options);
    Converted { len: outcome.len, verdict: outcome.verdict }
}

/// The rest of [`crate::check_label`].
#[inline(always)]
pub fn check_label(label: &[u8], options: &Options) -> Result<(), Error> {
    finish(label, Input::Label, Goal::Check, &mut [], options).verdict
}

/// The rest of [`crate::check_name`].
#[inline(always)]
pub fn check_name(name: &[u8], options: &Options) -> Result<(), Error> {
    finish(name, Input::Name, Goal::Check, &mut [], options).verdict
}

/// The rest of [`crate::check_wire`].
#[inline(always)]
pub fn check_wire(name: &[u8], options: &Options) -> Result<(), Error> {
    finish(name, Input::Wire, Goal::Check, &mut [], options).verdict
}

/// The rest of [`crate::to_ascii`].
#[inline(always)]
pub fn to_ascii(name: &[u8], out: &mut [u8], options: &Options) -> Result<usize, Error> {
    let Converted { len, verdict } = finish(name, Input::Name, Goal::Ascii, out, options);
    verdict.map(|()| len)
}

/// The rest of [`crate::to_unicode`].
#[inline(always)]
pub fn to_unicode(name: &[u8], out: &mut [u8], options: &Options) -> Converted {
    finish(name, Input::Name, Goal::Unicode, out, options)
}
