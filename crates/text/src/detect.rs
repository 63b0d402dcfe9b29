//! Tells a file's encoding or packing from its first bytes.

/// No more of a file than this is looked at.
const HEAD_BYTES: usize = 4096;

/// An encoding that the readers take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "Unicode's own names")]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// The byte order mark with which a file in this encoding may start.
    pub const fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xEF\xBB\xBF",
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
        }
    }
}

/// A kind of file that people mistake for text that we read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each has its message")]
pub enum NotText {
    Utf32,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Zip,
    Office,
    OtherArchive,
    OtherCompression,
    Pdf,
    Sqlite,
    BinaryLog,
    BindRawZone,
}

impl NotText {
    /// What the file is and what to do about it, in words that follow its name.
    pub const fn message(self) -> &'static str {
        match self {
            Self::Utf32 => "is in UTF-32; save it as UTF-8",
            Self::Gzip => "is compressed with gzip; unpack it first",
            Self::Bzip2 => "is compressed with bzip2; unpack it first",
            Self::Xz => "is compressed with xz; unpack it first",
            Self::Zstd => "is compressed with zstd; unpack it first",
            Self::Zip => "is a ZIP archive or a workbook; save it as UTF-8 text",
            Self::Office => "is an Office document; save it as UTF-8 text",
            Self::OtherArchive => "is a tar, 7z or RAR archive; unpack it first",
            Self::OtherCompression => "is compressed with lz4, lzip or compress; unpack it first",
            Self::Pdf => "is a PDF document; save it as UTF-8 text",
            Self::Sqlite => "is an SQLite database; export it as text",
            Self::BinaryLog => "is a packet capture, dnstap or binary log; print it as text first",
            Self::BindRawZone => "is a raw zone of BIND; use named-compilezone -f raw -F text",
        }
    }

    fn of(head: &[u8]) -> Option<Self> {
        use infer::archive as is;
        // Given more, three of the library's tests would search past the start of the file.
        let start = head.get(..4).unwrap_or(head);
        // Some signatures are plain letters, as in `mustard.example`, so they count only in binary.
        let is_binary = head.iter().any(|byte| matches!(byte, 0..=8));
        Some(match head {
            // The format, raw or map, and its version. This would pass for UTF-32.
            [0, 0, 0, 2 | 3, 0, 0, 0, 0 | 1, ..] => Self::BindRawZone,
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Self::Utf32,
            [1..=0x7F, 0, 0, 0, _, _, 0, 0, ..] | [0, 0, 0, 1..=0x7F, 0, 0, _, _, ..] => {
                Self::Utf32
            }
            _ if is::is_gz(head) => Self::Gzip,
            _ if is::is_bz2(head) && is_binary => Self::Bzip2,
            _ if is::is_xz(head) => Self::Xz,
            _ if is::is_zst(start) => Self::Zstd,
            _ if is::is_zip(head) => Self::Zip,
            // Older Office documents have the same container as Windows installers.
            _ if is::is_msi(head) => Self::Office,
            _ if is::is_7z(head) || is::is_rar(head) => Self::OtherArchive,
            _ if is::is_tar(head) && is_binary => Self::OtherArchive,
            _ if is::is_lz4(start) || is::is_z(head) => Self::OtherCompression,
            _ if is::is_lz(head) && is_binary => Self::OtherCompression,
            _ if is::is_pdf(start) => Self::Pdf,
            _ if is::is_sqlite(head) && is_binary => Self::Sqlite,
            // The library knows no logs: pcap in both byte orders, pcapng, and a dnstap stream.
            [0xD4 | 0x4D, 0xC3 | 0x3C, 0xB2, 0xA1, ..]
            | [0xA1, 0xB2, 0xC3 | 0x3C, 0xD4 | 0x4D, ..]
            | [0x0A, 0x0D, 0x0D, 0x0A, _, _, _, _, 0x4D | 0x1A, 0x3C | 0x2B, 0x2B | 0x3C, ..]
            | [0, 0, 0, 0, 0, 0, 0, 1..=0xFF, 0, 0, 0, 2, ..] => Self::BinaryLog,
            // The journal of systemd, and a Windows event log.
            _ if head.starts_with(b"LPKSHHRH") || head.starts_with(b"ElfFile\0") => Self::BinaryLog,
            _ => return None,
        })
    }
}

/// The encoding of the file that starts with `head`, with or without a byte order mark.
///
/// Whatever is neither UTF-16 nor known to be no text counts as UTF-8, so that its reader can name
/// the line of any damage.
pub fn detect(head: &[u8]) -> Result<Encoding, NotText> {
    let head = head.get(..HEAD_BYTES).unwrap_or(head);
    if let Some(kind) = NotText::of(head) {
        return Err(kind);
    }
    let all = [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be];
    Ok(match all.into_iter().find(|encoding| head.starts_with(encoding.mark())) {
        Some(marked) => marked,
        None if !head.contains(&0) => Encoding::Utf8,
        None if is_utf16(head, u16::from_le_bytes) => Encoding::Utf16Le,
        None if is_utf16(head, u16::from_be_bytes) => Encoding::Utf16Be,
        None => Encoding::Utf8,
    })
}

/// A stray NUL in UTF-8 must not pass for UTF-16, so this asks for a strong sign: the text starts
/// with ASCII units, or mostly consists of them, or most of its line ends are whole units.
fn is_utf16(head: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = head.as_chunks::<2>();
    let units = || pairs.iter().copied().map(unit);
    let is_ascii = |unit: &u16| (1..0x80).contains(unit);
    let is_line_end = |unit: u16| matches!(unit, 0x0A | 0x0D);
    let whole = units().filter(|&unit| is_line_end(unit)).count();
    let all = head.iter().filter(|&&byte| is_line_end(byte.into())).count();
    let ascii = units().filter(is_ascii).count();
    let is_not_utf8 = || str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    units().take_while(is_ascii).count() >= 3
        || (ascii >= 3 && ascii * 2 > pairs.len())
        || (whole * 2 > all && (ascii > whole + 1 || is_not_utf8()))
}
