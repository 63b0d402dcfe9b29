//! The fast path. It only ever says "valid", and decides no refusal.
//!
//! A label that it cannot vouch for goes to the plain rules of `label` and `punycode`, already
//! decoded. If they find a fault, and all before it is valid, that is the name's error. Every
//! other doubt sends the whole name to the plain walk of `name`.
//!
//! It prefers masks, tables and copies of fixed size to branches that no predictor could learn.

mod a_label;
mod label;
mod name;
mod radix;
mod retry;
mod scan;
pub(crate) mod short;
#[cfg(test)]
mod tests;
pub(crate) mod u_label;
mod utf8;
mod window;

use crate::error::Fault;
use crate::kernel::{Kernel, with_best};
use crate::name::Input;
use crate::options::check;
use crate::{Error, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Check,
    Ascii,
    Unicode,
}

pub(crate) struct Job<'a> {
    pub bytes: &'a [u8],
    pub input: Input,
    pub goal: Goal,
    pub out: &'a mut [u8],
    pub options: &'a Options,
    /// Starts at 0, and follows the walk as far as a refusal needs.
    pub label_index: usize,
}

/// Why the fast path does not say "valid".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    Unsure,
    /// A label holds something that UTS #46 maps.
    Unmapped,
    /// The plain rules found this. Its position is in bytes.
    Refused(Fault),
}

/// A valid label.
#[derive(Clone, Copy)]
struct Passed {
    /// Of its other form.
    len: u16,
    /// See [`label::direction`].
    direction: u8,
}

impl Job<'_> {
    /// The length of the result, if the input is surely valid. The result is in `out` if it fits.
    #[inline(always)]
    pub fn run(&mut self) -> Result<usize, Miss> {
        if self.options.checks(check::PLAIN) {
            return Err(Miss::Unsure);
        }
        with_best!(|kernel| self.run_on(kernel))
    }

    #[inline(always)]
    fn run_on<K: Kernel>(&mut self, kernel: K) -> Result<usize, Miss> {
        kernel.run(
            #[inline(always)]
            || name::process(kernel, self),
        )
    }

    /// After a miss: the verdict, unless it takes the plain walk.
    #[inline(always)]
    pub fn settle(&mut self, miss: Miss) -> Option<Result<usize, Error>> {
        match miss {
            // ToUnicode owes its text, and the URL Standard spares a name that is all ASCII.
            Miss::Refused(_) if self.goal == Goal::Unicode || self.options.checks(check::URL) => {
                None
            }
            Miss::Refused(fault) => {
                Some(Err(fault.placed(self.label_index, fault.position.unwrap_or(0).into())))
            }
            _ => retry::again(self, miss).map(Ok),
        }
    }
}
