//! The spellings under which a protected label is indexed.

use idnaprops::limits::MAX_LABEL_OCTETS;

use crate::appearance::Summary;
use crate::display::in_display_order;

/// The first so many `m` of a label are spelled both ways, each on its own. Later ones follow them.
const FREE_CHOICES: usize = 3;

/// Calls `read` with a listed label's code points, in display order, and their summary.
pub fn as_shown<T>(label: &str, read: impl FnOnce(&[u32], Summary) -> T) -> T {
    let mut room = [0; MAX_LABEL_OCTETS];
    let len = room.iter_mut().zip(label.chars()).map(|(slot, it)| *slot = it.into()).count();
    let summary = Summary::of(&room[..len]);
    in_display_order(&room[..len], summary, |shown| read(shown, summary))
}

/// Calls `add` with a label, and then with each spelling of it that has `nn` for an `m`.
///
/// The fold cannot merge `nn` with `m`, as it does `rn`: that would take `bann` for `barn`.
pub fn each_spelling<E>(
    label: &[u32],
    mut add: impl FnMut(&[u32]) -> Result<(), E>,
) -> Result<(), E> {
    let [m, n] = [b'm', b'n'].map(u32::from);
    add(label)?;
    let count = label.iter().filter(|&&it| it == m).count().min(FREE_CHOICES);
    for choices in 1..1 << count {
        let (mut spelling, mut len, mut seen) = ([n; 2 * MAX_LABEL_OCTETS], 0, 0);
        for &code_point in label {
            if code_point == m && choices >> (seen % FREE_CHOICES) & 1 != 0 {
                len += 2;
            } else {
                (spelling[len], len) = (code_point, len + 1);
            }
            seen += usize::from(code_point == m);
        }
        add(&spelling[..len])?;
    }
    Ok(())
}
