//! Words of a text that are more likely files or the like than names.

use crate::policy::Policy;

/// Such a word may be invalid or mix scripts, and fails only if it imitates a protected name.
pub fn fails(word: &[u8], policy: &Policy) -> bool {
    policy.check(word).is_err_and(|finding| finding.imitates.is_some())
}
