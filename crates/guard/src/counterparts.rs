//! Lines a look-alike up with its original, for a report to show where the two differ.

use idnaprops_layout::appearance::traits;

use crate::appearance::{FREE_CHOICES, Fold, Summary};
use crate::display;

/// For each code point of `label`, the part of `original` that it stands for, or `None` if the
/// label does not look like `original`. A mark stands for nothing, and so does the `n` of `rn`.
///
/// ```
/// let [label, original] = [&['r', 'n', 'œ'][..], &['m', 'o', 'e']]
///     .map(|text| text.iter().map(|&it| it.into()).collect::<Vec<u32>>());
/// let parts = idnaprops_guard::counterparts(&label, &original).unwrap();
/// assert_eq!(parts.collect::<Vec<_>>(), [&original[..1], &[], &original[1..]]);
/// ```
pub fn counterparts<'a>(
    label: &[u32],
    original: &'a [u32],
) -> Option<impl Iterator<Item = &'a [u32]>> {
    let is_right_to_left = |text| Summary::of(text).has(traits::RIGHT_TO_LEFT);
    let is_reversed = is_right_to_left(label) != is_right_to_left(original);
    let count = if Summary::of(label).is_ambiguous() { 1 << FREE_CHOICES } else { 1 };
    let mut readings = (0..count).map(|choices| Reading { label, is_reversed, choices });
    let reading = readings.find(|reading| reading.looks_like(original))?;
    // How much of the original starts within so many units. A mark goes with its letter.
    let covered_by = move |units: usize| {
        let lens = original.iter().map(|&it| Fold::of(it).units().count());
        let starts = lens.scan(0, |used, len| Some((core::mem::replace(used, *used + len), len)));
        starts.take_while(|&(start, len)| start < units || (len == 0 && units > 0)).count()
    };
    Some((0..label.len()).map(move |position| {
        let before = reading.folds().take_while(|&(at, _)| at != position);
        let start = before.flat_map(|(_, fold)| fold.units()).count();
        let own = reading.folds().filter(|&(at, _)| at == position).flat_map(|it| it.1.units());
        &original[covered_by(start)..covered_by(start + own.count())]
    }))
}

/// One way to read a label.
#[derive(Clone, Copy)]
struct Reading<'a> {
    label: &'a [u32],
    /// Whether the label and the original run in opposite directions.
    is_reversed: bool,
    /// Each bit chooses the second reading of an ambiguous letter.
    choices: usize,
}

impl Reading<'_> {
    /// Each code point's position and fold, in the original's order.
    fn folds(self) -> impl Iterator<Item = (usize, Fold)> {
        let mut ambiguous = 0;
        (0..self.label.len()).map(move |place| {
            let position = if self.is_reversed { self.shown_at(place) } else { place };
            let code_point = self.label[position];
            let wants_second = self.choices >> (ambiguous % FREE_CHOICES) & 1 != 0;
            ambiguous += usize::from(Fold::second(code_point).is_some());
            (position, Fold::chosen(code_point, wants_second))
        })
    }

    /// The position of the code point that reversing brings to this place.
    fn shown_at(self, place: usize) -> usize {
        let mut end = 0;
        let position = display::pieces(self.label).find_map(|piece| {
            end += piece.len();
            place.checked_sub(self.label.len() - end).map(|within| end - piece.len() + within)
        });
        position.unwrap_or(place)
    }

    fn looks_like(self, original: &[u32]) -> bool {
        let mut ours = self.folds().flat_map(|(_, fold)| fold.units());
        let is_matched = |&code_point: &u32| {
            Fold::of(code_point).units().all(|unit| {
                // The `r` in the fold of `m` may be an `n`.
                let is_m = code_point == b'm'.into();
                ours.next().is_some_and(|it| it == unit || (is_m && it == b'n'.into()))
            })
        };
        original.iter().all(is_matched) && ours.next().is_none()
    }
}
