//! From options to a zone: which file is which table, in which role and for which domain.

use std::path::PathBuf;

use idnaprops_operations::Policy;
use idnaprops_operations::edition::{Edition, is_name_of_file};
use idnaprops_registry::{Checks, Domain, Member, Role, Zone};

use super::options::{Policies, ZoneOptions};
use super::tables::Loaded;
use crate::exit::{Result, Stop};

/// A zone whose tables are not loaded yet.
pub struct Plan {
    /// The file of each table. A file that several domains use is there for each.
    pub paths: Vec<PathBuf>,
    /// The role and the domain of each.
    uses: Vec<(Role, usize)>,
    /// The names of the domains, in lower case. There are none unless the options name some.
    pub domains: Vec<String>,
    policies: Policies,
}

impl Plan {
    pub fn of(options: &ZoneOptions) -> Self {
        Self::new(&options.table, Policies::default().and(&options.policies))
    }

    /// `tables` serve every domain, and come before a domain's own.
    pub fn new(tables: &[PathBuf], policies: Policies) -> Self {
        let mut domains: Vec<String> = Vec::new();
        for (name, _) in &policies.domains {
            if !domains.contains(name) {
                domains.push(name.clone());
            }
        }
        let mut members = Vec::new();
        for domain in 0..domains.len().max(1) {
            let own = policies
                .domains
                .iter()
                .filter(|it| Some(&it.0) == domains.get(domain))
                .map(|it| &it.1);
            members
                .extend(tables.iter().chain(own).map(|it| (it.clone(), (Role::Ordinary, domain))));
        }
        members.extend(policies.blocking_tables.iter().map(|it| (it.clone(), (Role::Blocking, 0))));
        let (paths, uses) = members.into_iter().unzip();
        Self { paths, uses, domains, policies }
    }

    /// Whether any table takes labels.
    pub fn has_table(&self) -> bool {
        self.uses.iter().any(|it| it.0 != Role::Blocking)
    }

    /// The place of the domain that an option names.
    pub fn domain(&self, name: &str, option: &str) -> Result<usize> {
        let place = self.domains.iter().position(|it| it.eq_ignore_ascii_case(name));
        place.ok_or_else(|| Stop::error(format!("{option}: no --domain is called `{name}`")))
    }

    /// The zone, with these checks. `loaded` must hold all of [`Self::paths`].
    pub fn policy<'a>(&self, loaded: &'a Loaded, checks: Checks) -> Result<Policy<'a>> {
        let members = self.paths.iter().zip(&self.uses);
        let mut members: Vec<_> = members
            .map(|(path, &(role, domain))| Member::new(&loaded[path], role).in_domain(domain))
            .collect();
        for name in &self.policies.block_all_variants {
            self.block_all_variants(name, &mut members)?;
        }
        let mut domains = vec![Domain::default(); self.domains.len().max(1)];
        for name in &self.policies.idn_only {
            match name.as_str() {
                "" => domains.fill(Domain::new(true)),
                name => domains[self.domain(name, "--idn-only")?] = Domain::new(true),
            }
        }
        Ok(Policy::of(Zone::with_policies(members, domains).map_err(Stop::error)?, checks))
    }

    /// Gives that role to each table that `[DOMAIN=]TABLE` names.
    fn block_all_variants(&self, given: &str, members: &mut [Member<'_>]) -> Result<()> {
        let in_domain = given.split_once('=').and_then(|(domain, name)| {
            Some((self.domains.iter().position(|it| it.eq_ignore_ascii_case(domain))?, name))
        });
        let (domain, name) = in_domain.map_or((None, given), |(domain, name)| (Some(domain), name));
        let mut is_found = false;
        for (member, path) in members.iter_mut().zip(&self.paths) {
            let is_named = is_name_of_file(name.as_bytes(), path)
                || member.table.languages().any(|tag| tag.eq_ignore_ascii_case(name));
            if is_named
                && member.role != Role::Blocking
                && domain.is_none_or(|it| it == member.domain)
            {
                (member.role, is_found) = (Role::BlockAllVariants, true);
            }
        }
        let message =
            format!("--block-all-variants: `{given}` is no file or language of the zone's tables");
        if is_found { Ok(()) } else { Err(Stop::error(message)) }
    }

    /// The zone with its names.
    pub fn edition<'a>(&'a self, policy: &'a Policy<'a>) -> Edition<'a> {
        Edition::new(policy, &self.paths, &self.domains)
    }
}
