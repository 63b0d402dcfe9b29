//! How a run ends.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGABRT;

pub(crate) const HELP: &str = "The exit status is 0 if every input passes, 1 if any fails, and 2 \
                               for misuse or a file that cannot be read.";

/// The verdict of a run that reached its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exit status 0.
    Passed,
    /// Exit status 1.
    Failed,
}

impl Outcome {
    /// [`Outcome::Failed`] if `failed`.
    pub fn failed_if(failed: bool) -> Self {
        if failed { Self::Failed } else { Self::Passed }
    }
}

/// Why a run stopped early.
#[derive(Debug)]
pub enum Stop {
    /// Misuse, or a file that cannot be read or written: exit status 2.
    Error(String),
    /// The same, once it has been printed.
    Reported,
    /// Nobody reads the output any more, which is no error.
    ClosedPipe,
}

/// The result of anything that can stop a run.
pub type Result<T> = std::result::Result<T, Stop>;

impl Stop {
    /// An error with this message.
    pub fn error(message: impl Display) -> Self {
        Self::Error(message.to_string())
    }

    /// An error about a file.
    pub fn in_file(file: impl Display, cause: impl Display) -> Self {
        Self::Error(format!("{file}: {cause}"))
    }
}

/// For writes. A failed read has a file to name, with [`Stop::in_file`].
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::in_file("cannot write the output", error),
        }
    }
}

impl From<idnaprops_input::Error> for Stop {
    fn from(error: idnaprops_input::Error) -> Self {
        Self::error(error)
    }
}

impl From<idnaprops_ucd::Error> for Stop {
    fn from(error: idnaprops_ucd::Error) -> Self {
        Self::error(error)
    }
}

/// Makes a failed allocation end the run with status 2. Rust prints which one failed and then
/// aborts, and has no stable way to do anything else. A panic still aborts.
pub(crate) fn catch_failed_allocations() {
    let is_no_panic = Arc::new(AtomicBool::new(true));
    // If the handler cannot be set, such a run only ends less tidily.
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, 2, is_no_panic.clone());
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        is_no_panic.store(false, Ordering::SeqCst);
        report(panic);
    }));
}

pub(crate) fn code(result: Result<Outcome>) -> ExitCode {
    match result {
        Ok(Outcome::Passed) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Outcome::Failed) => ExitCode::from(1),
        Err(Stop::Reported) => ExitCode::from(2),
        Err(Stop::Error(message)) => {
            crate::output::warn(message);
            ExitCode::from(2)
        }
    }
}
