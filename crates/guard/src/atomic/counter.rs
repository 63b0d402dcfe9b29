//! An exact count of 63 bits.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::SeqCst;

/// The two words overlap by one bit. So `high` may lag behind `low` for a moment, and the two still
/// give the exact count: nobody waits for a carry.
#[derive(Default)]
pub struct Counter {
    /// Bits 0 to 31.
    low: AtomicU32,
    /// Bits 31 to 62.
    high: AtomicU32,
}

const HIGH_SHIFT: u32 = 31;

/// The first number from `high << HIGH_SHIFT` up that ends in the bits of `low`.
fn joined(high: u32, low: u32) -> u64 {
    let floor = u64::from(high) << HIGH_SHIFT;
    floor + u64::from(low.wrapping_sub(floor as u32))
}

impl Counter {
    /// Adds one, and returns the new count.
    pub fn increment(&self) -> u64 {
        let high = self.high.load(SeqCst);
        let count = joined(high, self.low.fetch_add(1, SeqCst).wrapping_add(1));
        // Every thread that sees the lag ends it, so one that is suspended here does no harm.
        let carried = (count >> HIGH_SHIFT) as u32;
        if carried != high {
            self.high.fetch_max(carried, SeqCst);
        }
        count
    }

    pub fn get(&self) -> u64 {
        loop {
            let (high, low) = (self.high.load(SeqCst), self.low.load(SeqCst));
            if self.high.load(SeqCst) == high {
                return joined(high, low);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::*;

    const CARRIES: [u64; 4] = [1 << 31, 1 << 32, 3 << 31, 1 << 62];

    fn counter_at(count: u64) -> Counter {
        Counter { low: (count as u32).into(), high: ((count >> HIGH_SHIFT) as u32).into() }
    }

    #[test]
    fn threads_get_each_count_once_across_a_carry() {
        for carry in CARRIES {
            let counter = counter_at(carry - 20_000);
            let work = || Vec::from_iter((0..10_000).map(|_| counter.increment()));
            let mut counts = std::thread::scope(|scope| {
                [(); 4].map(|()| scope.spawn(work)).map(|thread| thread.join().unwrap()).concat()
            });
            counts.sort_unstable();
            assert!(counts.into_iter().eq(carry - 19_999..=carry + 20_000));
            assert_eq!(counter.get(), carry + 20_000);
        }
    }

    #[test]
    fn a_thread_that_stops_before_its_carry_loses_nothing() {
        for carry in CARRIES {
            let counter = counter_at(carry - 1);
            counter.low.fetch_add(1, SeqCst);
            assert_eq!((counter.get(), counter.increment()), (carry, carry + 1));
            assert_eq!(u64::from(counter.high.load(SeqCst)), carry >> HIGH_SHIFT);
        }
    }
}
