//! The labels that a registry sells: those directly below the apex of its zone.
//!
//! After `sort` the SOA record comes late, and after `grep` it is gone. So the first owners are
//! held until something shows the apex.

use std::collections::BTreeMap;

use super::name::Name;
use crate::batch::Fault;
use crate::error::Result;
use crate::missed::warn_if_invalid;
use crate::quote::excerpt;
use crate::sink::Sink;
use crate::spelling::is_idn_label;

/// How many records are held for a late SOA record.
const MAX_HELD: usize = 10_000;

/// What a record says of its owner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Delegation,
    /// It has a record of NSEC3.
    Hash,
    Other,
}

enum Held {
    Owner(Name, Role),
    Fault(Vec<u8>, Fault),
}

/// How the apex became known.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Proof {
    Suffix,
    Soa,
    Origin,
    Guess,
}

#[derive(Default)]
pub(super) struct Apex {
    known: Option<(Name, Proof)>,
    /// The name of `--origin`, which is the apex unless an SOA record lies elsewhere.
    given: Option<Name>,
    first_origin: Option<Name>,
    held: Vec<(u64, Held)>,
    /// The last label that was delivered.
    previous: Option<Vec<u8>>,
}

impl Apex {
    pub(super) fn new(suffix: Option<Name>, origin: Option<Name>) -> Self {
        let given = origin.filter(|origin| origin.depth() > 0);
        let by_origin = given.clone().map(|origin| (origin, Proof::Origin));
        let known = suffix.map(|suffix| (suffix, Proof::Suffix)).or(by_origin);
        Self { known, given, ..Self::default() }
    }

    pub(super) fn origin(&mut self, origin: &Name) {
        // BIND starts its dumps with the root, whatever the zone.
        if origin.depth() > 0 {
            self.first_origin.get_or_insert_with(|| origin.clone());
        }
    }

    pub(super) fn soa(&mut self, owner: &Name, line: u64, sink: &mut Sink<'_>) -> Result<()> {
        let apex = self.given.as_ref().filter(|given| given.is_within(owner)).unwrap_or(owner);

        match &self.known {
            Some((_, Proof::Suffix)) => return Ok(()),
            Some((before, proof)) if !before.is(apex) && self.previous.is_some() => {
                let (before, now) = (excerpt(&before.text), excerpt(&apex.text));
                if *proof == Proof::Soa {
                    let cause =
                        "a second zone starts here, and its labels are mixed with the first's";
                    sink.warnings.once(line, cause);
                } else {
                    let message = format!(
                        "the apex is {now}, but the lines above were read as below {before}; \
                         give --origin"
                    );
                    sink.push_fault(line, &owner.text, Fault { rule: "zone-syntax", message })?;
                }
            }
            _ => {}
        }
        self.known = Some((apex.clone(), Proof::Soa));
        self.release(sink)
    }

    pub(super) fn owner(
        &mut self,
        owner: &Name,
        role: Role,
        line: u64,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let Some((apex, _)) = &self.known else {
            return self.hold(line, Held::Owner(owner.clone(), role), sink);
        };
        let (depth, warnings) = (apex.depth(), &mut sink.warnings);
        if !owner.is_within(apex) {
            if !apex.is_within(owner) {
                let cause = "this name is outside the zone, and is left out";
                warnings.once_with(
                    line,
                    cause,
                    format_args!("; the apex is {}", excerpt(&apex.text)),
                );
            }
            return Ok(());
        }
        let mut labels = owner.labels().skip(depth);
        let Some(label) = labels.next() else { return Ok(()) };
        if role == Role::Hash && owner.depth() == depth + 1 && !is_idn_label(label) {
            return Ok(());
        }
        const DEEP: &str = "this is delegated below the first level";
        if role == Role::Delegation && owner.depth() > depth + 1 && !warnings.has_said(DEEP) {
            let (label, parent) =
                (excerpt(label), excerpt(&owner.ancestor(owner.depth() - 1).text));
            let detail =
                format!(", and counts only as {label}; for such names give --origin {parent}");
            warnings.once_with(line, DEEP, detail);
        } else if labels.any(is_idn_label) && !warnings.has_said(DEEP) {
            warnings.once(
                line,
                "an IDN below the first level is left to check --zone, and not judged here",
            );
        }
        if self.previous.as_ref().is_some_and(|previous| previous.eq_ignore_ascii_case(label)) {
            return Ok(());
        }
        label.clone_into(self.previous.get_or_insert_default());
        sink.push_unchanged(line, [label, b"", b""])
    }

