//! Evaluating labels (RFC 7940 section 8). Nothing on a label's path allocates or panics.

mod actions;
mod derivation;
mod evaluation;
mod goals;
mod index;
mod matcher;
mod partition;
mod price;
mod restriction;
mod variants;

pub use derivation::VariantDisposition;
pub use evaluation::{Evaluation, Reason, Verdict};
pub use goals::Dispositions;
pub use index::Index;
pub use partition::Substitution;
pub(crate) use partition::is_covered;
pub(crate) use restriction::Restriction;
pub use variants::{Count, Stop, Variant, Variants};
