//! Reads the fuzzer's bytes as settings and a name.

use capi::options::*;
use idnaprops::punycode;

/// Characters on which some rule turns. Changing single bytes of UTF-8 would seldom reach them.
const HARD: &str = "\u{200C}\u{200D}\u{94D}\u{DCA}कषि\u{93C}\u{958}ابلهدءـآ\u{64E}\u{651}\u{653}\
    \u{654}٠١۰۱\u{6DD}אב\u{5B0}\u{5BC}׳״·͵α・あア\u{3099}か漢𠀀ßẞςΣüéÅ\u{212B}\u{300}\u{301}\u{308}\
    \u{323}\u{338}\u{344}\u{345}\u{34F}\u{AD}\u{FE0F}。．｡ｘｎ－＿／℀⒈ﷺ㍿≠İı가각\u{1100}\u{1161}\u{11A8}\
    \u{9C7}\u{9BE}\u{F71}\u{F73}ก\u{E33}\u{E3A}яЯꡀꡲᠠ\u{180E}ߊ߁𞤢\u{1E94B}𐴀𐴰𐫍\u{19DA}\u{CF1}\u{111C9}\
    \u{2EC}ʹᎠꭰ☃😎\u{1E4D0}\u{1171E}\u{1885}\u{378}\u{80}\u{A0}\u{7FF}\u{800}\u{D7FF}\u{E000}\u{FFFD}\
    \u{FFFF}\u{10000}\u{E0100}\u{10FFFF}\u{202E}";

/// One input: six bytes of settings, in which `0` is the default, and then the name.
pub struct Case {
    pub options: idna_options,
    /// An output capacity, often too small.
    pub capacity: usize,
    pub name: Vec<u8>,
}

impl Case {
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (settings, name) = bytes.split_first_chunk::<6>()?;
        let [profile, flags, more_flags, rule_set, capacity, spelling] =
            settings.map(|byte| u32::from(byte ^ b'0'));
        let mut options = profile_options(profile % 4);
        options.flags = flags | (more_flags % 4) << 8;
        if options.profile <= IDNA_PROFILE_REGISTER {
            options.flags %= IDNA_FLAG_NO_STD3;
            if options.flags & IDNA_FLAG_TRANSITIONAL != 0 {
                options.flags |= IDNA_FLAG_MAP;
            }
            if more_flags & 4 != 0 {
                options.flags |= IDNA_FLAG_ALLOW_EMPTY_LABELS | IDNA_FLAG_ALLOW_UNDERSCORE;
            }
            choose_rule_set(&mut options, rule_set);
        }
        Some(Self { options, capacity: capacity as usize, name: spell(name, spelling) })
    }
}

/// `name` with one of its labels repeated, as often as 253 bytes allow. A fuzzer is slow to build
/// names of many labels by itself.
pub fn filled(name: &[u8], choice: usize) -> Vec<&[u8]> {
    let mut labels: Vec<&[u8]> = name.split(|&byte| byte == b'.').collect();
    let at = choice % labels.len();
    let copies = 253usize.saturating_sub(name.len()) / (labels[at].len() + 1);
    labels.splice(at..at, vec![labels[at]; copies]);
    labels
}

pub fn profile_options(profile: u32) -> idna_options {
    let size = size_of::<idna_options>() as u32;
    idna_options { size, profile, flags: 0, unicode_version: 0, rules: 0, min_level: 0 }
}

fn choose_rule_set(options: &mut idna_options, rule_set: u32) {
    let mut versions = [0; 64];
    // SAFETY: the capacity is the array's.
    unsafe { capi::version::idna_unicode_versions(versions.as_mut_ptr(), versions.len()) };
    match rule_set % 64 {
        1 => options.rules = IDNA_RULES_DRAFT_IETF_03,
        level @ 2..=6 => {
            (options.rules, options.min_level) = (IDNA_RULES_DRAFT_FALTSTROM_02, level - 2);
        }
        other => {
            let version = versions.get((other as usize).wrapping_sub(7));
            options.unicode_version = version.copied().unwrap_or(0);
        }
    }
}

/// With bit 0 of `spelling`, each byte above ASCII stands for a hard character. With bit 1, the
/// labels are encoded, valid or not. The top values repeat the name, to reach the limits.
fn spell(bytes: &[u8], spelling: u32) -> Vec<u8> {
    thread_local!(static CHARACTERS: Vec<char> = HARD.chars().collect());
    let mut name = bytes.to_vec();
    if spelling & 1 != 0 {
        let character = |&byte: &u8| match byte.checked_sub(0x80) {
            Some(number) => CHARACTERS.with(|hard| hard[usize::from(number) % hard.len()]),
            None => char::from(byte),
        };
        name = bytes.iter().map(character).collect::<String>().into_bytes();
    }
    if spelling >= 0xFC && name.len() < 64 {
        name = name.repeat(33);
    }
    if spelling & 2 != 0 {
        name = name.split(|&byte| byte == b'.').map(encode).collect::<Vec<_>>().join(&b'.');
    }
    name
}

fn encode(label: &[u8]) -> Vec<u8> {
    let code_points: Vec<u32> = String::from_utf8_lossy(label).chars().map(u32::from).collect();
    let mut digits = vec![0; 8 * code_points.len() + 1];
    match punycode::encode(&code_points, &mut digits) {
        Ok(len) if !label.is_ascii() => [b"xn--", &digits[..len]].concat(),
        _ => label.to_vec(),
    }
}
