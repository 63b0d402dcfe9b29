//! The ASCII labels of a name that the masks have not settled: A-labels, and unusual ones.

use super::pass::Pass;
use crate::fast::a_label::ALabels;
use crate::fast::answer::{Miss, Refusal};
use crate::fast::kernel::Kernel;
use crate::fast::scan::Place;
use crate::fast::window::Padded;
use crate::options::Options;
use crate::rules::label;

impl<K: Kernel> Pass<'_, '_, K> {
    /// Checks a label without `xn--`. The lower case in `text` changes neither a fault's place nor
    /// its code point.
    #[inline(always)]
    pub(super) fn ascii_label(&self, text: &Padded, place: Place) -> Result<(), Miss> {
        label::check_ascii(text.label(place.start, place.end), self.options).map_err(Miss::Refused)
    }

    /// Checks an A-label and, if its window is `ready` for a conversion to Unicode, writes it.
    #[inline(always)]
    pub(super) fn a_label(
        &mut self,
        text: &Padded,
        ready: Option<&mut ALabels>,
        place: Place,
    ) -> Result<(), Miss> {
        let Self { kernel, options, .. } = *self;
        let direction = match ready {
            Some(labels) => labels.check(kernel, place, self.out, options),
            // A-labels are rare in the other tasks, which share this code.
            None => check_apart(kernel, text, place, options),
        };
        self.directions |= direction.map_err(|refusal| Miss::Refused(refusal.fault()))?;
        Ok(())
    }
}

#[inline(always)]
fn check_apart<K: Kernel>(
    kernel: K,
    text: &Padded,
    place: Place,
    options: &Options,
) -> Result<u8, Refusal> {
    kernel.call_apart(
        text,
        place,
        options,
        #[inline(always)]
        |kernel, text, place, options| {
            ALabels::new(text.window(kernel)).check(kernel, place, &mut (), options)
        },
    )
}
