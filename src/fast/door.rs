//! The one way into the fast path, for Rust and for C alike.
//!
//! A call gets a [glance](Door::glance), which settles a short, usual input with one load. What
//! that leaves gets a closer look, and what that is unsure of goes to the plain walk.
//!
//! A glance takes about as long as a function call, so the C exports have it compiled into them.
//! That is the only reason why this module is public. It is no part of the stable interface.

use super::kernel::Kernel;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::kernel::avx2::Avx2;
use super::kernel::best::{Baseline, probe_once, with_best};
use super::sink::Inspection;
use super::{alphabets, host_name, name, u_label, wire};
use crate::buffer::Output;
use crate::error::Error;
use crate::options::{Options, check};
use crate::walk::idn_labels::IdnLabels;
use crate::walk::name::walk;
use crate::walk::task::{Converted, Input};

pub use super::answer::Answer;
pub use super::kernel::usually;
pub use crate::buffer::Buffer;
pub use crate::walk::task::{CheckLabel, CheckName, CheckWire, Goal, Task, ToAscii, ToUnicode};

/// The fast path on one kernel, which stays hidden behind it.
pub trait Door: Copy {
    /// The first stage. What it finds valid is its own ASCII and Unicode form, but for letter case,
    /// and so its text is as long as the input.
    fn glance<T: Task>(self, bytes: &[u8], out: &mut impl Buffer, options: &Options) -> Answer;

    /// Decides what a glance was unsure of.
    fn after_a_glance<T: Task>(
        self,
        bytes: &[u8],
        out: impl Buffer,
        options: &Options,
    ) -> Converted;
}

impl<K: Kernel> Door for K {
    #[inline(always)]
    fn glance<T: Task>(self, bytes: &[u8], out: &mut impl Buffer, options: &Options) -> Answer {
        let is_valid = match T::INPUT {
            // A resolver's usual call comes first, and tests its options only once.
            Input::Wire
                if usually(!options.checks(check::NO_FAST_PATH | check::STD3 | check::UTS46))
                    .is_some() =>
            {
                host_name::any_octets(self, bytes).is_some()
            }
            _ if !is_open(options) => false,
            Input::Name => {
                return host_name::text(self, bytes, T::GOAL, &mut out.output(), options);
            }
            Input::Wire => return host_name::wire(self, bytes, options),
            Input::Label if K::HAS_LOOKUP => alphabets::check(self, bytes).is_some(),
            Input::Label => u_label::is_usual(self, bytes, options.unicode()).is_some(),
        };
        if is_valid { Answer::Valid } else { Answer::Unsure }
    }

    #[inline(always)]
    fn after_a_glance<T: Task>(
        self,
        bytes: &[u8],
        mut out: impl Buffer,
        options: &Options,
    ) -> Converted {
        let text = &mut out.output();
        match look_closer::<T, K>(self, bytes, text, options) {
            Answer::Valid => Converted { len: text.len, verdict: Ok(()) },
            Answer::Refused(error) => Converted { len: 0, verdict: Err(error) },
            Answer::Unsure => {
                // Taking the result apart lets the answers above stay in registers.
                let Converted { len, verdict } =
                    walk(bytes, T::INPUT, T::GOAL, &mut out.output(), options);
                Converted { len, verdict }
            }
        }
    }
}

/// Whether the fast path applies under these options.
#[inline(always)]
pub(super) fn is_open(options: &Options) -> bool {
    !options.checks(check::NO_FAST_PATH)
}

/// The second stage.
#[inline(always)]
pub(super) fn look_closer<T: Task, K: Kernel>(
    kernel: K,
    bytes: &[u8],
    out: &mut Output<'_>,
    options: &Options,
) -> Answer {
    match T::INPUT {
        _ if !is_open(options) => Answer::Unsure,
        Input::Wire => wire::process(kernel, bytes, &mut (), options),
        Input::Name | Input::Label => name::process::<T, K>(kernel, bytes, out, options),
    }
}

/// Decides any input, on the best kernel that this CPU has.
#[inline(always)]
pub fn decide<T: Task>(bytes: &[u8], out: impl Buffer, options: &Options) -> Converted {
    with_best!(|kernel| kernel.call(
        bytes,
        out,
        options,
        #[inline(always)]
        |kernel, bytes, mut out, options| {
            match kernel.glance::<T>(bytes, &mut out, options) {
                Answer::Valid => Converted { len: bytes.len(), verdict: Ok(()) },
                Answer::Refused(error) => Converted { len: 0, verdict: Err(error) },
                Answer::Unsure => apart::<T>(kernel, bytes, out, options),
            }
        }
    ))
}

/// [`decide`] for a wire name. If that is valid and has A-labels, `inspect` gets them decoded.
#[inline(always)]
pub(crate) fn inspect<T>(
    name: &[u8],
    options: &Options,
    inspect: impl FnOnce(&IdnLabels) -> T,
) -> Result<Option<T>, Error> {
    with_best!(|kernel| kernel.call(
        name,
        options,
        inspect,
        #[inline(always)]
        |kernel, name, options, inspect| {
            match kernel.glance::<CheckWire>(name, &mut (), options) {
                Answer::Valid => Ok(None),
                _ => inspect_apart(kernel, name, options, inspect),
            }
        }
    ))
}

#[inline(never)]
fn inspect_apart<T>(
    kernel: impl Kernel,
    name: &[u8],
    options: &Options,
    inspect: impl FnOnce(&IdnLabels) -> T,
) -> Result<Option<T>, Error> {
    let labels = &mut IdnLabels::new();
    let sink = &mut Inspection { labels, offset: 0 };
    match is_open(options).then(|| wire::process(kernel, name, sink, options)) {
        Some(Answer::Valid) => {}
        Some(Answer::Refused(error)) => return Err(error),
        Some(Answer::Unsure) | None => {
            walk(name, Input::Wire, Goal::Check, &mut Output::counting(), options).verdict?;
            labels.read(name);
        }
    }
    Ok((!labels.is_empty()).then(|| inspect(labels)))
}

/// This is a function of its own, so that a glance need not save any register.
#[inline(never)]
pub(super) fn apart<T: Task>(
    door: impl Door,
    bytes: &[u8],
    out: impl Buffer,
    options: &Options,
) -> Converted {
    door.after_a_glance::<T>(bytes, out, options)
}

/// The door for [`through_the_door`](crate::through_the_door) where the CPU is known to have AVX2.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub fn with_avx2() -> Option<impl Door> {
    Avx2::detected()
}

/// The door for every other case. It probes the CPU, for the calls to come.
#[inline(always)]
pub fn for_any_cpu() -> impl Door {
    probe_once();
    Baseline
}
