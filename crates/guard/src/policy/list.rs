//! A list of protected or allowed names, in the shapes of line that the command reads.

use core::fmt;

use idnaprops_text::list::{self, Dialect, Shape};
use idnaprops_text::{NotText, detect, word};

use super::problem::{Lossy, Problem, Quoted, malformed};
use super::{names, source};
use crate::records::{Records, Role};

/// Adds the names of the file at `path`.
pub fn read(records: &mut Records, role: Role, bytes: &[u8], path: &[u8]) -> Result<(), Problem> {
    if let Err(kind) = detect(bytes)
        && let Some(cure) = Cure::for_a_packed_file(kind, path)
    {
        let (what, _) = kind.message().split_once(';').unwrap_or_default();
        return Err(malformed!("{what}; {cure}").placed(path, 0));
    }
    let file = source::text(bytes, path)?;
    let mut lines = source::lines(&file).map(|(_, line)| line);
    let mut is_a_header = lines.next().zip(lines.next()).is_some_and(heads_a_ranking);
    let (size_before, mut has_a_comment) = (records.as_bytes().len(), false);
    source::each_line(&file, path, |line| {
        if list::is_comment(line.as_bytes()) {
            has_a_comment = true;
        } else if !is_a_header {
            add_line(records, role, line, path)?;
        }
        is_a_header = false;
        Ok(())
    })?;
    // A failed export must not switch the protection off at the next reload.
    if role != Role::Allowed && records.as_bytes().len() == size_before && !has_a_comment {
        return Err(malformed!("it is empty; if that is meant, put a comment in it").about(path));
    }
    Ok(())
}

/// Whether a file's first two lines are like `rank,name` and `1,example.com`.
fn heads_a_ranking((first, second): (&str, &str)) -> bool {
    let titles = first.split([',', ';', '\t']);
    titles.count() == 2 && !first.contains('.') && list::shape(second.as_bytes()) == Shape::Ranked
}

fn add_line(records: &mut Records, role: Role, line: &str, path: &[u8]) -> Result<(), Problem> {
    let alone = source::without_comment(line).map(source::unquoted).ok();
    let alone = alone.filter(|name| word::is_plain(name.as_bytes()));
    let line = alone.unwrap_or(line);
    // A hosts file also names the machine itself, as in `localhost`.
    let needs_a_dot = alone.is_none() && list::shape(line.as_bytes()) == Shape::Hosts;
    let mut outcome = Ok(());
    let shape = list::split(line.as_bytes(), Dialect::Mixed, &mut |name| {
        if outcome.is_ok() && (!needs_a_dot || word::is_dotted_name(name)) {
            let name = str::from_utf8(word::without_wildcard(name)).unwrap_or_default();
            outcome = source::require_utf8(name).and_then(|()| names::add(records, role, name));
        }
    });
    if shape == Shape::Unknown {
        source::without_comment(line)?;
        let cure = Cure { unpacker: None, path };
        return Err(malformed!("{} is not a name: give one name to a line; {cure}", Quoted(line)));
    }
    outcome
}

/// Displays the command that makes a plain list of a file.
struct Cure<'a> {
    /// What must unpack the file first, unless the command can.
    unpacker: Option<&'static str>,
    path: &'a [u8],
}

impl<'a> Cure<'a> {
    fn for_a_packed_file(kind: NotText, path: &'a [u8]) -> Option<Self> {
        let unpacker = match kind {
            NotText::Gzip => None,
            NotText::Bzip2 => Some("bzcat"),
            NotText::Xz => Some("xzcat"),
            NotText::Zstd => Some("zstdcat"),
            NotText::Zip if path.ends_with(b".zip") => Some("unzip -p"),
            _ => return None,
        };
        Some(Self { unpacker, path })
    }
}

impl fmt::Display for Cure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = ShellWord(self.path);
        match self.unpacker {
            Some(unpacker) => write!(f, "`{unpacker} {path} | idnaprops to-ascii")?,
            None => write!(f, "`idnaprops to-ascii --file {path}")?,
        }
        f.write_str(" > plain-list.txt` makes a plain list")
    }
}

/// Displays a path so that a shell takes it as it is.
struct ShellWord<'a>(&'a [u8]);

impl fmt::Display for ShellWord<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.iter().all(|byte| byte.is_ascii_alphanumeric() || b"/._-".contains(byte)) {
            return Lossy(self.0).fmt(f);
        }
        for (at, part) in self.0.split(|&byte| byte == b'\'').enumerate() {
            write!(f, "{}'{}'", if at == 0 { "" } else { "\\'" }, Lossy(part))?;
        }
        Ok(())
    }
}
