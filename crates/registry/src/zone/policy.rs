//! What a zone asks beyond its tables: each table's role, and the top-level domains that it serves.

use crate::diagnostic::Diagnostic;
use crate::eval::Restriction;
use crate::table::Table;
use alloc::vec::Vec;
use core::fmt;

/// How a zone uses a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It takes labels, and gives their variants its own dispositions. This is ICANN's
    /// `mayallocatevar`.
    #[default]
    Ordinary,
    /// It takes labels, and every variant is `blocked`. This is ICANN's `allblockvar`.
    BlockAllVariants,
    /// It takes no label, but its variants collide, in every domain. Its mappings apply to any label
    /// that is eligible under another table, whatever its own repertoire and actions say.
    Blocking,
}

/// A table of a zone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Member<'a> {
    /// The table.
    pub table: &'a Table,
    /// How it is used.
    pub role: Role,
    /// The place of the [`Domain`] that it takes labels for.
    pub domain: usize,
}

impl<'a> Member<'a> {
    /// A table of the first domain.
    #[must_use]
    pub fn new(table: &'a Table, role: Role) -> Self {
        Self { table, role, domain: 0 }
    }

    /// The same table, for another domain.
    #[must_use]
    pub fn in_domain(self, domain: usize) -> Self {
        Self { domain, ..self }
    }
}

/// One of a set of variant top-level domains. Most zones have only one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domain {
    /// Whether a label of ASCII alone is refused, also as a variant. This is ICANN's `idnOnly`.
    pub is_idn_only: bool,
}

impl Domain {
    /// A domain that takes only IDNs, or any label.
    #[must_use]
    pub fn new(is_idn_only: bool) -> Self {
        Self { is_idn_only }
    }
}

/// Why tables and domains make no zone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ZoneError {
    /// The table at this place is for a domain that does not exist.
    UnknownDomain(usize),
    /// The domain at this place has no table that takes labels.
    EmptyDomain(usize),
    /// Memory ran out.
    Memory(Diagnostic),
}

impl fmt::Display for ZoneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownDomain(table) => write!(f, "table {table} is for an unknown domain"),
            Self::EmptyDomain(domain) => {
                write!(f, "domain {domain} has no table that takes labels")
            }
            Self::Memory(diagnostic) => diagnostic.fmt(f),
        }
    }
}

impl core::error::Error for ZoneError {}

/// The policies of a zone. A list is empty if all its items would have their defaults.
#[derive(Debug, Default)]
pub(super) struct Policies {
    /// The role and the domain of each table.
    pub tables: Vec<(Role, usize)>,
    pub domains: Vec<Domain>,
}

impl Policies {
    pub fn new(
        mut tables: Vec<(Role, usize)>,
        mut domains: Vec<Domain>,
    ) -> Result<Self, ZoneError> {
        let count = domains.len().max(1);
        if let Some(table) = tables.iter().position(|&(_, domain)| domain >= count) {
            return Err(ZoneError::UnknownDomain(table));
        }
        let is_served = |domain| tables.iter().any(|it| it.0 != Role::Blocking && it.1 == domain);
        if let Some(domain) = (0..count).find(|&domain| !is_served(domain)) {
            return Err(ZoneError::EmptyDomain(domain));
        }
        // A blocking table serves every domain, so the one that it was given for must not count.
        tables.iter_mut().filter(|it| it.0 == Role::Blocking).for_each(|it| it.1 = 0);
        if tables.iter().all(|&it| it == (Role::Ordinary, 0)) {
            tables.clear();
        }
        if domains == [Domain::default()] {
            domains.clear();
        }
        Ok(Self { tables, domains })
    }

    /// The role and the domain of a table.
    #[inline]
    pub fn of_table(&self, table: usize) -> (Role, usize) {
        self.tables.get(table).copied().unwrap_or_default()
    }

    #[inline]
    pub fn is_idn_only(&self, domain: usize) -> bool {
        self.domains.get(domain).is_some_and(|it| it.is_idn_only)
    }

    /// The variants that are blocked under a table.
    #[inline]
    pub fn restriction(&self, table: usize) -> Restriction {
        match self.of_table(table) {
            (Role::Ordinary, domain) if self.is_idn_only(domain) => Restriction::Ascii,
            (Role::Ordinary, _) => Restriction::None,
            (Role::BlockAllVariants | Role::Blocking, _) => Restriction::All,
        }
    }

    /// The numbers that stand for these policies in a fingerprint. They must never change.
    pub fn spelling(&self) -> impl Iterator<Item = [u32; 2]> {
        let table = |&(role, domain): &(Role, usize)| match role {
            Role::Ordinary => [0, domain as u32],
            Role::BlockAllVariants => [1, domain as u32],
            Role::Blocking => [2, 0],
        };
        let domains = self.domains.iter().map(|it| [3, it.is_idn_only.into()]);
        self.tables.iter().map(table).chain(domains)
    }
}
