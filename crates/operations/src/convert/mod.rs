//! Any table as RFC 7940 XML.

mod data;
pub(crate) mod index;
mod meta;
mod remarks;
mod rules;
mod vocabulary;
mod xml;

use idnaprops_registry::model::Format;
use idnaprops_registry::{Diagnostic, Table};

pub use meta::Metadata;
pub use remarks::Remark;
use remarks::Remarks;
use rules::Names;
pub use vocabulary::Vocabulary;
use xml::Element;

const NAMESPACE: &str = "urn:ietf:params:xml:ns:lgr-1.0";

/// The XML, and what the reader of it should know.
#[derive(Debug)]
pub struct Converted {
    /// The document.
    pub xml: String,
    /// In the order of the source.
    pub remarks: Vec<Remark>,
}

/// Writes the table as XML that is valid against the schema of RFC 7940.
///
/// # Errors
/// The XML would pass a limit that the source did not, so that it could not be loaded.
pub fn convert(table: &Table, metadata: &Metadata) -> Result<Converted, Diagnostic> {
    convert_with(table, metadata, Vocabulary::Own)
}

/// [`convert`], with a choice of the dispositions for an RFC 3743 or RFC 4290 table.
///
/// # Errors
/// As [`convert`].
pub fn convert_with(
    table: &Table,
    metadata: &Metadata,
    vocabulary: Vocabulary,
) -> Result<Converted, Diagnostic> {
    let (model, mut remarks) = (table.model(), Remarks::default());
    let has_own_words = matches!(model.format, Format::Rfc3743 | Format::Rfc4290)
        && model.actions.iter().any(|action| !action.is_default);
    if has_own_words {
        remarks.note(0, vocabulary.remark());
    }
    let vocabulary = if has_own_words { vocabulary } else { Vocabulary::Own };
    let unlisted = data::unlisted_variants(table);
    if !unlisted.is_empty() {
        let message = "RFC 7940 wants every variant in the repertoire, so those outside the first \
                       column are listed, with an action that keeps them out of any other label";
        remarks.note(0, message);
    }
    match model.format {
        Format::Lgr => remarks.note(
            0,
            "classes are written out as code points; their names, tags, ref attributes and the \
             comments on classes, references and parts of rules are not carried over",
        ),
        _ => remarks.note(
            0,
            "the text before the first entry becomes the description, and comments on entries \
             stay; other comments and references are not carried over, and a rule that is stated \
             only in words is not applied",
        ),
    }
    let names = Names::new(model, &mut remarks);
    let sections = [
        meta::section(model, metadata, &mut remarks),
        data::section(model, &unlisted, &names, &mut remarks),
        rules::section(model, vocabulary, &names, &mut remarks),
    ];
    let sections = sections.into_iter().filter(|section| !section.children.is_empty());
    let xml = Element::new("lgr").with("xmlns", NAMESPACE).holding(sections).document();
    let converted = Table::load(xml.as_bytes())?;
    if model.format == Format::Core {
        index::compare(table, &converted, &mut remarks);
    }
    remarks.0.sort_by_key(|remark| remark.line);
    Ok(Converted { xml, remarks: remarks.0 })
}
