//! A dictionary that numbers names in the order of their first appearance.

use crate::diagnostic::{Refusal, Result};
use crate::limits::DEFINITIONS;
use crate::memory::{TryGrow, append};
use crate::model::Span;
use alloc::{string::String, vec::Vec};

#[derive(Default)]
pub(crate) struct Names {
    spellings: String,
    /// By the head of the name, and then the name.
    sorted: Vec<(u64, Span, u16)>,
}

/// The first eight bytes. No name holds NUL, so they tell all shorter names apart.
fn head(name: &str) -> u64 {
    name.bytes().take(8).fold(0, |head, byte| head << 8 | u64::from(byte))
}

impl Names {
    fn search(&self, name: &str) -> core::result::Result<usize, usize> {
        let wanted = head(name);
        if name.len() < 8 {
            return self.sorted.binary_search_by_key(&wanted, |&(head, ..)| head);
        }
        let spellings = self.spellings.as_bytes();
        self.sorted.binary_search_by_key(&(wanted, name.as_bytes()), |(head, spelling, _)| {
            (*head, spelling.of(spellings))
        })
    }

    pub fn find(&self, name: &str) -> Option<u16> {
        self.search(name).ok().map(|at| self.sorted[at].2)
    }

    /// The name's number, which is the next free one if the name is new.
    pub fn intern(&mut self, name: &str, line: u32) -> Result<u16> {
        let at = match self.search(name) {
            Ok(at) => return Ok(self.sorted[at].2),
            Err(at) => at,
        };
        if self.sorted.len() == DEFINITIONS {
            return Err(Refusal::limit(
                line,
                "too many rules, classes, tags or references",
                DEFINITIONS,
            ));
        }
        let number = self.sorted.len() as u16;
        let start = self.spellings.len();
        append(&mut self.spellings, name)?;
        self.sorted.try_insert(at, (head(name), Span::new(start, self.spellings.len()), number))?;
        Ok(number)
    }
}
