//! A zone's tables by name, and which table of one edition of the zone succeeds which of another.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use idnaprops_registry::{Scope, Table};

use crate::policy::Policy;

/// A scope that holds no table.
const WITHDRAWN: Scope<'_> = Scope::Table(usize::MAX);

/// A zone at one time, with the names that its tables and domains go by.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Edition<'a> {
    /// The zone and its checks.
    pub policy: &'a Policy<'a>,
    /// The file of each table.
    pub paths: &'a [PathBuf],
    /// The name of each domain. It may be empty if there is only one.
    pub domains: &'a [String],
}

/// Whether a name is the path of a table, or its file name with or without the extension.
pub fn is_name_of_file(name: &[u8], path: &Path) -> bool {
    names_of_file(path).any(|it| it == name)
}

fn names_of_file(path: &Path) -> impl Iterator<Item = &[u8]> {
    let names = [Some(path.as_os_str()), path.file_name(), path.file_stem()];
    names.into_iter().flatten().map(|name| name.as_encoded_bytes())
}

impl<'a> Edition<'a> {
    /// An edition with these names.
    ///
    /// # Panics
    /// There is not one path for each table.
    pub fn new(policy: &'a Policy<'a>, paths: &'a [PathBuf], domains: &'a [String]) -> Self {
        assert_eq!(paths.len(), policy.zone().tables().len(), "each table needs a path");
        Self { policy, paths, domains }
    }

    /// The path of a table, as it was given.
    pub fn name(&self, table: usize) -> Cow<'a, str> {
        self.paths[table].to_string_lossy()
    }

    /// The place of the domain with this name, in any letter case.
    pub fn domain(&self, name: &str) -> Option<usize> {
        self.domains.iter().position(|it| it.eq_ignore_ascii_case(name))
    }

    /// The domain here that stands for one of another edition. If either edition has no names for
    /// its domains, that is so only of the first.
    fn same_domain(&self, other: Edition<'_>, domain: usize) -> Option<usize> {
        match other.domains.get(domain).filter(|_| !self.domains.is_empty()) {
            Some(name) => self.domain(name),
            None => (domain == 0).then_some(0),
        }
    }

    fn tables_of(&self, domain: usize) -> Vec<(usize, &'a Table)> {
        self.policy.zone().within(Scope::Domain(domain, b"")).collect()
    }

    /// The table here that takes the place of one in another edition. Within the same domain, it is
    /// that of the same path or file name, else of the same language, else of the same place if one
    /// of the two declares no language.
    pub fn successor(&self, other: Edition<'_>, number: usize) -> Option<usize> {
        let (zone, path) = (other.policy.zone(), other.paths.get(number)?);
        let (table, their_domain) = (zone.tables()[number], zone.domain_of(Scope::Table(number)));
        let domain = self.same_domain(other, their_domain)?;
        let (ours, theirs) = (self.tables_of(domain), other.tables_of(their_domain));
        let find = |is_it: &dyn Fn(&Path) -> bool| {
            ours.iter().map(|it| it.0).find(|&candidate| is_it(&self.paths[candidate]))
        };
        let same_language = |tag: &str| {
            Some(self.policy.zone().within(Scope::Domain(domain, tag.as_bytes())).next()?.0)
        };
        let is_untagged = |table: &Table| table.languages().next().is_none();
        let same_place = || {
            let &(candidate, its_table) = ours.get(theirs.iter().position(|it| it.0 == number)?)?;
            let is_replaced = ours.len() == theirs.len()
                && !other.paths.contains(&self.paths[candidate])
                && (is_untagged(table) || is_untagged(its_table));
            is_replaced.then_some(candidate)
        };
        find(&|it| it == path)
            .or_else(|| find(&|it| it.file_name() == path.file_name()))
            .or_else(|| table.languages().find_map(same_language))
            .or_else(same_place)
    }
}

/// What each name of a label's own table stands for, in each of `N` editions of a zone.
///
/// A name is a table's path or file name, or a language that it declares. It is in the first domain,
/// unless it follows `DOMAIN=`. A domain's name alone stands for all of its tables.
#[derive(Debug)]
pub struct OwnTables<'a, const N: usize> {
    files: HashMap<Vec<u8>, [Scope<'a>; N]>,
    /// Languages and domains, in lower case.
    tags: HashMap<Vec<u8>, [Scope<'a>; N]>,
}

impl<'a, const N: usize> OwnTables<'a, N> {
    /// Collects the names of all the editions.
    pub fn new(editions: [Edition<'a>; N]) -> Self {
        let mut this = Self { files: HashMap::new(), tags: HashMap::new() };
        for own in editions {
            (0..own.policy.zone().domains().len())
                .for_each(|it| this.add_domain(editions, own, it));
        }
        this
    }

    fn add_domain(&mut self, editions: [Edition<'a>; N], own: Edition<'a>, domain: usize) {
        let tagged = |tag: &'a [u8]| {
            editions.map(|it| {
                it.same_domain(own, domain).map_or(WITHDRAWN, |it| Scope::Domain(it, tag))
            })
        };
        let mut prefixes = Vec::from_iter((domain == 0).then(String::new));
        if let Some(name) = own.domains.get(domain).map(|name| name.to_ascii_lowercase()) {
            prefixes.push(format!("{name}="));
            self.tags.insert(format!("{name}=").into(), tagged(b""));
            self.tags.entry(name.into()).or_insert(tagged(b""));
        }
        for (number, table) in own.tables_of(domain) {
            let scopes =
                editions.map(|it| it.successor(own, number).map_or(WITHDRAWN, Scope::Table));
            for prefix in prefixes.iter().map(String::as_bytes) {
                for name in names_of_file(&own.paths[number]) {
                    self.files.entry([prefix, name].concat()).or_insert(scopes);
                }
                for tag in table.languages().map(str::as_bytes) {
                    self.tags.insert([prefix, tag].concat().to_ascii_lowercase(), tagged(tag));
                }
            }
        }
    }

    /// The scope in each edition, unless the name is unknown. An empty name stands for all the
    /// tables of the first domain.
    pub fn scopes(&self, name: &[u8]) -> Option<[Scope<'a>; N]> {
        if name.is_empty() {
            return Some([Scope::All; N]);
        }
        self.files.get(name).or_else(|| self.tags.get(&name.to_ascii_lowercase())).copied()
    }
}
