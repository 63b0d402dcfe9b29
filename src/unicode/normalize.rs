//! Normalization Form C (UAX #15), in linear time and without allocation.
//!
//! An assigned character's normalization never changes, so one table serves every version.

use idnaprops_layout::CharFlags;
use idnaprops_layout::hangul;
use idnaprops_layout::normalization::{CLASS_RANK, COMPOSES, DECOMPOSES, FIELD_BITS};

use super::lookup::{seeded, trie};
use super::tables::normalization::{
    DECOMPOSITIONS, PARTS_SEEDS, PARTS_SLOTS, VALUES_INDEX, VALUES_LEAVES, VIRAMA_RANK,
    WHOLE_SEEDS, WHOLE_SLOTS,
};
use super::{derived, mapping};
use crate::buffer::{CodePoints, Full};
use crate::limits::{MAX_CODE_POINT, MAX_LABEL_CODE_POINTS};

/// The bits above a code point are the caller's tag, which [`normalize`] carries along.
pub(crate) const TAG_SHIFT: u32 = FIELD_BITS;
pub(crate) const CODE_POINT: u32 = (1 << TAG_SHIFT) - 1;

/// The flags without which a label is in NFC.
pub(crate) const MAY_CHANGE: u16 = CharFlags::NFC_UNSURE | CharFlags::NON_STARTER;

/// Whether `text` is in NFC, on the newest Unicode.
///
/// ```
/// assert!(idnaprops::is_nfc(&[0xE9]));
/// assert!(!idnaprops::is_nfc(&[0x65, 0x301]));
/// ```
pub fn is_nfc(text: &[u32]) -> bool {
    first_change(text).is_none()
}

/// Writes the NFC of `text` to `out`, and returns that part of `out`. `None` means that `out` is
/// too short, or that the text is past [our limit](crate::limits::MAX_LABEL_CODE_POINTS) or holds
/// a value above U+10FFFF.
#[inline(never)]
pub fn to_nfc<'a>(text: &[u32], out: &'a mut [u32]) -> Option<&'a [u32]> {
    let [label, spare] = &mut [[0; MAX_LABEL_CODE_POINTS]; 2];
    let mut label = CodePoints::new(label);
    for &code_point in text {
        (code_point <= MAX_CODE_POINT).then_some(())?;
        label.push(code_point).ok()?;
    }
    normalize(&mut label, &mut CodePoints::new(spare)).ok()?;
    let out = out.get_mut(..label.get().len())?;
    out.copy_from_slice(label.get());
    Some(out)
}

/// The first code point that NFC would move, replace or compose with an earlier one.
pub(crate) fn first_change(text: &[u32]) -> Option<usize> {
    let mut starter = None;
    let mut previous_class = 0;
    for (at, &code_point) in text.iter().enumerate() {
        let flags = derived::flags(code_point);
        let class = if flags.any(CharFlags::NON_STARTER) { class_of(code_point) } else { 0 };
        if class != 0 && class < previous_class {
            return Some(at);
        }
        if flags.any(CharFlags::NFC_UNSURE) {
            let blocked = previous_class != 0 && previous_class >= class;
            let joins = |starter| !blocked && would_compose(starter, code_point, class);
            if is_excluded(code_point) || starter.is_some_and(joins) {
                return Some(at);
            }
        }
        if class == 0 {
            starter = Some(code_point);
        }
        previous_class = class;
    }
    None
}

/// Whether it decomposes and does not compose again (NFC_Quick_Check is No).
fn is_excluded(code_point: u32) -> bool {
    parts_of(code_point).is_some_and(|(first, second)| compose(first, second) != Some(code_point))
}

/// Whether `next`, which nothing blocks, would combine with `starter` once both are decomposed.
fn would_compose(mut starter: u32, mut next: u32, class: u8) -> bool {
    while let Some((first, _)) = parts_of(next) {
        next = first;
    }
    // The starter's own marks of a higher class would move behind `next`.
    while let Some((base, mark)) = parts_of(starter) {
        if class == 0 || class_of(mark) <= class {
            break;
        }
        starter = base;
    }
    compose(starter, next).is_some()
}

