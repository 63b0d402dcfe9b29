//! Dispositions, reasons, indexes and variants against the reference answers.

use idnaprops_registry::limits::DEFAULT_BUDGET;
use idnaprops_registry::model::Format;
use idnaprops_registry::{Checks, Label, Reason, Table};

use crate::support::*;
use crate::{data, files, named, rows, stem};

fn reason(table: &Table, label: &Label) -> String {
    let at = |position: usize| label.code_points()[position];
    match table.evaluate(label, ALONE).verdict().reason {
        Reason::Repertoire { position } => format!("repertoire:U+{:04X}", at(position)),
        Reason::Context { position, rule } => {
            format!("context:U+{:04X}:{}", at(position), table.model().text(rule.name))
        }
        Reason::Action { number, .. } if table.model().format == Format::Lgr => {
            format!("action:{number}")
        }
        _ => "-".into(),
    }
}

#[test]
fn lgr_core_agrees() {
    let mut count = 0;
    for path in files("golden") {
        let table = named(stem(&path));
        for row in rows(&path) {
            let [text, _, expected, expected_index, others, listed, why, ..] = &row[..] else {
                panic!("{row:?}")
            };
            let place = format!("{} {:?}", stem(&path), label(text));
            assert_eq!(
                (&disposition(&table, text), &reason(&table, &label(text))),
                (expected, why),
                "{place}"
            );
            if expected != "invalid" {
                assert_eq!(&index(&table, text), expected_index, "{place}");
            }
            if let Ok(others) = others.parse::<usize>() {
                let variants = variant_list(&table, text, ALONE);
                assert_eq!(variants.len(), others + 1, "{place}");
                assert!(
                    listed == "-" || *listed == variants[1..].join(" "),
                    "{place}: {variants:?}"
                );
            }
            count += 1;
        }
    }
    println!("{count} rows of lgr-core's agree");
    assert!(count > 10_000);
}

/// The rows on which lgr-core and a second reading of the RFC differ; we follow the second.
#[test]
fn conflicting_duplicates_are_found() {
    let conflicts =
        rows(&data("tables/dropped.tsv")).into_iter().filter(|row| row[2] == "duplicate-conflict");
    let conflicts: Vec<_> = conflicts.collect();
    assert!(!conflicts.is_empty());
    for row in conflicts {
        assert!(variants(&named(&row[0]), &row[1]).contains('!'), "{row:?}");
    }
}

#[test]
fn icann_test_labels_agree() {
    let (mut count, mut explained) = (0, 0);
    for path in files("icann-test-labels").iter().filter(|path| path.extension().unwrap() == "tsv")
    {
        let table = named(stem(path));
        for row in rows(path) {
            let [a_label, text, expected, original, _, agree] = &row[..] else { panic!("{row:?}") };
            let candidate = label(text);
            if text == "-" {
                assert!(
                    Label::parse(a_label.as_bytes(), ALONE).is_err() && expected == "reject",
                    "{row:?}"
                );
                continue;
            }
            assert_eq!(Label::parse(a_label.as_bytes(), ALONE), Ok(candidate));
            let answer = match &**original {
                "-" if table.evaluate(&candidate, ALONE).verdict().is_ok() => "accept".into(),
                "-" => "reject".into(),
                _ => match table
                    .evaluate(&Label::parse(original.as_bytes(), ALONE).unwrap(), ALONE)
                    .disposition_of(&candidate)
                    .unwrap()
                {
                    Some(found) => format!("variant-{}", found.name),
                    None => disposition(&table, text),
                },
            };
            // ICANN lists a few labels as blocked variants that its table makes invalid.
            assert_eq!(
                answer,
                if agree == "yes" { expected } else { "invalid" },
                "{path:?} {row:?}"
            );
            (count, explained) = (count + 1, explained + usize::from(agree != "yes"));
        }
    }
    println!("{count} of ICANN's labels, {explained} of them invalid variants");
    assert!(count > 400 && explained == 7);
}

#[test]
fn the_bazaar_answers_agree() {
    let (table, rows) = (bazaar(), rows(&data("sources/bazaar.golden.tsv")));
    assert_eq!(rows.len(), 1500);
    for row in rows {
        let label = label(&row[0]);
        let evaluation = table.evaluate(&label, ALONE);
        let verdict = match evaluation.deciding_rule() {
            Some(rule) => table.model().text(rule.name),
            None if evaluation.verdict().is_ok() => "ok",
            None => "repertoire",
        };
        let mut variants: Vec<_> =
            evaluation.variants(DEFAULT_BUDGET).map(|it| it.unwrap().label.to_string()).collect();
        variants.sort();
        let listed =
            if (1..=20).contains(&variants.len()) { variants.join(" ") } else { "-".into() };
        let index = evaluation.index().map_or("-".into(), |index| index.to_string());
        assert_eq!([verdict, &index, &variants.len().to_string(), &listed], row[1..]);
    }
}

#[test]
fn the_first_hundred_of_28_trillion_take_few_steps() {
    let (table, label) = (named("fv2024-und-Latn"), label("internationalization"));
    for checks in [ALONE, Checks::default()] {
        let evaluation = table.evaluate(&label, checks);
        assert_eq!(evaluation.variant_bound(), 28_559_376_384_000.0);
        assert_eq!(evaluation.variants(2000).take(100).flatten().count(), 100);
    }
}

/// Pruning by IDNA2008 must leave exactly the variants that pass it.
#[test]
fn idna2008_only_filters_the_variants() {
    let options = idnaprops::Options::new(idnaprops::Profile::Register);
    for path in files("golden") {
        let table = named(stem(&path));
        for row in rows(&path).iter().filter(|row| row[5] != "-") {
            let passes = |it: &String| {
                idnaprops::check_label(it.split('=').next().unwrap().as_bytes(), &options).is_ok()
            };
            let mut expected = variant_list(&table, &row[0], ALONE);
            expected.retain(|variant| passes(&row[0]) && passes(variant));
            assert_eq!(variant_list(&table, &row[0], Checks::default()), expected);
        }
    }
}
