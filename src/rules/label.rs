//! The rules for one label, as code points: RFC 5891 sections 4.2 and 5.4, and UTS #46 section
//! 4.1. The lengths, and Bidi across labels, are in `walk`.

use idnaprops_derivation::rfc5892::Property;
use idnaprops_layout::CharFlags;

use super::context::{self, Contexts, ContextualRule};
use super::{bidi, draft_context, url};
use crate::buffer::Unit;
use crate::error::{Fault, Rule};
use crate::options::{Flags, Options, RuleSet, check};
use crate::syntax::ascii::{DOT, HYPHEN, is_ldh, strip_ace_prefix};
use crate::unicode::{derived, draft_faltstrom_02, draft_ietf_03, normalize};

const UNDERSCORE: u32 = b'_' as u32;

/// Checks a label that is no IDN: ASCII text or the octets of a wire label.
pub(crate) fn check_ascii<T: Unit>(label: &[T], options: &Options) -> Result<(), Fault> {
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
pub(crate) fn check_ascii_repertoire<T: Unit>(label: &[T], options: &Options) -> Result<(), Fault> {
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
    check_under_rules(label, options)
}

/// [`check_unicode`] under a rule set that has rules for labels. Most labels of a flood fail at a
/// single code point, so that test is compiled into the caller.
#[inline(always)]
pub(crate) fn check_under_rules(label: &[u32], options: &Options) -> Result<bool, Fault> {
    let mut seen = CharFlags::default();
    for (at, &code_point) in label.iter().enumerate() {
        let flags = flags_of(code_point, options);
        if may_be_refused(flags)
            && let Some(rule) = rule_against(code_point, flags, options)
        {
            return Err(Fault::at(rule, label, at));
        }
        seen.0 |= flags.0;
    }
    check_sequence(label, seen, options)
}

/// Whether [`rule_against`] can find a rule, under any options.
#[inline(always)]
fn may_be_refused(flags: CharFlags) -> bool {
    flags.any(CharFlags::PROPERTY_BUT_CONTEXTO | CharFlags::UTS46_SPECIAL)
        & (flags.0 & CharFlags::PROPERTY != Property::ContextJ as u16)
}

/// The rule, if any, that keeps a code point out of every label.
pub(crate) fn rule_against(code_point: u32, flags: CharFlags, options: &Options) -> Option<Rule> {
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

/// The rules that look at more than one code point. `seen` has every flag that any code point of
/// the label has, which shows the rules that cannot fail. Returns whether it is right-to-left.
#[inline(never)]
fn check_sequence(label: &[u32], seen: CharFlags, options: &Options) -> Result<bool, Fault> {
    if seen.any(normalize::MAY_CHANGE)
        && let Some(at) = normalize::first_change(label)
    {
        return Err(Fault::at(Rule::NotNfc, label, at));
    }
    // Without CheckHyphens, UTS #46 still refuses a label that would read as an A-label.
    if options.checks(check::HYPHEN_3_4) || strip_ace_prefix(label).is_some() {
        check_hyphens_3_4(label)?;
    }
    if starts_with_mark(label, options) {
        return Err(Fault::at(Rule::LeadingMark, label, 0));
    }
    if seen.any(CharFlags::PROPERTY) {
        check_contexts(label, None, options)?;
    }
    if options.checks(check::HYPHEN_EDGES) {
        check_hyphen_edges(label)?;
    }
    let right_to_left = seen.any(bidi::RIGHT_TO_LEFT) && options.checks(check::BIDI);
    if right_to_left {
        bidi::check(label, options.unicode())?;
    }
    Ok(right_to_left)
}

fn starts_with_mark(label: &[u32], options: &Options) -> bool {
    label.first().is_some_and(|&first| flags_of(first, options).any(CharFlags::MARK))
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

/// The contextual rules that the options ask for, or `only` those of one kind.
fn check_contexts(label: &[u32], only: Option<Rule>, options: &Options) -> Result<(), Fault> {
    let mut contexts = Contexts::new(options.unicode());
    for (at, &code_point) in label.iter().enumerate() {
        let rule = match flags_of(code_point, options).property() {
            Property::ContextJ if options.checks(check::JOINERS) => Rule::ContextJ,
            Property::ContextO if options.checks(check::CONTEXTO) => Rule::ContextO,
            _ => continue,
        };
        if only.is_some_and(|wanted| wanted != rule) {
            continue;
        }
        let before = label.get(..at).unwrap_or_default();
        let after = label.get(at + 1..).unwrap_or_default();
        let holds = match options.rules() {
            RuleSet::DraftIetf03 => draft_context::holds(before, code_point, after),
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
        _ => derived::flags_in(code_point, options.unicode()),
    }
}

/// Whether a decoded IDN label breaks this one rule, whatever else is wrong with it. A check names
/// only the first fault; this is for callers that must rank them in an order of their own.
///
/// It knows the rules of RFC 5891 section 4.2 that `options` switch on, and not the lengths.
///
/// ```
/// use idnaprops::{Options, Rule, breaks_rule};
/// let kelvin_sign = [0x212A];
/// assert!(breaks_rule(&kelvin_sign, Rule::Disallowed, &Options::default()));
/// assert!(breaks_rule(&kelvin_sign, Rule::NotNfc, &Options::default()));
/// ```
pub fn breaks_rule(label: &[u32], rule: Rule, options: &Options) -> bool {
    let mut flags = label.iter().map(|&code_point| (code_point, flags_of(code_point, options)));
    match rule {
        Rule::NotNfc => !normalize::is_nfc(label),
        Rule::Hyphen34 => options.checks(check::HYPHEN_3_4) && check_hyphens_3_4(label).is_err(),
        Rule::HyphenStartEnd => {
            options.checks(check::HYPHEN_EDGES) && check_hyphen_edges(label).is_err()
        }
        Rule::LeadingMark => starts_with_mark(label, options),
        Rule::ContextJ | Rule::ContextO => check_contexts(label, Some(rule), options).is_err(),
        Rule::Bidi => {
            options.checks(check::BIDI)
                && flags.any(|(_, flags)| flags.any(bidi::RIGHT_TO_LEFT))
                && bidi::check(label, options.unicode()).is_err()
        }
        _ => {
            flags.any(|(code_point, flags)| rule_against(code_point, flags, options) == Some(rule))
        }
    }
}

/// The rule that a CONTEXTJ or CONTEXTO code point must satisfy.
pub fn contextual_rule(code_point: u32, rules: RuleSet) -> Option<ContextualRule> {
    match rules {
        RuleSet::Rfc5892 => context::in_words(code_point),
        RuleSet::DraftIetf03 => draft_context::in_words(code_point),
        RuleSet::DraftFaltstrom02 => None,
    }
}
