//! The counts by rule, and the limits on log lines. Threads write these, but only for a finding.

use core::num::NonZeroU32;

use crate::atomic::Counter;
use crate::finding::Offence;
use crate::throttle::Throttle;

pub struct Tally {
    by_rule: [Counter; Offence::COUNT],
    /// Of invalid names, and of deceptive ones. Neither kind can crowd the other out of the log.
    by_kind: [(Counter, Throttle); 2],
}

impl Tally {
    pub fn new(log_rate: u32) -> Self {
        Self {
            by_rule: core::array::from_fn(|_| Counter::default()),
            by_kind: core::array::from_fn(|_| (Counter::default(), Throttle::new(log_rate))),
        }
    }

    /// See [`crate::Guard::record_distinct`].
    pub fn record(&self, offence: Offence, fingerprint: u32, now: u64) -> Option<u64> {
        self.by_rule.get(offence.index())?.increment();
        let (total, throttle) = &self.by_kind[usize::from(offence.is_deceptive())];
        let total = total.increment();
        throttle.admits(NonZeroU32::new(fingerprint), now).then_some(total)
    }

    pub fn count(&self, offence: Offence) -> u64 {
        self.by_rule.get(offence.index()).map_or(0, Counter::get)
    }
}
