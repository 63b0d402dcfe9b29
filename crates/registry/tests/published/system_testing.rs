//! ICANN's test labels, applied for as its Registry System Testing does, under each policy.

use std::path::Path;

use idnaprops_registry::{
    Checks, Domain, Label, Member, RefusalKind, Registration, Role, Scope, Table, Zone,
};

use crate::{files, named, stem};

/// A label, and the tags of the tables under which another domain of the set may allocate it.
struct Expected {
    label: Label,
    tags: Vec<String>,
}

/// One of ICANN's files.
struct Cases {
    name: String,
    tag: String,
    table: Table,
    /// Each label that the table takes, and then its variants.
    families: Vec<Vec<Expected>>,
    refused: Vec<Label>,
}

/// The files nest by indentation alone, and keep one item to a line.
fn read(path: &Path) -> Cases {
    let parse = |text: &str| Label::parse(text.as_bytes(), Checks::default());
    let (name, mut tag) = (stem(path).to_owned(), String::new());
    let (mut families, mut refused) = (Vec::<Vec<Expected>>::new(), Vec::new());
    for line in std::fs::read_to_string(path).unwrap().lines() {
        if let Some(value) = line.strip_prefix("tag: ") {
            tag = value.trim_matches('\'').into();
        } else if let Some((indent, text)) = line.split_once("- label: ") {
            families.extend((indent.len() == 4).then(Vec::new));
            let expected = Expected { label: parse(text.trim()).unwrap(), tags: Vec::new() };
            families.last_mut().unwrap().push(expected);
        } else if let Some((_, list)) = line.split_once("variantTLDAllocatability: ") {
            let tags = list.split('"').skip(1).step_by(2).map(String::from);
            families.last_mut().unwrap().last_mut().unwrap().tags = tags.collect();
        } else if let Some(text) = line.strip_prefix("    - ") {
            refused.extend(parse(text.trim()));
        }
    }
    Cases { table: named(&name), name, tag, families, refused }
}

fn all_cases(folder: &str) -> Vec<Cases> {
    let paths = files(folder).into_iter().filter(|it| it.extension().unwrap() == "yaml");
    paths.map(|path| read(&path)).collect()
}

fn name(label: Label, holder: &'static str, domain: usize) -> Registration<'static> {
    let mut name = Registration::new(label, Some(holder.as_bytes()));
    name.scope = Scope::Domain(domain, b"");
    name
}

fn refusal(
    zone: &Zone<'_>,
    application: Registration<'_>,
    existing: Option<Registration<'_>>,
) -> Option<RefusalKind> {
    zone.admit(&application, existing.into_iter(), Checks::default()).unwrap().refusal
}

#[test]
fn each_policy_gives_icanns_answers_in_two_domains() {
    let (mut applications, mut departures) = (0, Vec::new());
    for cases in ["icann-test-labels", "../rst"].into_iter().flat_map(all_cases) {
        for (role, is_idn_only) in
            [(Role::Ordinary, false), (Role::BlockAllVariants, false), (Role::Ordinary, true)]
        {
            let member = Member::new(&cases.table, role);
            let domains = [Domain::new(is_idn_only); 2];
            let zone = Zone::with_policies([member, member.in_domain(1)], domains).unwrap();
            let is_barred = |label: &Label| is_idn_only && label.is_ascii();
            for &label in &cases.refused {
                assert!(refusal(&zone, name(label, "anna", 0), None).is_some(), "{label}");
            }
            for family in &cases.families {
                let source = name(family[0].label, "anna", 0);
                let expected = is_barred(&source.label).then_some(RefusalKind::IdnOnly);
                assert_eq!(refusal(&zone, source, None), expected, "{}", source.label);
                for (Expected { label, tags }, domain) in
                    family.iter().flat_map(|it| [(it, 0), (it, 1)]).filter(|_| expected.is_none())
                {
                    let is_allocatable = match *label == source.label {
                        true => domain == 1,
                        false => tags.contains(&cases.tag) && role == Role::Ordinary,
                    };
                    let gets = |holder| refusal(&zone, name(*label, holder, domain), Some(source));
                    if gets("anna").is_none() != (is_allocatable && !is_barred(label))
                        || gets("bruno").is_none()
                    {
                        departures.push(format!("{} {label}", cases.name));
                    }
                    applications += 2;
                }
            }
        }
    }
    println!("{applications} applications");
    departures.sort();
    departures.dedup();
    assert!(applications > 3000, "{applications}");
    // The German table maps U+00DF twice, once as blocked. The French one switches its variants off.
    let german = ["rsgmss", "zoqssussw"].map(|it| format!("fv2024-de {it}"));
    let french =
        ["byxqrjyh", "bÿxqrjyh", "bÿxqrjÿh", "gtàæqœ", "isbmæ"].map(|it| format!("fv2024-fr {it}"));
    assert_eq!(departures, [&german[..], &french].concat());
}

/// In a set with a domain for each table, the holder gets a label in the domains that ICANN lists,
/// and a variant in no other. For the label itself, ICANN does not list every table that takes it.
#[test]
fn another_domain_allocates_under_its_own_table() {
    let all = all_cases("icann-test-labels");
    let members =
        (0..).zip(&all).map(|(at, it)| Member::new(&it.table, Role::Ordinary).in_domain(at));
    let zone = Zone::with_policies(members, all.iter().map(|_| Domain::default())).unwrap();
    let (mut granted, mut departures) = (0, Vec::new());
    for (home, cases) in all.iter().enumerate() {
        for family in &cases.families {
            let source = name(family[0].label, "anna", home);
            for (domain, other) in all.iter().enumerate().filter(|it| it.0 != home) {
                for Expected { label, tags } in family {
                    let gets = refusal(&zone, name(*label, "anna", domain), Some(source)).is_none();
                    granted += usize::from(gets);
                    if gets != tags.contains(&other.tag) && !(gets && *label == source.label) {
                        departures.push(label.to_string());
                    }
                }
            }
        }
    }
    assert!(granted > 150, "{granted}");
    // The first two are listed for a table that lacks one of their letters. The third is the only
    // variant that is listed for tables which do not take its source.
    departures.dedup();
    assert_eq!(departures, ["utzyšžđ", "јшћи", "helilo"]);
}

#[test]
fn the_common_lgr_blocks_across_scripts_and_takes_nothing() {
    let [latin, cyrillic, common] = ["sl2024-und-Latn", "sl2024-und-Cyrl", "rz5-common"].map(named);
    let members =
        [(&latin, Role::Ordinary), (&cyrillic, Role::Ordinary), (&common, Role::Blocking)];
    let members = members.map(|(table, role)| Member::new(table, role));
    let without = Zone::new(&[&latin, &cyrillic]).unwrap();
    let zone = Zone::with_policies(members, []).unwrap();
    let of = |text, holder| name(crate::support::label(text), holder, 0);
    for (first, second) in [("apple", "аррӏе"), ("pace1", "расе1"), ("расе-1", "pace-1")]
    {
        let (first, second) = (of(first, "anna"), of(second, "bruno"));
        assert_eq!(refusal(&without, second, Some(first)), None);
        assert_eq!(refusal(&zone, second, Some(first)), Some(RefusalKind::Collision));
        assert_eq!(zone.key(&first.label), zone.key(&second.label));
    }
    assert_eq!(refusal(&zone, of("aррle", "anna"), None), Some(RefusalKind::Repertoire));
    assert_eq!(refusal(&zone, of("strasse", "anna"), Some(of("straße", "anna"))), None);
    assert!(zone.key_is_exact());
}
