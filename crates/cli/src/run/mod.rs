//! Runs a function over every name, on all cores, with the results in order and in constant memory.

mod options;
pub mod pool;

mod report;

use std::path::PathBuf;

pub use options::RunOptions;
use pool::SendEarly;
pub use report::{Counts, DoubtfulWords, Report, Tally};

use crate::exit::{Outcome, Result, Stop};
use crate::input::{Batch, Entry, Source};
use crate::output::{self, Console};

/// A run over standard input prints a closing count only if it had this many names.
const LONG_RUN: u64 = 1000;

/// Calls `answer` for each name, prints what it writes, and ends a long run with a count by rule.
///
/// A line that gave no name is reported here, and a doubtful word is counted. `answer` sees neither.
pub fn judge(
    source: &Source,
    options: &RunOptions,
    answer: impl Fn(&Entry<'_>, &mut Report) + Sync,
) -> Result<Outcome> {
    judge_at_length(source, options, |entry, report, _| answer(entry, report))
}

/// Sends a report on to be printed if it has grown large. It is false once nobody reads the output.
pub type Spill<'a> = &'a mut dyn FnMut(&mut Report) -> bool;

/// [`judge`], for answers that may be too long to hold. They call the [`Spill`] as they go, and
/// under `--failures` they must not do so for a name that passes.
pub fn judge_at_length(
    source: &Source,
    options: &RunOptions,
    answer: impl Fn(&Entry<'_>, &mut Report, Spill<'_>) + Sync,
) -> Result<Outcome> {
    print_and_count(source, options, |batch, report, spill| {
        for entry in batch.entries() {
            report.record(&entry, |entry, report| answer(entry, report, spill));
            if !spill(report) {
                break;
            }
        }
    })
}

/// [`judge`], for an `answer` that takes many names at once. It must [`Report::record`] each.
pub fn judge_in_batches(
    source: &Source,
    options: &RunOptions,
    answer: impl Fn(&Batch, &mut Report) + Sync,
) -> Result<Outcome> {
    print_and_count(source, options, |batch, report, _| answer(batch, report))
}

fn print_and_count(
    source: &Source,
    options: &RunOptions,
    answer: impl Fn(&Batch, &mut Report, Spill<'_>) + Sync,
) -> Result<Outcome> {
    let mut tally = Tally::default();
    let work = |batch: &Batch, send: SendEarly<'_, Report>| {
        let (mut report, mut is_read) = (Report::new(options), true);
        answer(batch, &mut report, &mut |report| {
            is_read = is_read && report.take_if_large().is_none_or(&mut *send);
            is_read
        });
        report
    };
    let finished = in_pieces(source, options, work, |report| {
        tally.merge(&report.tally);
        report.print()
    });
    match finished {
        Err(Stop::ClosedPipe) => {}
        Err(stop) => return Err(stop),
        Ok(()) if !options.quiet && (source.has_files() || tally.total() >= LONG_RUN) => {
            output::summary(&tally);
        }
        Ok(()) => {}
    }
    Ok(Outcome::failed_if(tally.failed() > 0))
}

/// Calls `work` on each batch, on any thread, and `collect` on the results in the input's order.
///
/// `collect` may print: the progress bar makes way for it.
pub fn in_order<T: Send>(
    source: &Source,
    options: &RunOptions,
    work: impl Fn(&Batch) -> T + Sync,
    collect: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    in_pieces(source, options, |batch, _| work(batch), collect)
}

/// [`in_order`], where `work` may send pieces of its result before it returns the last.
fn in_pieces<T: Send>(
    source: &Source,
    options: &RunOptions,
    work: impl Fn(&Batch, SendEarly<'_, T>) -> T + Sync,
    mut collect: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    refuse_own_output(source.paths())?;
    let console = Console::new(source, options.quiet);
    let threads = if source.paths().is_empty() { 1 } else { options.threads() };
    let finished = pool::map_produced(
        threads,
        |deliver| source.read(console.clone(), deliver),
        |batch, send| work(&batch, send),
        |result| console.without_bar(|| collect(result)),
    );
    console.finish();
    finished
}

/// Fails if the output goes to one of these files, since the run would read what it writes.
pub fn refuse_own_output<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    match inputs.into_iter().find(|path| output::goes_to(path)) {
        Some(path) => Err(Stop::in_file(path.display(), "this input is also the output")),
        None => Ok(()),
    }
}
