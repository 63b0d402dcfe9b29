//! The state of reading an RFC 7940 document, and the attributes that its parts share.

use crate::build::{Builder, Names};
use crate::diagnostic::{Refusal, Result};
use crate::memory::TryGrow;
use crate::model::CodePointSet;
use crate::read::notation::hexadecimal;
use crate::read::xml::{Element, Xml};
use alloc::{borrow::Cow, vec::Vec};
use idnaprops::UnicodeVersion;
use xmlparser::XmlCharExt;

pub(super) const NAMESPACE: &str = "urn:ietf:params:xml:ns:lgr-1.0";

pub(super) struct Reader<'a, 'b> {
    pub xml: Xml<'a>,
    pub builder: &'b mut Builder,
    /// The version that property classes follow; none if the table's is older than any we have.
    pub properties: Option<UnicodeVersion>,
    /// Whether the table declares a later version than any we have.
    pub is_too_new: bool,
    pub references: Names,
    pub tags: Names,
    /// The ranges that carry each tag.
    pub tagged: Vec<Vec<(u32, u32)>>,
    pub class_names: Names,
    pub named_classes: Vec<CodePointSet>,
    /// For each number of a tag or reference, the last of the `lists` attributes that held it.
    pub in_list: Vec<u32>,
    pub lists: u32,
}

impl<'a> Reader<'a, '_> {
    pub fn child(&mut self) -> Result<Option<Element<'a>>> {
        let child = self.xml.child()?;
        if let Some(child) = &child {
            self.builder.line = child.line;
            if child.namespace != NAMESPACE {
                return Err(child.error("an element is outside RFC 7940's namespace"));
            }
        }
        Ok(child)
    }

    /// Records that the current list holds this tag or reference, which it may do only once.
    pub fn list_once(&mut self, number: u16, name: &str) -> Result<()> {
        let number = usize::from(number);
        self.in_list.try_pad(number + 1, 0)?;
        if core::mem::replace(&mut self.in_list[number], self.lists) == self.lists {
            return Err(self
                .builder
                .malformed("a tag or reference is repeated in one attribute")
                .about(name));
        }
        Ok(())
    }

    /// Takes the `ref` and `comment` that end an element's attributes (section 5.4).
    pub fn annotations(&mut self) -> Result<Cow<'a, str>> {
        if let Some(ids) = self.xml.take("ref")? {
            self.lists += 1;
            for id in ids.split_ascii_whitespace() {
                let number = self.references.find(id);
                let undeclared = || self.builder.malformed("no reference has this id").about(id);
                self.list_once(number.ok_or_else(undeclared)?, id)?;
            }
        }
        self.last_comment()
    }

    /// Takes the `comment` of an element that may have no further attribute.
    pub fn last_comment(&mut self) -> Result<Cow<'a, str>> {
        let comment = self.xml.take("comment")?;
        self.xml.finish()?;
        Ok(comment.unwrap_or_default())
    }

    /// Refuses what is not an XML name token, such as text with a space.
    pub fn token<'t>(&self, text: &'t str) -> Result<&'t str> {
        if text.is_empty() || !text.chars().all(|character| character.is_xml_name()) {
            return Err(self.builder.malformed("expected one name, without spaces").about(text));
        }
        Ok(text)
    }
}

pub(super) fn code_point(digits: &str, line: u32) -> Result<u32> {
    let is_canonical = digits.len() <= 6 && !digits.bytes().any(|byte| byte.is_ascii_lowercase());
    hexadecimal(digits).filter(|_| is_canonical).ok_or_else(|| {
        let cause = "a code point is four to six upper-case hexadecimal digits, up to 10FFFF";
        Refusal::malformed(line, cause).about(digits)
    })
}
