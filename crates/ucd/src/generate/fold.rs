//! The guard's fold: what a hasty reader takes each code point for. It is wider than the skeleton
//! of UTS #39, which keeps accents and tells `i` from `l`.

use super::security::Data;

/// Letters that pass for ASCII in common fonts, where confusables.txt says otherwise or nothing.
/// This list and the next two are model-labelled.
const CLOSE: [(&str, &str); 23] = [
    ("2", "շƨ२২੨૨౨೨ᒿ"),
    ("3", "зӡʒɜȝვპკ३૩౩೩उওਤੜဒ"),
    ("4", "Ꮞㄐ丩"),
    ("6", "ճ"),
    ("8", "৪੪"),
    ("9", "৭੧૧୨౧౯೧೭"),
    ("b", "ƅъßβხ"),
    ("c", "င"),
    ("d", "ԃðժძ"),
    ("e", "εєɛԑəǝәɘ"),
    ("g", "ԍ"),
    ("h", "ԧђԋ"),
    ("io", "ю"),
    ("j", "၂"),
    ("k", "кκĸҡҝԟ"),
    ("l", "เເ"),
    ("n", "пπηŋԥחกทห"),
    ("o", "ဝဂዐ"),
    ("s", "รຣຮടડટಽऽ"),
    ("t", "τፐ丆丁七十"),
    ("u", "μนบບபဌ"),
    ("w", "ωщพฟພຟധሠ"),
    ("x", "χҳӽӿ乂ㄨ"),
];

/// Letters that look like a small capital, or only roughly like ASCII. Ordinary words are full of
/// them, so they count only where they spell a protected name.
const LOOSE: [(&str, &str); 9] = [
    ("b", "в"),
    ("c", "ς"),
    ("h", "нҥ"),
    ("m", "мʍӎ"),
    ("n", "иᴎ"),
    ("p", "ҏϼ"),
    ("r", "яɾꞅᴦґ"),
    ("t", "тԏ"),
    ("u", "ц"),
];

/// Letters that are also read another way.
const SECOND_READINGS: [(&str, &str); 9] = [
    ("a", "æӕəǝә"),
    ("b", "þб"),
    ("ce", "œ"),
    ("f", "ғӻ"),
    ("o", "ð"),
    ("ss", "ß"),
    ("t", "łƚ"),
    ("u", "иν"),
    ("v", "υ"),
];

/// Words in a Latin letter's name that make it another shape than the letter that it is named for.
const RESHAPED: [&str; 5] = ["TURNED", "REVERSED", "INVERTED", "SIDEWAYS", "HALF"];

/// The two marks that voice a kana. Where Unicode composes the two, that is another letter.
const KANA_VOICING: [u32; 2] = [0x3099, 0x309A];

fn listed(list: &[(&str, &str)], code_point: u32) -> Option<Vec<u32>> {
    let (ascii, _) = list.iter().find(|(_, all)| all.chars().any(|it| it as u32 == code_point))?;
    Some(ascii.bytes().flat_map(|byte| fold_ascii(byte.into())).collect())
}

fn fold_ascii(byte: u32) -> Vec<u32> {
    let merged: &[u8] = match (byte as u8).to_ascii_lowercase() {
        b'0' => b"o",
        b'1' | b'i' => b"l",
        b'm' => b"rn",
        b'w' => b"vv",
        other => &[other],
    };
    merged.iter().map(|&byte| byte.into()).collect()
}

pub(super) fn is_ascii(text: &[u32]) -> bool {
    text.iter().all(|&code_point| code_point < 0x80)
}

/// The usual reading.
pub(super) fn first(data: &Data<'_>, code_point: u32) -> Vec<u32> {
    read(data, code_point, true)
}

/// Another reading as ASCII: a listed one, or the one that confusables.txt leads to.
pub(super) fn second(data: &Data<'_>, code_point: u32) -> Option<Vec<u32>> {
    let base = data.decomposed(code_point)[0];
    let by_prototype = || Some(fold_prototype(data, data.prototypes.get(&base)?, true));
    let reading = listed(&SECOND_READINGS, base).or_else(by_prototype)?;
    let usual = first(data, code_point);
    (is_ascii(&reading) && is_ascii(&usual) && reading != usual).then_some(reading)
}

/// Whether it passes for ASCII without the help of [`LOOSE`].
pub(super) fn is_close_to_ascii(data: &Data<'_>, code_point: u32) -> bool {
    listed(&LOOSE, code_point).is_none() && is_ascii(&read(data, code_point, false))
}

fn read(data: &Data<'_>, code_point: u32, is_loose: bool) -> Vec<u32> {
    if code_point < 0x80 {
        return fold_ascii(code_point);
    }
    // The jamo of a syllable cannot stand alone in a label, so only the syllable looks like itself.
    if data.script.get(code_point) == "Hangul" {
        return vec![code_point];
    }
    if data.ignorable.contains(code_point) || is_accent(data, code_point) {
        return Vec::new();
    }
    let known = listed(&CLOSE, code_point)
        .or_else(|| listed(&LOOSE, code_point).filter(|_| is_loose))
        .or_else(|| named_letter(data, code_point).map(fold_ascii));
    match (known, &data.decomposed(code_point)[..], data.prototypes.get(&code_point)) {
        (Some(ascii), ..) => ascii,
        (_, &[kana, voicing], _) if KANA_VOICING.contains(&voicing) => {
            // The voiced form of the kana's twin, if there is such a form.
            let twin = data.release.ucd.nfkc(&[read(data, kana, is_loose), vec![voicing]].concat());
            if twin.len() == 1 { twin } else { vec![code_point] }
        }
        (_, parts, _) if parts != [code_point] => {
            parts.iter().flat_map(|&part| read(data, part, is_loose)).collect()
        }
        // A vowel sign is part of its syllable, even if it is drawn like an accent.
        (.., Some(prototype)) if prototype.iter().all(|&it| is_accent(data, it)) => {
            prototype.clone()
        }
        (.., Some(prototype)) => fold_prototype(data, prototype, is_loose),
        (.., None) => vec![code_point],
    }
}

fn fold_prototype(data: &Data<'_>, prototype: &[u32], is_loose: bool) -> Vec<u32> {
    prototype.iter().flat_map(|&part| read(data, part, is_loose)).collect()
}

/// A mark that words are usually written or read without.
fn is_accent(data: &Data<'_>, code_point: u32) -> bool {
    matches!(data.release.ucd.general_category(code_point), "Mn" | "Me")
        && matches!(data.script.get(code_point), "Inherited" | "Cyrillic" | "Hebrew" | "Arabic")
}

/// The letter in a name such as LATIN SMALL LETTER O WITH STROKE or LATIN LETTER SMALL CAPITAL O.
fn named_letter(data: &Data<'_>, code_point: u32) -> Option<u32> {
    let name = data.release.ucd.character(code_point)?.name.strip_prefix("LATIN ")?;
    let words: Vec<&str> = name.split(' ').take_while(|&word| word != "WITH").collect();
    let letters: Vec<&&str> = words.iter().filter(|word| word.len() == 1).collect();
    let is_reshaped = words.iter().any(|word| RESHAPED.contains(word));
    let is_long_s = name.contains("LONG S");
    match letters[..] {
        [letter] if !is_reshaped && !is_long_s => Some(letter.as_bytes()[0].into()),
        _ => None,
    }
}
