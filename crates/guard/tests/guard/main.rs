//! The guard, with no outside data. The names are model-labelled, and none is ever resolved.

mod actions;
mod bidi_skeleton;
mod brands;
mod lists;
mod policy;
mod properties;
mod report;
mod rules;

use idnaprops::limits::ASCII_CAPACITY;
use idnaprops::{Flags, Labels, Options};
use idnaprops_guard::{Finding, Guard, NoFiles};

fn load(policy: &str) -> Guard {
    Guard::load(policy.as_bytes(), &mut NoFiles).unwrap()
}

/// The wire name of a name that is valid if symbols are.
fn to_wire(name: &str) -> Option<Vec<u8>> {
    let options = Options::default().with_flags(Flags::ALLOW_SYMBOLS).unwrap();
    let mut ascii = [0; ASCII_CAPACITY];
    let len = idnaprops::to_ascii(name.as_bytes(), &mut ascii, &options).ok()?;
    let labels = Labels::of_text(&ascii[..len], &options).filter(|label| !label.bytes.is_empty());
    let framed = labels.flat_map(|label| [&[label.bytes.len() as u8], label.bytes].concat());
    Some(framed.chain([0]).collect())
}

/// `ok`, or the rule and then any imitated name. The text and the wire name must agree on it.
fn verdict(guard: &Guard, name: &str) -> String {
    let gist = |it: Finding<'_>| match it.imitates {
        Some(original) => format!("{} {}", it.offence.name(), original.ascii.to_str().unwrap()),
        None => it.offence.name().into(),
    };
    let of_text = guard.check_name(name.as_bytes()).map_err(gist);
    if let Some(wire) = to_wire(name) {
        assert_eq!(guard.check_wire(&wire).map_err(gist), of_text, "{name}");
        assert_eq!(guard.check_wire(&wire.to_ascii_uppercase()).map_err(gist), of_text, "{name}");
    }
    of_text.err().unwrap_or("ok".into())
}

/// Each case is a verdict, and names with spaces between them.
#[track_caller]
fn expect(policy: &str, cases: &[(&str, &str)]) {
    let guard = load(policy);
    let all = cases.iter().flat_map(|(wanted, names)| names.split(' ').map(move |it| (wanted, it)));
    let wrong = all.map(|(wanted, name)| (name, wanted, verdict(&guard, name)));
    let wrong: Vec<_> = wrong.filter(|(_, wanted, got)| *wanted != got).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
