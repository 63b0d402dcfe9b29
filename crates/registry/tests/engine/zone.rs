//! Several tables as one zone.

use idnaprops_registry::{Checks, Kinship, RefusalKind, Registration, Scope, Table, Zone};

use crate::naive::{ALPHABET, Lgr};
use crate::support::*;

fn tagged(language: &str, data: &str) -> Table {
    let meta = format!(
        "<meta><language> {language}\n</language><version>2</version><date>2024-10-25</date>"
    );
    load(document("11.0.0", data, "").replace("<meta>", &meta))
}

/// French with ASCII, German in which `ss` is allocatable for `ß`, and some Cyrillic.
pub fn tables() -> [Table; 3] {
    let ascii = "<range first-cp='0061' last-cp='007A'/>";
    let sharp_s = "<char cp='00DF'><var cp='0073 0073' type='allocatable'/></char>
                   <char cp='0073 0073'><var cp='00DF' type='blocked'/></char>";
    let cyrillic = "<range first-cp='0430' last-cp='044F'/>
                    <char cp='0061'><var cp='0061' type='invalid'/></char>";
    [
        tagged("fr", &format!("{ascii}<char cp='00E9'/>")),
        tagged("de", &format!("{ascii}{sharp_s}")),
        tagged("und-Cyrl", cyrillic),
    ]
}

#[test]
fn a_table_tells_its_language_version_and_date() {
    let [table, ..] = tables();
    assert_eq!(table.languages().collect::<Vec<_>>(), ["fr"]);
    assert_eq!((table.version(), table.date()), (Some("2"), Some("2024-10-25")));
    let stated = |heading: &str| {
        let table = load(format!("{heading}\nU+0061;;\n"));
        let languages: Vec<_> = table.languages().collect();
        format!("{languages:?} {} {}", table.version().unwrap_or("-"), table.date().unwrap_or("-"))
    };
    let iana =
        "# Language: German (de)\n# Script: Latn\n#Version: 1.1\n# Effective Date: 2014-11-28";
    assert_eq!(stated(iana), r#"["de", "und-Latn"] 1.1 2014-11-28"#);
    assert_eq!(stated("Version 2 20130412 # April"), "[] 2 2013-04-12");
    assert_eq!(stated("# Language: Lao\n# Script: Latin\n# Date: 04-12-2012"), "[] - -");
}

#[test]
fn a_label_gets_the_tables_that_take_it_or_the_nearest_refusal() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    let check = |text: &str, language: &str| {
        let (label, scope) = (label(text), Scope::language(language.as_bytes()));
        let answer = zone.check(&label, scope, Checks::default());
        let culprit = answer.evaluation().and_then(|it| it.culprit()).map(|it| it.0);
        let refusal = answer.refusal().map(|it| (it.name(), answer.table(), culprit));
        refusal.map_or_else(|| Ok(answer.tables().collect::<Vec<_>>()), Err)
    };
    assert_eq!(check("maus", ""), Ok(vec![0, 1]));
    assert_eq!(check("maus", "DE"), Ok(vec![1]));
    assert_eq!(check("дом", ""), Ok(vec![2]));
    assert_eq!(check("maß", "fr"), Err(("repertoire", Some(0), Some(2))));
    assert_eq!(check("maßé", ""), Err(("repertoire", Some(1), Some(3))));
    assert_eq!(check("aд", ""), Err(("repertoire", Some(0), Some(1))));
    assert_eq!(check("Übel", "").unwrap_err().0, "disallowed");
    assert_eq!(check("maus", "d"), Err(("language", None, None)));
}

#[test]
fn a_label_has_one_a_label() {
    let a_label = |text: &str| label(text).a_label().map(|it| it.to_string());
    assert_eq!(a_label("straße").unwrap(), "xn--strae-oqa");
    assert_eq!(a_label(&"a".repeat(63)).unwrap().len(), 63);
    assert_eq!(a_label(&format!("ü{}", "a".repeat(55))).unwrap().len(), 63);
    assert_eq!(a_label(&format!("ü{}", "a".repeat(56))), None);
}

