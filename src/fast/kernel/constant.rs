//! Constants with a value for each lane.

/// An array of `$len` values, each worked out from its `$lane` by the compiler. With `from_fn`, that
/// would be left to the optimizer, which at times makes a call of it.
macro_rules! per_lane {
    ($len:expr, |$lane:ident| $value:expr) => {
        const {
            let (mut lanes, mut $lane) = ([0; $len], 0);
            while $lane < $len {
                lanes[$lane] = $value;
                $lane += 1;
            }
            lanes
        }
    };
}
pub(crate) use per_lane;
