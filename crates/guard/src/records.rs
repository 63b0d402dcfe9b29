//! The names that a policy lists, in one text.

use alloc::collections::TryReserveError;
use alloc::string::String;
use core::ffi::CStr;

use crate::domain;
use crate::finding::Protected;

/// A protected label with fewer code points is too often an ordinary word but for an accent, so the
/// rest of its name must match too.
pub const MIN_DISTINCTIVE_LEN: usize = 4;

/// What the policy says of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Protected = 0,
    /// It is protected, and its first label is so everywhere.
    ProtectedLabel = 1,
    Allowed = 2,
}

/// The bits of a record's first byte. It is a control character, which no name holds.
const ROLE: u8 = 3;
const WRITTEN_IN_UNICODE: u8 = 4;
const IS_IDN: u8 = 8;
const RECORD_START: u8 = 0x10;

/// Where look-alikes of a protected label are deceptive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Under any suffix and at any depth.
    Everywhere,
    /// Only right before its own suffix, because the label is short.
    TooShort,
    /// Only right before its own suffix, because the two are a public suffix, as `co.uk` is.
    PublicSuffix,
    /// Only within its domain, because it is the label of a host.
    WithinDomain,
}

/// A label that a policy protects. Its texts are in their Unicode form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProtectedLabel<'a> {
    /// The name that the policy lists.
    pub name: Protected<'a>,
    /// The label.
    pub label: &'a str,
    /// The domain, if the label is a host's. Otherwise the suffix, which may be empty.
    pub under: &'a str,
    /// Where it is protected.
    pub scope: Scope,
    /// Whether it stands to the left of its name's domain.
    pub is_of_a_host: bool,
}

/// The names in the policy's order. Each has a byte of flags, its ASCII form and a NUL; an IDN then
/// has its Unicode form and a NUL. A place is an offset in this text, and is never 0.
#[derive(Default)]
pub struct Records(String);

/// One listed name.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub role: Role,
    pub name: Protected<'a>,
    /// The ASCII form and the Unicode form, each after its place. They may be one and the same.
    pub ascii: (u32, &'a str),
    pub unicode: (u32, &'a str),
}

impl Records {
    pub fn add(
        &mut self,
        role: Role,
        ascii: &str,
        unicode: &str,
        is_written_in_unicode: bool,
    ) -> Result<(), TryReserveError> {
        let is_idn = unicode != ascii;
        let flags =
            u8::from(is_written_in_unicode) * WRITTEN_IN_UNICODE + u8::from(is_idn) * IS_IDN;
        self.0.try_reserve(ascii.len() + unicode.len() + 3)?;
        self.0.push((RECORD_START | flags | role as u8).into());
        for form in [ascii, unicode].iter().take(1 + usize::from(is_idn)) {
            self.0.push_str(form);
            self.0.push('\0');
        }
        Ok(())
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    pub fn iter(&self) -> impl Iterator<Item = Record<'_>> {
        core::iter::successors(self.starting_at(0), |last| {
            self.starting_at(last.unicode.0 as usize + last.unicode.1.len() + 1)
        })
    }

    fn starting_at(&self, start: usize) -> Option<Record<'_>> {
        let &flags = self.as_bytes().get(start)?;
        let form = |place: usize| (place as u32, self.name_from(place as u32));
        let ascii = form(start + 1);
        let after = start + ascii.1.len() + 2;
        let name = Protected {
            ascii: CStr::from_bytes_until_nul(self.as_bytes().get(start + 1..after)?).ok()?,
            is_written_in_unicode: flags & WRITTEN_IN_UNICODE != 0,
        };
        let role = match flags & ROLE {
            0 => Role::Protected,
            1 => Role::ProtectedLabel,
            _ => Role::Allowed,
        };
        let unicode = if flags & IS_IDN != 0 { form(after) } else { ascii };
        Some(Record { role, name, ascii, unicode })
    }

    /// The name that has a label at this place, and that label's index in it.
    pub fn name_around(&self, place: u32) -> Option<(Protected<'_>, usize)> {
        let before = self.as_bytes().get(..place as usize)?;
        let form = before.iter().rev().take_while(|&&byte| byte >= b' ');
        let index = form.filter(|&&byte| byte == b'.').count();
        let start = before.iter().rposition(|byte| (RECORD_START..b' ').contains(byte))?;
        let ascii = CStr::from_bytes_until_nul(self.as_bytes().get(start + 1..)?).ok()?;
        let is_written_in_unicode = before.get(start)? & WRITTEN_IN_UNICODE != 0;
        Some((Protected { ascii, is_written_in_unicode }, index))
    }

    /// The rest of a name from this place.
    pub fn name_from(&self, place: u32) -> &str {
        self.until(place, |byte| byte == 0)
    }

    /// The label that starts at this place.
    pub fn label_at(&self, place: u32) -> &str {
        self.until(place, |byte| byte == 0 || byte == b'.')
    }

    /// Whether the label at this place is this wire label, in any letter case.
    #[inline]
    pub fn has_label(&self, place: u32, label: &[u8]) -> bool {
        let rest = self.as_bytes().get(place as usize..).unwrap_or_default();
        let is_same = |(ours, theirs): (&u8, &u8)| {
            *ours == theirs.to_ascii_lowercase() && !matches!(ours, 0 | b'.' | 0x80..)
        };
        matches!(rest.get(label.len()), Some(0 | b'.')) && rest.iter().zip(label).all(is_same)
    }

    /// A position in `text`, or `None` if it is spelled as the label at this place is.
    pub fn first_difference(&self, place: u32, text: &[u32]) -> Option<usize> {
        let mut theirs = self.0.get(place as usize..).unwrap_or_default().chars();
        let mut next = || theirs.next().filter(|it| !matches!(it, '\0' | '.')).map(u32::from);
        let differing = text.iter().position(|&ours| next() != Some(ours));
        differing.or_else(|| next().map(|_| text.len().saturating_sub(1)))
    }

    /// The place of the label after the one at `place`.
    pub fn next_label(&self, place: u32) -> u32 {
        place + self.label_at(place).len() as u32 + 1
    }

    fn until(&self, place: u32, is_end: impl Fn(u8) -> bool) -> &str {
        let rest = self.0.get(place as usize..).unwrap_or_default();
        rest.bytes().position(is_end).and_then(|len| rest.get(..len)).unwrap_or_default()
    }
}

