//! RFC 7940: the document (section 4).

mod classes;
mod data;
mod meta;
mod reader;
mod rules;

use super::xml::Xml;
use crate::build::{Builder, Names};
use crate::diagnostic::{Problem, Refusal, Result};
use crate::model::Format;
use alloc::vec::Vec;
use idnaprops::UnicodeVersion;
use reader::{NAMESPACE, Reader};

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    builder.model.format = Format::Lgr;
    Reader {
        xml: Xml::new(text),
        builder,
        properties: Some(UnicodeVersion::NEWEST),
        is_too_new: false,
        references: Names::default(),
        tags: Names::default(),
        tagged: Vec::new(),
        class_names: Names::default(),
        named_classes: Vec::new(),
        in_list: Vec::new(),
        lists: 0,
    }
    .document()
}

impl Reader<'_, '_> {
    fn document(&mut self) -> Result<()> {
        let root =
            self.xml.child()?.ok_or_else(|| Refusal::malformed(1, "the XML has no element"))?;
        self.builder.line = root.line;
        if root.name != "lgr" || root.namespace != NAMESPACE {
            let cause = "not RFC 7940, whose root is <lgr xmlns=\"urn:ietf:params:xml:ns:lgr-1.0\">; \
                         the drafts before it are not supported";
            return Err(root
                .error(cause)
                .about(format_args!(" in namespace \"{}\"", root.namespace)));
        }
        self.xml.finish()?;
        let mut sections = ["meta", "data", "rules"].into_iter();
        let (mut has_version, mut has_data) = (false, false);
        while let Some(section) = self.child()? {
            self.xml.finish()?;
            match sections.find(|&name| name == section.name) {
                Some("meta") => has_version = self.meta()?,
                Some("data") => {
                    has_data = true;
                    self.data()?;
                }
                Some(_) if has_data => self.rules()?,
                _ => {
                    return Err(section.error(
                        "expected <meta>, <data> and <rules>, once each and in that order",
                    ));
                }
            }
        }
        self.builder.line = root.line;
        if !has_version {
            let cause = "no Unicode version is declared, so any properties are those of the newest";
            self.builder.warn(Problem::UnicodeVersion, cause, &UnicodeVersion::NEWEST)?;
        }
        self.xml.leave()
    }
}
