//! `scan`: the guard's verdict on each distinct IDN in any text.

mod census;

mod block_list;
mod sightings;

mod listing;

use std::path::PathBuf;

use idnaprops::{Flags, Options};
use idnaprops_input::chunks::Chunks;
use idnaprops_input::{Opened, Warnings, warn_of_missed_labels};

use self::block_list::{BlockList, Syntax};
use self::census::Census;
use self::listing::Listing;
use self::sightings::Sightings;
use crate::exit::{Outcome, Result, Stop};
use crate::input::{EncodingOptions, InputOptions};
use crate::output::{self, Console};
use crate::policy::Policy;
use crate::run::{self, DoubtfulWords, Report, RunOptions, pool};

/// So many names are printed at a time.
const NAMES_PER_WRITE: usize = 1000;

#[derive(clap::Args)]
#[command(mut_arg("failures", |it| it.hide(true).conflicts_with("all")))]
pub struct Arguments {
    /// Logs, JSON, HTML, mail or any other text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The guard's policy [default: an empty one, which protects no name]
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,

    /// List the names that pass too
    #[arg(long)]
    all: bool,

    /// Print each name that fails as soon as it is first met, with its line, as for `tail -f`
    #[arg(long, visible_alias = "follow")]
    stream: bool,

    /// Print the names that fail as a block list for a resolver
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["all", "json"])]
    print: Option<Syntax>,

    #[command(flatten)]
    saved: EncodingOptions,

    #[command(flatten)]
    run: RunOptions,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    // People write names in any letter case, and a browser would map them.
    let typed = Options::default().with_flags(Flags::MAP).map_err(Stop::error)?;
    let policy = &match &arguments.policy {
        Some(path) => Policy::load(path, &typed)?,
        None => Policy::empty(&typed)?,
    };
    let input = InputOptions { saved: arguments.saved, ..InputOptions::default() };
    let source = input.files(&arguments.files);
    // `scan * > report` is harmless, since the report is still empty while it is read.
    let is_empty = |path: &&PathBuf| path.metadata().is_ok_and(|file| file.len() == 0);
    run::refuse_own_output(source.paths().iter().filter(|it| arguments.stream || !is_empty(it)))?;

    let console = Console::new(&source, arguments.run.quiet || arguments.stream);
    let mut report = Report::new(&arguments.run);
    let start =
        |syntax| BlockList::start(syntax, policy, Warnings::new(console.clone()), &mut report);
    let block_list = arguments.print.map(start);
    let listing = Listing { policy, lists_all: arguments.all, block_list, report };
    let mut scan = Scan { arguments, listing, census: Census::new(policy), doubtful_words: 0 };
    let read = source.each_file(console.clone(), |file, warnings| scan.search(file, warnings));
    console.finish();

    // What was found before a file broke off is still worth having.
    let printed = scan.list();
    scan.listing.block_list.take().into_iter().for_each(|list| list.warnings.finish());
    match read.and(printed) {
        Ok(()) if !arguments.run.quiet => scan.print_count(),
        Ok(()) | Err(Stop::ClosedPipe) => {}
        Err(stop) => return Err(stop),
    }
    Ok(Outcome::failed_if(scan.census.by_rule.total() > 0))
}

struct Scan<'a> {
    arguments: &'a Arguments,
    listing: Listing<'a>,
    census: Census<'a>,
    doubtful_words: u64,
}

impl Scan<'_> {
    fn search(&mut self, mut file: Opened, warnings: &mut Warnings) -> Result<()> {
        let (policy, is_streaming) = (self.listing.policy, self.arguments.stream);
        self.census.enter(&file.name);
        // To tell a zone or a mail from other text, a pipe's first lines would have to be awaited.
        let mut chunks = if is_streaming && !file.path.is_file() {
            Chunks::exact(file)
        } else {
            warn_of_missed_labels(&mut file, warnings);
            Chunks::decoded(file)
        };
        let (hasher, mut first_line) = (self.census.hasher.clone(), 1);
        let collect = |found: Sightings| {
            found.warnings.iter().for_each(|&(line, cause)| warnings.once(line, cause));
            found
                .obstacles
                .iter()
                .for_each(|&(line, cause)| warnings.once(first_line + line, cause));
            for (spelling, line, offset) in found.names() {
                if let Some(new) = self.census.add(spelling, first_line + line)?
                    && is_streaming
                {
                    self.listing.add(&new, Some(found.line_at(offset)))?;
                }
            }
            first_line += found.line_ends;
            self.doubtful_words += found.doubtful_words;
            if is_streaming { self.listing.print() } else { Ok(()) }
        };
        pool::run(
            self.arguments.run.threads(),
            |chunk| Ok(chunks.next(chunk)?),
            |chunk, _| Sightings::new(chunk, policy, &hasher, is_streaming),
            collect,
        )
    }

    /// Prints every name with its count, unless each was printed when it was met.
    fn list(&mut self) -> Result<()> {
        for (index, name) in self.census.names().enumerate().filter(|_| !self.arguments.stream) {
            self.listing.add(&name, None)?;
            if index % NAMES_PER_WRITE == 0 {
                self.listing.print()?;
            }
        }
        self.listing.print()
    }

    fn print_count(&self) {
        let (names, by_rule) = (self.census.names(), &self.census.by_rule);
        let (distinct, failed) = (names.len() as u64, by_rule.total());
        let (found, passed) = (names.map(|name| name.count).sum::<u64>(), distinct - failed);
        let what = if self.listing.policy.guard.checks_ascii() { "names" } else { "IDNs" };
        let doubtful = DoubtfulWords(self.doubtful_words);
        output::summary(format_args!(
            "{found} {what} found, {distinct} distinct, {passed} passed, {failed} failed{doubtful}\n\
             {by_rule}"
        ));
    }
}