    pub(super) fn fault(
        &mut self,
        line: u64,
        text: &[u8],
        fault: Fault,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        match self.known {
            Some(_) => sink.push_fault(line, text, fault),
            None => self.hold(line, Held::Fault(text[..text.len().min(200)].into(), fault), sink),
        }
    }

    fn hold(&mut self, line: u64, held: Held, sink: &mut Sink<'_>) -> Result<()> {
        self.held.push((line, held));
        if self.held.len() < MAX_HELD { Ok(()) } else { self.release(sink) }
    }

    /// Delivers what is held, under the best apex that is known by now.
    pub(super) fn release(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        if self.known.is_none() {
            let by_origin = self.first_origin.clone().map(|origin| (origin, Proof::Origin));
            let has_owner = self.held.iter().any(|(_, it)| matches!(it, Held::Owner(..)));
            self.known =
                by_origin.filter(|_| has_owner).or_else(|| Some((self.guess()?, Proof::Guess)));
        }
        std::mem::take(&mut self.held).into_iter().try_for_each(|(line, held)| match held {
            Held::Owner(owner, role) => self.owner(&owner, role, line, sink),
            Held::Fault(text, fault) => sink.push_fault(line, &text, fault),
        })
    }

    pub(super) fn finish(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        self.release(sink)?;
        let Some((apex, proof)) = &self.known else { return Ok(()) };
        warn_if_invalid(&apex.text, &mut sink.warnings);
        if *proof == Proof::Guess {
            let apex = excerpt(&apex.text);
            let warning = format!(
                "it has no SOA record, so its apex is taken to be {apex}; --origin names it"
            );
            sink.warnings.warn(0, warning);
        }
        Ok(())
    }

    /// The deepest name that most delegations are below, or else most owners.
    fn guess(&self) -> Option<Name> {
        let distinct = |only_delegations: bool| {
            let owners = self.held.iter().filter_map(|(_, held)| match held {
                Held::Owner(owner, role) if *role == Role::Delegation || !only_delegations => {
                    Some(owner)
                }
                _ => None,
            });
            let by_text = owners.map(|owner| (owner.text.to_ascii_lowercase(), owner));
            by_text.collect::<BTreeMap<_, _>>().into_values().collect::<Vec<_>>()
        };
        let mut owners =
            Some(distinct(true)).filter(|it| it.len() > 1).unwrap_or_else(|| distinct(false));
        let mut apex = owners.first()?.ancestor(0);
        for depth in 0.. {
            let mut children = BTreeMap::<Vec<u8>, Vec<&Name>>::new();
            for owner in owners.iter().filter(|owner| owner.depth() > depth + 1) {
                let label = owner.labels().nth(depth).unwrap_or_default().to_ascii_lowercase();
                children.entry(label).or_default().push(owner);
            }
            let Some(below) = children.into_values().max_by_key(Vec::len) else { break };
            let child = below[0].ancestor(depth + 1);
            let rivals = owners.iter().filter(|owner| !child.is_within(owner)).count();
            // A single owner is enough to guess a top-level domain, but no deeper apex.
            if below.len() * 2 <= rivals || (below.len() < 2 && depth > 0) {
                break;
            }
            (apex, owners) = (child, below);
        }
        Some(apex)
    }
}
