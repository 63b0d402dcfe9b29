//! Words of a text that are more likely files or the like than names.

use idnaprops::Labels;

use crate::policy::Policy;

/// No more of a word's labels than this are passed over for other faults.
const MAX_OTHER_FAULTS: usize = 16;

/// The part of `word` that imitates a protected name. Such a word may also be invalid or mix
/// scripts, which is no reason to fail it, so the labels with other faults are passed over.
pub fn imitation<'w>(word: &'w [u8], policy: &Policy) -> Option<&'w [u8]> {
    policy.guard.protected_labels().next()?;
    let (mut parts, mut part) = (Vec::new(), word);
    for _ in 0..=MAX_OTHER_FAULTS {
        if let Err(finding) = policy.guard.check_typed_name(part) {
            if finding.imitates.is_some() {
                return Some(part);
            }
            let labels = Labels::of_text(part, &policy.options);
            let mut from_the_fault = labels.skip(finding.label_index).map(|label| label.offset);
            let (before, after) = (from_the_fault.next(), from_the_fault.next());
            let before = before.and_then(|end| part[..end].strip_suffix(b"."));
            parts.extend(before.into_iter().chain(after.map(|start| &part[start..])));
        }
        part = parts.pop()?;
    }
    None
}
