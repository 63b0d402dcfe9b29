//! Elements from `xmlparser`'s tokens: tags that match, namespaces, references and line numbers.
//!
//! No entity is ever declared, so none is expanded or fetched.

use super::encoding::line_ends;
use crate::diagnostic::{Refusal, Result};
use crate::limits::NESTING;
use crate::memory::{TryGrow, append, append_char};
use alloc::{borrow::Cow, string::String, vec::Vec};
use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

/// A start tag. Its reader takes the attributes that it knows, and then calls [`Self::finish`].
pub(super) struct Element<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
    pub line: u32,
    /// Those without a prefix, as written. No element of RFC 7940 has more than six.
    attributes: [(&'a str, &'a str); 8],
    len: usize,
}

impl<'a> Element<'a> {
    #[cold]
    pub fn error(&self, cause: &'static str) -> Refusal {
        Refusal::malformed(self.line, cause).about(format_args!("<{}>", self.name))
    }

    /// Takes an attribute's value, trimmed, with its references resolved.
    pub fn take(&mut self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let is_named = |known: &str| known.len() == name.len() && known.bytes().eq(name.bytes());
        let Some(at) = self.attributes[..self.len].iter().position(|(known, _)| is_named(known))
        else {
            return Ok(None);
        };
        let value = self.attributes[at].1.trim_ascii();
        self.len -= 1;
        self.attributes[at] = self.attributes[self.len];
        if value.bytes().all(|byte| byte != b'&' && byte >= b' ') {
            return Ok(Some(value.into()));
        }
        let mut resolved = String::new();
        for (before, word) in value.split_ascii_whitespace().enumerate() {
            append(&mut resolved, if before == 0 { "" } else { " " })?;
            resolve(word, self.line, &mut resolved)?;
        }
        Ok(Some(resolved.into()))
    }

    pub fn require(&mut self, name: &str) -> Result<Cow<'a, str>> {
        let value = self.take(name)?;
        value.ok_or_else(|| {
            self.error("an attribute is missing").about(format_args!(" needs {name}"))
        })
    }

    /// Takes the one of `names` that is there, if any, with its place among them.
    pub fn take_one_of(&mut self, names: &[&str]) -> Result<Option<(usize, Cow<'a, str>)>> {
        for (place, name) in names.iter().enumerate() {
            if let Some(value) = self.take(name)? {
                return Ok(Some((place, value)));
            }
        }
        Ok(None)
    }

    pub fn finish(&self) -> Result<()> {
        match self.attributes[..self.len].first() {
            None => Ok(()),
            Some((name, _)) => Err(self
                .error("an attribute is unknown, repeated or not allowed here")
                .about(format_args!(" has {name}"))),
        }
    }
}

/// Appends `text` with its character references and the five predefined entities resolved.
fn resolve(mut text: &str, line: u32, out: &mut String) -> Result<()> {
    while let Some(at) = text.find('&') {
        append(out, &text[..at])?;
        let mut stream = Stream::from(&text[at..]);
        let Ok(Reference::Char(character)) = stream.consume_reference() else {
            let cause = "a reference is broken, or names an entity that is not predefined";
            return Err(Refusal::malformed(line, cause).about(&text[at..]));
        };
        append_char(out, character)?;
        text = &text[at + stream.pos()..];
    }
    append(out, text)
}

