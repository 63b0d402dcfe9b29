//! The labels of a name that are not ASCII.

use super::pass::{Pass, Stopped, UNSURE};
use crate::fast::answer::Miss;
use crate::fast::kernel::Kernel;
use crate::fast::scan::{Place, Scan};
use crate::fast::u_label;
use crate::fast::window::{Padded, Window, below};
use crate::syntax::ascii;
use crate::walk::task::{Goal, Task};

impl<K: Kernel> Pass<'_, '_, K> {
    /// Tries an alphabet on each U-label, until one is left in doubt. Returns the bytes of those
    /// that are valid. This comes before any is encoded, so that a bad name is refused cheaply.
    #[inline(always)]
    pub(super) fn try_alphabets(
        &mut self,
        text: &Padded,
        mut scan: Scan,
        hidden_capitals: u64,
    ) -> Result<u64, Stopped> {
        let mut vouched = 0;
        while scan.left != 0 {
            let place @ Place { start, bytes, .. } = scan.take();
            if scan.non_ascii & bytes == 0 || !is_as_it_seems(text, place, hidden_capitals) {
                break;
            }
            let passed =
                u_label::try_alphabet(self.kernel, text, place, scan.non_ascii, self.options);
            let Some(passed) = passed.map_err(|miss| (miss, start))? else { break };
            self.add(passed, place);
            vouched |= bytes;
        }
        Ok(vouched)
    }

    /// Checks a U-label, unless an alphabet has `vouched` for its bytes, and writes it if the goal
    /// is ASCII.
    #[inline(always)]
    pub(super) fn u_label<T: Task>(
        &mut self,
        text: &Padded,
        place: Place,
        vouched: u64,
        hidden_capitals: u64,
    ) -> Result<(), Miss> {
        let Self { kernel, options, .. } = *self;
        if T::GOAL == Goal::Ascii && vouched & place.bytes != 0 {
            return u_label::write(kernel, text, place.bytes, self.out).ok_or(Miss::Unsure);
        }
        let passed = match T::GOAL {
            _ if !is_as_it_seems(text, place, hidden_capitals) => Err(Miss::Unsure),
            Goal::Ascii => u_label::process::<K, true>(kernel, text, place, self.out, options),
            _ => u_label::process::<K, false>(kernel, text, place, self.out, options),
        };
        passed.map(|passed| self.add(passed, place))
    }

    /// A lone U-label needs no scan for others.
    #[inline(always)]
    pub(super) fn lone_u_label(&mut self, window: Window<K>) -> Result<(), Stopped> {
        let (text, end) = (window.store(), self.name.len());
        let place = Place { start: 0, end, bytes: below(end) };
        if (window.equal(b'.') | window.equal(0)) & place.bytes != 0
            || !is_as_it_seems(&text, place, 0)
        {
            return Err(UNSURE);
        }
        let passed =
            u_label::process::<K, false>(self.kernel, &text, place, self.out, self.options);
        passed.map(drop).map_err(|miss| (miss, 0))
    }

    /// Notes a valid U-label's direction, and counts its encoded length in place of its bytes.
    #[inline(always)]
    fn add(&mut self, (direction, len): u_label::Passed, place: Place) {
        self.directions |= direction;
        self.octets = self.octets + usize::from(len) - (place.end - place.start);
    }
}

/// Whether a label is just the U-label that `text` shows: it has neither `xn--`, nor capitals that
/// `text` holds in lower case.
#[inline(always)]
fn is_as_it_seems(text: &Padded, place: Place, hidden_capitals: u64) -> bool {
    hidden_capitals & place.bytes == 0 && !ascii::is_ace_prefix(*text.at(place.start))
}
