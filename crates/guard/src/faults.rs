//! Which fault of an invalid name is named.

use idnaprops::{Error, Flags, Labels, Options};

use crate::actions::{Actions, severity};
use crate::finding::Offence;
use crate::name::as_wire_name;

/// How a name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Wire,
    Text,
}

/// A check stops at its `first` fault, which must not hide one with a severer action. Where it
/// could, each IDN label is checked alone too, and all is checked again with symbols admitted.
#[inline]
pub fn severest(
    actions: &Actions,
    name: &[u8],
    form: Form,
    options: &Options,
    first: Error,
) -> Error {
    let action = |error: &Error| actions.of(Offence::Invalid(error.rule));
    if !actions.has_severer_fault(action(&first)) {
        return first;
    }
    let mut severest = first;
    each_other_fault(name, form, options, &mut |fault| {
        if severity(action(&fault)) > severity(action(&severest)) {
            severest = fault;
        }
    });
    severest
}

fn each_other_fault(name: &[u8], form: Form, options: &Options, take: &mut dyn FnMut(Error)) {
    let lenient = options.with_flags(options.flags() | Flags::ALLOW_SYMBOLS).unwrap_or(*options);
    let (labels, whole) = match form {
        Form::Wire => (Labels::of_wire(name).ok(), idnaprops::check_wire(name, &lenient)),
        Form::Text => (Some(Labels::of_text(name, options)), idnaprops::check_name(name, &lenient)),
    };
    for label in labels.into_iter().flatten() {
        let is_idn = label.punycode().is_some() || (form == Form::Text && !label.bytes.is_ascii());
        for options in [options, &lenient].into_iter().filter(|_| is_idn) {
            let alone = match form {
                Form::Wire => check_wire_label(label.bytes, options),
                Form::Text => idnaprops::check_name(label.bytes, options),
            };
            if let Err(mut fault) = alone {
                (fault.label_index, fault.offset) = (label.index, label.offset + fault.offset);
                take(fault);
            }
        }
    }
    whole.err().into_iter().for_each(take);
}

/// The error's offset counts from the label's first octet.
fn check_wire_label(label: &[u8], options: &Options) -> Result<(), Error> {
    as_wire_name(label, |name| idnaprops::check_wire(name, options)).map_err(|mut error| {
        error.offset = error.offset.saturating_sub(1);
        error
    })
}
