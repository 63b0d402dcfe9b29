//! The names that fail, as a file that a resolver loads.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::time::SystemTime;

use idnaprops::limits::MAX_WIRE_OCTETS;
use idnaprops::{Labels, zone_name_to_wire};
use idnaprops_input::{Warnings, ascii_form};

use super::census::out_of_memory;
use crate::exit::Result;
use crate::output::text;
use crate::policy::Policy;
use crate::run::Report;

/// A policy zone's own name follows each name in it, and may have this many octets.
const ZONE_NAME_OCTETS: usize = 50;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// A hosts file, which gives each name the addresses 0.0.0.0 and ::
    Hosts,
    /// A response policy zone, in which the label at fault and all below it do not exist
    Rpz,
    /// Settings of dnsmasq, with the same effect
    Dnsmasq,
}

pub struct BlockList {
    syntax: Syntax,
    /// The hash of each name in the list, which takes a fraction of the name's room.
    listed: HashSet<u64>,
    /// Every domain below which the policy allows a name, in ASCII.
    above_allowed: HashSet<String>,
    pub warnings: Warnings,
}

impl BlockList {
    /// Writes what stands before the first name.
    pub fn start(syntax: Syntax, policy: &Policy, warnings: Warnings, report: &mut Report) -> Self {
        if syntax == Syntax::Rpz {
            // Secondaries take a new copy only if its serial has grown (RFC 1982).
            let serial = SystemTime::UNIX_EPOCH.elapsed().map_or(1, |time| time.as_secs() as u32);
            report.line("$TTL 300");
            report.line(format_args!("@ SOA localhost. root.localhost. {serial} 1h 10m 1w 5m"));
            report.line("@ NS localhost.");
        }
        let mut above_allowed = HashSet::new();
        for name in policy.guard.allowed_names().filter_map(|name| ascii_form(name.as_bytes())) {
            above_allowed.extend(ends(&name).map(String::from));
        }
        Self { syntax, listed: HashSet::new(), above_allowed, warnings }
    }

    /// Writes the lines that block `name`, if it fails and is not blocked yet.
    pub fn add(&mut self, name: &[u8], policy: &Policy, report: &mut Report) -> Result<()> {
        let Err(finding) = policy.check(name) else { return Ok(()) };
        let (rule, whole) = (finding.offence.name(), ascii_form(name));
        // A hosts file cannot block what lies below a name.
        let blocked = whole.as_deref().and_then(|whole| match self.syntax {
            Syntax::Hosts => Some(whole),
            Syntax::Rpz | Syntax::Dnsmasq => self.end_to_block(whole, policy),
        });
        let Some(blocked) = blocked.filter(|blocked| self.can_hold(blocked)) else {
            let name = text::excerpt(name);
            let message = format!("{name} fails ({rule}), but this list cannot hold it");
            self.warnings.each(0, "names are left out of the list", message);
            return Ok(());
        };
        self.listed.try_reserve(1).map_err(|_| out_of_memory(self.listed.len()))?;
        match self.syntax {
            _ if !self.listed.insert(self.listed.hasher().hash_one(blocked)) => {}
            Syntax::Hosts => {
                report.line(format_args!("0.0.0.0 {blocked} # {rule}\n:: {blocked} # {rule}"));
            }
            Syntax::Rpz => {
                report.line(format_args!("{blocked} CNAME . ; {rule}\n*.{blocked} CNAME ."));
            }
            Syntax::Dnsmasq => report.line(format_args!("address=/{blocked}/")),
        }
        Ok(())
    }

    /// The shortest end of `name` that fails by itself, so that no query can get an honest domain
    /// blocked. It has no allowed name below it, since that would be blocked too.
    fn end_to_block<'a>(&self, name: &'a str, policy: &Policy) -> Option<&'a str> {
        let fault_in = |name: &str| policy.check(name.as_bytes()).err().map(|it| it.label_index);
        // A whole top-level domain is blocked only if the name's own fault lies there.
        let skipped = usize::from(fault_in(name) != Some(name.matches('.').count()));
        let failing = ends(name).skip(skipped).filter(|end| fault_in(end).is_some());
        failing.chain([name]).find(|end| !self.above_allowed.contains(*end))
    }

    /// Whoever sends a query chooses its name, which must not break the list or steer the server.
    fn can_hold(&self, name: &str) -> bool {
        let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
        let room = &mut [0; MAX_WIRE_OCTETS];
        let Ok(wire) = zone_name_to_wire(name.as_bytes(), room) else { return false };
        // A last label such as `rpz-ip` would make a rule for addresses or name servers.
        let last = Labels::of_wire(wire).ok().and_then(Iterator::last);
        let fits_a_policy_zone = wire.len() + "*.".len() + ZONE_NAME_OCTETS < MAX_WIRE_OCTETS
            && last.is_some_and(|label| !label.bytes.starts_with(b"rpz-"));
        name.bytes().all(is_safe)
            && !name.ends_with('.')
            && (self.syntax != Syntax::Rpz || fits_a_policy_zone)
    }
}

/// The domains that `name` lies below, from its top-level domain down.
fn ends(name: &str) -> impl Iterator<Item = &str> {
    name.rmatch_indices('.').map(|(dot, _)| &name[dot + 1..])
}
