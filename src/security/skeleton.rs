//! Confusable detection (UTS #39 section 4).

use idnaprops_layout::security::PROTOTYPE_LENGTHS;

use super::nfd::{Ordered, decomposed};
use super::scripts::ScriptSet;
use crate::limits::MAX_CODE_POINT;
use crate::unicode::lookup;
use crate::unicode::tables::security::{GROUP_FIRSTS, GROUP_OFFSETS, IGNORABLE, PROTOTYPES};

/// The class of two labels that have the same skeleton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Confusable {
    /// Their resolved script sets have a member in common.
    SingleScript = 1,
    /// They have none, and one of the labels mixes scripts.
    MixedScript = 2,
    /// They have none, though neither label mixes scripts. UTS #39 counts these as mixed-script too.
    WholeScript = 3,
}

/// The label's internalSkeleton. It is for comparing and not for display, and it changes with the
/// Unicode version. A number above U+10FFFF counts as U+10FFFF.
///
/// ```
/// let skeleton = idnaprops::security::skeleton(&['m', 'а', '1'].map(u32::from)).collect::<Vec<_>>();
/// assert_eq!(skeleton, ['r', 'n', 'a', 'l'].map(u32::from));
/// ```
pub fn skeleton(label: &[u32]) -> impl Iterator<Item = u32> {
    let parts = label.iter().flat_map(|&code_point| decomposed(code_point.min(MAX_CODE_POINT)));
    let visible = Ordered::new(parts).filter(|&part| !is_ignorable(part));
    Ordered::new(visible.flat_map(prototype))
}

/// Whether two labels are confusable, and in which class. A label is confusable with itself.
pub fn confusable(first: &[u32], second: &[u32]) -> Option<Confusable> {
    skeleton(first).eq(skeleton(second)).then(|| {
        let [first, second] = [first, second].map(ScriptSet::resolved);
        if !first.intersection(second).is_empty() {
            Confusable::SingleScript
        } else if first.is_empty() || second.is_empty() {
            Confusable::MixedScript
        } else {
            Confusable::WholeScript
        }
    })
}

/// Whether it is a Default_Ignorable_Code_Point.
pub(super) fn is_ignorable(code_point: u32) -> bool {
    lookup::run(&IGNORABLE, code_point) != 0
}

/// The decomposed prototype of a code point that has no decomposition itself.
pub(super) fn prototype(code_point: u32) -> impl Iterator<Item = u32> + Clone {
    let listed = listed_prototype(code_point);
    listed.unwrap_or_default().chars().map(u32::from).chain(listed.is_none().then_some(code_point))
}

fn listed_prototype(code_point: u32) -> Option<&'static str> {
    let group = GROUP_FIRSTS.partition_point(|&first| first <= code_point).checked_sub(1)?;
    let &[start, end] = GROUP_OFFSETS.get(group..)?.first_chunk()?;
    let mut text = PROTOTYPES.get(start.into()..end.into())?.chars();
    let mut listed = *GROUP_FIRSTS.get(group)?;
    loop {
        let head = u32::from(text.next()?);
        let from_here = text.as_str();
        listed += head / PROTOTYPE_LENGTHS;
        (0..head % PROTOTYPE_LENGTHS).for_each(|_| _ = text.next());
        if listed >= code_point {
            return from_here
                .get(..from_here.len() - text.as_str().len())
                .filter(|_| listed == code_point);
        }
    }
}
