//! The words of a policy.

use core::fmt;

use phf::{OrderedMap, phf_ordered_map};

use super::problem::{Problem, Quoted, malformed};
use crate::deception::{Deception, Switches};
use crate::finding::{Action, Offence};
use crate::records::Role;

/// No word is longer.
const MAX_WORD_BYTES: usize = 32;

pub type Words<T> = OrderedMap<&'static str, T>;

#[derive(Clone, Copy)]
pub enum Setting {
    Preset,
    Enable,
    Disable,
    Name(Role),
    List(Role),
    Invalid,
    Deceptive,
    Action,
    AllowEmoji,
    UnicodeVersion,
    LogRate,
    Policy,
}

pub static SETTINGS: Words<Setting> = phf_ordered_map! {
    "preset" => Setting::Preset,
    "enable" => Setting::Enable,
    "disable" => Setting::Disable,
    "protect" => Setting::Name(Role::Protected),
    "protect-file" => Setting::List(Role::Protected),
    "protect-label" => Setting::Name(Role::ProtectedLabel),
    "allow" => Setting::Name(Role::Allowed),
    "allow-file" => Setting::List(Role::Allowed),
    "invalid" => Setting::Invalid,
    "deceptive" => Setting::Deceptive,
    "action" => Setting::Action,
    "allow-emoji" => Setting::AllowEmoji,
    "unicode-version" => Setting::UnicodeVersion,
    "log-rate" => Setting::LogRate,
};

/// The plug-ins had `action` before there were deceptive names, so it is for the invalid ones.
pub static SERVER_SETTINGS: Words<Setting> = phf_ordered_map! {
    "policy" => Setting::Policy,
    "action" => Setting::Invalid,
    "allow-emoji" => Setting::AllowEmoji,
    "unicode-version" => Setting::UnicodeVersion,
    "log-rate" => Setting::LogRate,
};

pub static PRESETS: Words<Switches> = phf_ordered_map! {
    "default" => Switches::DEFAULT,
    "strict" => Switches::STRICT,
    "brands" => Switches::BRANDS,
};

pub static SWITCHES: Words<Switches> = phf_ordered_map! {
    "look-alike" => Switches::of(Deception::LookAlike),
    "mixed-script" => Switches::of(Deception::MixedScript),
    "mixed-numbers" => Switches::of(Deception::MixedNumbers),
    "whole-script" => Switches::of(Deception::WholeScript),
    "hidden-mark" => Switches::of(Deception::HiddenMark),
    "rare-letter" => Switches::of(Deception::RareLetter),
    "punctuation" => Switches::of(Deception::Punctuation),
    "restricted-character" => Switches::of(Deception::RestrictedCharacter),
    "ascii-like" => Switches::of(Deception::AsciiLike),
    "misplaced-character" => Switches::of(Deception::MisplacedCharacter),
    "foreign-letter" => Switches::of(Deception::ForeignLetter),
    "between-hyphens" => Switches::BETWEEN_HYPHENS,
    "ascii-look-alike" => Switches::of(Deception::AsciiLookAlike),
    "embedded-look-alike" => Switches::of(Deception::EmbeddedLookAlike),
    "near-look-alike" => Switches::of(Deception::NearLookAlike),
    "embedded-name" => Switches::of(Deception::EmbeddedName),
    "any-idn" => Switches::of(Deception::AnyIdn),
};

pub static ACTIONS: Words<Action> = phf_ordered_map! {
    "count" => Action::Count,
    "refused" => Action::Refused,
    "nxdomain" => Action::Nxdomain,
};

pub static ANSWERS: Words<bool> = phf_ordered_map! {
    "yes" => true,
    "no" => false,
    "on" => true,
    "off" => false,
    "true" => true,
    "false" => false,
};

/// What a word means, in any letter case and with `_` for `-`. The error lists the words.
pub fn choose<T: Copy>(words: &Words<T>, word: &str, what: &str) -> Result<T, Problem> {
    let room = &mut [0; MAX_WORD_BYTES];
    let known = normalized(word, room).and_then(|word| words.get(word));
    let refusal = || malformed!("{} is not {what}; use {}", Quoted(word), Choices(words));
    known.copied().ok_or_else(refusal)
}

/// The rule of validity or of deception with this name, as a log line gives it.
pub fn choose_rule(word: &str) -> Result<Offence, Problem> {
    let room = &mut [0; MAX_WORD_BYTES];
    let name = normalized(word, room).unwrap_or_default();
    Offence::all().find(|rule| rule.name() == name).ok_or_else(|| match name {
        "between-hyphens" => {
            malformed!("between-hyphens is reported as look-alike, and takes that rule's action")
        }
        _ => malformed!(
            "{} is not a rule; use the name that a finding has, such as look-alike or disallowed",
            Quoted(word)
        ),
    })
}

fn normalized<'a>(word: &str, room: &'a mut [u8]) -> Option<&'a str> {
    let room = room.get_mut(..word.len())?;
    for (slot, byte) in room.iter_mut().zip(word.bytes()) {
        *slot = if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() };
    }
    str::from_utf8(room).ok()
}

/// Displays as `a, b or c`.
struct Choices<'a, T: 'static>(&'a Words<T>);

impl<T> fmt::Display for Choices<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.keys().enumerate().try_for_each(|(at, word)| match at {
            0 => write!(f, "{word}"),
            _ if at + 1 < self.0.len() => write!(f, ", {word}"),
            _ => write!(f, " or {word}"),
        })
    }
}
