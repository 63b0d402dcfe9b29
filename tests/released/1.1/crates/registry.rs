//! The crate `idnaprops-registry`.

use std::fmt::{Debug, Display};

use idnaprops_registry::limits::DEFAULT_BUDGET;
use idnaprops_registry::*;

use super::{FRENCH, GERMAN};
use crate::crates::{RFC_4290, label, load};

#[test]
fn tables_and_labels() {
    implement!(ALabel => Copy + Debug + Display + Eq);
    implement!(Page => Clone + Debug + Default);
    implement!(PageLine => Clone + Debug);
    let german = load(GERMAN);
    assert!(german.languages().eq(["de"]));
    assert_eq!((german.version(), german.date()), (Some("1"), Some("2026-01-15")));
    let model = german.model();
    let language = model.text(model.declared(b"language").next().unwrap());
    assert_eq!((model.c_text(language), model.has_unlisted_variants), (Some(c"de"), false));
    let size: u32 = load(crate::crates::LGR).model().rules[0].size;
    assert!(size > 0);

    let a_label: ALabel = label("ü").a_label().unwrap();
    assert_eq!((a_label.as_str(), a_label.as_bytes()), ("xn--tda", &b"xn--tda"[..]));
    assert_eq!(Label::position_in("üab".as_bytes(), 3), 2_usize);

    let mut page = Page::default();
    page.lines.push(PageLine::new(3, String::from("U+0061"), true));
    let PageLine { number, text, is_preformatted, .. } = &page.lines[0];
    assert!(*number == 3_u32 && resembles_entry(text) && *is_preformatted && !page.is_left_open);
    assert_eq!(Table::load_page(&page).unwrap().model().entries.len(), 1);
}

#[test]
fn variants_of_some_dispositions() {
    implement!(Dispositions => Copy + Debug + Default);
    assert!(
        Dispositions::ALL.contains("blocked") && !Dispositions::ALLOCATABLE.contains("blocked")
    );
    let (french, summer) = (load(FRENCH), label("été"));
    let evaluation = french.evaluate(&summer, Checks::default());
    assert!(std::ptr::eq(evaluation.table(), &french));
    let blocked = const { Dispositions::only(b"blocked") };
    let mut variants = evaluation.variants_with(blocked, DEFAULT_BUDGET);
    assert!(variants.bound() >= 3_f64 && variants.estimate() > 0_f64);
    let mut count = Count::default();
    count.include(&variants.next().unwrap().unwrap());
    assert_eq!((count.variants, variants.tally().unwrap().variants), (1, 2));
    assert!(variants.spent() > 0_u64);
}

#[test]
fn a_zone_of_tables() {
    implement!(Zone => Debug);
    implement!(Answer => Sized);
    implement!(Scope => Copy + Debug + Default + Eq);
    implement!(Relation, Kinship => Copy + Debug + Eq);
    let (tables, checks) = ([load(GERMAN), load(FRENCH)], Checks::default());
    let zone: TableSet = Zone::collect(&tables).unwrap();
    assert_eq!(Zone::new(&[&tables[0], &tables[1]]).unwrap().fingerprint(), zone.fingerprint());
    let digits: [u8; 64] = zone.fingerprint().digits();
    assert_eq!(&digits, b"c6ee2c39391d6bb86651d30141a5bb3c432a41c36870edb3743388ab9b3853ba");
    assert_eq!(load(RFC_4290).alone().tables().len(), 1);
    assert_eq!([b"fr", &b""[..]].map(Scope::language), [Scope::Language(b"fr"), Scope::All]);
    assert!(zone.within(Scope::Table(1)).map(|(at, _)| at).eq([1_usize]));

    let (plain, sharp) = (label("mass"), label("maß"));
    let answer: Answer = zone.check(&plain, Scope::All, checks);
    assert!(answer.refusal().is_none() && answer.passes_checks() && answer.can_collide());
    assert!(answer.tables().eq([0_usize, 1]) && answer.table() == Some(0));
    assert_eq!(answer.evaluation().unwrap().verdict().disposition, "valid");
    let (_, refused) = zone.check(&sharp, Scope::Table(1), checks).into_decision().unwrap();
    assert_eq!(refused.verdict().refusal_kind(), Some(RefusalKind::Repertoire));

    let relation = zone.relation(&sharp, Scope::All, &plain, checks).unwrap().unwrap();
    let Relation { kinship, table, disposition, is_allocatable, .. } = relation;
    assert_eq!((kinship, table, is_allocatable), (Kinship::Variant, Some(0_usize), true));
    assert_eq!(disposition.unwrap().name, "allocatable");
    let kinships = [Kinship::Same, Kinship::Variant, Kinship::Reverse, Kinship::SameIndex];
    let names = ["same-label", "variant", "reverse-variant", "same-index"];
    assert_eq!(kinships.map(Kinship::name), names);
}

#[test]
fn admissions_and_refusals() {
    implement!(Registration => Copy + Debug);
    implement!(Admission, RefusalKind => Copy + Debug + Eq);
    let german = load(GERMAN);
    let mut held = Registration::new(label("maß"), Some(b"anna"));
    held.scope = Scope::Language(b"de");
    assert!(held.source == held.label && held.holder == Some(b"anna"));
    for (holder, expected) in [(&b"anna"[..], None), (b"carla", Some(RefusalKind::SameEntity))] {
        let application = Registration::new(label("mass"), Some(holder));
        let admission = german.alone().admit(&application, [held].into_iter(), Checks::default());
        let Admission { refusal, registration, .. } = admission.unwrap();
        assert_eq!((refusal, registration), (expected, Some(0_usize)));
    }
    for (kind, code, name) in [
        (RefusalKind::Repertoire, 64, "repertoire"),
        (RefusalKind::Context, 65, "context"),
        (RefusalKind::Action, 66, "action"),
        (RefusalKind::Blocked, 67, "blocked"),
        (RefusalKind::Collision, 70, "collision"),
        (RefusalKind::Language, 71, "language"),
        (RefusalKind::Registered, 72, "registered"),
        (RefusalKind::Reserved, 73, "reserved"),
        (RefusalKind::SameEntity, 74, "same-entity"),
    ] {
        assert_eq!(
            (kind.code(), kind.name(), RefusalKind::from_code(code)),
            (code, name, Some(kind))
        );
        assert!(kind.c_words().0.to_str() == Ok(name) && !kind.message().is_empty());
    }
    let error = idnaprops::check_name(b"a..b", &Default::default()).unwrap_err();
    assert_eq!(RefusalKind::Idna(error).name(), "empty-label");
}