/// A reader that stands inside an element.
pub(super) struct Xml<'a> {
    tokens: Tokenizer<'a>,
    text: &'a str,
    /// The line at byte `counted`.
    line: u32,
    counted: usize,
    /// The prefix and name of each open element, and how many namespaces were bound outside it.
    open: Vec<(&'a str, &'a str, usize)>,
    namespaces: Vec<(&'a str, &'a str)>,
    /// Whether the innermost element was written as an empty tag.
    is_empty: bool,
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        // Blank lines may come before the declaration, as before any other table.
        let start = text.len() - text.trim_ascii_start().len();
        let (line, text) = (1 + line_ends(&text.as_bytes()[..start]), &text[start..]);
        let (open, namespaces) = (Vec::new(), Vec::new());
        Self { tokens: text.into(), text, line, counted: 0, open, namespaces, is_empty: false }
    }

    fn line_at(&mut self, offset: usize) -> u32 {
        self.line += line_ends(self.text.as_bytes().get(self.counted..offset).unwrap_or_default());
        self.counted = self.counted.max(offset);
        self.line
    }

    #[cold]
    fn error_at(&mut self, offset: usize, cause: &'static str) -> Refusal {
        Refusal::malformed(self.line_at(offset), cause)
    }

    #[inline(never)]
    fn token(&mut self) -> Result<Option<Token<'a>>> {
        let start = self.tokens.stream().pos();
        self.tokens.next().transpose().map_err(|_| {
            let rest = self.text.get(start..).unwrap_or_default().trim_ascii_start();
            self.error_at(self.text.len() - rest.len(), "the XML is not well-formed")
                .about(rest.lines().next().unwrap_or_default())
        })
    }

    /// Enters the next child of the current element, or leaves that element if it has no more.
    pub fn child(&mut self) -> Result<Option<Element<'a>>> {
        self.next(None)
    }

    /// Leaves the current element, and returns its text, trimmed.
    pub fn content(&mut self) -> Result<String> {
        let mut content = String::new();
        if let Some(child) = self.next(Some(&mut content))? {
            return Err(child.error("an element is not allowed here"));
        }
        content.truncate(content.trim_ascii_end().len());
        Ok(content)
    }

    /// Leaves the current element, which must hold nothing more.
    pub fn leave(&mut self) -> Result<()> {
        self.child()?.map_or(Ok(()), |child| Err(child.error("an element is not allowed here")))
    }

    /// Leaves the current element, whatever it holds.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.open.len();
        while self.open.len() >= depth {
            self.next(Some(&mut String::new()))?;
        }
        Ok(())
    }

    /// Reads up to the next start or end tag. Text goes to `content`, or is an error without it.
    fn next(&mut self, mut content: Option<&mut String>) -> Result<Option<Element<'a>>> {
        if core::mem::take(&mut self.is_empty) {
            self.close();
            return Ok(None);
        }
        while let Some(token) = self.token()? {
            match token {
                Token::ElementStart { prefix, local, span } => {
                    return self.start_tag(prefix.as_str(), local.as_str(), span.start()).map(Some);
                }
                Token::ElementEnd { end: ElementEnd::Close(prefix, local), span } => {
                    if self.close() == Some((prefix.as_str(), local.as_str())) {
                        return Ok(None);
                    }
                    let cause = "an end tag does not match the start tag";
                    return Err(self.error_at(span.start(), cause).about(span.as_str()));
                }
                Token::Text { text } | Token::Cdata { text, .. } => {
                    let words = text.as_str().trim_ascii_start();
                    let start = text.end() - words.len();
                    let Some(content) = content.as_deref_mut() else {
                        if words.is_empty() {
                            continue;
                        }
                        return Err(self
                            .error_at(start, "text is not allowed here")
                            .about(words.trim_ascii_end()));
                    };
                    let piece = if content.is_empty() { words } else { text.as_str() };
                    match token {
                        Token::Text { .. } => resolve(piece, self.line_at(start), content)?,
                        _ => append(content, piece)?,
                    }
                }
                Token::DtdStart { span, .. } => {
                    let cause =
                        "a DOCTYPE that declares entities or anything else is not supported";
                    return Err(self.error_at(span.start(), cause));
                }
                _ => {}
            }
        }
        if self.open.is_empty() { Ok(None) } else { Err(self.cut_short()) }
    }

    fn cut_short(&mut self) -> Refusal {
        self.error_at(self.text.trim_ascii_end().len(), "the file ends inside an element")
    }

    fn close(&mut self) -> Option<(&'a str, &'a str)> {
        let (prefix, name, bound) = self.open.pop()?;
        self.namespaces.truncate(bound);
        Some((prefix, name))
    }

    fn start_tag(&mut self, prefix: &'a str, name: &'a str, offset: usize) -> Result<Element<'a>> {
        let line = self.line_at(offset);
        if self.open.len().max(self.namespaces.len()) >= NESTING {
            return Err(Refusal::limit(
                line,
                "elements or namespaces are nested too deeply",
                NESTING,
            ));
        }
        self.open.try_push((prefix, name, self.namespaces.len()))?;
        let mut element = Element { namespace: "", name, line, attributes: [("", ""); 8], len: 0 };
        loop {
            match self.token()? {
                Some(Token::Attribute { prefix, local, value, .. }) => {
                    match (prefix.as_str(), local.as_str()) {
                        (bound @ "", "xmlns") | ("xmlns", bound) => {
                            self.namespaces.try_push((bound, value.as_str()))?
                        }
                        ("", _) if element.len == element.attributes.len() => {
                            return Err(element.error("too many attributes"));
                        }
                        ("", name) => {
                            element.attributes[element.len] = (name, value.as_str());
                            element.len += 1;
                        }
                        // Such as xml:lang and xsi:schemaLocation, which say nothing about labels.
                        _ => {}
                    }
                }
                Some(Token::ElementEnd { end, .. }) => {
                    self.is_empty = matches!(end, ElementEnd::Empty);
                    let bound =
                        self.namespaces.iter().rfind(|(known, _)| known.bytes().eq(prefix.bytes()));
                    element.namespace = bound.map_or("", |&(_, namespace)| namespace);
                    return Ok(element);
                }
                _ => return Err(self.cut_short()),
            }
        }
    }
}
