//! RFC 7940 section 4.3: metadata. Only the Unicode version has any effect on labels.

use super::reader::{NAMESPACE, Reader};
use crate::diagnostic::{Problem, Result};
use crate::read::notation::{is_date, three_numbers};
use idnaprops::UnicodeVersion;

const ELEMENTS: [&str; 9] = [
    "version",
    "date",
    "language",
    "scope",
    "validity-start",
    "validity-end",
    "unicode-version",
    "description",
    "references",
];

impl Reader<'_, '_> {
    /// Returns whether a Unicode version is declared.
    pub(super) fn meta(&mut self) -> Result<bool> {
        let (mut seen, mut has_version) = (0, false);
        while let Some(element) = self.xml.child()? {
            self.builder.line = element.line;
            // Section 4.3.4 leaves room for scopes in other namespaces.
            if element.namespace != NAMESPACE {
                self.xml.skip()?;
                continue;
            }
            let place = ELEMENTS.iter().position(|&known| known == element.name);
            let place = place.ok_or_else(|| element.error("an element is not allowed here"))?;
            let name = ELEMENTS[place];
            if seen >> place & 1 == 1 && !matches!(name, "language" | "scope") {
                return Err(element.error("an element is given twice"));
            }
            seen |= 1 << place;
            let attribute = match name {
                "version" => self.xml.take("comment")?,
                "scope" => Some(self.xml.require("type")?),
                "description" => self.xml.take("type")?,
                _ => None,
            };
            self.xml.finish()?;
            if name == "references" {
                self.references()?;
                continue;
            }
            let value = self.xml.content()?;
            if name == "unicode-version" {
                has_version = true;
                self.unicode_version(&value)?;
            } else if matches!(name, "date" | "validity-start" | "validity-end") && !is_date(&value)
            {
                return Err(self.builder.malformed("a date is written YYYY-MM-DD").about(&*value));
            }
            self.builder.metadata(name, &attribute.unwrap_or_default(), &value, element.line)?;
        }
        Ok(has_version)
    }

    fn unicode_version(&mut self, declared: &str) -> Result<()> {
        let Some(numbers) = three_numbers(declared, '.') else {
            return Err(self
                .builder
                .malformed("a Unicode version is written x.y.z")
                .about(declared));
        };
        let numbers = numbers.map(|number| u8::try_from(number).unwrap_or(u8::MAX));
        self.properties = UnicodeVersion::at_or_before(numbers);
        self.is_too_new = numbers > UnicodeVersion::NEWEST.numbers();
        self.builder.model.unicode = self.properties;
        match self.properties {
            Some(nearest) if nearest.numbers() != numbers => {
                let cause = "the Unicode version is unknown, so the nearest earlier one is used";
                self.builder.warn(
                    Problem::UnicodeVersion,
                    cause,
                    &format_args!("{nearest} for {declared}"),
                )
            }
            _ => Ok(()),
        }
    }

    fn references(&mut self) -> Result<()> {
        while let Some(element) = self.child()? {
            if element.name != "reference" {
                return Err(element.error("expected <reference>"));
            }
            let id = self.xml.require("id")?;
            let allowed =
                |byte: u8| matches!(byte, b'0'..=b'9' | b'A'..=b'Z' | b'-' | b'_' | b'.' | b':');
            if id.is_empty() || !id.bytes().all(allowed) || self.references.find(&id).is_some() {
                let cause = "an id is unique, and made of digits, capitals and -_.:";
                return Err(self.builder.malformed(cause).about(&*id));
            }
            self.references.intern(&id, element.line)?;
            self.last_comment()?;
            let citation = self.xml.content()?;
            self.builder.metadata("reference", &id, &citation, element.line)?;
        }
        Ok(())
    }
}
