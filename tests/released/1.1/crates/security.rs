//! The module `idnaprops::security`.

use std::fmt::Debug;
use std::hash::Hash;

use idnaprops::security::*;

use super::code_points;

#[test]
fn identifiers_and_scripts() {
    implement!(IdentifierTypes, ScriptSet => Copy + Debug + Eq);
    implement!(LabelText => std::ops::Deref<Target = [u32]>);
    let types = IdentifierTypes::of(0x200D);
    assert!(!types.is_allowed() && types.bits() == 4_u32);
    assert!(types.names().eq(["Default_Ignorable"]));
    let label = LabelText::read(b"xn--p1ai", &Default::default()).unwrap();
    assert!(ScriptSet::resolved(&label).names().eq(["Cyrl"]));
    assert!(ScriptSet::of('a'.into()).intersection(ScriptSet::of('я'.into())).is_empty());
    assert_eq!(ScriptSet::of('1'.into()), ScriptSet::ALL);
    assert_eq!(hidden_mark(&code_points("pi\u{307}")), Some(2_usize));
    assert_eq!(mixed_number(&code_points("7a৪")), Some(2_usize));
}

#[test]
fn levels_and_confusables() {
    implement!(RestrictionLevel => Copy + Debug + Ord + Hash);
    implement!(Confusable => Copy + Debug + Eq + Hash);
    for (number, label) in (1..).zip(["a", "я", "aね", "aक", "aя", "☃"]) {
        let level = restriction_level(&code_points(label));
        let name = match level {
            RestrictionLevel::AsciiOnly => "ascii",
            RestrictionLevel::SingleScript => "single",
            RestrictionLevel::HighlyRestrictive => "highly",
            RestrictionLevel::ModeratelyRestrictive => "moderately",
            RestrictionLevel::MinimallyRestrictive => "minimally",
            RestrictionLevel::Unrestricted => "unrestricted",
        };
        assert_eq!((level as u8, level.name()), (number, name));
    }
    assert_eq!(script_mixing(&code_points("я☃")), RestrictionLevel::SingleScript);
    assert!(skeleton(&code_points("mа1")).eq(code_points("rnal")));
    for label in ["app1e", "аpple", "аррӏе"] {
        let class = confusable(&code_points(label), &code_points("apple")).unwrap();
        let expected = match class {
            Confusable::SingleScript => ("app1e", 1),
            Confusable::MixedScript => ("аpple", 2),
            Confusable::WholeScript => ("аррӏе", 3),
        };
        assert_eq!((label, class as u8), expected);
    }
}
