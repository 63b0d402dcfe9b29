//! The zone type: its tables, and the collision key that spans them.

use super::policy::{Domain, Member, Policies, Role, ZoneError};
use crate::diagnostic::{Diagnostic, Refusal};
use crate::eval::Dispositions;
use crate::key::KeyRules;
use crate::memory::try_collect;
use crate::{Fingerprint, Label, Table, TooComplex, fingerprint};
use alloc::vec::Vec;

/// The tables of a zone that a label is tried under. They are all of one [`Domain`], which is the
/// first unless the scope names another. A [blocking](Role::Blocking) table is in no scope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope<'a> {
    /// All of them.
    #[default]
    All,
    /// Those that declare exactly this tag, in any letter case.
    Language(&'a [u8]),
    /// The one at this place.
    Table(usize),
    /// Those of the domain at this place that declare the tag, or all of them if it is empty.
    Domain(usize, &'a [u8]),
}

impl<'a> Scope<'a> {
    /// [`Self::Language`], or [`Self::All`] if the tag is empty.
    #[must_use]
    pub fn language(tag: &'a [u8]) -> Self {
        if tag.is_empty() { Self::All } else { Self::Language(tag) }
    }
}

#[derive(Debug)]
enum Tables<'a> {
    One(&'a Table),
    Several(Vec<&'a Table>, KeyRules),
}

/// The tables under which one zone takes registrations, and its policies. A set of variant
/// top-level domains is one zone, since its labels collide across them all.
///
/// ```
/// use idnaprops_registry::{Checks, Label, Scope, Table, Zone};
///
/// let german = Table::load(b"U+0061..U+007A\nU+00DF|U+0073-U+0073")?;
/// let french = Table::load(b"U+0061..U+007A\nU+00E9")?;
/// let (zone, checks) = (Zone::new(&[&french, &german])?, Checks::default());
///
/// let label = Label::parse(b"XN--STRAE-OQA", checks)?;
/// assert_eq!(zone.check(&label, Scope::All, checks).tables().collect::<Vec<_>>(), [1]);
/// assert_eq!(label.to_string(), "straße");
/// assert_eq!(label.a_label().unwrap().as_str(), "xn--strae-oqa");
///
/// let other = Label::parse(b"strasse", checks)?;
/// assert_eq!(zone.key(&label)?, zone.key(&other)?);
/// assert!(zone.relation(&label, Scope::All, &other, checks)?.unwrap().is_allocatable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Zone<'a> {
    tables: Tables<'a>,
    pub(super) policies: Policies,
}

impl<'a> Zone<'a> {
    /// The zone of one table. It allocates nothing.
    #[must_use]
    pub fn of(table: &'a Table) -> Self {
        Self { tables: Tables::One(table), policies: Policies::default() }
    }

    /// Works out the key that spans these tables. Their order does not matter to it.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn new(tables: &[&'a Table]) -> Result<Self, Diagnostic> {
        Self::collect(tables.iter().copied())
    }

    /// [`Self::new`], from an iterator.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn collect(tables: impl IntoIterator<Item = &'a Table>) -> Result<Self, Diagnostic> {
        let tables = try_collect(tables)?;
        if let [only] = tables[..] {
            return Ok(Self::of(only));
        }
        let rules = KeyRules::new(&mut tables.iter().map(|table| &table.model))?;
        Ok(Self { tables: Tables::Several(tables, rules), policies: Policies::default() })
    }

    /// A zone whose tables have roles. Without `domains` it has one, which takes any label. A table
    /// that two domains use is a member twice.
    ///
    /// ```
    /// use idnaprops_registry::{Checks, Domain, Label, Member, Role, Scope, Table, Zone};
    ///
    /// let letters = Table::load(b"U+0031\nU+0061..U+007A\nU+0430..U+044F")?;
    /// let common = Table::load(b"U+0061|U+0430\nU+0430|U+0061")?;
    /// let members = [Member::new(&letters, Role::Ordinary), Member::new(&common, Role::Blocking)];
    /// let (zone, checks) = (Zone::with_policies(members, [Domain::new(true)])?, Checks::default());
    ///
    /// let (latin, cyrillic) = (Label::parse(b"a1", checks)?, Label::parse("а1".as_bytes(), checks)?);
    /// assert_eq!(zone.relation(&cyrillic, Scope::All, &latin, checks)?.unwrap().table, Some(1));
    /// assert_eq!(zone.check(&latin, Scope::All, checks).refusal().unwrap().name(), "idn-only");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A member's domain does not exist, a domain has no table that takes labels, or memory ran out.
    pub fn with_policies(
        members: impl IntoIterator<Item = Member<'a>>,
        domains: impl IntoIterator<Item = Domain>,
    ) -> Result<Self, ZoneError> {
        let no_memory = |refusal: Refusal| ZoneError::Memory(refusal.into());
        let members = try_collect(members).map_err(no_memory)?;
        let uses = try_collect(members.iter().map(|it| (it.role, it.domain))).map_err(no_memory)?;
        let policies = Policies::new(uses, try_collect(domains).map_err(no_memory)?)?;
        let zone = Self::collect(members.iter().map(|it| it.table)).map_err(ZoneError::Memory)?;
        Ok(Self { policies, ..zone })
    }

    fn key_rules(&self) -> &KeyRules {
        match &self.tables {
            Tables::One(table) => &table.key_rules,
            Tables::Several(_, rules) => rules,
        }
    }

    /// The tables, whatever their role and domain.
    #[must_use]
    pub fn tables(&self) -> &[&'a Table] {
        match &self.tables {
            Tables::One(table) => core::slice::from_ref(table),
            Tables::Several(tables, _) => tables,
        }
    }

    /// [`Self::tables`], each with its role and domain.
    pub fn members(&self) -> impl Iterator<Item = Member<'a>> + Clone {
        self.tables().iter().enumerate().map(|(number, &table)| {
            let (role, domain) = self.policies.of_table(number);
            Member { table, role, domain }
        })
    }

    /// The domains. There is at least one.
    #[must_use]
    pub fn domains(&self) -> &[Domain] {
        match &self.policies.domains[..] {
            [] => &[Domain { is_idn_only: false }],
            domains => domains,
        }
    }

    /// The place of the domain that a scope is in.
    #[must_use]
    pub fn domain_of(&self, scope: Scope<'_>) -> usize {
        match scope {
            Scope::All | Scope::Language(_) => 0,
            Scope::Table(number) => self.policies.of_table(number).1,
            Scope::Domain(domain, _) => domain,
        }
    }

    /// The tables in a scope, each with its place.
    pub fn within(&self, scope: Scope<'_>) -> impl Iterator<Item = (usize, &'a Table)> {
        let domain = self.domain_of(scope);
        let is_in_scope = move |&(number, member): &(usize, Member<'_>)| {
            let is_named = match scope {
                Scope::All | Scope::Domain(_, []) => true,
                Scope::Language(tag) | Scope::Domain(_, tag) => member.table.declares(tag),
                Scope::Table(wanted) => number == wanted,
            };
            is_named && member.domain == domain && member.role != Role::Blocking
        };
        self.members().enumerate().filter(is_in_scope).map(|(number, it)| (number, it.table))
    }

    /// The first name in the list that is no disposition of RFC 7940, of a text table or of any
    /// table here. Asking for a misspelt one would look like a label without variants.
    #[must_use]
    pub fn unknown_disposition<'d>(&self, wanted: Dispositions<'d>) -> Option<&'d [u8]> {
        // Every table has the default actions, which give the dispositions of RFC 7940.
        let gives = |table: &Table, name: &[u8]| {
            let model = &table.model;
            model.actions.iter().rev().any(|it| model.text(it.disposition).as_bytes() == name)
        };
        wanted.names().find(|&name| {
            !Dispositions::ALLOCATABLE.names().any(|known| known == name)
                && !self.tables().iter().any(|table| gives(table, name))
        })
    }

    /// The collision key of any label, eligible or not. Labels that collide have equal keys.
    /// It is never longer than the label, and may be empty.
    ///
    /// # Errors
    /// Rewriting passed [`KEY_REWRITES`](crate::limits::KEY_REWRITES) steps.
    pub fn key(&self, label: &Label) -> Result<Label, TooComplex> {
        self.key_rules().key(label)
    }

    /// A digest of all that decides the keys. Stored keys hold for as long as it stays the same.
    #[must_use]
    pub fn key_fingerprint(&self) -> Fingerprint {
        fingerprint::of_keys(self.key_rules())
    }

    /// Whether keys are equal only for labels that the mappings connect. If not, the mappings of
    /// sequences have no finite normal form, and the key ignores some of their code points.
    #[must_use]
    pub fn key_is_exact(&self) -> bool {
        self.key_rules().dropped().next().is_none()
    }

    /// A digest of the key fingerprint and of each table's own, in order, and of the policies.
    /// While it stays the same, so does every answer that needs no language tag.
    #[must_use]
    pub fn fingerprint(&self) -> Fingerprint {
        fingerprint::of_zone(self.key_rules(), self.tables(), self.policies.spelling())
    }
}
