//! draft-ietf-idnabis-tables-03, on Unicode 5.1.

use idnaprops_rules::draft_ietf_03::UNICODE;
use idnaprops_rules::layout::{CharFlags, script};
use idnaprops_rules::rfc5892::{self, Derivation, Property};

use crate::context::ContextualRule;
use crate::tables::drafts::{
    IETF_03_DIFFERENCES, IETF_03_DIFFERENCES_MULTIPLIER, IETF_03_EXCEPTIONS,
    IETF_03_EXCEPTIONS_MULTIPLIER,
};
use crate::{UnicodeVersion, properties, tables};

/// The draft's value for `code_point`.
pub fn classify(code_point: u32) -> Property {
    flags(code_point).property()
}

/// The draft's categories that hold for `code_point`, and the step that decided.
pub fn derivation(code_point: u32) -> Derivation {
    let categories = properties::categories_in(code_point, UnicodeVersion::known(UNICODE));
    let exception = tables::hashed(&IETF_03_EXCEPTIONS, IETF_03_EXCEPTIONS_MULTIPLIER, code_point);
    rfc5892::decide(categories, exception, None)
}

#[inline(never)]
pub(crate) fn flags(code_point: u32) -> CharFlags {
    let flags = properties::flags_in(code_point, UnicodeVersion::known(UNICODE));
    match tables::hashed(&IETF_03_DIFFERENCES, IETF_03_DIFFERENCES_MULTIPLIER, code_point) {
        Some(property) => CharFlags(flags.0 & !CharFlags::PROPERTY | property as u16),
        None => flags,
    }
}

/// Appendix A. Unlike in RFC 5892, a test of a neighbour passes at the label's edge.
#[cold]
pub(crate) fn context_holds(before: &[u32], code_point: u32, after: &[u32]) -> bool {
    let (previous, next) = (before.last(), after.first());
    let is = |neighbour: Option<&u32>, scripts: u16| {
        let script = |&neighbour| properties::script_in(neighbour, UnicodeVersion::known(UNICODE));
        neighbour.is_none_or(|neighbour| script(neighbour) & scripts != 0)
    };
    let between = |scripts: u16| is(previous, scripts) && is(next, scripts);
    match code_point {
        0x002D => previous.is_some() && next.is_some(),
        0x200C | 0x200D => between(script::DEVANAGARI | script::TAMIL | script::ARABIC),
        0x00B7 => previous.into_iter().chain(next).all(|&neighbour| neighbour == 0x006C),
        0x0375 => is(next, script::GREEK),
        0x02B9 => between(script::GREEK),
        0x0483 => between(script::CYRILLIC),
        0x05F3 | 0x05F4 => previous.is_some() && between(script::HEBREW),
        0x3005 | 0x303B => previous.is_some() && is(previous, script::HAN),
        0x30FB => previous.is_some() && between(script::KATAKANA),
        _ => false,
    }
}

pub(crate) fn contextual_rule(code_point: u32) -> Option<ContextualRule> {
    let description = match code_point {
        0x002D => c"neither first nor last in the label",
        0x200C | 0x200D => c"each neighbour is Devanagari, Tamil or Arabic",
        0x00B7 => c"each neighbour is the letter l",
        0x0375 => c"the next character, if any, is Greek",
        0x02B9 => c"each neighbour is Greek",
        0x0483 => c"each neighbour is Cyrillic",
        0x05F3 | 0x05F4 => c"not first, and each neighbour is Hebrew",
        0x3005 | 0x303B => c"after a Han character",
        0x30FB => c"not first, and each neighbour is Katakana",
        _ => return None,
    };
    let lookup = classify(code_point) == Property::ContextJ;
    Some(ContextualRule { section: c"A", description, lookup })
}
