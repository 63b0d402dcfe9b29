//! What differs between two tables, whatever their formats.
//!
//! Tables are compared by what they say. Comments, the order of entries, the way that ranges are
//! cut and the names of rules and classes play no part.

mod actions;
mod difference;
mod entries;
mod pattern;
mod rules;

use idnaprops_registry::Table;
use idnaprops_registry::model::{Format, Model};

use difference::Stated;
pub use difference::{Difference, Part};
use rules::Rules;

/// The elements of RFC 7940's metadata that are compared.
const METADATA: [&str; 7] =
    ["version", "date", "language", "scope", "validity-start", "validity-end", "unicode-version"];

/// Every difference: those of the metadata, repertoire, mappings, rules and actions, in that order.
pub fn diff(old: &Table, new: &Table) -> Vec<Difference> {
    let models = [old.model(), new.model()];
    let rules = Rules::new(models);
    let mut found = metadata(models);
    found.extend(entries::repertoire([old, new], &rules));
    found.extend(entries::mappings([old, new], &rules));
    found.extend(rules.differences());
    found.extend(actions::differences(models, &rules));
    found
}

fn metadata(models: [&Model; 2]) -> Vec<Difference> {
    // A text table has no metadata, and that does not count as a difference.
    if models.iter().any(|model| model.format != Format::Lgr) {
        return Vec::new();
    }
    let compare = |&element: &&str| {
        let [old, new] = models.map(|model| {
            let given = || model.metadata.iter().filter(|it| it.element == element);
            let mut values: Vec<_> = given().map(|it| model.text(it.value).trim()).collect();
            values.sort_unstable();
            Some(Stated { line: given().next()?.line, text: values.join(", ") })
        });
        let differs = old.as_ref().map(|it| &it.text) != new.as_ref().map(|it| &it.text);
        differs.then(|| Difference::new(Part::Metadata, element.into(), [old, new]))
    };
    METADATA.iter().filter_map(compare).collect()
}
