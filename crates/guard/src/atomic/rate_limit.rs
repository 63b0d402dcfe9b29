//! An exact limit on events in each second.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::SeqCst;

/// A thread can be this many seconds behind another. Any more shows that the clock was set back.
const MAX_LAG: u32 = 60;

const GENERATION_BITS: u32 = 4;
const GENERATION: u32 = (1 << GENERATION_BITS) - 1;

/// A second and its count do not fit in one word. So each word ends in a generation, which goes up
/// with each new second, and a count from another generation stands for 0.
#[derive(Default)]
pub struct RateLimit {
    /// The current second. It wraps after eight years.
    second: AtomicU32,
    /// The events in that second.
    taken: AtomicU32,
}

impl RateLimit {
    /// Counts an event at `now` seconds, unless that second has had `rate`, which is below 2^28.
    pub fn take(&self, now: u64, rate: u32) -> bool {
        // `taken` is read before `second`, so its generation is never the later of the two.
        let one_more = |seen: u32| {
            let generation = self.generation_at(now);
            let taken = if seen & GENERATION == generation { seen >> GENERATION_BITS } else { 0 };
            (taken < rate).then(|| (taken + 1) << GENERATION_BITS | generation)
        };
        self.taken.fetch_update(SeqCst, SeqCst, one_more).is_ok()
    }

    /// The current generation, after starting a new one if `now` is a new second.
    fn generation_at(&self, now: u64) -> u32 {
        let now = (now as u32) << GENERATION_BITS;
        let next = |seen: u32| seen.wrapping_add(1) & GENERATION;
        let started = self.second.fetch_update(SeqCst, SeqCst, |seen| {
            let lag = seen.wrapping_sub(now) >> GENERATION_BITS;
            (lag > MAX_LAG).then(|| now | next(seen))
        });
        started.map_or_else(|current| current & GENERATION, next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_new_second_has_the_whole_rate_after_any_pause() {
        let (limit, mut now) = (RateLimit::default(), 1_700_000_000);
        for pause in (0..28).map(|bits| 1 << bits).chain([1; 40]) {
            now += pause;
            assert_eq!([(); 3].map(|()| limit.take(now, 2)), [true, true, false], "{pause}");
        }
    }
}
