//! Random tables, and RFC 7940 applied to them in the plainest way: try everything.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

pub const ALPHABET: &str = "abcd";
const TYPES: [&str; 6] = ["invalid", "blocked", "allocatable", "activated", "x", "y"];
const RULES: usize = 6;
/// The rules from this one on have an anchor.
const FIRST_ANCHORED: usize = 3;

enum Pattern {
    Class(String),
    Element(&'static str),
    Group(&'static str, Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

/// A rule, and whether it must match.
type Condition = Option<(usize, bool)>;

struct Mapping {
    target: String,
    kind: Option<&'static str>,
    context: Condition,
}

struct Action {
    disposition: &'static str,
    condition: Condition,
    trigger: Option<(&'static str, Vec<&'static str>)>,
}

pub struct Lgr {
    entries: BTreeMap<String, (Condition, Vec<Mapping>)>,
    rules: Vec<Pattern>,
    actions: Vec<Action>,
}

/// A label made by substitutions, and the types that they record; `None` is a part left unmapped.
type Permutation = (String, BTreeSet<Option<&'static str>>);

fn word(random: &mut Rng, len: usize) -> String {
    (0..len)
        .map(|_| random.choice(ALPHABET.as_bytes()).map(|&it| char::from(it)).unwrap())
        .collect()
}

fn condition(random: &mut Rng, one_in: u8, rules: usize) -> Condition {
    (random.u8(..one_in) == 0).then(|| (random.usize(..rules), random.bool()))
}

fn hexadecimal(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:04X}")).collect::<Vec<_>>().join(" ")
}

fn attribute(condition: Condition, name: &str) -> String {
    let prefix = |wanted| if wanted { "" } else { "not-" };
    condition.map_or(String::new(), |(rule, wanted)| format!(" {}{name}='r{rule}'", prefix(wanted)))
}

impl Pattern {
    fn random(random: &mut Rng, depth: u8) -> Self {
        let inner = |random: &mut Rng| Self::random(random, depth - 1);
        match random.u8(..if depth == 0 { 4 } else { 8 }) {
            0 => Self::Element("any"),
            len @ 1..=2 => Self::Class(word(random, len.into())),
            3 => Self::Class(word(random, 1)),
            4 => Self::Group("choice", vec![inner(random), inner(random)]),
            5 => Self::Group("rule", vec![inner(random), inner(random)]),
            _ => {
                let min = random.usize(..3);
                Self::Repeat(
                    Box::new(inner(random)),
                    min,
                    random.bool().then(|| min + random.usize(1..3)),
                )
            }
        }
    }

    fn random_run(random: &mut Rng, name: &'static str, len: usize) -> Self {
        let mut items: Vec<Self> = (0..len).map(|_| Self::random(random, 3)).collect();
        if name != "look-ahead" && random.u8(..3) == 0 {
            items.insert(0, Self::Element("start"));
        }
        if name != "look-behind" && random.u8(..3) == 0 {
            items.push(Self::Element("end"));
        }
        Self::Group(name, items)
    }

    fn xml(&self) -> String {
        match self {
            Self::Class(members) => format!("<class>{}</class>", hexadecimal(members)),
            Self::Element(name) => format!("<{name}/>"),
            Self::Group(name, items) => {
                format!("<{name}>{}</{name}>", items.iter().map(Self::xml).collect::<String>())
            }
            Self::Repeat(body, min, None) => format!("<rule count='{min}+'>{}</rule>", body.xml()),
            Self::Repeat(body, min, Some(max)) => {
                format!("<rule count='{min}:{max}'>{}</rule>", body.xml())
            }
        }
    }

    fn ends(&self, text: &str, at: usize, anchor: (usize, usize)) -> BTreeSet<usize> {
        let onward = |from: &BTreeSet<usize>, pattern: &Self| {
            from.iter().flat_map(|&at| pattern.ends(text, at, anchor)).collect()
        };
        let end_if = |holds: bool, end| holds.then_some(end).into_iter().collect();
        match self {
            Self::Class(members) => {
                end_if(text[at..].starts_with(|it| members.contains(it)), at + 1)
            }
            Self::Element("any") => end_if(at < text.len(), at + 1),
            Self::Element("start") => end_if(at == 0, at),
            Self::Element("end") => end_if(at == text.len(), at),
            Self::Element(_) => end_if(at == anchor.0, anchor.1),
            Self::Group("choice", items) => {
                items.iter().flat_map(|it| it.ends(text, at, anchor)).collect()
            }
            Self::Group(_, items) => {
                items.iter().fold([at].into(), |from, item| onward(&from, item))
            }
            Self::Repeat(body, min, max) => {
                let (mut reached, mut ends) = (BTreeSet::from([at]), BTreeSet::new());
                for round in 0..=max.unwrap_or(min + text.len() - at) {
                    ends.extend(reached.iter().filter(|_| round >= *min));
                    reached = onward(&reached, body);
                }
                ends
            }
        }
    }
}

impl Lgr {
    pub fn random(random: &mut Rng) -> Self {
        let mut sources: Vec<String> = ALPHABET
            .chars()
            .filter(|&it| it == 'a' || random.u8(..12) > 0)
            .map(String::from)
            .collect();
        for _ in 0..random.u8(..3) {
            let len = random.usize(2..4);
            sources.push(word(random, len));
        }
        let mut entries = BTreeMap::new();
        for source in sources {
            let mut mappings: Vec<Mapping> = Vec::new();
            for _ in 0..random.u8(..3) {
                let len = random.choice([0, 1, 1, 1, 1, 1, 2, 2]).unwrap();
                let (target, context) = (word(random, len), condition(random, 3, RULES));
                let is_twice = |it: &Mapping| {
                    it.target == target && (it.context == context || target == source)
                };
                if !mappings.iter().any(is_twice) {
                    mappings.push(Mapping {
                        target,
                        kind: TYPES.get(random.usize(..7)).copied(),
                        context,
                    });
                }
            }
            entries.insert(source, (condition(random, 6, RULES), mappings));
        }
        let mut rules: Vec<_> =
            (0..FIRST_ANCHORED).map(|n| Pattern::random_run(random, "rule", n + 1)).collect();
        for n in FIRST_ANCHORED..RULES {
            let behind = Pattern::random_run(random, "look-behind", n % 2);
            let ahead = Pattern::random_run(random, "look-ahead", usize::from(n > FIRST_ANCHORED));
            rules.push(Pattern::Group("rule", vec![behind, Pattern::Element("anchor"), ahead]));
        }
        let mut actions = Vec::new();
        for _ in 0..random.u8(..4) {
            let quantifier =
                random.choice(["any-variant", "all-variants", "only-variants"]).unwrap();
            let trigger = random
                .bool()
                .then(|| (quantifier, vec![TYPES[random.usize(..6)], TYPES[random.usize(..6)]]));
            let condition =
                condition(random, if trigger.is_some() { 3 } else { 1 }, FIRST_ANCHORED);
            actions.push(Action {
                disposition: TYPES[random.usize(..6).saturating_sub(1)],
                condition,
                trigger,
            });
        }
        Self { entries, rules, actions }
    }

    pub fn xml(&self) -> String {
        let (mut data, mut rules) = (String::new(), String::new());
        for (source, (context, mappings)) in &self.entries {
            data += &format!("<char cp='{}'{}>", hexadecimal(source), attribute(*context, "when"));
            for Mapping { target, kind, context } in mappings {
                let kind = kind.map_or(String::new(), |kind| format!(" type='{kind}'"));
                data += &format!(
                    "<var cp='{}'{kind}{}/>",
                    hexadecimal(target),
                    attribute(*context, "when")
                );
            }
            data += "</char>\n";
        }
        for (number, rule) in self.rules.iter().enumerate() {
            rules += &format!("<rule name='r{number}'>{}</rule>\n", rule.xml());
        }
        for Action { disposition, condition, trigger } in &self.actions {
            let trigger = trigger
                .as_ref()
                .map_or(String::new(), |(name, types)| format!(" {name}='{}'", types.join(" ")));
            rules += &format!(
                "<action disp='{disposition}'{}{trigger}/>\n",
                attribute(*condition, "match")
            );
        }
        crate::support::document("11.0.0", &data, &rules)
    }

    fn holds(&self, condition: Condition, text: &str, anchor: (usize, usize)) -> bool {
        let matches =
            |rule: &Pattern| (0..=text.len()).any(|at| !rule.ends(text, at, anchor).is_empty());
        condition.is_none_or(|(rule, wanted)| matches(&self.rules[rule]) == wanted)
    }

    /// The entries that may stand at a place, shortest first, each with the mappings that exist.
    fn entries_at(&self, text: &str, at: usize) -> Vec<(&str, Vec<&Mapping>)> {
        let holds = |context, source: &str| self.holds(context, text, (at, at + source.len()));
        let fitting = self.entries.iter().filter(|(source, (context, _))| {
            text[at..].starts_with(*source) && holds(*context, source)
        });
        fitting
            .map(|(source, (_, mappings))| {
                (&**source, mappings.iter().filter(|it| holds(it.context, source)).collect())
            })
            .collect()
    }

    /// Section 8.1, with the types of the reflexive mappings.
    fn cover(&self, text: &str) -> Option<Permutation> {
        let (mut at, mut types) = (0, BTreeSet::new());
        while at < text.len() {
            let (source, mappings) = self.entries_at(text, at).pop()?;
            match mappings.iter().find(|it| it.target == source) {
                Some(reflexive) => types.extend(reflexive.kind.map(Some)),
                None => types.extend([None]),
            }
            at += source.len();
        }
        Some((text.to_owned(), types))
    }

    /// Section 8.3: the number of the deciding action and its disposition, unless that is invalid.
    fn decide(&self, (text, recorded): &Permutation) -> Option<(usize, &'static str)> {
        self.cover(text).filter(|_| !text.is_empty())?;
        let types: Vec<&str> = recorded.iter().flatten().copied().collect();
        let all_in =
            |listed: &[&str]| !types.is_empty() && types.iter().all(|it| listed.contains(it));
        let own = self.actions.iter().position(|action| {
            let triggered =
                action.trigger.as_ref().is_none_or(|(quantifier, listed)| match *quantifier {
                    "any-variant" => types.iter().any(|it| listed.contains(it)),
                    "all-variants" => all_in(listed),
                    _ => all_in(listed) && !recorded.contains(&None),
                });
            triggered && self.holds(action.condition, text, (0, 0))
        });
        let default = TYPES[..4].iter().position(|it| types.contains(it));
        let decided = match (own, default) {
            (Some(number), _) => (number, self.actions[number].disposition),
            (None, Some(number)) => (self.actions.len() + number, TYPES[number]),
            (None, None) => (usize::MAX, "valid"),
        };
        (decided.1 != "invalid").then_some(decided)
    }

    /// Section 8.2, steps 1 to 3, from a place on; and the index of that part.
    fn permute(&self, text: &str, at: usize) -> (BTreeSet<Permutation>, Option<String>) {
        if at == text.len() {
            return ([Permutation::default()].into(), Some(String::new()));
        }
        let (mut all, mut indexes) = (BTreeSet::new(), BTreeSet::new());
        for (source, mappings) in self.entries_at(text, at) {
            let mut choices: Vec<_> =
                mappings.iter().map(|it| (&*it.target, it.kind.map(Some))).collect();
            if !choices.iter().any(|&(target, _)| target == source) {
                choices.push((source, Some(None)));
            }
            let (rests, rest_index) = self.permute(text, at + source.len());
            indexes.extend(
                rest_index.map(|rest| format!("{}{rest}", choices.iter().min().unwrap().0)),
            );
            for (target, kind) in choices {
                all.extend(rests.iter().map(|(rest, types)| {
                    (format!("{target}{rest}"), types.iter().copied().chain(kind).collect())
                }));
            }
        }
        (all, indexes.pop_first())
    }

    /// The index of an eligible label, and its variants as `support::variant_list` writes them.
    pub fn answer(&self, text: &str) -> Option<(String, Vec<String>)> {
        let (_, own) = self.decide(&self.cover(text)?)?;
        let (permutations, index) = self.permute(text, 0);
        let mut outcomes = BTreeMap::<_, BTreeSet<_>>::new();
        for permutation in &permutations {
            if let Some(outcome) = self.decide(permutation) {
                outcomes
                    .entry((permutation.0 != text, &permutation.0))
                    .or_default()
                    .insert(outcome);
            }
        }
        let variants = outcomes.iter().map(|(&(is_other, variant), outcomes)| {
            let name = if is_other { outcomes.first().unwrap().1 } else { own };
            format!(
                "{variant}={name}{}",
                if outcomes.iter().any(|it| it.1 != name) { "!" } else { "" }
            )
        });
        Some((index?, variants.collect()))
    }
}
