//! Blocking tables, blocked variants, IDNs only and variant top-level domains.

use std::collections::BTreeSet;

use idnaprops_registry::{
    Checks, Dispositions, Domain, Member, Registration, Role, Scope, Table, Zone, ZoneError,
};

use crate::naive::{ALPHABET, Lgr};
use crate::support::*;
use crate::zone::tables;

const ORDINARY: Role = Role::Ordinary;

/// `LABEL HOLDER`, and then any domain and tag.
pub fn name(text: &'static str) -> Registration<'static> {
    let mut words = text.split(' ');
    let mut name = Registration::new(label(words.next().unwrap()), words.next().map(str::as_bytes));
    let domain = words.next().map_or(0, |it| it.parse().unwrap());
    name.scope = Scope::Domain(domain, words.next().unwrap_or_default().as_bytes());
    name
}

/// Applies for each name in turn, and tells each refusal.
fn play(zone: &Zone<'_>, applications: &[&'static str]) -> String {
    let mut rows: Vec<Registration<'_>> = Vec::new();
    let apply = |&text: &&'static str| {
        let mut application = name(text);
        let decision = zone.admit(&application, rows.iter().copied(), Checks::default()).unwrap();
        if decision.refusal.is_none() {
            application.source =
                decision.registration.map_or(application.label, |it| rows[it].label);
            rows.push(application);
        }
        decision.refusal.map_or("ok", |it| it.name())
    };
    applications.iter().map(apply).collect::<Vec<_>>().join(" ")
}

