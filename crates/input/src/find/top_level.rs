//! Whether the end of a word could be a top-level domain.

use crate::spelling::ascii_form;

/// Those that are reserved (RFC 6761 and others), in private use, or once served for tests.
const UNLISTED: [&str; 14] = [
    "example",
    "test",
    "invalid",
    "localhost",
    "local",
    "onion",
    "internal",
    "lan",
    "home",
    "corp",
    "テスト",
    "测试",
    "測試",
    "испытание",
];

/// Top-level domains that end far more files than IDNs. `pl` and `rs` end many of both.
const SELDOM_DOMAINS: [&str; 7] = ["cab", "java", "md", "mov", "py", "sh", "zip"];

/// Common endings of files that are no top-level domain.
const FILE_TYPES: [&str; 62] = [
    "apk", "asp", "aspx", "avi", "bak", "bin", "bmp", "bz2", "cfg", "conf", "css", "csv", "dat",
    "dll", "doc", "docx", "eml", "epub", "exe", "flac", "gif", "gz", "heic", "htm", "html", "ini",
    "iso", "jpeg", "jpg", "js", "json", "log", "mkv", "mp3", "mp4", "odp", "ods", "odt", "ogg",
    "pdf", "php", "png", "ppt", "pptx", "rar", "rtf", "sql", "svg", "tar", "tgz", "tif", "tiff",
    "tmp", "txt", "wav", "webp", "xls", "xlsx", "xml", "xz", "yaml", "yml",
];

/// What the last label of a word is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// A top-level domain.
    Known,
    /// A top-level domain that is more often the type of a file.
    Seldom,
    /// It may be a new or private one, or imitate one.
    Unknown,
    /// The type of a file, and no top-level domain.
    FileType,
    /// A number, one character or a symbol.
    Impossible,
}

impl Ending {
    pub(super) fn of(label: &str) -> Self {
        let label = label.to_lowercase();
        // U+FFFD stands for a letter in a legacy encoding.
        let is_letter = |it: char| it.is_alphabetic() || it == char::REPLACEMENT_CHARACTER;
        if !label.starts_with(is_letter) || label.chars().nth(1).is_none() {
            Self::Impossible
        } else if FILE_TYPES.contains(&&*label) {
            Self::FileType
        } else if SELDOM_DOMAINS.contains(&&*label) {
            Self::Seldom
        } else if UNLISTED.contains(&&*label)
            || ascii_form(label.as_bytes()).is_some_and(|ascii| tld::exist(&ascii))
        {
            Self::Known
        } else {
            Self::Unknown
        }
    }

    /// Whether a name could end so.
    pub(super) fn is_possible(self) -> bool {
        self.exists() || self == Self::Unknown
    }

    /// Whether such a top-level domain exists.
    pub(super) fn exists(self) -> bool {
        matches!(self, Self::Known | Self::Seldom)
    }
}
