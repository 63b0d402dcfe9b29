//! Mixed-number detection (UTS #39 section 5.3).

use crate::unicode::tables::security::ZEROS;

/// The position of the first decimal digit that belongs to another system than an earlier one.
///
/// ```
/// assert_eq!(idnaprops::security::mixed_number(&['7', 'a', '৪'].map(u32::from)), Some(2));
/// ```
pub fn mixed_number(label: &[u32]) -> Option<usize> {
    let mut digits = label.iter().enumerate().filter_map(|(at, &it)| Some((at, zero_of(it)?)));
    let (_, first) = digits.next()?;
    digits.find(|&(_, zero)| zero != first).map(|(at, _)| at)
}

fn zero_of(digit: u32) -> Option<u32> {
    if digit < 0x80 {
        return (0x30..=0x39).contains(&digit).then_some(0x30);
    }
    let after = ZEROS.partition_point(|&zero| zero <= digit);
    ZEROS.get(after.wrapping_sub(1)).copied().filter(|zero| digit - zero < 10)
}
