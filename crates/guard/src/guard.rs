//! The guard itself: loading one, and the order in which it judges a name.

use idnaprops::limits::{ASCII_CAPACITY, MAX_WIRE_OCTETS};
use idnaprops::{Error, Flags, IdnLabels, Labels, Options};

use crate::actions::Actions;
use crate::deception::{Deception, Switches};
use crate::faults::{self, Form};
use crate::finding::{Action, Finding, Offence};
use crate::judge::{Judge, Verdict};
use crate::lists::Lists;
use crate::look_alike::ascii_suspects;
use crate::name::{self, Name};
use crate::policy::problem::{Problem, ProblemKind};
use crate::policy::source::Files;
use crate::policy::{self, Policy};
use crate::records::{ProtectedLabel, Role};
use crate::tally::Tally;

/// A policy that is ready to judge names.
pub struct Guard {
    options: Options,
    judge: Judge,
    tally: Tally,
}

static NO_IDNS: IdnLabels = IdnLabels::new();

impl Guard {
    /// Loads a policy from memory. The paths in it go to `files` as they are.
    pub fn load(text: &[u8], files: &mut dyn Files) -> Result<Self, Problem> {
        let mut policy = Policy::new();
        policy.read_text(text, files)?;
        Self::new(policy)
    }

    /// Loads the policy in a file. A relative path in it starts from that file's folder.
    pub fn load_file(path: &[u8], files: &mut dyn Files) -> Result<Self, Problem> {
        let mut policy = Policy::new();
        policy.read_file(path, files)?;
        Self::new(policy)
    }

    /// Loads what a server's own settings say, each as a name and a value: `policy`, `action`,
    /// `allow-emoji`, `unicode-version` and `log-rate`. The last four override the policy's
    /// lines. Without a policy, only validity is checked.
    pub fn for_server(settings: &[(&[u8], &[u8])], files: &mut dyn Files) -> Result<Self, Problem> {
        let mut policy = Policy::new();
        let text = |bytes| {
            let refusal =
                |_| Problem::new(ProblemKind::Malformed, format_args!("a setting is not UTF-8"));
            str::from_utf8(bytes).map_err(refusal)
        };
        let is_policy = |name| text(name).is_ok_and(policy::is_policy_setting);
        if let Some((_, path)) = settings.iter().rfind(|(name, _)| is_policy(name)) {
            policy.read_file(path, files)?;
        }
        for (name, value) in settings.iter().filter(|(name, _)| !is_policy(name)) {
            policy.set_for_server(text(name)?, text(value)?)?;
        }
        Self::new(policy)
    }

    fn new(policy: Policy) -> Result<Self, Problem> {
        let switches = policy.switches();
        let Policy { options, invalid, deceptive, own_actions, log_rate, records, .. } = policy;
        let actions = Actions::new(&own_actions, invalid, deceptive);
        let judge = Judge::new(switches, actions, Lists::index(records)?)?;
        Ok(Self { options, judge, tally: Tally::new(log_rate) })
    }

