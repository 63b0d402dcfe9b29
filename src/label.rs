//! The rules for one label, as code points: RFC 5891 sections 4.2 and 5.4, and UTS #46 section
//! 4.1. The lengths, and Bidi across labels, are in `name`.

use idnaprops_rules::layout::CharFlags;
use idnaprops_rules::rfc5892::Property;

use crate::buffer::Unit;
use crate::context::Contexts;
use crate::error::Fault;
use crate::options::check;
use crate::{Flags, Options, Rule, RuleSet};
use crate::{bidi, draft_faltstrom_02, draft_ietf_03, normalize, properties, url};

pub(crate) const HYPHEN: u32 = b'-' as u32;
const DOT: u32 = b'.' as u32;
const UNDERSCORE: u32 = b'_' as u32;

/// RFC 5890 section 2.3.2.5.
pub(crate) const ACE_PREFIX: &[u8; 4] = b"xn--";

/// What follows `xn--`, in any letter case.
pub(crate) fn strip_ace_prefix<T: Unit>(label: &[T]) -> Option<&[T]> {
    let (prefix, rest) = label.split_first_chunk::<4>()?;
    (prefix.map(|unit| lower_case(unit.into())) == ACE_PREFIX.map(u32::from)).then_some(rest)
}

pub(crate) fn is_ascii(label: &[u32]) -> bool {
    label.iter().all(|&code_point| code_point < 0x80)
}

/// Lower-cases ASCII, and nothing else.
#[inline]
pub(crate) fn lower_case(code_point: u32) -> u32 {
    code_point | if code_point.wrapping_sub(0x41) < 26 { 0x20 } else { 0 }
}

/// Whether it is a letter of either case, a digit or a hyphen (RFC 5890 section 2.3.1).
#[inline]
pub(crate) fn is_ldh(code_point: u32) -> bool {
    ((code_point | 0x20).wrapping_sub(0x61) < 26)
        | (code_point.wrapping_sub(0x30) < 10)
        | (code_point == HYPHEN)
}

/// Checks a label that is no IDN: ASCII text or the octets of a wire label.
pub(crate) fn check_ascii(label: &[u8], options: &Options) -> Result<(), Fault> {
    if options.rules() == RuleSet::DraftFaltstrom02 {
        return check_level(label, options);
    }
    check_ascii_repertoire(label, options)?;
    if options.checks(check::ASCII_HYPHENS) {
        check_hyphens_3_4(label)?;
        check_hyphen_edges(label)?;
    }
    Ok(())
}

/// The part of [`check_ascii`] that looks at one code point at a time.
pub(crate) fn check_ascii_repertoire(label: &[u8], options: &Options) -> Result<(), Fault> {
    if options.checks(check::STD3 | check::UTS46) {
        for (at, &code_point) in label.iter().enumerate() {
            if let Some(rule) = rule_against_ascii(code_point.into(), options) {
                return Err(Fault::at(rule, label, at));
            }
        }
    }
    Ok(())
}

#[inline]
fn rule_against_ascii(code_point: u32, options: &Options) -> Option<Rule> {
    match code_point {
        _ if is_ldh(code_point) => None,
        _ if options.checks(check::STD3) => Some(Rule::Std3),
        DOT => Some(Rule::DotInLabel),
        _ if options.checks(check::URL) && url::is_forbidden(code_point) => {
            Some(Rule::UrlForbidden)
        }
        _ => None,
    }
}

/// Checks a label that holds a non-ASCII code point. Returns whether it is right-to-left.
pub(crate) fn check_unicode(label: &[u32], options: &Options) -> Result<bool, Fault> {
    if options.rules() == RuleSet::DraftFaltstrom02 {
        return check_level(label, options).map(|()| false);
    }
    let mut seen = CharFlags::default();
    for (at, &code_point) in label.iter().enumerate() {
        let flags = flags_of(code_point, options);
        if flags.any(CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL)
            && let Some(rule) = rule_against(code_point, flags, options)
        {
            return Err(Fault::at(rule, label, at));
        }
        seen.0 |= flags.0;
    }
    check_sequence(label, seen, options)?;
    let right_to_left = seen.any(bidi::RIGHT_TO_LEFT) && options.checks(check::BIDI);
    if right_to_left {
        bidi::check(label, options.unicode())?;
    }
    Ok(right_to_left)
}

