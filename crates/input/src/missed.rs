//! The search for IDNs that a reader has passed over, so that none goes unjudged without a warning.

use std::ops::Range;

use idnaprops::{Error, Options};
use idnaprops_text::word::{has_odd_byte, is_plain};

use crate::find::{Finder, Sighting};
use crate::quote::excerpt;
use crate::spelling::{ascii_form, has_idn_label};
use crate::warnings::Warnings;

/// Why a name fails, if it is an IDN.
fn idn_error(name: &[u8]) -> Option<Error> {
    has_idn_label(name).then(|| idnaprops::check_name(name, &Options::default()).err())?
}

/// A suffix or an apex is in no entry, so this is the only check that it gets.
pub(crate) fn warn_if_invalid(suffix: &[u8], warnings: &mut Warnings) {
    if let Some(error) = idn_error(suffix) {
        let (suffix, rule) = (excerpt(suffix), error.rule.name());
        warnings.warn(0, format_args!("the names are under {suffix}, which fails: {rule}"));
    }
}

#[derive(Default)]
pub(crate) struct MissedNames {
    /// Whether the caller undoes the escapes of a zone file in these names.
    pub(crate) reads_escapes: bool,
    finder: Finder,
}

impl MissedNames {
    /// Warns if an IDN stands inside `name`, as in a URL. A DNS label can hold any byte, so the
    /// name may well pass as it stands.
    #[inline]
    pub(crate) fn in_name(&mut self, line: u64, name: &[u8], warnings: &mut Warnings) {
        if has_odd_byte(name)
            && let Some(hidden) = self.hidden_in(name)
        {
            let advice = "scan finds such names, and --format reads lists of them";
            let name = excerpt(name);
            let message = format!("{name} is read as one name, which hides {hidden}; {advice}");
            warnings.each(line, "names hide an IDN", message);
        }
    }

    fn hidden_in(&mut self, name: &[u8]) -> Option<String> {
        let (mut hidden, reads_escapes) = (None, self.reads_escapes);
        self.finder.find(name, |sighting| match sighting {
            _ if hidden.is_some() => {}
            Sighting::Name(found) if !found.may_be_a_name() => {}
            Sighting::Name(found) => {
                let span = found.span.clone();
                let is_whole_labels = matches!(name[..span.start].last(), None | Some(b'.'))
                    && matches!(name.get(span.end), None | Some(b'.'));
                let written = &name[span];
                let is_read = written == found.name || (reads_escapes && !written.contains(&b'%'));
                hidden = (!(is_whole_labels && is_read)).then(|| excerpt(found.name));
            }
            // The library refuses a NUL itself.
            Sighting::Obstacle(offset, _) if name[offset] == 0 => {}
            Sighting::Obstacle(..) => hidden = Some("what may be an IDN".into()),
        });
        hidden
    }

    /// Gives the warning `cause` if `text` holds an IDN outside `taken`, which are parts of it in order.
    pub(crate) fn in_rest(
        &mut self,
        line: u64,
        text: &[u8],
        taken: &[&[u8]],
        cause: &'static str,
        warnings: &mut Warnings,
    ) {
        let may_hold_one =
            |byte: u8| matches!(byte, 0 | b'-' | b'%' | b'&' | b'\\' | b'?' | 0x80..);
        if warnings.has_said(cause) || !text.iter().fold(false, |any, &it| any | may_hold_one(it)) {
            return;
        }
        // The search takes a label without a dot for an ordinary word, but a word would be valid.
        let word = text.trim_ascii();
        if taken.is_empty()
            && is_plain(word)
            && ascii_form(word).is_none_or(|ascii| idn_error(ascii.as_bytes()).is_some())
        {
            return warnings.once_with(line, cause, format_args!(": {}", excerpt(word)));
        }
        let start = |part: &[u8]| part.as_ptr().addr() - text.as_ptr().addr();
        let is_taken = |span: Range<usize>| {
            let before = &taken[..taken.partition_point(|part| start(part) <= span.start)];
            before.last().is_some_and(|part| span.end <= start(part) + part.len())
        };
        self.finder.find(text, |sighting| match sighting {
            Sighting::Name(found) if is_taken(found.span.clone()) || !found.may_be_a_name() => {}
            Sighting::Obstacle(at, _) if is_taken(at..at + 1) => {}
            Sighting::Name(found) => {
                warnings.once_with(line, cause, format_args!(": {}", excerpt(found.name)));
            }
            Sighting::Obstacle(_, obstacle) => warnings.once(line, obstacle),
        });
    }
}
