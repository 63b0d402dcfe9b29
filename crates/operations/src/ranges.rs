//! Sets of code points: those that tables list, and how a message spells them.

use idnaprops_registry::UPlus;
use idnaprops_registry::model::{CodePointSet, Model};
use rangemap::RangeInclusiveSet;

pub(crate) type Ranges = RangeInclusiveSet<u32>;

/// The ranges that one message spells out.
const SPELLED: usize = 6;

pub(crate) fn of_class(class: &CodePointSet) -> Ranges {
    class.ranges().map(|(first, last)| first..=last).collect()
}

/// The code points that any entry of these tables holds, alone or in a sequence.
pub(crate) fn listed<'a>(models: impl IntoIterator<Item = &'a Model>) -> Ranges {
    let mut ranges = Ranges::new();
    for model in models {
        for entry in &model.entries {
            match *model.source(entry) {
                [first] => ranges.insert(first..=entry.last),
                ref sequence => ranges.extend(sequence.iter().map(|&it| it..=it)),
            }
        }
    }
    ranges
}

/// The members of `a` that `b` lacks.
pub(crate) fn difference(a: &Ranges, b: &Ranges) -> Ranges {
    a.iter().flat_map(|range| b.gaps(range)).collect()
}

/// `U+002D U+0061..U+007A`, cut short if there are many.
pub(crate) fn spelled(ranges: &Ranges) -> String {
    let ends = || ranges.iter().map(|range| (*range.start(), *range.end()));
    let spell = |(first, last)| match first == last {
        true => UPlus(first).to_string(),
        false => format!("{}..{}", UPlus(first), UPlus(last)),
    };
    let mut words: Vec<_> = ends().take(SPELLED).map(spell).collect();
    let more: u32 = ends().skip(SPELLED).map(|(first, last)| last - first + 1).sum();
    words.extend((more > 0).then(|| format!("and {more} more")));
    words.join(" ")
}
