//! Names, labels and properties in the crate `idnaprops`.

use std::fmt::Debug;
use std::hash::Hash;

use idnaprops::limits::MAX_WIRE_OCTETS;
use idnaprops::*;

use super::code_points;
use crate::crates::version;

#[test]
fn batches_packets_and_wire_names() {
    implement!(PacketName => Copy + Debug + Eq);
    implement!(IdnLabels => Sized);
    const OPTIONS: Result<Options, Misuse> = Options::new(Profile::Lookup).with_flags(Flags::NONE);
    let options = OPTIONS.unwrap();
    const { assert!(Options::new(Profile::Lookup).with_unicode(UnicodeVersion::NEWEST).is_ok()) };
    let rules = |verdicts: [Result<(), Error>; 2]| verdicts.map(|it| it.err().map(|it| it.rule));
    let mut verdicts = [Ok(()); 2];
    check_name_array(&["bücher.example", "a..b"], &options, &mut verdicts);
    assert_eq!(rules(verdicts), [None, Some(Rule::EmptyLabel)]);
    check_wire_array(&[b"\x08xn--ls8h\0", b"\x08xn--p1ai\0"], &options, &mut verdicts);
    assert_eq!(rules(verdicts), [Some(Rule::Disallowed), None]);
    assert!(wire_is_plain(b"\x07example\0") && !wire_is_plain(b"\x08xn--p1ai\0"));

    let packet = b"0123456789ab\x08xn--p1ai\0\x01a\xC0\x0C\xC0\x1A";
    let PacketName { end, verdict, .. } = check_packet_name(packet, 22, &options);
    assert_eq!((end, verdict), (Some(26_usize), Ok(())));
    let rule = check_packet_name(packet, 26, &options).verdict.unwrap_err().rule;
    assert_eq!((rule, rule as u8, rule.name()), (Rule::BadPointer, 26, "bad-pointer"));

    let all = |labels: &IdnLabels| Vec::from_iter(labels.iter().map(|(at, it)| (at, it.to_vec())));
    let seen = inspect_wire(b"\x01a\x08xn--p1ai\0", &options, all);
    assert_eq!(seen, Ok(Some(vec![(3_usize, code_points("рф"))])));
    assert_eq!(inspect_wire(b"\x01a\0", &options, all), Ok(None));

    let mut wire = [0; MAX_WIRE_OCTETS];
    assert_eq!(zone_name_to_wire(br"a\.b.c", &mut wire), Ok(&b"\x03a.b\x01c\0"[..]));
    assert_eq!(zone_name_offset(br"a\.b.c", 5), 5_usize);
}

#[test]
fn reading_labels() {
    implement!(Labels => Clone + Debug + Iterator);
    implement!(RawLabel, Label => Copy + Debug);
    implement!(Content => Copy + Debug + Eq);
    implement!(LabelRoom<63> => Default);
    let (options, mut room) = (Options::default(), const { LabelRoom::<63>::new() });
    let labels: Vec<RawLabel> = Labels::of_text("a.üb.XN--P1AI".as_bytes(), &options).collect();
    let RawLabel { bytes, index, offset, .. } = labels[1];
    assert_eq!((bytes, index, offset), ("üb".as_bytes(), 1_usize, 2_usize));
    assert_eq!(labels[0].read(&mut room).content, Content::Ascii(b"a"));
    let label: Label = labels[1].read(&mut room);
    assert_eq!((label.content, label.flaw), (Content::Unicode(&[0xFC, 0x62]), None::<Error>));
    assert!(label.code_points().eq([(2_usize, 0xFC_u32), (4, 0x62)]) && label.offset_of(1) == 4);
    assert_eq!(labels[2].punycode(), Some(&b"P1AI"[..]));
    let Content::Encoded { text, decoded } = labels[2].read(&mut room).content else { panic!() };
    assert!(text.eq_ignore_ascii_case(b"xn--p1ai") && decoded == Ok(&code_points("рф")[..]));
    assert_eq!(labels[1].read(&mut LabelRoom::<1>::new()).content, Content::TooLong);
    assert_eq!(Labels::of_wire(b"\x01a\x01b\0").unwrap().count(), 2);
    assert_eq!(RawLabel::alone(b"a.b", &options).unwrap_err().rule, Rule::DotInLabel);
    assert_eq!(RawLabel::whole(b"a.b", &options).bytes, b"a.b");

    assert_eq!(check_decoded(&code_points("xn--a"), &options).unwrap_err().rule, Rule::Hyphen34);
    assert!(breaks_rule(&[0x212A], Rule::NotNfc, &options));
}

#[test]
fn properties() {
    implement!(UnicodeProperty => Copy + Debug + Eq + Hash);
    let unicode = version("12");
    assert_eq!(const { UnicodeVersion::from_index(0) }, Some(version("5")));
    for (property, name, value) in [
        (UnicodeProperty::GeneralCategory, "gc", "Ll"),
        (UnicodeProperty::Script, "Script", "Cyrl"),
        (UnicodeProperty::CombiningClass, "ccc", "0"),
        (UnicodeProperty::BidiClass, "bc", "L"),
        (UnicodeProperty::JoiningType, "jt", "U"),
        (UnicodeProperty::IndicSyllabicCategory, "InSC", "Other"),
        (UnicodeProperty::Deprecated, "Dep", "N"),
    ] {
        assert!(UnicodeProperty::from_name(name) == Some(property) && property.exists_in(unicode));
        let number: u8 = property.value('я'.into(), unicode);
        let [short, _long] = property.value_names(number);
        assert_eq!((short, property.values_named(value)), (value, Some(number..=number)));
        let run = property.runs(unicode).find(|(range, _)| range.contains(&'я'.into()));
        assert_eq!(run.unwrap().1, number);
    }
}