    /// Judges an uncompressed wire name, which ends with its root byte.
    #[inline(always)]
    pub fn check_wire(&self, name: &[u8]) -> Result<(), Finding<'_>> {
        // Most names have no verdict, and handing that back through the core would cost a copy.
        let mut verdict = None;
        let mut judge = |idns: &IdnLabels| self.judge_into(name, idns, Switches::ALL, &mut verdict);
        // A server without a policy has no use for the decoded labels.
        let inspected = match self.judge.switches.has_a_rule() {
            true => idnaprops::inspect_wire(name, &self.options, &mut judge),
            false => idnaprops::check_wire(name, &self.options).map(|()| None),
        };
        match inspected {
            Ok(None) if !self.passes_as_ascii(name) => judge(&NO_IDNS),
            Ok(_) => {}
            Err(error) => return self.check_invalid_wire(name, error),
        }
        verdict.as_ref().map_or(Ok(()), |verdict| Err(self.judge.finding(verdict)))
    }

    /// True if a valid wire name without an A-label is surely fine. It is for the C interface, which
    /// has already seen that much of most names.
    #[doc(hidden)]
    #[inline(always)]
    pub fn passes_as_ascii(&self, name: &[u8]) -> bool {
        let Judge { lists, switches, .. } = &self.judge;
        !self.checks_ascii() || ascii_suspects(lists, *switches, name).next().is_none()
    }

    fn judge_into(
        &self,
        wire: &[u8],
        idns: &IdnLabels,
        rules: Switches,
        out: &mut Option<Verdict>,
    ) {
        if let found @ Some(_) = self.judge.verdict(&Name::new(wire, idns), rules) {
            *out = found;
        }
    }

    /// Judges a name in UTF-8, in either form. Like [`idnaprops::check_name`], it maps nothing.
    pub fn check_name(&self, name: &[u8]) -> Result<(), Finding<'_>> {
        self.check_text(name, &self.options, idnaprops::check_name(name, &self.options))
    }

    /// Judges a name as people type it, after the mapping of UTS #46.
    pub fn check_typed_name(&self, name: &[u8]) -> Result<(), Finding<'_>> {
        let options = self.options.with_flags(self.options.flags() | Flags::MAP);
        self.check_text(name, &options.unwrap_or(self.options), Ok(()))
    }

    /// Judges a name with the escapes of a zone file, as [`Self::check_wire`] would its octets.
    pub fn check_zone_name(&self, name: &[u8]) -> Result<(), Finding<'_>> {
        let room = &mut [0; MAX_WIRE_OCTETS];
        self.check_wire(idnaprops::zone_name_to_wire(name, room)?).map_err(|finding| Finding {
            offset: idnaprops::zone_name_offset(name, finding.offset),
            ..finding
        })
    }

    /// Text is judged in its wire form, so that both get the same verdict.
    fn check_text(
        &self,
        name: &[u8],
        options: &Options,
        validity: Result<(), Error>,
    ) -> Result<(), Finding<'_>> {
        let (labels, mut ascii) = (Labels::of_text(name, options), [0; ASCII_CAPACITY]);
        let room = &mut [0; MAX_WIRE_OCTETS];
        let verdict = match validity.and_then(|()| idnaprops::to_ascii(name, &mut ascii, options)) {
            Ok(len) => {
                let ascii = Labels::of_text(ascii.get(..len).unwrap_or_default(), options);
                name::to_wire(ascii, room).map_or(Ok(()), |wire| self.check_wire(wire))
            }
            Err(error) => {
                let error = faults::severest(&self.judge.actions, name, Form::Text, options, error);
                self.check_invalid(error, || name::to_wire(labels.clone(), room))
            }
        };
        verdict.map_err(|it| if it.offence.is_deceptive() { placed(it, labels) } else { it })
    }

    fn check_invalid_wire(&self, wire: &[u8], error: Error) -> Result<(), Finding<'_>> {
        let error = faults::severest(&self.judge.actions, wire, Form::Wire, &self.options, error);
        self.check_invalid(error, || Labels::of_wire(wire).ok().map(|_| wire))
    }

    /// An invalid name may be allowed, or be named for a deception. `wire` gives its wire form.
    fn check_invalid<'a>(
        &self,
        error: Error,
        wire: impl FnOnce() -> Option<&'a [u8]>,
    ) -> Result<(), Finding<'_>> {
        let Judge { actions, lists, switches, .. } = &self.judge;
        let rules = actions.preferred_to_a_fault(self.action(Offence::Invalid(error.rule)));
        let looks_further = switches.narrowed_to(rules).has_a_rule();
        let wire = (looks_further || lists.allows_any()).then(wire).flatten().ok_or(error)?;
        if lists.allows_any() && lists.allows(&Name::new(wire, &NO_IDNS)) {
            return Ok(());
        }
        let verdict = looks_further.then(|| self.verdict_on_valid_labels(wire, rules)).flatten();
        Err(verdict.map_or(error.into(), |verdict| self.judge.finding(&verdict)))
    }

    fn verdict_on_valid_labels(&self, wire: &[u8], rules: Switches) -> Option<Verdict> {
        let (idns, mut verdict) = (&mut IdnLabels::new(), None);
        name::decode_valid_labels(wire, idns);
        self.judge_into(wire, idns, rules, &mut verdict);
        verdict
    }

    /// Whether a name without an A-label can be found deceptive.
    #[inline(always)]
    pub fn checks_ascii(&self) -> bool {
        self.judge.switches.has(Deception::AsciiLookAlike)
    }

    /// What the policy has a server do with a name that breaks this rule.
    #[inline]
    pub fn action(&self, offence: Offence) -> Action {
        self.judge.actions.of(offence)
    }

    /// The options by which names are valid.
    #[inline]
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The rules against deception that are switched on, by number.
    pub fn rules(&self) -> impl Iterator<Item = Deception> + use<> {
        self.judge.switches.rules()
    }

    /// Whether look-alikes are sought between a label's hyphens too.
    pub fn looks_between_hyphens(&self) -> bool {
        self.judge.switches.any(Switches::BETWEEN_HYPHENS)
    }

    /// Each label that the policy protects, in its order and with its repeats.
    pub fn protected_labels(&self) -> impl Iterator<Item = ProtectedLabel<'_>> {
        self.judge.lists.protected_labels().map(|(_, label)| label)
    }

    /// The Unicode form of each name that the policy allows, in its order and with its repeats.
    pub fn allowed_names(&self) -> impl Iterator<Item = &str> {
        let allowed = self.judge.lists.records.iter().filter(|it| it.role == Role::Allowed);
        allowed.map(|record| record.unicode.1)
    }

    /// A number that the repeats of a finding about `name` share, and that is never 0. It covers
    /// the rule, and the name from the fault on, so random labels to the left do not change it.
    #[inline]
    pub fn fingerprint(&self, finding: &Finding<'_>, name: &[u8]) -> u32 {
        let hash = self.judge.lists.hasher.of_spelling(name.get(finding.offset..).unwrap_or(name));
        let rule = u32::from(finding.offence.status());
        ((hash >> 32) as u32 ^ rule.wrapping_mul(0x9E37_79B9)).max(1)
    }

    /// Counts a finding, at `now` seconds on any clock. If it gets a log line, returns how many
    /// invalid names, or how many deceptive ones, there have been. The log rate holds for each of
    /// the two kinds, and repeats of a [fingerprint](Self::fingerprint) are held back first.
    pub fn record_distinct(&self, offence: Offence, fingerprint: u32, now: u64) -> Option<u64> {
        self.tally.record(offence, fingerprint, now)
    }

    /// [`Self::record_distinct`] for a finding that is taken to be new.
    pub fn record(&self, offence: Offence, now: u64) -> Option<u64> {
        self.tally.record(offence, 0, now)
    }

    /// How often this rule has been recorded.
    pub fn count(&self, offence: Offence) -> u64 {
        self.tally.count(offence)
    }
}

/// Gives a finding the offset of its label.
fn placed<'a>(finding: Finding<'a>, mut labels: Labels<'_>) -> Finding<'a> {
    Finding { offset: labels.nth(finding.label_index).map_or(0, |label| label.offset), ..finding }
}
