//! What draft-faltstrom-02 reports for a name in place of a verdict.

use idnaprops_derivation::draft_faltstrom_02::Level;

use super::name::walk;
use super::reader::LabelRoom;
use super::split::Labels;
use super::task::{Goal, Input};
use crate::buffer::Output;
use crate::error::Error;
use crate::limits::MAX_LABEL_CODE_POINTS;
use crate::options::{Options, RuleSet};
use crate::unicode::draft_faltstrom_02;

/// The weakest value that draft-faltstrom-02 gives any code point of `name`, A-labels decoded.
/// An error means that the name cannot be read, or is too long.
pub fn weakest_level(name: &[u8], options: &Options) -> Result<Level, Error> {
    let lenient = options
        .with_rules(RuleSet::DraftFaltstrom02)
        .or_else(|_| Options::default().with_rules(RuleSet::DraftFaltstrom02))
        .and_then(|options| options.with_level(Level::Never))
        .unwrap_or(*options);
    walk(name, Input::Name, Goal::Check, &mut Output::counting(), &lenient).verdict?;
    Ok(weakest(name, &lenient))
}

/// This is a function of its own, so that its buffer and the walk's are not on the stack together.
#[inline(never)]
fn weakest(name: &[u8], options: &Options) -> Level {
    let room = &mut LabelRoom::<MAX_LABEL_CODE_POINTS>::new();
    Labels::of_text(name, options).fold(Level::Always, |weakest, raw| {
        let label = raw.read(room);
        label.code_points().map(|(_, it)| draft_faltstrom_02::classify(it)).fold(weakest, Ord::min)
    })
}
