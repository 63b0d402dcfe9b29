//! RFC 7940 section 4.3: metadata.

use idnaprops::{Property, UnicodeVersion, classify_in};
use idnaprops_registry::model::Model;

use super::remarks::Remarks;
use super::rules::is_plain_name;
use super::xml::Element;

/// Metadata that replaces the table's own. Text tables have none, and ICANN asks for it.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// The version of the table.
    pub version: Option<String>,
    /// Its languages and scripts, as RFC 5646 tags.
    pub languages: Vec<String>,
    /// The domains that it applies to.
    pub scopes: Vec<String>,
    /// Its Unicode version.
    pub unicode: Option<UnicodeVersion>,
}

/// The oldest version that is declared for a table without one: that of RFC 7940's examples.
const OLDEST_DECLARED: [u8; 3] = [6, 3, 0];

pub(super) fn section(model: &Model, given: &Metadata, remarks: &mut Remarks) -> Element {
    let declares_unicode = model.metadata.iter().any(|it| it.element == "unicode-version");
    let unicode =
        given.unicode.or_else(|| (!declares_unicode).then(|| fitting_version(model, remarks)));
    let preamble = idnaprops_text::with_line_feeds(model.text(model.preamble));

    // Each is an element, its one attribute, its text and its line.
    let mut items: Vec<(&'static str, &str, &str, u32)> = Vec::new();
    let unicode = unicode.map(|version| version.to_string());
    items.extend(given.version.iter().map(|it| ("version", "", it.as_str(), 0)));
    items.extend(given.languages.iter().map(|it| ("language", "", it.as_str(), 0)));
    items.extend(given.scopes.iter().map(|it| ("scope", "domain", it.as_str(), 0)));
    items.extend(unicode.iter().map(|it| ("unicode-version", "", it.as_str(), 0)));
    let replaced: Vec<_> = items.iter().map(|item| item.0).collect();
    let own = model.metadata.iter().filter(|it| !replaced.contains(&it.element));
    items.extend(
        own.map(|it| (it.element, model.text(it.attribute), model.text(it.value), it.line)),
    );
    if !preamble.trim().is_empty() {
        items.push(("description", "text/plain", preamble.trim(), 1));
    }

    let (mut elements, mut references) = (Vec::new(), Vec::new());
    for (name, attribute, text, line) in items {
        if name == "scope" && (!is_plain_name(attribute) || text.trim().is_empty()) {
            remarks
                .note(line, "a scope needs a plain name as its type, and a value; it is left out");
            continue;
        }
        let (list, key) = match name {
            "reference" => (&mut references, "id"),
            "version" => (&mut elements, "comment"),
            _ => (&mut elements, "type"),
        };
        let element = Element::new(name).with_any(key, remarks.legible(line, attribute));
        list.push(element.saying(remarks.legible(line, text)));
    }
    elements
        .extend((!references.is_empty()).then(|| Element::new("references").holding(references)));
    Element::new("meta").holding(elements)
}

/// The oldest version that has every code point, which the most tools will know.
fn fitting_version(model: &Model, remarks: &mut Remarks) -> UnicodeVersion {
    let has_all = |&version: &UnicodeVersion| {
        let has = |code_point| classify_in(code_point, version) != Property::Unassigned;
        model.entries.iter().all(|entry| match *model.source(entry) {
            [first] => (first..=entry.last).all(has),
            ref sequence => sequence.iter().copied().all(has),
        })
    };
    let mut candidates = UnicodeVersion::all().filter(|it| it.numbers() >= OLDEST_DECLARED);
    let version = candidates.find(has_all).unwrap_or(UnicodeVersion::NEWEST);
    remarks.note(0, format!("the table declares no Unicode version; the XML declares {version}"));
    version
}
