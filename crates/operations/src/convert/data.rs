//! RFC 7940 section 5: code points and variants.

use idnaprops_registry::model::{Entry, Mapping, Model};

use super::Remarks;
use super::rules::Names;
use super::xml::{Element, hexadecimal};

const CONTEXT: [&str; 2] = ["when", "not-when"];

pub(super) fn section(model: &Model, names: &Names, remarks: &mut Remarks) -> Element {
    let mut entries: Vec<&Entry> = model.entries.iter().collect();
    entries.sort_by_key(|entry| model.source(entry));
    Element::new("data").holding(entries.iter().map(|it| entry(model, it, names, remarks)))
}

fn entry(model: &Model, entry: &Entry, names: &Names, remarks: &mut Remarks) -> Element {
    let element = match *model.source(entry) {
        [first] if first != entry.last => Element::new("range")
            .with("first-cp", hexadecimal(&[first]))
            .with("last-cp", hexadecimal(&[entry.last])),
        ref source => Element::new("char").with("cp", hexadecimal(source)),
    };
    if entry.second_context.is_some() {
        let message =
            "when and not-when both stay: the schema allows that, but section 5.2 does not";
        remarks.note(entry.line, message);
    }
    let element = names.test(element, CONTEXT, entry.context);
    names
        .test(element, CONTEXT, entry.second_context)
        .with_any("comment", remarks.legible(entry.line, model.text(entry.comment)))
        .holding(model.mappings(entry).iter().map(|it| variant(model, it, names, remarks)))
}

fn variant(model: &Model, mapping: &Mapping, names: &Names, remarks: &mut Remarks) -> Element {
    let element = Element::new("var")
        .with("cp", hexadecimal(model.target(mapping)))
        .with_any("type", model.type_names(mapping.types).collect());
    names
        .test(element, CONTEXT, mapping.context)
        .with_any("comment", remarks.legible(mapping.line, model.text(mapping.comment)))
}