#[test]
fn a_pair_gets_its_table_and_disposition() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    let relate = |first: &str, language: &str, second: &str| {
        let (first, second, scope) =
            (label(first), label(second), Scope::language(language.as_bytes()));
        let found = zone.relation(&first, scope, &second, Checks::default()).unwrap()?;
        Some((
            found.kinship,
            found.table,
            found.disposition.map(|it| it.name.to_owned()),
            found.is_allocatable,
        ))
    };
    let variant = |name: &str, is_allocatable| {
        Some((Kinship::Variant, Some(1), Some(name.into()), is_allocatable))
    };
    assert_eq!(relate("maß", "", "maß"), Some((Kinship::Same, None, None, false)));
    assert_eq!(relate("maß", "", "mass"), variant("allocatable", true));
    assert_eq!(relate("maß", "fr", "mass"), variant("allocatable", false));
    assert_eq!(relate("mass", "", "maß"), variant("blocked", false));
    assert_eq!(relate("maß", "", "maus"), None);
}

#[test]
fn an_allocatable_variant_goes_to_the_same_holder_and_to_nobody_else() {
    let tables = tables();
    let zone = Zone::collect(&tables).unwrap();
    let mut rows = vec![Registration::new(label("boss"), None)];
    let mut apply = |text: &str, holder: &'static str| {
        let mut application = Registration::new(label(text), Some(holder.as_bytes()));
        let decision = zone.admit(&application, rows.iter().copied(), Checks::default()).unwrap();
        if decision.refusal.is_none() {
            application.source =
                decision.registration.map_or(application.label, |it| rows[it].label);
            rows.push(application);
        }
        (decision.refusal.map_or("ok", RefusalKind::name), decision.registration)
    };
    assert_eq!(apply("maßfuß", "a"), ("ok", None));
    assert_eq!(apply("massfuß", "b"), ("same-entity", Some(1)));
    assert_eq!(apply("massfuß", "a"), ("ok", Some(1)));
    // This one is a blocked variant of the last, but the source decides.
    assert_eq!(apply("maßfuss", "a"), ("ok", Some(1)));
    assert_eq!(apply("maßfuss", "a"), ("registered", Some(3)));
    assert_eq!(apply("gruss", "a"), ("ok", None));
    assert_eq!(apply("gruß", "a"), ("collision", Some(4)));
    assert_eq!([apply("boss", "a"), apply("boß", "a")], [("reserved", Some(0)); 2]);
    assert_eq!(apply("maßé", "a"), ("repertoire", None));
}

#[test]
fn a_zone_agrees_with_asking_each_random_table() {
    let (labels, mut related) = (all_labels(ALPHABET, 2), 0);
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let tables = [0; 3].map(|_| load(Lgr::random(&mut random).xml()));
        let zone = Zone::collect(&tables).unwrap();
        let indexes = |text: &str| {
            let label = label(text);
            Vec::from_iter(
                tables
                    .iter()
                    .filter_map(|it| Some(it.evaluate(&label, ALONE).index()?.to_string())),
            )
        };
        for text in &labels {
            let first = label(text);
            let answer = zone.check(&first, Scope::All, ALONE);
            let takers: Vec<_> =
                (0..3).filter(|&it| tables[it].evaluate(&first, ALONE).verdict().is_ok()).collect();
            assert_eq!(answer.tables().collect::<Vec<_>>(), takers);
            assert_eq!(answer.refusal().is_none(), !takers.is_empty());
            for other in labels.iter().filter(|&other| other > text) {
                let second = label(other);
                let is_variant = |a, b| {
                    tables
                        .iter()
                        .any(|it| it.evaluate(a, ALONE).disposition_of(b).unwrap().is_some())
                };
                let expected = [
                    (Kinship::Variant, is_variant(&first, &second)),
                    (Kinship::Reverse, is_variant(&second, &first)),
                    (
                        Kinship::SameIndex,
                        indexes(text).iter().any(|it| indexes(other).contains(it)),
                    ),
                ];
                let found = zone.relation(&first, Scope::All, &second, ALONE).unwrap();
                assert_eq!(
                    found.map(|it| it.kinship),
                    expected.iter().find(|it| it.1).map(|it| it.0)
                );
                related += usize::from(found.is_some());
            }
        }
    }
    assert!(related > 1000, "{related}");
}