/// Each variant with one of the dispositions, under the label's own table.
fn listed(zone: &Zone<'_>, text: &str, wanted: &str) -> String {
    let label = label(text);
    let answer = zone.check(&label, Scope::All, Checks::default());
    let wanted = Dispositions::only(wanted.as_bytes());
    let found = answer.evaluation().unwrap().variants_with(wanted, 1000);
    found.map(|it| it.unwrap().label.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_blocking_table_takes_no_label_and_blocks_outside_its_repertoire() {
    let [french, _, cyrillic] = tables();
    let common = lgr(
        "<char cp='0061' when='never'><var cp='0430'/></char><char cp='0430'/><char cp='03B1'/>",
        "<rule name='never'><start/><end/></rule><action disp='invalid' any-variant='blocked'/>",
    );
    let with_b = load("U+0062\nU+0430");
    let members = [
        (&common, Role::Blocking),
        (&french, ORDINARY),
        (&cyrillic, ORDINARY),
        (&with_b, ORDINARY),
    ];
    let zone =
        Zone::with_policies(members.map(|(table, role)| Member::new(table, role)), []).unwrap();
    assert_eq!(play(&zone, &["α anna", "aа anna"]), "repertoire repertoire");
    assert_eq!(
        play(&zone, &["ab anna", "аb anna", "bа anna", "ba bruno"]),
        "ok collision ok collision"
    );
    let (latin, other) = (label("ab"), label("аb"));
    let found = zone.relation(&latin, Scope::All, &other, ALONE).unwrap().unwrap();
    assert_eq!((found.table, found.disposition.unwrap().name), (Some(0), "blocked"));
    assert_eq!(zone.within(Scope::Table(0)).count(), 0);
}

/// A blocking table must relate all that it does as an ordinary one, and never labels with two keys.
#[test]
fn a_random_blocking_table_misses_no_variant_and_keeps_to_the_key() {
    let (labels, letters) = (all_labels(ALPHABET, 2), load("U+0061..U+0064"));
    let mut gained = 0;
    for seed in 0..100 {
        let table = load(Lgr::random(&mut fastrand::Rng::with_seed(seed)).xml());
        let members = [Member::new(&letters, ORDINARY), Member::new(&table, Role::Blocking)];
        let zone = Zone::with_policies(members, []).unwrap();
        for (first, second) in labels.iter().flat_map(|a| labels.iter().map(move |b| (a, b))) {
            let (first, second) = (label(first), label(second));
            let is_variant =
                table.evaluate(&first, ALONE).disposition_of(&second).unwrap().is_some();
            let collides = zone.relation(&first, Scope::All, &second, ALONE).unwrap().is_some();
            assert!(collides || !is_variant, "{seed} {first} {second}");
            assert!(!collides || zone.key(&first) == zone.key(&second), "{seed} {first} {second}");
            gained += usize::from(collides && !is_variant && first != second);
        }
    }
    assert!(gained > 100, "{gained}");
}

#[test]
fn blocking_all_variants_refuses_them_to_everybody() {
    let [_, german, _] = tables();
    let zone = Zone::with_policies([Member::new(&german, Role::BlockAllVariants)], []).unwrap();
    assert_eq!(play(&zone, &["maß anna", "mass anna", "mass bruno"]), "ok collision collision");
    assert_eq!(
        [listed(&zone, "maß", "allocatable"), listed(&zone, "maß", "blocked")],
        ["", "mass"]
    );
    assert_eq!(listed(&zone, "maß", "valid"), "maß");
}

#[test]
fn idns_only_refuses_ascii_as_a_source_and_as_a_variant() {
    let [_, german, _] = tables();
    let zone = Zone::with_policies([Member::new(&german, ORDINARY)], [Domain::new(true)]).unwrap();
    let applications = ["maus anna", "maßfuß anna", "massfuss anna", "massfuß anna", "-a anna"];
    assert_eq!(play(&zone, &applications), "idn-only ok idn-only ok hyphen-start-end");
    assert_eq!(listed(&zone, "maßfuß", "allocatable"), "massfuß maßfuss");
    assert_eq!(listed(&zone, "maßfuß", "blocked"), "massfuss");
}

#[test]
fn a_bundle_has_one_holder_in_all_domains() {
    let [french, german, _] = tables();
    let members = [
        (&german, ORDINARY),
        (&german, ORDINARY),
        (&french, ORDINARY),
        (&german, Role::BlockAllVariants),
    ];
    let members =
        (0..).zip(members).map(|(at, (table, role))| Member::new(table, role).in_domain(at));
    let zone = Zone::with_policies(members, [Domain::default(); 4]).unwrap();
    let after_source = |text| play(&zone, &["maß anna", text])[3..].to_owned();
    assert_eq!(
        ["maß anna 0", "maß anna 1", "maß anna 2", "maß anna 3"].map(after_source),
        ["registered", "ok", "repertoire", "ok"]
    );
    assert_eq!(
        ["mass anna 1", "mass anna 2", "mass anna 3"].map(after_source),
        ["ok", "collision", "collision"]
    );
    assert_eq!(
        ["maß bruno 1", "mass bruno 1", "mass bruno 2"].map(after_source),
        ["same-entity", "same-entity", "collision"]
    );
    assert_eq!(play(&zone, &["maß anna", "mass anna 1", "mass anna", "maß anna 1"]), "ok ok ok ok");
    assert_eq!(play(&zone, &["nic", "nic anna 2", "maß anna 1 fr"]), "ok reserved language");
}

#[test]
fn a_variant_must_name_the_table_of_its_source() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    for source in ["maß anna 0 de", "maß anna"] {
        let after_source = |text| play(&zone, &[source, text])[3..].to_owned();
        let variants = ["mass anna 0 no-such-tag", "mass anna 0 fr", "mass anna 0 DE", "mass anna"];
        assert_eq!(variants.map(after_source), ["language", "collision", "ok", "ok"]);
    }
}

#[test]
fn each_policy_has_its_own_fingerprint_and_none_has_the_released_one() {
    let [french, german, _] = tables();
    let zone = |role, domain, domains: &[bool]| {
        let members =
            [Member::new(&french, ORDINARY), Member::new(&german, role).in_domain(domain)];
        Zone::with_policies(members, domains.iter().map(|&it| Domain::new(it)))
    };
    let plain = Zone::new(&[&french, &german]).unwrap();
    assert_eq!(zone(ORDINARY, 0, &[]).unwrap().fingerprint(), plain.fingerprint());
    let zones = [
        zone(ORDINARY, 0, &[false]),
        zone(ORDINARY, 0, &[true]),
        zone(Role::Blocking, 0, &[]),
        zone(Role::BlockAllVariants, 0, &[]),
        zone(ORDINARY, 1, &[false, false]),
        zone(ORDINARY, 1, &[false, true]),
    ]
    .map(Result::unwrap);
    assert_eq!(zones[0].fingerprint(), plain.fingerprint());
    assert_eq!(BTreeSet::from_iter(zones.iter().map(|it| it.fingerprint().0)).len(), zones.len());
    assert!(zones.iter().all(|it| it.key_fingerprint() == plain.key_fingerprint()));
    assert!(matches!(zone(ORDINARY, 1, &[]), Err(ZoneError::UnknownDomain(1))));
    assert!(matches!(zone(Role::Blocking, 1, &[false; 2]), Err(ZoneError::EmptyDomain(1))));
}

#[test]
fn a_misspelt_disposition_is_found() {
    let table: Table = lgr("<char cp='0061'/>", "<action disp='held' any-variant='blocked'/>");
    let zone = Zone::of(&table);
    let unknown =
        |list: &'static str| zone.unknown_disposition(Dispositions::only(list.as_bytes()));
    assert_eq!(unknown("held, valid,blocked,allocatable,activated,preferred,variant"), None);
    assert_eq!(unknown("valid,alocatable"), Some(&b"alocatable"[..]));
}
