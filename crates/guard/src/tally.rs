//! The counts by rule, and the limit on log lines. Threads write these, but only for a finding.

use crate::atomic::{Counter, RateLimit};
use crate::finding::Offence;

pub struct Tally {
    by_rule: [Counter; Offence::COUNT],
    /// Of invalid names, and of deceptive ones.
    totals: [Counter; 2],
    lines: RateLimit,
    log_rate: u32,
}

impl Tally {
    pub fn new(log_rate: u32) -> Self {
        let by_rule = core::array::from_fn(|_| Counter::default());
        Self { by_rule, totals: Default::default(), lines: RateLimit::default(), log_rate }
    }

    /// See [`crate::Guard::record`].
    pub fn record(&self, offence: Offence, now: u64) -> Option<u64> {
        self.by_rule.get(offence.index())?.increment();
        let is_deceptive = matches!(offence, Offence::Deceptive(_));
        let total = self.totals[usize::from(is_deceptive)].increment();
        self.lines.take(now, self.log_rate).then_some(total)
    }

    pub fn count(&self, offence: Offence) -> u64 {
        self.by_rule.get(offence.index()).map_or(0, Counter::get)
    }
}
