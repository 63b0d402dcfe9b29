//! Cuts a web page into tags and text, for the registry crate's [`PageLayout`].

use html5gum::{DefaultEmitter, Error, Span, State, Token, Tokenizer};
use idnaprops_registry::{Page, PageLayout};
use idnaprops_text::line_ends;

use super::error::LoadError;

const CUT_SHORT: &str = "the page ends inside a tag, a comment, a script, a table or <pre>";

/// Whether `text` is HTML, which its first tag shows.
pub(super) fn recognises(text: &str) -> bool {
    let verdict = |token| match token {
        Token::StartTag(tag) => {
            Some(PageLayout::can_start_with(&String::from_utf8_lossy(&tag.name)))
        }
        // What looks like a tag in XML's internal subset is none.
        Token::Doctype(doctype) if &doctype.name[..] != b"html" => Some(false),
        _ => None,
    };
    text.trim_ascii_start().starts_with('<')
        && Tokenizer::new(text).flatten().find_map(verdict).unwrap_or(false)
}

/// What a browser shows.
pub(super) fn shown(html: &str) -> Result<Page, LoadError> {
    let mut tokens = Tokenizer::new_with_emitter(html, DefaultEmitter::<usize>::new_with_span());
    let mut place = Place { html: html.as_bytes(), offset: 0, line: 1 };
    let mut layout = PageLayout::default();
    while let Some(Ok(token)) = tokens.next() {
        match token {
            Token::String(text) => {
                let (first, last) = (place.line_at(text.span.start), place.line_at(text.span.end));
                for (piece, line) in String::from_utf8_lossy(&text).split(['\r', '\n']).zip(first..)
                {
                    // A character reference can end a line that the file does not.
                    layout.text(piece, line > first, line.min(last))?;
                }
            }
            Token::StartTag(tag) => {
                place.check_markup(tag.span)?;
                // XHTML may close any element in its start tag.
                if let Some(state) = state_within(&tag.name).filter(|_| !tag.self_closing) {
                    tokens.set_state(state);
                }
                let spans_rows =
                    tag.attributes.get(&b"rowspan"[..]).is_some_and(|rows| &rows[..] != b"1");
                layout.start_tag(&String::from_utf8_lossy(&tag.name), tag.self_closing, spans_rows);
            }
            Token::EndTag(tag) => {
                place.check_markup(tag.span)?;
                layout.end_tag(&String::from_utf8_lossy(&tag.name));
            }
            // `<!` and `<?` also start comments, which end at the next `>`.
            Token::Comment(comment) if !place.source(comment.span).starts_with(b"<!--") => {
                place.check_markup(comment.span)?;
            }
            Token::Error(error) if is_unclosed(error.value) => {
                return Err(LoadError::new(place.last_line(), CUT_SHORT));
            }
            _ => {}
        }
    }
    layout.finish().ok_or(LoadError::new(place.last_line(), CUT_SHORT))
}

/// How the content of an element is read, if it holds no tags (HTML section 13.2.6.2).
fn state_within(element: &[u8]) -> Option<State> {
    Some(match element {
        b"script" => State::ScriptData,
        b"title" | b"textarea" => State::RcData,
        b"style" | b"iframe" | b"template" | b"xmp" => State::RawText,
        _ => return None,
    })
}

fn is_unclosed(error: Error) -> bool {
    matches!(error, Error::EofBeforeTagName | Error::EofInTag | Error::EofInComment)
}

/// Counts lines as the reading moves on.
struct Place<'a> {
    html: &'a [u8],
    offset: usize,
    line: u32,
}

impl Place<'_> {
    fn line_at(&mut self, offset: usize) -> u32 {
        if let Some(passed) = self.html.get(self.offset..offset) {
            (self.offset, self.line) = (offset, self.line + line_ends(passed));
        }
        self.line
    }

    fn last_line(&self) -> u32 {
        line_ends(self.html.trim_ascii_end()) + 1
    }

    fn source(&self, span: Span) -> &[u8] {
        self.html.get(span.start..span.end).unwrap_or_default()
    }

    fn check_markup(&mut self, tag: Span) -> Result<(), LoadError> {
        let line = self.line_at(tag.start);
        Ok(PageLayout::check_markup(&String::from_utf8_lossy(self.source(tag)), line)?)
    }
}
