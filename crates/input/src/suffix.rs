//! The suffix that comes off each name, to leave the label that a registry sells.

use std::collections::BTreeMap;

use crate::spelling::{self, ascii_form};

pub(crate) struct Suffix {
    /// In lower case, and with A-labels if it has an ASCII form.
    pub(crate) ascii: String,
    label_count: usize,
}

impl Suffix {
    pub(crate) fn new(text: &str) -> Self {
        let text = text.trim_matches('.');
        let ascii = ascii_form(text.as_bytes()).unwrap_or_else(|| text.into());
        Self { ascii, label_count: spelling::labels(text.as_bytes()).count() }
    }

    /// What follows the first label in more than half of the names.
    pub(crate) fn common_to<'n>(names: impl Iterator<Item = &'n [u8]> + Clone) -> Option<Self> {
        let after_first = |name: &[u8]| ascii_form(&name[spelling::labels(name).nth(1)?.offset..]);
        let mut counts = BTreeMap::<String, usize>::new();
        for suffix in names.clone().filter_map(after_first) {
            *counts.entry(suffix.trim_end_matches('.').into()).or_default() += 1;
        }
        let total = names.count();
        let common = counts.iter().find(|(suffix, count)| !suffix.is_empty() && *count * 2 > total);
        common.map(|(suffix, _)| Self::new(suffix))
    }

    /// `name` without this suffix, or nothing if it has another. A lone label, and the suffix
    /// itself, stay as they are.
    pub(crate) fn strip<'n>(&self, name: &'n [u8]) -> Option<&'n [u8]> {
        let labels = spelling::labels(name);
        let total = labels.clone().count();
        let starts_at = |start: usize| {
            let tail = name[start..].strip_suffix(b".").unwrap_or(&name[start..]);
            tail.eq_ignore_ascii_case(self.ascii.as_bytes())
                || (!tail.is_ascii() && ascii_form(tail).as_ref() == Some(&self.ascii))
        };
        let mut around = labels.skip(total.saturating_sub(self.label_count + 1));
        match (around.next(), around.next()) {
            (Some(last), Some(first)) if total > self.label_count && starts_at(first.offset) => {
                Some(&name[..last.offset + last.bytes.len()])
            }
            _ => (total == 1 || starts_at(0)).then_some(name),
        }
    }
}