/// The rule, if any, that keeps a code point out of every label.
fn rule_against(code_point: u32, flags: CharFlags, options: &Options) -> Option<Rule> {
    let uts46 = options.checks(check::UTS46);
    let valid_in_uts46 = !flags.any(CharFlags::UTS46_SPECIAL);
    let valid = match flags.property() {
        Property::Unassigned => return Some(Rule::Unassigned),
        Property::ContextJ => true,
        _ if uts46 && valid_in_uts46 && code_point < 0x80 => {
            return rule_against_ascii(code_point, options);
        }
        _ if uts46 => valid_in_uts46,
        Property::Pvalid | Property::ContextO => true,
        _ if code_point == UNDERSCORE => options.flags().intersects(Flags::ALLOW_UNDERSCORE),
        Property::Disallowed => {
            options.checks(check::SYMBOLS) && valid_in_uts46 && code_point >= 0x80
        }
    };
    (!valid).then_some(Rule::Disallowed)
}

/// The rules that look at more than one code point. `seen` spares those that cannot fail.
fn check_sequence(label: &[u32], seen: CharFlags, options: &Options) -> Result<(), Fault> {
    if seen.any(normalize::MAY_CHANGE)
        && let Some(at) = normalize::first_change(label)
    {
        return Err(Fault::at(Rule::NotNfc, label, at));
    }
    // Without CheckHyphens, UTS #46 still refuses a label that would read as an A-label.
    if options.checks(check::HYPHEN_3_4) || strip_ace_prefix(label).is_some() {
        check_hyphens_3_4(label)?;
    }
    if label.first().is_some_and(|&first| flags_of(first, options).any(CharFlags::MARK)) {
        return Err(Fault::at(Rule::LeadingMark, label, 0));
    }
    if seen.any(CharFlags::PROPERTY) {
        check_contexts(label, options)?;
    }
    if options.checks(check::HYPHEN_EDGES) {
        check_hyphen_edges(label)?;
    }
    Ok(())
}

fn is_hyphen<T: Unit>(label: &[T], at: usize) -> bool {
    label.get(at).is_some_and(|&unit| unit.into() == HYPHEN)
}

fn check_hyphens_3_4<T: Unit>(label: &[T]) -> Result<(), Fault> {
    match is_hyphen(label, 2) && is_hyphen(label, 3) {
        true => Err(Fault::at(Rule::Hyphen34, label, 2)),
        false => Ok(()),
    }
}

fn check_hyphen_edges<T: Unit>(label: &[T]) -> Result<(), Fault> {
    match [0, label.len().saturating_sub(1)].into_iter().find(|&at| is_hyphen(label, at)) {
        Some(at) => Err(Fault::at(Rule::HyphenStartEnd, label, at)),
        None => Ok(()),
    }
}

fn check_contexts(label: &[u32], options: &Options) -> Result<(), Fault> {
    let mut contexts = Contexts::new(options.unicode());
    for (at, &code_point) in label.iter().enumerate() {
        let rule = match flags_of(code_point, options).property() {
            Property::ContextJ if options.checks(check::JOINERS) => Rule::ContextJ,
            Property::ContextO if options.checks(check::CONTEXTO) => Rule::ContextO,
            _ => continue,
        };
        let before = label.get(..at).unwrap_or_default();
        let after = label.get(at + 1..).unwrap_or_default();
        let holds = match options.rules() {
            RuleSet::DraftIetf03 => draft_ietf_03::context_holds(before, code_point, after),
            _ => contexts.holds(before, code_point, after),
        };
        if !holds {
            return Err(Fault::at(rule, label, at));
        }
    }
    Ok(())
}

/// draft-faltstrom-02 has no rules for labels, only a value for each code point.
fn check_level<T: Unit>(label: &[T], options: &Options) -> Result<(), Fault> {
    match draft_faltstrom_02::weakest(label) {
        (level, at) if level < options.level() => {
            Err(Fault::at(Rule::BelowLevel, label, at).because(level as u8))
        }
        _ => Ok(()),
    }
}

#[inline]
fn flags_of(code_point: u32, options: &Options) -> CharFlags {
    match options.rules() {
        RuleSet::DraftIetf03 => draft_ietf_03::flags(code_point),
        _ => properties::flags_in(code_point, options.unicode()),
    }
}
