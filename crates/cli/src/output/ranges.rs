//! Code points in runs.

use std::fmt::Display;

/// Consecutive code points that share a value.
#[derive(Clone, Copy, Debug)]
pub struct Run<T> {
    /// The first code point.
    pub first: u32,
    /// The last code point.
    pub last: u32,
    /// What they share.
    pub value: T,
}

impl<T: PartialEq> Run<T> {
    /// The longest runs in a rising sequence of code points and their values.
    pub fn gather(values: impl IntoIterator<Item = (u32, T)>) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for (code_point, value) in values {
            match runs.last_mut() {
                Some(run) if run.last + 1 == code_point && run.value == value => run.last += 1,
                _ => runs.push(Self { first: code_point, last: code_point, value }),
            }
        }
        runs
    }

    /// The number of code points.
    pub fn count(&self) -> u32 {
        self.last - self.first + 1
    }

    /// Both ends as `show` gives them, around `separator`; or the one code point.
    pub fn ends<S: Display>(&self, separator: &str, show: impl Fn(u32) -> S) -> String {
        if self.first == self.last {
            show(self.first).to_string()
        } else {
            format!("{}{separator}{}", show(self.first), show(self.last))
        }
    }
}