impl<'a> Record<'a> {
    /// How many labels stand to the left of its domain.
    pub fn host_labels(&self) -> usize {
        let (_, text) = self.unicode;
        match text.bytes().filter(|&byte| byte == b'.').count() {
            ..2 => 0,
            dots => dots - domain::suffix_labels(text),
        }
    }

    /// The labels that a protected name protects, each after its place: its domain's, and then any
    /// of a host.
    pub fn protected_labels(self) -> impl Iterator<Item = (u32, ProtectedLabel<'a>)> {
        let (start, text) = self.unicode;
        let domain = without_labels(text, self.host_labels());
        let host = &text[..text.len() - domain.len()];
        let (own, suffix) = domain.split_once('.').unwrap_or((domain, ""));
        let scope = match own.chars().count() {
            _ if !suffix.contains('.') && domain::suffix_labels(domain) == 2 => Scope::PublicSuffix,
            ..MIN_DISTINCTIVE_LEN => Scope::TooShort,
            _ => Scope::Everywhere,
        };
        let protect = move |offset: usize, label, under, scope| {
            let is_asked_for = self.role == Role::ProtectedLabel && offset == 0;
            let scope = if is_asked_for { Scope::Everywhere } else { scope };
            let (name, is_of_a_host) = (self.name, offset < host.len());
            (start + offset as u32, ProtectedLabel { name, label, under, scope, is_of_a_host })
        };
        let of_the_host = host.split_terminator('.').scan(0, move |offset, label| {
            let own_offset = core::mem::replace(offset, *offset + label.len() + 1);
            Some(protect(own_offset, label, domain, Scope::WithinDomain))
        });
        core::iter::once(protect(host.len(), own, suffix, scope)).chain(of_the_host)
    }
}

/// A name without its first `count` labels.
pub fn without_labels(name: &str, count: usize) -> &str {
    (0..count).fold(name, |rest, _| rest.split_once('.').map_or("", |(_, after)| after))
}
