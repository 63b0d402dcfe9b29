//! Each rule's action, and which rule is named where several hold.

use crate::deception::{Deception, Switches};
use crate::finding::{Action, Offence};

/// The action of each rule, by its [`Offence::index`].
pub type ByRule<T> = [T; Offence::COUNT];

pub struct Actions {
    by_rule: ByRule<Action>,
    /// For each deception, those that are named before it.
    preferred: [Switches; Deception::ALL.len()],
    /// The deceptions for which a query is stopped.
    stopped: Switches,
    /// The highest [`severity`] of a rule of validity.
    severest_invalid: u8,
}

/// A client that is refused can ask another resolver, but it believes NXDOMAIN.
pub fn severity(action: Action) -> u8 {
    match action {
        Action::Count => 0,
        Action::Refused => 1,
        Action::Nxdomain => 2,
    }
}

/// Among rules with one action, the one that tells the most is named.
fn how_telling(rule: Deception) -> u8 {
    match rule {
        Deception::LookAlike => 6,
        Deception::AsciiLookAlike => 5,
        Deception::NearLookAlike => 4,
        Deception::EmbeddedLookAlike => 3,
        Deception::EmbeddedName => 1,
        Deception::AnyIdn => 0,
        _ => 2,
    }
}

impl Actions {
    /// A rule without an action of its own has that of its kind.
    pub fn new(own: &ByRule<Option<Action>>, invalid: Action, deceptive: Action) -> Self {
        let mut by_rule = [Action::Count; Offence::COUNT];
        for offence in Offence::all() {
            let of_its_kind = if offence.is_deceptive() { deceptive } else { invalid };
            by_rule[offence.index()] = own[offence.index()].unwrap_or(of_its_kind);
        }
        let severity_of = |offence: Offence| severity(by_rule[offence.index()]);
        let rank = |rule| (severity_of(Offence::Deceptive(rule)), how_telling(rule));
        let preferred = core::array::from_fn(|at| {
            Switches::all_that(|other| rank(other) > rank(Deception::ALL[at]))
        });
        let stopped = Switches::all_that(|rule| severity_of(Offence::Deceptive(rule)) > 0);
        let of_validity = Offence::all().filter(|offence| !offence.is_deceptive());
        let severest_invalid = of_validity.map(severity_of).max().unwrap_or(0);
        Self { by_rule, preferred, stopped, severest_invalid }
    }

    #[inline]
    pub fn of(&self, offence: Offence) -> Action {
        self.by_rule.get(offence.index()).copied().unwrap_or_default()
    }

    /// The rules that are named before this one, in whichever label they are broken.
    #[inline]
    pub fn preferred_to(&self, rule: Deception) -> Switches {
        self.preferred.get(rule.index()).copied().unwrap_or_default()
    }

    /// The deceptions that are named before a fault with this action. Were there none, an emoji that
    /// is only counted would get any look-alike through.
    pub fn preferred_to_a_fault(&self, action: Action) -> Switches {
        if action == Action::Count { self.stopped } else { Switches::NONE }
    }

    /// Whether a rule of validity has a severer action than this one.
    pub fn has_severer_fault(&self, action: Action) -> bool {
        self.severest_invalid > severity(action)
    }
}