/// Puts the label into NFC. A composite keeps its starter's tag.
#[cold]
pub(crate) fn normalize(
    label: &mut CodePoints<'_>,
    spare: &mut CodePoints<'_>,
) -> Result<(), Full> {
    spare.clear();
    for &tagged in label.get() {
        decompose(tagged, spare)?;
    }
    for marks in spare.get_mut().split_mut(|&tagged| class_of(tagged) == 0) {
        reorder(marks, label)?;
    }
    label.clear();
    let mut starter_at = None;
    let mut previous_class = 0;
    for &tagged in spare.get() {
        let class = class_of(tagged);
        if let Some(starter) = starter_at.and_then(|at: usize| label.get_mut().get_mut(at))
            && (previous_class == 0 || previous_class < class)
            && let Some(composite) = compose(*starter & CODE_POINT, tagged & CODE_POINT)
        {
            *starter = *starter & !CODE_POINT | composite;
            continue;
        }
        if class == 0 {
            starter_at = Some(label.get().len());
        }
        previous_class = class;
        label.push(tagged)?;
    }
    Ok(())
}

/// Hangul syllables are left whole: their parts would only compose again.
pub(crate) fn decompose(tagged: u32, out: &mut CodePoints<'_>) -> Result<(), Full> {
    let start = out.get().len();
    let tag = tagged & !CODE_POINT;
    let mut first = tagged & CODE_POINT;
    // Only a first part ever decomposes further, so the parts come out backwards.
    while let Some((base, second)) = parts_of(first) {
        if second != 0 {
            out.push(tag | second)?;
        }
        first = base;
    }
    out.push(tag | first)?;
    out.get_mut().get_mut(start..).unwrap_or_default().reverse();
    Ok(())
}

/// A stable sort by class, with one pass for each class that occurs.
fn reorder(marks: &mut [u32], sorted: &mut CodePoints<'_>) -> Result<(), Full> {
    if marks.len() < 2 {
        return Ok(());
    }
    let mut classes = marks.iter().fold(0u64, |classes, &mark| classes | 1 << class_of(mark));
    sorted.clear();
    while classes != 0 {
        let class = classes.trailing_zeros() as u8;
        classes &= classes - 1;
        for &mark in marks.iter().filter(|&&mark| class_of(mark) == class) {
            sorted.push(mark)?;
        }
    }
    marks.iter_mut().zip(sorted.get()).for_each(|(slot, &mark)| *slot = mark);
    Ok(())
}

/// Whether NFC leaves a code point as it is, and where it is, whatever its neighbours are.
pub(crate) fn is_inert(code_point: u32) -> bool {
    value_of(code_point) == 0
        && !derived::flags(code_point).any(MAY_CHANGE)
        && !hangul::LEADS.contains(&code_point)
        && !hangul::SYLLABLES.contains(&code_point)
}

/// Whether the combining class is 9.
pub(crate) fn is_virama(code_point: u32) -> bool {
    class_of(code_point) == VIRAMA_RANK
}

fn value_of(code_point: u32) -> u8 {
    trie(&VALUES_INDEX, &VALUES_LEAVES, code_point).unwrap_or(0)
}

/// A number that orders as the combining class does.
pub(crate) fn class_of(tagged: u32) -> u8 {
    value_of(tagged & CODE_POINT) & CLASS_RANK
}

/// The composite, first part and second part of the decomposition at `place`.
fn fields(place: u16) -> [u32; 3] {
    let entry = DECOMPOSITIONS.get(usize::from(place)).copied().unwrap_or(0);
    [2, 1, 0].map(|field| (entry >> (field * FIELD_BITS)) as u32 & CODE_POINT)
}

/// One step of the canonical decomposition. The second part is 0 for a singleton.
fn parts_of(code_point: u32) -> Option<(u32, u32)> {
    if value_of(code_point) & DECOMPOSES == 0 {
        return None;
    }
    match fields(seeded(&WHOLE_SEEDS, &WHOLE_SLOTS, code_point.into())) {
        [whole, first, second] if whole == code_point => Some((first, second)),
        // The table leaves out the singletons that the mapping table has too.
        _ => Some((mapping::single(code_point)?, 0)),
    }
}

/// The primary composite of two code points.
fn compose(first: u32, second: u32) -> Option<u32> {
    if value_of(first) & COMPOSES == 0 {
        return hangul::compose(first, second);
    }
    let key = u64::from(first) << FIELD_BITS | u64::from(second);
    let [whole, parts @ ..] = fields(seeded(&PARTS_SEEDS, &PARTS_SLOTS, key));
    (parts == [first, second]).then_some(whole)
}
