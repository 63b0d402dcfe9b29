//! What a change of tables or of Unicode version does to names that exist.

mod blocking;
mod bundles;
mod cause;
mod change;
mod names;
mod pairs;

pub use blocking::{LostBlocking, LostMapping};
pub use bundles::BundleChange;
pub use cause::Cause;
pub use change::{Change, Side};
pub use names::NameChange;
pub use pairs::{ALL_PAIRS_UP_TO, PairChange};

/// The kinds of [`NameChange`], of [`PairChange`] and of [`BundleChange`].
pub const KINDS: &[&str] = &[
    "becomes-invalid",
    "becomes-valid",
    "disposition-changes",
    "index-changes",
    "collision-appears",
    "collision-vanishes",
    "bundle-breaks",
];
