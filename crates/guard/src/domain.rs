//! Where the domain of a protected host starts.
//!
//! The Public Suffix List is too large for the library, and changes too often. These short lists
//! have the second levels under which countries commonly register names. Where they guess wrong,
//! the name's look-alikes are still caught under its own suffix, and `protect-label` does the rest.

use phf::{Map, Set, phf_map, phf_set};

/// Second levels that are no brand under any country's domain.
static GENERIC: Set<&str> = phf_set! {
    "ac", "asso", "biz", "co", "com", "coop", "ed", "edu", "firm", "gen", "go", "gob", "gouv",
    "gov", "govt", "gub", "gv", "idv", "ind", "info", "int", "k12", "ltd", "mil", "name", "ne",
    "net", "ngo", "nic", "nom", "or", "org", "plc", "pro", "sch", "school",
    "公司", "网络", "網絡", "組織", "商業", "政府", "教育", "個人",
};

/// Second levels of one country, which elsewhere can be a brand.
static BY_COUNTRY: Map<&str, &[&str]> = phf_map! {
    "ar" => &["tur"],
    "au" => &["act", "asn", "id", "nsw", "nt", "qld", "sa", "tas", "vic", "wa"],
    "br" => &["adv", "app", "art", "b", "blog", "def", "eng", "inf", "jus", "leg", "mp", "tur", "tv"],
    "ca" => &["ab", "bc", "gc", "mb", "nb", "nl", "ns", "nt", "nu", "on", "pe", "qc", "sk", "yk"],
    "cn" => &["bj", "cq", "fj", "gd", "hb", "js", "ln", "sc", "sd", "sh", "tj", "zj"],
    "id" => &["desa", "my", "web"],
    "il" => &["idf", "muni"],
    "in" => &["bank", "fin", "res"],
    "jp" => &["ad", "gr", "hokkaido", "kyoto", "lg", "osaka", "tokyo"],
    "kr" => &["es", "hs", "ms", "pe", "re", "sc", "seoul"],
    "nz" => &["cri", "geek", "health", "iwi", "kiwi", "maori"],
    "pl" => &["gda", "krakow", "poznan", "waw", "wroc"],
    "ru" => &["msk", "pp", "spb"],
    "th" => &["in", "mi"],
    "tr" => &["av", "bel", "dr", "kep", "pol", "tsk", "tv", "web"],
    "tw" => &["club", "ebiz", "game"],
    "ua" => &["dp", "in", "kh", "kharkov", "kiev", "kyiv", "lviv", "od", "odessa", "pp", "zp"],
    "uk" => &["me", "mod", "nhs", "police"],
    "za" => &["web"],
};

/// A domain has at most this many labels: its own, and a suffix such as `co.uk`.
pub const MAX_DOMAIN_LABELS: usize = 3;

/// How many labels of a name's Unicode form are the suffix under which it is registered.
pub fn suffix_labels(name: &str) -> usize {
    let mut labels = name.rsplit('.');
    let (Some(top), Some(second)) = (labels.next(), labels.next()) else { return 0 };
    // A country has two letters, or a name in its own script.
    let is_country = top.len() == 2 || !top.is_ascii();
    let is_listed = || BY_COUNTRY.get(top).is_some_and(|all| all.contains(&second));
    1 + usize::from(is_country && (GENERIC.contains(second) || is_listed()))
}
