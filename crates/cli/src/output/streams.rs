//! Standard output and standard error. Nothing else in the command writes to them.

use std::fmt::Display;
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::text;

/// Standard output, buffered. Flush it, so that a failed write is seen.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::new(io::stdout().lock())
}

/// Writes to standard output, at once.
pub fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// Prints text on standard error as it is, such as the closing count of a run.
pub fn summary(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Prints one line on standard error. It may quote users' text, which is escaped here.
pub fn warn(message: impl Display) {
    summary(format_args!("idnaprops: {}\n", text::visible(&message.to_string())));
}

/// Whether standard output goes to the plain file at `path`, where `-` is standard input.
pub fn goes_to(path: &Path) -> bool {
    fn metadata(stream: impl AsFd) -> io::Result<Metadata> {
        File::from(stream.as_fd().try_clone_to_owned()?).metadata()
    }
    let input = if path == Path::new("-") { metadata(io::stdin()) } else { path.metadata() };
    let identity = |file: Metadata| file.is_file().then(|| (file.dev(), file.ino()));
    let output = metadata(io::stdout()).ok().and_then(identity);
    output.is_some() && output == input.ok().and_then(identity)
}
