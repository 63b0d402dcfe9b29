//! What a header calls its columns.

use crate::settings::Field;

impl Field {
    /// Whether a header may call it this.
    pub(super) fn has_title(self, cell: &[u8]) -> bool {
        let has = |titles: &[&str]| titles.contains(&&*squeezed(cell));
        match self {
            Self::Label => is_title(cell),
            Self::Holder => has(&["holder", "registrant", "owner"]),
            Self::Table => has(&["table", "idntable", "language"]),
            Self::Skip => false,
        }
    }
}

/// Titles that only a column of domain names has, with or without "name" after them.
const TITLES: [&str; 22] = [
    "alabel",
    "domain",
    "domaine",
    "dominio",
    "domínio",
    "domäne",
    "fqdn",
    "hostname",
    "idn",
    "label",
    "ldh",
    "nomdedomaine",
    "punycode",
    "qname",
    "query",
    "sld",
    "ulabel",
    "unicode",
    "домен",
    "ドメイン",
    "ドメイン名",
    "域名",
];

/// Titles that a column of anything else may have too.
const VAGUE_TITLES: [&str; 5] = ["name", "host", "url", "uri", "website"];

/// A title in lower case, without its spaces and punctuation.
pub(super) fn squeezed(cell: &[u8]) -> String {
    let text = String::from_utf8_lossy(cell).to_lowercase();
    text.chars().filter(|it| it.is_alphanumeric()).collect()
}

fn singular(title: &str) -> [&str; 2] {
    [title, title.strip_suffix('s').unwrap_or(title)]
}

/// Whether a cell surely heads a column of domain names.
pub(super) fn is_sure_title(cell: &[u8]) -> bool {
    let is_known = |title: &str| {
        TITLES.iter().any(|&it| it == title || title.strip_suffix("name") == Some(it))
    };
    cell.len() < 64 && !cell.contains(&b'.') && singular(&squeezed(cell)).into_iter().any(is_known)
}

/// Whether a cell may head a column of names.
pub(crate) fn is_title(cell: &[u8]) -> bool {
    let is_vague = || singular(&squeezed(cell)).iter().any(|it| VAGUE_TITLES.contains(it));
    is_sure_title(cell) || (cell.len() < 64 && !cell.contains(&b'.') && is_vague())
}
