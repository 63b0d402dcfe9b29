//! The bundles that existing names form.

use idnaprops_registry::{Domain, Member, Placement, Registration, Role, Scope, Zone};

use crate::naive::{ALPHABET, Lgr};
use crate::policies::name;
use crate::support::*;
use crate::zone::tables;

fn placements(zone: &Zone<'_>, names: &[Registration<'_>]) -> Vec<Placement> {
    let mut placements = vec![Placement::default(); names.len()];
    zone.form_bundles(names, ALONE, &mut placements).unwrap();
    placements
}

/// For each name, the place of its source, and any refusal with the name in the way.
fn formed(zone: &Zone<'_>, names: &[&'static str]) -> String {
    let names: Vec<_> = names.iter().map(|text| name(text)).collect();
    let show = |(at, it): (usize, Placement)| {
        let refusal = it.refusal.map(|it| format!(":{}", it.name())).unwrap_or_default();
        let obstacle = it.obstacle.map(|it| format!(":{it}")).unwrap_or_default();
        format!("{}{refusal}{obstacle}", it.source.unwrap_or(at))
    };
    placements(zone, &names).into_iter().enumerate().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn one_holders_names_form_a_bundle_in_any_order() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    assert_eq!(formed(&zone, &["mass anna", "maß anna"]), "1 1");
    assert_eq!(
        formed(&zone, &["massfuß anna", "massfuss anna", "maßfuß anna", "maus anna"]),
        "2 2 2 3"
    );
    let placed = placements(&zone, &[name("mass anna"), name("maß anna")]);
    assert_eq!([placed[0].table, placed[1].table], [Some(1); 2]);
}

#[test]
fn both_names_of_an_unlawful_pair_are_at_fault() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    assert_eq!(formed(&zone, &["mass bruno", "maß anna"]), "0:same-entity:1 1:collision:0");
    assert_eq!(formed(&zone, &["massfuß anna", "maßfuss anna"]), "0:collision:1 1:collision:0");
    assert_eq!(formed(&zone, &["mass", "maß anna", "maßé anna"]), "0 1:reserved:0 2:repertoire");
    assert_eq!(formed(&zone, &["maus anna", "maus anna"]), "0 0:registered:0");
    assert_eq!(formed(&zone, &["maus anna", "maus bruno"]), "0:registered:1 1:registered:0");
}

#[test]
fn a_stored_source_stays_if_it_is_as_good_as_another() {
    let table = load("U+0061|U+0062\nU+0062|U+0061");
    let mut names = [name("a anna"), name("b anna")];
    assert_eq!(placements(&Zone::of(&table), &names)[1].source, Some(0));
    names[0].source = names[1].label;
    assert_eq!(placements(&Zone::of(&table), &names)[0].source, Some(1));
}

/// Whatever `admit` lets in is lawful in any order, and `common_source` agrees with `form_bundles`.
#[test]
fn admitted_names_are_lawful_under_random_tables_and_policies() {
    let (labels, mut variants) = (all_labels(ALPHABET, 2), 0);
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let tables = [0; 3].map(|_| load(Lgr::random(&mut random).xml()));
        let third =
            random.choice([Role::Ordinary, Role::BlockAllVariants, Role::Blocking]).unwrap();
        let first = Member::new(&tables[0], Role::Ordinary);
        let second = Member::new(&tables[random.usize(..2)], Role::Ordinary).in_domain(1);
        let members = [first, second, Member::new(&tables[2], third)];
        let zone = Zone::with_policies(members, [Domain::default(); 2]).unwrap();
        let mut random_name = || {
            let holder = random.choice([&b"anna"[..], b"anna", b"bruno"]);
            let mut name = Registration::new(label(random.choice(&labels).unwrap()), holder);
            name.scope = Scope::Domain(random.usize(..2), b"");
            name
        };
        let mut rows: Vec<Registration<'_>> = Vec::new();
        for mut application in (0..40).map(|_| random_name()) {
            let decision = zone.admit(&application, rows.iter().copied(), ALONE).unwrap();
            if decision.refusal.is_none() {
                application.source =
                    decision.registration.map_or(application.label, |it| rows[it].label);
                variants += usize::from(application.source != application.label);
                rows.push(application);
            }
        }
        rows.iter_mut().for_each(|row| row.source = row.label);
        rows.reverse();
        let placed = placements(&zone, &rows);
        assert!(placed.iter().all(|it| it.refusal.is_none()), "{seed}: {rows:?} {placed:?}");

        for names in (0..20).map(|_| [0; 2].map(|_| random_name())) {
            let placed = placements(&zone, &names);
            let has_source = zone.common_source(names.into_iter(), ALONE).unwrap().is_some();
            assert_eq!(has_source, placed.iter().any(|it| it.source.is_some()), "{seed} {names:?}");
        }
    }
    assert!(variants > 30, "{variants}");
}
