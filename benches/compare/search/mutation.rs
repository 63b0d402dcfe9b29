//! Makes new names from old ones, by changes to their labels, their bytes or their code points.

use fastrand::Rng;
use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS};
use idnaprops::punycode;

/// The bytes that steer a check. A dot cannot be among them, since the peer gets text.
const BYTES: &[u8] = b"aaaabzA099--_*\x01\x14";

/// Code points that bring in a rule, or a table, of their own, and letters to go with them.
const CODE_POINTS: &str = "al1-üßяαłאباカ例한ก·͵׳・٠۰\u{200C}\u{200D}\u{301}\u{323}\u{307}\u{64E}ǭᾂệক\u{9BE}\
    \u{94D}क\u{1100}\u{1161}\u{3099}か☃\u{E000}\u{20000}\u{1E922}\u{1C8A}æœиסんm";

/// A name that is a few changes away from one of `kept`, or at times from one of `starts`.
pub fn offspring(kept: &[&str], starts: &[String], random: &mut Rng) -> String {
    let mut parent = || -> Vec<String> {
        let name = match random.u8(..8) {
            0 => &starts[random.usize(..starts.len())],
            _ => kept[random.usize(..kept.len())],
        };
        name.split('.').map(String::from).collect()
    };
    let (mut labels, other) = (parent(), parent());
    for _ in 0..random.usize(1..4) {
        change(&mut labels, &other, random);
    }
    let mut name = String::new();
    for label in labels.iter().filter(|label| (1..=MAX_LABEL_OCTETS).contains(&label.len())) {
        if name.len() + label.len() <= MAX_NAME_OCTETS {
            name += &format!("{label}.");
        }
    }
    name.strip_suffix('.').unwrap_or("a").to_owned()
}

fn change(labels: &mut Vec<String>, other: &[String], random: &mut Rng) {
    let at = random.usize(..labels.len());
    let borrowed = other[random.usize(..other.len())].clone();
    match random.u8(..12) {
        0 => labels.truncate(at + 1),
        1 => drop(labels.drain(..at)),
        2 => labels.insert(at + random.usize(..2), borrowed),
        3 => labels.insert(at + random.usize(..2), "a".repeat(skewed(MAX_LABEL_OCTETS, random))),
        4 => drop(labels.splice(at..at, vec![labels[at].clone(); skewed(127, random)])),
        5 => *labels = vec![labels[at].clone(); 127],
        6 | 7 => {
            let mut bytes = labels[at].clone().into_bytes();
            let byte = BYTES[random.usize(..BYTES.len())];
            edit(&mut bytes, byte, random);
            labels[at] = bytes.into_iter().map(char::from).collect();
        }
        _ => labels[at] = with_other_code_points(&labels[at], random),
    }
}

/// A number from 1 to `most`, of which the small ones are likelier.
fn skewed(most: usize, random: &mut Rng) -> usize {
    1 + (random.usize(..most) >> random.usize(..6))
}

/// Puts `new` in, or takes a part out, or repeats a part.
fn edit<T: Copy>(items: &mut Vec<T>, new: T, random: &mut Rng) {
    let start = random.usize(..=items.len());
    let end = items.len().min(start + skewed(8, random));
    let replacement = match random.u8(..5) {
        0 => vec![],
        1 => vec![new],
        2 => [&[new], &items[start..end]].concat(),
        3 => items[start..end].repeat(1 + skewed(30, random)),
        _ => items[start..end].iter().flat_map(|&old| [old, new]).collect(),
    };
    items.splice(start..end, replacement);
}

fn with_other_code_points(label: &str, random: &mut Rng) -> String {
    let decoded =
        idnaprops::decode_label(label.as_bytes(), &mut [0; MAX_LABEL_OCTETS]).map(Vec::from);
    let mut code_points = decoded.unwrap_or_default();
    let known = random.choice(CODE_POINTS.chars().collect::<Vec<_>>()).map_or(0, u32::from);
    let new = match (random.u8(..4), random.choice(&code_points)) {
        (0, Some(old)) => (old + random.u32(..32)).saturating_sub(16),
        (1, _) => random.u32(0x80..0x3400),
        _ => known,
    };
    edit(&mut code_points, new, random);
    // It is cut down until it fits.
    let encode = |len: usize| {
        let mut digits = [0; MAX_LABEL_OCTETS - 4];
        let len = punycode::encode(&code_points[..len], &mut digits).ok()?;
        Some(format!("xn--{}", str::from_utf8(digits.get(..len)?).ok()?))
    };
    let encoded = (1..=code_points.len().min(MAX_LABEL_OCTETS)).rev().find_map(encode);
    encoded.filter(|it| !it.contains(['.', '\0'])).unwrap_or_else(|| label.to_owned())
}
