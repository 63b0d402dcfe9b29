//! The kinds of difference that the standards explain; README.md gives the reasons.
//!
//! Where it can, a kind changes the one thing in question and requires our answer to become the
//! peer's, so that it cannot hide a second difference.

use idnaprops::{Error, Flags, Options, Profile, Property, Rule, UnicodeVersion, classify_in};

use crate::{Direction, ours};

/// A name on which a peer's answer is not ours.
pub struct Difference<'a> {
    pub name: &'a str,
    pub direction: Direction,
    pub ours: &'a Result<String, Error>,
    pub theirs: Option<&'a str>,
}

pub type Kind = Option<&'static str>;

pub fn from_icu(difference: &Difference<'_>, changed: &[bool]) -> Kind {
    let labels = difference.labels();
    let mut code_points = difference.name.chars().chain(labels.iter().flat_map(|it| it.chars()));
    let version = UnicodeVersion::new([15, 0, 0]).expect("a known version");
    if code_points.clone().any(|it| classify_in(it.into(), version) == Property::Unassigned) {
        return difference.theirs.is_none().then_some("assigned since Unicode 15.0");
    }
    if code_points.any(|it| changed[it as usize]) {
        return Some("changed since Unicode 15.0");
    }
    if difference.is_root_label() {
        return Some("root label");
    }
    if difference.theirs.is_none() && difference.is_ignored_after_final_dot() {
        return Some("ignored characters after a final dot");
    }
    // With a final dot, that kind is in it too.
    let has_root = difference.theirs.is_some_and(|text| text.ends_with('.'));
    let lifted = Flags::NO_HYPHENS | if has_root { Flags::NO_DNS_LENGTH } else { Flags::NONE };
    let disagree_on_hyphens = |label: &String| {
        label.chars().skip(2).take(2).eq("--".chars())
            != label.encode_utf16().skip(2).take(2).eq("--".encode_utf16())
    };
    let is_hyphens = labels.iter().any(disagree_on_hyphens)
        && match difference.ours {
            Ok(_) => difference.theirs.is_none(),
            Err(_) => difference.agrees_without(Rule::Hyphen34, lifted),
        };
    is_hyphens.then_some("hyphens counted in UTF-16")
}

pub fn from_rust_idna(difference: &Difference<'_>) -> Kind {
    difference.is_empty_label().then_some("empty label")
}

impl Difference<'_> {
    fn rule(&self) -> Option<Rule> {
        self.ours.as_ref().err().map(|error| error.rule)
    }

    fn agrees_without(&self, rule: Rule, flags: Flags) -> bool {
        let options = Options::new(Profile::Uts46).with_flags(flags).expect("flags of UTS #46");
        self.rule() == Some(rule)
            && ours(self.name, self.direction, &options).ok().as_deref() == self.theirs
    }

    /// The only fault is a final dot.
    fn is_root_label(&self) -> bool {
        let without_root = self.theirs.and_then(|text| text.strip_suffix('.'));
        without_root.is_some_and(|text| {
            ours(text, self.direction, &Options::new(Profile::Uts46)).as_deref() == Ok(text)
        }) && self.agrees_without(Rule::EmptyLabel, Flags::NO_DNS_LENGTH)
    }

    /// A valid ASCII name with a final dot, and then only what the mapping drops.
    fn is_ignored_after_final_dot(&self) -> bool {
        let is_prefix = |text: &String| {
            let (start, rest) = self.name.split_at_checked(text.len()).unwrap_or_default();
            text.is_ascii() && start.eq_ignore_ascii_case(text) && !rest.is_empty()
        };
        self.ours.as_ref().is_ok_and(|text| text.ends_with('.') && is_prefix(text))
    }

    /// The only fault is an empty label in ToUnicode.
    fn is_empty_label(&self) -> bool {
        let unlimited = Options::new(Profile::Uts46).with_flags(Flags::NO_DNS_LENGTH);
        self.direction == Direction::ToUnicode
            && self.rule() == Some(Rule::EmptyLabel)
            && self.theirs == Some(&self.shown())
            && unlimited.is_ok_and(|options| ours(self.name, Direction::ToAscii, &options).is_ok())
    }

    /// The text of ToUnicode, valid or not.
    fn shown(&self) -> String {
        let mut out = [0; crate::CAPACITY];
        let options = Options::new(Profile::Uts46);
        let len = idnaprops::to_unicode(self.name.as_bytes(), &mut out, &options).len;
        String::from_utf8_lossy(&out[..len]).into_owned()
    }

    fn labels(&self) -> Vec<String> {
        self.shown().split('.').map(str::to_owned).collect()
    }
}
