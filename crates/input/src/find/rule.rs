//! The rule that decides whether a word is a name. The first of these that fits it holds:
//!
//! 1. The host of a URL or an address, a `host:port`, and a word with an A-label are names.
//! 2. A word is doubtful if it is part of a path, goes on past its top-level domain, is an instance
//!    of DNS-SD, or ends as files do.
//! 3. Any other word that ends in what could be a top-level domain is a name.

use std::ops::Range;

use super::top_level::Ending;
use super::units::{Unit, at, follows, has_prefix, is_ascii, is_dot, starts_with};

/// How far back the start of a path is looked for. No file's name is longer.
const MAX_FILE_NAME: usize = 255;

/// How sure it is that a word is a name. The surest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A name, to be judged and converted.
    Name,
    /// A name to be judged, but not converted: it may start or end elsewhere, or its text may
    /// matter to something else, as in a path.
    Fragile,
    /// More likely a file or the like. It is never converted, and fails only if it imitates a
    /// protected name.
    Doubtful,
}

/// The text around the words that are being decided.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// All that stands between two spaces, commas or double quotes.
    pub(super) units: &'a [Unit],
    /// The text after that.
    pub(super) rest: &'a [u8],
    /// Whether it holds a path of Windows, whose backslashes may have been read as escapes.
    pub(super) has_drive: bool,
    /// Whether names of plain ASCII are wanted too.
    pub(super) wants_ascii: bool,
}

impl Context<'_> {
    /// Whether the word at `start` is the host of a URL or an address.
    pub(super) fn is_host(&self, start: usize) -> bool {
        let follows = |text| follows(self.units, start, text);
        follows("@") || (follows("//") && !follows("///"))
    }

    /// The part of `word` that is to be judged, and its kind; or nothing, if it is no IDN.
    pub(super) fn decide(&self, word: Range<usize>) -> Option<(Range<usize>, Kind)> {
        let (units, name) = (self.units, &self.units[word.clone()]);
        let has_a_label = name.len() > 4 && name.split(is_dot).any(has_prefix);
        let is_idn = has_a_label || !is_ascii(name);
        if !is_idn && !self.wants_ascii {
            return None;
        }
        let last = name.rsplit(is_dot).next().unwrap_or(name);
        let ending = if last.len() < name.len() { ending_of(last) } else { Ending::Impossible };
        let is_host = self.is_host(word.start);
        let is_in_a_path = !is_host && self.is_in_a_path(word.start);
        let after = (at(units, word.end), at(units, word.end + 1));
        let has_port = matches!(after, (':', '0'..='9')) && !is_in_a_path;
        // A mailbox has dots too, and mail may break a line after `=`.
        let is_cut = matches!(after, ('@' | '+', _) | ('=', ' '));
        let name_unless = |is_fragile| if is_fragile { Kind::Fragile } else { Kind::Name };
        let up_to_top_level = || match ending.exists() {
            true => None,
            false => top_level_end(name, is_idn).map(|end| word.start..word.start + end),
        };

        if has_a_label {
            // tcpdump writes a port as one more label.
            let is_port = last.iter().all(|unit| unit.character.is_ascii_digit());
            let word = is_port.then(up_to_top_level).flatten().unwrap_or(word.clone());
            return Some((word, name_unless(is_cut || is_in_a_path)));
        }
        let is_url_host = is_idn && follows(units, word.start, "://");
        if is_url_host || ((is_host || has_port) && ending.is_possible()) {
            return Some((word, name_unless(is_cut)));
        }
        // An underscore joins the words of a file's name, as in `access_bücher.example.log`.
        let doubtful = |word: Range<usize>| {
            let ascii = name.iter().take_while(|it| it.character.is_ascii()).count();
            let joined =
                name[..ascii].iter().rposition(|it| it.character == '_').filter(|_| is_idn);
            Some((word.start + joined.map_or(0, |at| at + 1)..word.end, Kind::Doubtful))
        };
        if let Some(name) = up_to_top_level() {
            return doubtful(name);
        }
        let starts_a_sentence = at(last, 0).is_uppercase() && at(last, 1).is_lowercase();
        match ending {
            Ending::Impossible => None,
            // Programs and prose are full of such words.
            Ending::Unknown | Ending::FileType if !is_idn => None,
            Ending::Seldom | Ending::FileType => doubtful(word),
            _ if is_in_a_path || after.0 == '@' => doubtful(word),
            Ending::Unknown => Some((word, Kind::Fragile)),
            Ending::Known => Some((word, name_unless(is_cut || starts_a_sentence))),
        }
    }

    /// Whether a slash stands before this word, with nothing between them that ends a path.
    fn is_in_a_path(&self, start: usize) -> bool {
        const SETTINGS: [&str; 5] = ["address=/", "server=/", "local=/", "ipset=/", "nftset=/"];
        let ends_a_path = |it: char| "?#=&;:|<>'\"、。，".contains(it) || it.is_control();
        let before = self.units[..start].iter().rev().take(MAX_FILE_NAME).map(|it| it.character);
        let has_slash = before.take_while(|&it| !ends_a_path(it)).any(|it| it == '/');
        // dnsmasq puts slashes between its names.
        (has_slash && !SETTINGS.iter().any(|setting| starts_with(self.units, setting)))
            || follows(self.units, start, "\\")
            || self.has_drive
    }
}

pub(super) fn ending_of(label: &[Unit]) -> Ending {
    // No label of the DNS is longer, and a shorter text is quicker to look up.
    Ending::of(&label.iter().take(64).map(|unit| unit.character).collect::<String>())
}

/// Where the last top-level domain inside a word ends. In an IDN, it must follow an IDN label.
fn top_level_end(name: &[Unit], is_idn: bool) -> Option<usize> {
    let (mut start, mut end, mut may_follow) = (0, None, false);
    for label in name.split(is_dot) {
        if may_follow && ending_of(label).exists() {
            end = Some(start + label.len());
        }
        may_follow |= !is_idn || has_prefix(label) || !is_ascii(label);
        start += label.len() + 1;
    }
    end
}

/// Where the instance and its service end, if `name` starts with an instance of DNS-SD in Unicode.
/// That is free text, and no IDN (RFC 6763 section 4.1.1).
pub(super) fn service_end(name: &[Unit]) -> Option<usize> {
    let is_protocol = |&index: &usize| {
        let rest = &name[index..];
        (starts_with(rest, "._tcp") || starts_with(rest, "._udp")) && rest.get(5).is_none_or(is_dot)
    };
    let protocol = (0..name.len()).find(is_protocol)?;
    (!is_ascii(&name[..protocol])).then_some(protocol + "._tcp".len())
}
