//! Code points in messages.

use idnaprops_registry::UPlus;

/// `U+0073 U+0073`, or `nothing` for the target of a null variant.
pub(crate) fn spelled(code_points: &[u32]) -> String {
    if code_points.is_empty() {
        return "nothing".into();
    }
    code_points.iter().map(|&it| UPlus(it).to_string()).collect::<Vec<_>>().join(" ")
}
