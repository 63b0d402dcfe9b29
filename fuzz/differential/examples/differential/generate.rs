//! Makes names that are dense in what the rules turn on.

use fastrand::Rng;
use idnaprops::{Property, classify, punycode};

/// A script's letters, then its marks, digits and characters with a context. A label keeps mostly
/// to one script, since one that mixes them freely fails the first rule that it meets.
const SCRIPTS: [(&str, &str); 14] = [
    ("abelnsuxzéüßåơ", "\u{300}\u{301}\u{308}\u{31B}\u{323}\u{327}·l019-"),
    ("abcxn", "019--_"),
    ("αβηιςσωάΐ", "\u{301}\u{308}\u{313}\u{342}\u{345}͵ʹ1-"),
    ("аеийяёѵ", "\u{306}\u{308}\u{30F}\u{483}\u{488}ʼ1-"),
    ("אבושתװ", "\u{5B0}\u{5B4}\u{5BC}\u{5C1}׳״׳״1-١"),
    ("ابتدرلمهويءکیۀە", "\u{200C}\u{200C}\u{200D}\u{64E}\u{651}\u{653}\u{654}٠٩۰۹1-"),
    ("بلهاܐܒܕߊߋࡀࡆ", "\u{200C}\u{200C}\u{711}\u{730}\u{7EB}\u{64B}ـߺ߁١۱"),
    ("𞤢𞤣𐴀𐴁𐫀𐫍𐫗𐮀", "\u{200C}\u{1E944}\u{1E94B}\u{10D24}𐴰𞥐1--"),
    ("कनरषडअ", "\u{94D}\u{94D}\u{200C}\u{200D}\u{93C}\u{93F}\u{902}\u{951}१"),
    ("কযකරകനகஒ", "\u{9CD}\u{DCA}\u{D4D}\u{BCD}\u{200C}\u{200D}\u{9C7}\u{9BE}\u{DD9}\u{DCF}\u{BD7}"),
    ("กนເཀགကឥ", "\u{E3A}\u{E33}\u{E38}\u{E48}\u{F71}\u{F72}\u{F84}\u{1039}\u{17D2}\u{200D}་๑"),
    ("ᠠᠨᠭꡀꡲ", "\u{200C}\u{200C}\u{180B}\u{1885}\u{18A9}᠑-"),
    ("あかはアカ日本𠀀𠮷", "・・ー\u{3099}\u{309A}々〇ﾞ1--"),
    ("가각한\u{1100}\u{1112}", "\u{1161}\u{11A8}\u{1161}\u{302E}・1"),
];

/// What is mapped, ignored, or valid only in UTS #46, with a member of each Bidi class.
const STRAYS: &str = "AZÜİΣẞǅÅ\u{212B}ﬁ①²Ａａ－＿ｘｎ。．｡⒈℀㍿ﷺﻻﬠ\u{958}\u{344}\u{AD}\u{34F}\u{200B}\
    \u{FE0F}\u{2064}\u{200E}\u{202E}☃😎£¬±٪،٫\u{6DD}\u{19DA}≠=<\u{338} /+$,\t\u{A0}\u{FFFD}\u{378}";

pub struct Generator {
    rng: Rng,
    scripts: Vec<[Vec<char>; 2]>,
    strays: Vec<char>,
    /// Every assigned code point, but few of the ideographs, syllables and private ones.
    assigned: Vec<char>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let is_wanted = |&character: &char| {
            let is_bulk = matches!(u32::from(character),
                0x3400..=0x9FFF | 0xAC00..=0xF8FF | 0x2_0000..=0x2_F7FF | 0x3_0000..=0x3_FFFF | 0xF_0000..);
            classify(character.into()) != Property::Unassigned
                && (!is_bulk || u32::from(character) % 101 == 0)
        };
        let characters = |text: &str| text.chars().collect();
        Self {
            rng: Rng::with_seed(seed),
            scripts: SCRIPTS.map(|(letters, others)| [letters, others].map(characters)).into(),
            strays: characters(STRAYS),
            assigned: ('\u{1}'..=char::MAX).filter(is_wanted).collect(),
        }
    }

    /// The labels of one name; now and then one is empty.
    pub fn labels(&mut self) -> Vec<String> {
        let (count, is_long) = match self.rng.u8(..100) {
            0..70 => (1, self.rng.u8(..30) == 0),
            70..99 => (self.rng.usize(2..=3), false),
            _ => (self.rng.usize(4..=7), true),
        };
        (0..count).map(|_| self.label(is_long)).collect()
    }

    fn label(&mut self, is_long: bool) -> String {
        let Self { rng, scripts, strays, assigned } = self;
        let len = match rng.u8(..100) {
            0 => 0,
            _ if is_long => rng.usize(20..=64),
            _ => rng.usize(1..=7),
        };
        let script = rng.usize(..scripts.len());
        let mut character = |position: usize| {
            let is_tame = (is_long || position == 0) && rng.u8(..) > 8 * u8::from(!is_long);
            let pool = match rng.u8(..100) {
                _ if is_tame => &scripts[script][0],
                0..52 => &scripts[script][0],
                52..88 => &scripts[script][1],
                88..93 => &scripts[rng.usize(..scripts.len())][rng.usize(..2)],
                93..96 => &*strays,
                _ => &*assigned,
            };
            pool[rng.usize(..pool.len())]
        };
        let label: String = (0..len).map(&mut character).collect();
        match rng.u8(..200) {
            0 => format!("xn--{label}"),
            1..10 => format!("{}{label}", assigned[rng.usize(..assigned.len())]),
            _ => label,
        }
    }

    /// The label's Punycode, whether or not it is valid; now and then in capitals, or damaged.
    pub fn encode(&mut self, label: &str) -> String {
        if label.is_ascii() && self.rng.u8(..50) > 0 {
            return label.to_owned();
        }
        let code_points: Vec<u32> = label.chars().map(u32::from).collect();
        let mut digits = [0; 1024];
        let len = punycode::encode(&code_points, &mut digits).expect("a short label");
        let mut encoded = [b"xn--", &digits[..len]].concat();
        let at = self.rng.usize(3..encoded.len());
        match self.rng.u8(..50) {
            0 | 1 => encoded.make_ascii_uppercase(),
            2 => encoded[at] = b"az09-"[self.rng.usize(..5)],
            3 => encoded.insert(at, b"az09-"[self.rng.usize(..5)]),
            4 => encoded.truncate(at),
            _ => {}
        }
        String::from_utf8(encoded).expect("ASCII")
    }
}
