//! The crate `idnaprops-operations`.

use std::fmt::Debug;

use idnaprops_operations::collisions::{Cause, Finder, Tenure, Texts};
use idnaprops_operations::convert::{Metadata, Vocabulary, convert_with};
use idnaprops_operations::diff::{Difference, Part, diff};
use idnaprops_operations::impact::{Change, KINDS};
use idnaprops_operations::lint::Check;
use idnaprops_operations::{LoadError, Policy};
use idnaprops_registry::{Checks, Diagnostic, Registration, Scope, Table};

use super::{FRENCH, GERMAN};
use crate::crates::{RFC_4290, label, load};

fn policy(table: &Table) -> Policy<'_> {
    Policy::new([table], Checks::default()).unwrap()
}

#[test]
fn collisions_and_holders() {
    implement!(Cause => Clone + Debug);
    implement!(Tenure => Copy + Debug + Eq);
    let (german, plain, sharp) = (load(GERMAN), label("mass"), label("maß"));
    let policy = policy(&german);
    assert_eq!(policy.check(&sharp, Scope::All).table(), Some(0));
    let cause = Cause::of(&policy, [(&plain, Scope::All), (&sharp, Scope::All)]).unwrap();
    let Cause { kind, is_reversed, table, disposition, mapping, .. } = cause;
    assert_eq!((kind, is_reversed, table), ("variant", true, Some(0_usize)));
    assert_eq!(disposition, Some(String::from("allocatable")));
    assert_eq!(mapping, Some((String::from("U+00DF to U+0073 U+0073"), 14_u32)));

    let tenure = |holder: &'static [u8]| {
        let pair = [Registration::new(sharp, Some(b"a")), Registration::new(plain, Some(holder))];
        Tenure::of(&policy, pair.into_iter())
    };
    assert_eq!([tenure(b"a"), tenure(b"b")], [Tenure::Bundle, Tenure::DoubleSale]);
    let names = [Tenure::OneName, Tenure::NotAllocatable].map(Tenure::name);
    assert_eq!(names, ["one-name", "not-allocatable"]);

    let (mut finder, mut texts) = (Finder::new(&policy), Texts::default());
    finder.link_repeats();
    for _ in 0..2 {
        let mark = finder.marker().mark(&plain).unwrap();
        finder.try_add(texts.try_push(b"mass").unwrap(), mark).unwrap();
    }
    assert_eq!(finder.finish(&texts, 1, &|_| {}).groups().next().unwrap().members(), [0, 1]);
}

#[test]
fn changes_of_a_table() {
    implement!(Difference => Clone + Debug);
    implement!(Part => Copy + Debug + Ord);
    let (old, new) = (load(FRENCH), load(include_str!("../tables/fr-2.xml")));
    let first = diff(&old, &new).remove(0);
    assert!(first.change() == "changed" && String::as_str(&first.message()).contains("version"));
    let Difference { part, subject, values, lines, detail, .. } = first;
    assert_eq!((part, subject.as_str(), detail), (Part::Metadata, "version", None::<String>));
    assert_eq!((values, lines), (["1", "2"].map(|it| Some(it.to_owned())), [Some(4_u32); 2]));
    let parts = [Part::Repertoire, Part::Mapping, Part::Index, Part::Rule, Part::Action];
    assert_eq!(parts.map(Part::name), ["repertoire", "mapping", "index", "rule", "action"]);

    let change = Change([policy(&old), policy(&new)]);
    let kind = change.of_name_within(&label("ü"), [Scope::Table(0); 2])[0].kind;
    assert!(kind == "becomes-invalid" && KINDS.contains(&kind));
    assert!(KINDS.contains(&"collision-vanishes"));
}

#[test]
fn loading_linting_and_converting() {
    implement!(LoadError => Clone + std::error::Error + From<Diagnostic>);
    implement!(Vocabulary => Copy + Debug + Default + Eq);
    let page =
        idnaprops_operations::load(b"<html><body><pre>\nU+0061\nU+0062\n</pre></body></html>");
    assert_eq!(page.unwrap().model().entries.len(), 2);
    let LoadError { line, message, .. } =
        idnaprops_operations::load(b"U+0061\nU+110000\n").unwrap_err();
    assert!(line == 2_u32 && !String::is_empty(&message));

    for added in [(Check::DuplicateMapping, "duplicate-mapping"), (Check::Unfinished, "unfinished")]
    {
        assert!(Check::all().any(|it| it == added));
    }
    for (vocabulary, word) in [
        (Vocabulary::Own, "variant"),
        (Vocabulary::Allocatable, "allocatable"),
        (Vocabulary::Blocked, "blocked"),
    ] {
        let xml = convert_with(&load(RFC_4290), &Metadata::default(), vocabulary).unwrap().xml;
        assert!(xml.contains(&format!("disp=\"{word}\"")));
    }
}
