//! The rules that judge one IDN label without the protected names. Each takes time in proportion to
//! the label's length.

use idnaprops::limits::MAX_LABEL_OCTETS;
use idnaprops::security;
use idnaprops_layout::appearance::{ScriptSet, traits};

use crate::appearance::{Summary, digest, has};
use crate::context::{self, Home};
use crate::deception::{Deception, Switches};
use crate::tables::SCRIPT_SETS;

/// Shorter words too often have nothing but Latin-like letters by chance.
const MIN_WHOLE_SCRIPT_LETTERS: usize = 5;

/// The rules that a label may break, for all that its summary tells. Most labels have none.
#[inline(always)]
pub fn suspicions(summary: Summary) -> Switches {
    let when = |holds: bool, rule: Deception| u32::from(holds) * Switches::of(rule).0;
    let has = |traits| summary.has(traits);
    let has_accents_beside_cjk = has(traits::ACCENTED) & has(traits::CJK);
    Switches(
        when(summary.scripts == 0, Deception::MixedScript)
            | when(has(traits::DIGIT), Deception::MixedNumbers)
            | when(!has(traits::NO_ASCII_TWIN), Deception::WholeScript)
            | when(has(traits::MARK), Deception::HiddenMark)
            | when(has(traits::RARE_LETTER), Deception::RareLetter)
            | when(has(traits::PUNCTUATION), Deception::Punctuation)
            | when(has(traits::RESTRICTED), Deception::RestrictedCharacter)
            | when(!has(traits::DISTINCT), Deception::AsciiLike)
            | when(
                has(traits::NEEDS_CONTEXT) | has_accents_beside_cjk,
                Deception::MisplacedCharacter,
            )
            | when(has(traits::ACCENTED | traits::PUNCTUATION), Deception::ForeignLetter)
            | Switches::of(Deception::AnyIdn).0,
    )
}

/// The position of the code point at fault, if a label breaks a rule that it is suspected of.
pub fn confirm(
    rule: Deception,
    label: &[u32],
    summary: Summary,
    mut home: impl FnMut() -> Home,
) -> Option<usize> {
    // A label that has ASCII letters too is for the rule on mixed scripts.
    let mut foreign_script = || {
        let home = (!label.iter().any(|it| (0x61..=0x7A).contains(it))).then(&mut home)?;
        label.iter().position(|&it| it >= 0x80 && !home.has_script_of(it))
    };
    match rule {
        Deception::MixedScript => odd_script(label),
        Deception::MixedNumbers => security::mixed_number(label),
        Deception::WholeScript => {
            let letters = label.iter().filter(|&&it| it >= 0x80).count();
            (letters >= MIN_WHOLE_SCRIPT_LETTERS).then(foreign_script)?
        }
        Deception::HiddenMark => {
            let is_mark = |it| has(it, traits::MARK);
            security::hidden_mark_by(label, is_mark, |it| has(it, traits::HIDES_A_DOT))
        }
        Deception::RareLetter => context::find(label, traits::RARE_LETTER, |_| true),
        Deception::Punctuation => {
            context::find(label, traits::PUNCTUATION, |it| !it.is_catalan_dot())
        }
        Deception::RestrictedCharacter => context::find(label, traits::RESTRICTED, |_| true),
        Deception::AsciiLike => foreign_script(),
        Deception::MisplacedCharacter => context::misplaced(label, summary),
        Deception::ForeignLetter => {
            let home = label.iter().any(|&it| context::is_local_letter(it)).then(home)?;
            label.iter().position(|&it| context::is_local_letter(it) && !home.has_letter(it))
        }
        Deception::AnyIdn => label.iter().position(|&it| it >= 0x80),
        Deception::LookAlike
        | Deception::AsciiLookAlike
        | Deception::EmbeddedLookAlike
        | Deception::NearLookAlike
        | Deception::EmbeddedName => None,
    }
}

/// If a label is beyond Highly Restrictive, whatever the profile (UTS #39 section 5.2), the position
/// of the character that fits with the fewest others. Between equals, ASCII is spared.
fn odd_script(label: &[u32]) -> Option<usize> {
    /// The characters that fit the same scripts.
    #[derive(Clone, Copy, Default)]
    struct Group {
        first: u8,
        size: u8,
        script_set: u16,
    }
    /// The letters of ASCII, and the rest of it. The other groups follow.
    const ASCII_GROUPS: usize = 2;
    let (mut groups, mut count) = ([Group::default(); MAX_LABEL_OCTETS + 1], ASCII_GROUPS);
    for (position, &code_point) in label.iter().enumerate().rev() {
        let place = if code_point < 0x80 {
            usize::from(code_point < b'a'.into())
        } else {
            let script_set = digest(code_point).script_set;
            let known =
                groups.get(ASCII_GROUPS..count)?.iter().position(|it| it.script_set == script_set);
            let place = known.map_or(count, |at| ASCII_GROUPS + at);
            (groups.get_mut(place)?.script_set, count) = (script_set, count.max(place + 1));
            place
        };
        let group = groups.get_mut(place)?;
        (group.first, group.size) = (position as u8, group.size + 1);
    }
    [groups[0].script_set, groups[1].script_set] =
        [b'a', b'-'].map(|it| digest(it.into()).script_set);

    let groups = groups.get(..count)?.iter().enumerate().filter(|(_, group)| group.size != 0);
    let scripts_of =
        |group: &Group| SCRIPT_SETS.get(usize::from(group.script_set)).unwrap_or(&SCRIPT_SETS[0]);
    let mut shared = ScriptSet::default().map(|_| u32::MAX);
    for (_, group) in groups.clone() {
        shared.iter_mut().zip(scripts_of(group)).for_each(|(word, own)| *word &= own);
    }
    shared.iter().all(|&word| word == 0).then_some(())?;
    // Only the usual scripts count as company, so a rare one is always the odd one.
    let company = |&(place, own): &(usize, &Group)| {
        let fitting = groups.clone().filter(|(_, it)| scripts_of(own)[0] & scripts_of(it)[0] != 0);
        (fitting.map(|(_, it)| it.size).sum::<u8>(), place < ASCII_GROUPS, own.first)
    };
    groups.clone().min_by_key(company).map(|(_, group)| group.first.into())
}
