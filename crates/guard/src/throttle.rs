//! Decides which findings of one kind get a log line, so that a flood cannot hide the others.
//!
//! The more often a finding has been logged, the earlier in each second it is held back:
//!
//! | It has had | It gets a line until the second has had |
//! | --- | --- |
//! | No line in the last minute | The whole rate |
//! | Fewer than three lines in this second | Three quarters of it |
//! | More | Half of it |

use core::num::NonZeroU32;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use crate::atomic::RateLimit;

/// For so many seconds after its last line, a finding is a repeat.
const MEMORY_SECONDS: u32 = 60;

/// A remembered finding is one word. From the top, it has the high bits of its fingerprint, the low
/// bits of the second of its last line, and its lines in that second.
const LINES_BITS: u32 = 2;
const SECOND_BITS: u32 = 12;
const MAX_LINES: u32 = (1 << LINES_BITS) - 1;
const FINGERPRINT: u32 = u32::MAX << (SECOND_BITS + LINES_BITS);

/// The low bits of a fingerprint choose its word.
const REMEMBERED: usize = 256;

pub struct Throttle {
    rate: u32,
    limit: RateLimit,
    /// Two findings may share a word, and two threads may race on one. A repeat then passes for new,
    /// but the limit still holds exactly.
    logged: [AtomicU32; REMEMBERED],
}

impl Throttle {
    pub fn new(rate: u32) -> Self {
        let logged = [const { AtomicU32::new(0) }; REMEMBERED];
        Self { rate, limit: RateLimit::default(), logged }
    }

    /// Whether a finding gets a line at `now` seconds. One without a fingerprint is always new.
    pub fn admits(&self, fingerprint: Option<NonZeroU32>, now: u64) -> bool {
        let Some(fingerprint) = fingerprint.map(NonZeroU32::get) else {
            return self.limit.take(now, self.rate);
        };
        let word = &self.logged[fingerprint as usize % REMEMBERED];
        let (seen, second) = (word.load(Relaxed), now as u32 % (1 << SECOND_BITS));
        let age = second.wrapping_sub(seen >> LINES_BITS) % (1 << SECOND_BITS);
        let is_repeat = (seen ^ fingerprint) & FINGERPRINT == 0 && age < MEMORY_SECONDS;
        let lines = if is_repeat && age == 0 { seen & MAX_LINES } else { 0 };
        let share = match lines {
            _ if !is_repeat => self.rate,
            MAX_LINES => self.rate / 2,
            // Even at the lowest rate, a lasting flood shows in the log.
            _ => (self.rate * 3 / 4).max(self.rate.min(1)),
        };
        let is_admitted = self.limit.take(now, share);
        if is_admitted {
            let lines = MAX_LINES.min(lines + 1);
            word.store(fingerprint & FINGERPRINT | second << LINES_BITS | lines, Relaxed);
        }
        is_admitted
    }
}
