//! Elements from `xmlparser`'s tokens: tags that match, namespaces, references and line numbers.
//!
//! No entity is ever declared, so none is expanded or fetched.

use crate::diagnostic::{Refusal, Result};
use crate::limits::NESTING;
use crate::memory::{TryGrow, append, append_char};
use alloc::{borrow::Cow, string::String, vec::Vec};
use idnaprops_text::line_ends;
use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

const DECLARATIONS: &str = "a DOCTYPE that declares entities or attributes is not supported";

/// A start tag.
#[derive(Clone, Copy, Default)]
pub(super) struct Element<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
    pub line: u32,
}

impl Element<'_> {
    #[cold]
    pub fn error(&self, cause: &'static str) -> Refusal {
        Refusal::malformed(self.line, cause).about(format_args!("<{}>", self.name))
    }
}

/// `a == b`, without its call to `memcmp`, which is slow for short or empty names.
#[inline(always)]
fn same(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.bytes().zip(b.bytes()).all(|(a, b)| a == b)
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

/// A reader that stands inside an element. Whoever enters one takes the attributes that it knows,
/// and then calls [`Self::finish`].
pub(super) struct Xml<'a> {
    tokens: Tokenizer<'a>,
    text: &'a str,
    /// The line at byte `counted`.
    line: u32,
    counted: usize,
    /// The prefix and name of each open element, and how many namespaces were bound outside it.
    open: Vec<(&'a str, &'a str, usize)>,
    namespaces: Vec<(&'a str, &'a str)>,
    /// The element entered last.
    entered: Element<'a>,
    /// Those of its attributes without a prefix that are not yet taken, as written.
    attributes: Vec<(&'a str, &'a str)>,
    /// The prefix and the whole text of each other attribute, until the start tag ends.
    prefixed: Vec<(&'a str, &'a str)>,
    /// Whether the innermost element was written as an empty tag.
    is_empty: bool,
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        // Blank lines may come before the declaration, as before any other table.
        let start = text.len() - text.trim_ascii_start().len();
        let (line, text) = (1 + line_ends(&text.as_bytes()[..start]), &text[start..]);
        Self {
            tokens: text.into(),
            text,
            line,
            counted: 0,
            open: Vec::new(),
            namespaces: Vec::new(),
            entered: Element::default(),
            attributes: Vec::new(),
            prefixed: Vec::new(),
            is_empty: false,
        }
    }

    /// Takes an attribute's value, trimmed, with its references resolved.
    pub fn take(&mut self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let Some(at) = self.attributes.iter().position(|(known, _)| same(known, name)) else {
            return Ok(None);
        };
        let value = self.attributes.swap_remove(at).1.trim_ascii();
        if value.bytes().all(|byte| byte != b'&' && byte >= b' ') {
            return Ok(Some(value.into()));
        }
        let mut resolved = String::new();
        for (before, word) in value.split_ascii_whitespace().enumerate() {
            append(&mut resolved, if before == 0 { "" } else { " " })?;
            resolve(word, self.entered.line, &mut resolved)?;
        }
        Ok(Some(resolved.into()))
    }

    pub fn require(&mut self, name: &str) -> Result<Cow<'a, str>> {
        let value = self.take(name)?;
        value.ok_or_else(|| {
            self.entered.error("an attribute is missing").about(format_args!(" needs {name}"))
        })
    }

    /// Takes the first of `names` that is there, if any, with its place among them.
    pub fn take_one_of(&mut self, names: &[&str]) -> Result<Option<(usize, Cow<'a, str>)>> {
        for (place, name) in names.iter().enumerate() {
            if let Some(value) = self.take(name)? {
                return Ok(Some((place, value)));
            }
        }
        Ok(None)
    }

    pub fn finish(&self) -> Result<()> {
        let Some((name, _)) = self.attributes.first() else { return Ok(()) };
        let cause = "an attribute is unknown, repeated or not allowed here";
        Err(self.entered.error(cause).about(format_args!(" has {name}")))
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

    #[cold]
    fn not_well_formed(&mut self, offset: usize) -> Refusal {
        let rest = self.text.get(offset..).unwrap_or_default().trim_ascii_start();
        let refusal = self.error_at(self.text.len() - rest.len(), "the XML is not well-formed");
        refusal.about(rest.lines().next().unwrap_or_default())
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
        let mut prefix = "";
        loop {
            let offset = self.tokens.stream().pos();
            let next = self.tokens.next();
            let token = match &next {
                Some(Ok(token)) => token,
                Some(Err(_)) => return Err(self.not_well_formed(offset)),
                None if self.open.is_empty() => return Ok(None),
                None => {
                    let end = self.text.trim_ascii_end().len();
                    return Err(self.error_at(end, "the file ends inside an element"));
                }
            };
            match token {
                Token::ElementStart { prefix: written, local, span } => {
                    prefix = written.as_str();
                    self.enter(prefix, local.as_str(), span.start())?;
                }
                Token::Attribute { prefix, local, value, span } => {
                    match (prefix.as_str(), local.as_str()) {
                        (bound @ "", "xmlns") | ("xmlns", bound) => {
                            self.namespaces.try_push((bound, value.as_str()))?;
                            self.within_nesting(self.namespaces.len())?;
                        }
                        // No element of RFC 7940 has so many, so those kept are enough to refuse it.
                        ("", name) if self.attributes.len() < 16 => {
                            self.attributes.try_push((name, value.as_str()))?
                        }
                        ("" | "xml", _) => {}
                        (prefix, _) => self.prefixed.try_push((prefix, span.as_str()))?,
                    }
                }
                Token::ElementEnd { end: end @ (ElementEnd::Open | ElementEnd::Empty), .. } => {
                    self.is_empty = matches!(end, ElementEnd::Empty);
                    self.entered.namespace = self.namespace_of(prefix);
                    self.drop_foreign_attributes()?;
                    return Ok(Some(self.entered));
                }
                Token::ElementEnd { end: ElementEnd::Close(prefix, local), span } => {
                    let is_this = |(opened, name)| same(opened, prefix) && same(name, local);
                    if self.close().is_some_and(is_this) {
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
                // Either could change what the elements say. The tokenizer passes over the second.
                Token::EntityDeclaration { span, .. } => {
                    return Err(self.error_at(span.start(), DECLARATIONS));
                }
                Token::DtdEnd { span } => {
                    let prolog = &self.text.as_bytes()[..span.start()];
                    if let Some(at) = prolog.windows(9).position(|it| it == b"<!ATTLIST") {
                        return Err(self.error_at(at, DECLARATIONS));
                    }
                }
                _ => {}
            }
        }
    }

    /// Empty if the prefix is not bound.
    #[inline]
    fn namespace_of(&self, prefix: &str) -> &'a str {
        let bound = self.namespaces.iter().rfind(|(known, _)| same(known, prefix));
        bound.map_or("", |&(_, namespace)| namespace)
    }

    /// Those such as `xsi:schemaLocation` say nothing about labels. One in the element's own
    /// namespace, or in none, was meant to, and is left for [`Self::finish`] to refuse.
    fn drop_foreign_attributes(&mut self) -> Result<()> {
        while let Some((prefix, written)) = self.prefixed.pop() {
            let namespace = self.namespace_of(prefix);
            if namespace.is_empty() || namespace == self.entered.namespace {
                self.attributes.try_push((written, ""))?;
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Option<(&'a str, &'a str)> {
        let (prefix, name, bound) = self.open.pop()?;
        self.namespaces.truncate(bound);
        Some((prefix, name))
    }

    fn enter(&mut self, prefix: &'a str, name: &'a str, offset: usize) -> Result<()> {
        self.entered = Element { namespace: "", name, line: self.line_at(offset) };
        self.attributes.clear();
        self.open.try_push((prefix, name, self.namespaces.len()))?;
        self.within_nesting(self.open.len())
    }

    #[inline]
    fn within_nesting(&self, depth: usize) -> Result<()> {
        let cause = "elements or namespaces are nested too deeply";
        if depth > NESTING { Err(Refusal::limit(self.line, cause, NESTING)) } else { Ok(()) }
    }
}
