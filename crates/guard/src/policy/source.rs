//! A policy's files and their lines, within the limits on its size.

use alloc::vec::Vec;

use idnaprops_text::{DecodeError, Decoded, decode, list};

use super::problem::{Problem, ProblemKind, malformed};

/// The most bytes that a policy and its lists may have together. Four million usual names fit.
pub const MAX_POLICY_BYTES: usize = 128 << 20;

/// The most files that a policy may be made of.
pub const MAX_POLICY_FILES: usize = 1000;

/// How the guard reads files, since it has no operating system of its own.
pub trait Files {
    /// The content of the file at `path`. Reading should stop once it has over `limit` bytes.
    fn read(&mut self, path: &[u8], limit: usize) -> Result<Vec<u8>, Problem>;
}

/// For a policy that may not name any file.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &[u8], _: usize) -> Result<Vec<u8>, Problem> {
        Err(Problem::new(ProblemKind::Unreadable, format_args!("files are not read here")))
    }
}

/// Reads files for one policy, and keeps count.
pub struct Source<'a> {
    files: &'a mut dyn Files,
    /// The policy's folder with its final slash, or nothing.
    folder: &'a [u8],
    bytes_left: usize,
    files_left: usize,
}

impl<'a> Source<'a> {
    pub fn new(files: &'a mut dyn Files, policy_path: &'a [u8]) -> Self {
        let folder_len = policy_path.iter().rposition(is_separator).map_or(0, |at| at + 1);
        let folder = &policy_path[..folder_len];
        Self { files, folder, bytes_left: MAX_POLICY_BYTES, files_left: MAX_POLICY_FILES }
    }

    /// The path of a file that the policy names.
    pub fn beside_the_policy(&self, name: &str) -> Result<Vec<u8>, Problem> {
        let folder = if is_absolute(name.as_bytes()) { &[] } else { self.folder };
        let mut path = Vec::new();
        path.try_reserve_exact(folder.len() + name.len())?;
        path.extend_from_slice(folder);
        path.extend_from_slice(name.as_bytes());
        Ok(path)
    }

    pub fn read(&mut self, path: &[u8]) -> Result<Vec<u8>, Problem> {
        self.files_left = self.files_left.checked_sub(1).ok_or_else(|| {
            let kind = ProblemKind::Limit;
            Problem::new(kind, format_args!("a policy may have {MAX_POLICY_FILES} files at most"))
        })?;
        let bytes = self.files.read(path, self.bytes_left);
        let bytes = bytes.and_then(|bytes| self.spend(bytes.len()).map(|()| bytes));
        bytes.map_err(|problem| problem.about(path))
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Problem> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or_else(|| {
            let (kind, limit) = (ProblemKind::Limit, MAX_POLICY_BYTES >> 20);
            Problem::new(kind, format_args!("a policy and its lists may have {limit} MiB at most"))
        })?;
        Ok(())
    }
}

fn is_separator(byte: &u8) -> bool {
    *byte == b'/' || (cfg!(windows) && *byte == b'\\')
}

fn is_absolute(path: &[u8]) -> bool {
    let has_a_drive = cfg!(windows) && matches!(path, [b'A'..=b'Z' | b'a'..=b'z', b':', ..]);
    has_a_drive || path.first().is_some_and(is_separator)
}

/// The text of the file at `path`.
pub fn text<'a>(bytes: &'a [u8], path: &[u8]) -> Result<Decoded<'a>, Problem> {
    decode(bytes).map_err(|error| match error {
        DecodeError::NotText(kind) => malformed!("{}", kind.message()).placed(path, 0),
        DecodeError::BrokenUtf16(line) => {
            malformed!("it has half a character of UTF-16").placed(path, line)
        }
        DecodeError::OutOfMemory => Problem::out_of_memory(),
    })
}

/// The lines that are not blank, each after its number and without its outer spaces.
pub fn lines<'a>(file: &'a Decoded<'_>) -> impl Iterator<Item = (u32, &'a str)> {
    (1..).zip(file.text.lines().map(trimmed)).filter(|(_, line)| !line.is_empty())
}

/// Calls `read` with each of the [`lines`], and gives its problem a place.
pub fn each_line(
    file: &Decoded<'_>,
    path: &[u8],
    mut read: impl FnMut(&str) -> Result<(), Problem>,
) -> Result<(), Problem> {
    lines(file).try_for_each(|(number, line)| read(line).map_err(|it| it.placed(path, number)))
}

/// What a line says, which may be nothing. Only its comment may be in another encoding.
pub fn without_comment(line: &str) -> Result<&str, Problem> {
    let said = if list::is_comment(line.as_bytes()) { "" } else { line };
    let said = trimmed(said.split_once('#').map_or(said, |(before, _)| before));
    require_utf8(said).map(|()| said)
}

pub fn require_utf8(text: &str) -> Result<(), Problem> {
    match !text.is_ascii() && text.contains(char::REPLACEMENT_CHARACTER) {
        true => Err(malformed!("the line is not UTF-8; save the file as UTF-8 or UTF-16")),
        false => Ok(()),
    }
}

/// Files that were joined with `cat` have byte order marks within.
fn trimmed(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\u{FEFF}')
}

pub fn unquoted(value: &str) -> &str {
    value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(value)
}
