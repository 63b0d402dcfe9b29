//! RFC 7940 section 5: code points and variants.

use std::collections::BTreeSet;

use idnaprops_registry::Table;
use idnaprops_registry::model::{Entry, Mapping, Model};

use super::remarks::Remarks;
use super::rules::{Names, UNLISTED};
use super::xml::{Element, hexadecimal};

const CONTEXT: [&str; 2] = ["when", "not-when"];

/// The code points that a text table has in its variants, and not on their own in its first column.
pub(super) fn unlisted_variants(table: &Table) -> BTreeSet<u32> {
    let model = table.model();
    let entries = model.entries.iter().filter(|_| model.has_unlisted_variants);
    let targets = entries.flat_map(|it| model.mappings(it)).map(|it| model.target(it));
    let code_points = targets.filter(|it| table.entry(it).is_none()).flatten().copied();
    code_points.filter(|&it| table.entry(&[it]).is_none()).collect()
}

pub(super) fn section(
    model: &Model,
    unlisted: &BTreeSet<u32>,
    names: &Names,
    remarks: &mut Remarks,
) -> Element {
    let mut entries: Vec<&Entry> = model.entries.iter().collect();
    entries.sort_by_key(|entry| model.source(entry));
    let only_in_variants = |&code_point: &u32| {
        let with_it = |name| Element::new(name).with("cp", hexadecimal(&[code_point]));
        with_it("char").holding([with_it("var").with("type", UNLISTED)])
    };
    Element::new("data")
        .holding(entries.iter().map(|it| entry(model, it, names, remarks)))
        .holding(unlisted.iter().map(only_in_variants))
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
