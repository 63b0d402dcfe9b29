//! The format that UCD files share (UAX #44 section 4.2): fields between semicolons, `#` comments.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// The number of code points, U+0000 to U+10FFFF.
pub const CODE_POINTS: u32 = 0x11_0000;

/// The largest file that is read. The largest real one has about 3 MB.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// A file that is missing or damaged.
#[derive(Debug)]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// The line, from 1, where one is to blame.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl Error {
    /// An error about a whole file.
    pub fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), line: None, cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl std::error::Error for Error {}

/// The start of a field, for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The text of one file.
pub struct File {
    path: PathBuf,
    text: String,
}

impl File {
    /// Reads a file in UTF-8 or UTF-16, with any line ends.
    pub fn read(path: &Path) -> Result<Self, Error> {
        use std::io::Read;
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::in_file(path, cause))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::in_file(path, format!("larger than {} MiB", MAX_FILE_BYTES >> 20)));
        }
        Self::from_bytes(path, &bytes)
    }

    /// As [`File::read`], for a file that Unicode publishes. Since release 6.2 those that open with
    /// their version close with `# EOF`, which shows a download that was cut short.
    pub fn read_released(path: &Path) -> Result<Self, Error> {
        let file = Self::read(path)?;
        let title = file.text.lines().next().and_then(|line| line.strip_prefix("# "));
        let version = title.and_then(|title| title.split_once('-')).map_or("", |(_, rest)| rest);
        let numbers: Vec<u8> = version.split('.').map_while(|part| part.parse().ok()).collect();
        if numbers[..] >= [6, 2][..] && !file.text.lines().rev().any(|line| line.trim() == "# EOF")
        {
            return Err(file.error_at_end("cut short: the closing \"# EOF\" is missing"));
        }
        Ok(file)
    }

    /// As [`File::read`], for bytes in memory.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let encoding = crate::encoding::detect(bytes).map_err(|why| Error::in_file(path, why))?;
        // Old releases have Latin-1 in comments. In a field, the replacement fails to parse.
        let (text, _, _) = encoding.decode(bytes);
        Ok(Self { path: path.to_owned(), text: idnaprops_text::with_line_feeds(&text) })
    }

    /// The whole text, with line feeds.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error about the whole file.
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::in_file(&self.path, cause)
    }

    /// An error about the last line.
    pub fn error_at_end(&self, cause: impl fmt::Display) -> Error {
        Error { line: Some(self.text.lines().count().max(1)), ..self.error(cause) }
    }

    /// The lines that hold data.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.text.lines().enumerate().filter_map(|(index, line)| {
            let data = line.split('#').next().unwrap_or_default().trim();
            // A spreadsheet saves an empty row as its separators.
            (!data.bytes().all(|byte| byte == b';')).then(|| Record {
                file: self,
                line: index + 1,
                fields: data.split(';').map(str::trim).collect(),
            })
        })
    }

    /// The entries of a file of the form `range ; value`, which may not be empty.
    pub fn ranges(&self) -> Result<Vec<(RangeInclusive<u32>, &str)>, Error> {
        let entries = self.records().map(|record| Ok((record.range()?, record.word(1)?)));
        let entries = entries.collect::<Result<Vec<_>, Error>>()?;
        if entries.is_empty() { Err(self.error("holds no data")) } else { Ok(entries) }
    }
}

/// One line of data.
pub struct Record<'a> {
    file: &'a File,
    line: usize,
    /// The fields, trimmed.
    pub fields: Vec<&'a str>,
}

impl<'a> Record<'a> {
    /// An error about this line.
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error { line: Some(self.line), ..self.file.error(cause) }
    }

    /// A field, which may be empty.
    pub fn field(&self, index: usize) -> Result<&'a str, Error> {
        let missing = || self.error(format!("field {} is missing", index + 1));
        self.fields.get(index).copied().ok_or_else(missing)
    }

    /// A field that holds a name or a value.
    pub fn word(&self, index: usize) -> Result<&'a str, Error> {
        match self.field(index)? {
            "" => Err(self.error(format!("field {} is empty", index + 1))),
            word if word.bytes().all(|byte| matches!(byte, b' '..=b'~')) => Ok(word),
            word => Err(self.error(format!("{} is not printable ASCII", quoted(word)))),
        }
    }

    /// One code point in hexadecimal, with or without `U+`.
    pub fn code_point(&self, text: &str) -> Result<u32, Error> {
        let digits = text.strip_prefix("U+").or(text.strip_prefix("u+")).unwrap_or(text);
        u32::from_str_radix(digits, 16)
            .ok()
            .filter(|&value| value < CODE_POINTS && !digits.starts_with('+'))
            .ok_or_else(|| self.error(format!("{} is not a code point", quoted(text))))
    }

    /// The first field: `XXXX` or `XXXX..YYYY`.
    pub fn range(&self) -> Result<RangeInclusive<u32>, Error> {
        let text = self.field(0)?;
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let range = self.code_point(first.trim_end())?..=self.code_point(last.trim_start())?;
        if range.is_empty() {
            let (first, last) = range.into_inner();
            return Err(self.error(format!("{first:04X}..{last:04X} runs backwards")));
        }
        Ok(range)
    }

    /// Code points separated by spaces.
    pub fn sequence(&self, text: &str) -> Result<Vec<u32>, Error> {
        text.split_whitespace().map(|part| self.code_point(part)).collect()
    }
}

/// A property with one named value for each code point, such as Script.
pub struct Enumerated {
    values: Vec<String>,
    numbers: Vec<u16>,
}

impl Enumerated {
    /// Reads a file of the form `range ; value`. Code points that it leaves out get `default`.
    pub fn read(path: &Path, default: &str) -> Result<Self, Error> {
        let file = File::read_released(path)?;
        let mut values = vec![default.to_owned()];
        let mut numbers = vec![0; CODE_POINTS as usize];
        let mut listed = vec![false; CODE_POINTS as usize];
        if file.records().next().is_none() {
            return Err(file.error("holds no data"));
        }
        for record in file.records() {
            let value = record.word(1)?;
            let number = values.iter().position(|known| known == value).unwrap_or_else(|| {
                values.push(value.to_owned());
                values.len() - 1
            });
            let number = u16::try_from(number).map_err(|_| record.error("too many values"))?;
            for code_point in record.range()? {
                if std::mem::replace(&mut listed[code_point as usize], true) {
                    return Err(record.error(format!("U+{code_point:04X} is listed twice")));
                }
                numbers[code_point as usize] = number;
            }
        }
        Ok(Self { values, numbers })
    }

    /// The value of a code point up to U+10FFFF.
    pub fn get(&self, code_point: u32) -> &str {
        &self.values[usize::from(self.numbers[code_point as usize])]
    }
}

/// A binary property, such as White_Space.
pub struct Binary(Vec<bool>);

impl Binary {
    /// The code points that `file` gives the property `name`; there must be some.
    pub fn select(file: &File, name: &str) -> Result<Self, Error> {
        let mut members = vec![false; CODE_POINTS as usize];
        for (range, _) in file.ranges()?.into_iter().filter(|&(_, value)| value == name) {
            members[*range.start() as usize..=*range.end() as usize].fill(true);
        }
        if members.contains(&true) {
            Ok(Self(members))
        } else {
            Err(file.error(format!("lists no {name}")))
        }
    }

    /// Whether a code point up to U+10FFFF has the property.
    pub fn contains(&self, code_point: u32) -> bool {
        self.0[code_point as usize]
    }
}
