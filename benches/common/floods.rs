//! Floods: many different wire names of one shape, as a client would send them to wear a server out.

use fastrand::Rng;
use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS};

/// Too many for a branch predictor to learn.
const NAMES: usize = 4000;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const DIGITS: &str = "0123456789";
const BOTH: &str = "abcdefghijklmnopqrstuvwxyz0123456789";

/// Each flood's title, whether its names are to be valid, and the names. `encoded` are real ones.
pub fn floods(encoded: &[String]) -> Vec<(&'static str, bool, Vec<String>)> {
    let is_usable = |label: &&str| label.starts_with("xn--") && label.len() + 8 <= MAX_LABEL_OCTETS;
    let real: Vec<&str> =
        encoded.iter().filter_map(|name| name.split('.').find(is_usable)).collect();
    let real = |random: &mut Rng| random.choice(&real).map_or("xn--tda", |label| label).to_owned();
    let letter = |random: &mut Rng| some(LETTERS, 1..=1, random);
    let tiny_a_label = |random: &mut Rng| {
        let letters = ["xn--tda", "xn--9ca", "xn--41a", "xn--mxa", "xn--zca"];
        letters[random.usize(..letters.len())].to_owned()
    };
    let flood = |title: &'static str, is_valid: bool, name: &dyn Fn(&mut Rng) -> String| {
        let random = &mut Rng::with_seed(255);
        (title, is_valid, (0..NAMES).map(|_| name(random)).collect())
    };
    vec![
        flood("an A-label and 7 decimal digits", false, &|random| {
            real(random) + &some(DIGITS, 7..=7, random) + ".com"
        }),
        flood("an A-label, 7 decimal digits and a", false, &|random| {
            real(random) + &some(DIGITS, 7..=7, random) + "a.com"
        }),
        flood("an A-label and 1 to 7 letters or digits", false, &|random| {
            real(random) + &some(BOTH, 1..=7, random) + ".com"
        }),
        flood("xn-- and 8 letters or digits", false, &|random| {
            format!("xn--{}.com", some(BOTH, 8..=8, random))
        }),
        flood("xn-- and 8 to 59 letters or digits", false, &|random| {
            format!("xn--{}.com", some(BOTH, 8..=59, random))
        }),
        flood("labels of 20 to 60 letters, then an A-label", true, &|random| {
            let last = real(random);
            filler(last.len(), || some(LETTERS, 20..=60, random)) + "." + &last
        }),
        flood("A-labels of one letter", true, &|random| {
            tiny_a_label(random) + "." + &filler(7, || tiny_a_label(random))
        }),
        flood("labels of one letter, then xn--tda", true, &|random| {
            filler(7, || letter(random)) + ".xn--tda"
        }),
        flood("xn--a, then labels of one letter", false, &|random| {
            format!("xn--a.{}", filler(5, || letter(random)))
        }),
    ]
}

fn some(alphabet: &str, len: std::ops::RangeInclusive<usize>, random: &mut Rng) -> String {
    (0..random.usize(len)).filter_map(|_| random.choice(alphabet.bytes()).map(char::from)).collect()
}

/// As many labels as fit in a name beside one of `taken` bytes.
fn filler(taken: usize, label: impl FnMut() -> String) -> String {
    let mut len = taken;
    let fits = |label: &String| {
        len += 1 + label.len();
        len <= MAX_NAME_OCTETS
    };
    std::iter::repeat_with(label).take_while(fits).collect::<Vec<_>>().join(".")
}
