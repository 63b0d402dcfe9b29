//! What `collisions` and `impact` share: reading every label, and finding the groups afterwards.

use std::collections::TryReserveError;
use std::path::PathBuf;

use idnaprops::Rule;
use idnaprops_operations::collisions::{Finder, Found, Mark, Marker, Texts};
use idnaprops_operations::edition::{Edition, OwnTables};
use idnaprops_operations::{Policy, Standing, malformed};
use idnaprops_registry::{Label, Registration, Scope, TooComplex};

use super::places::Places;
use crate::exit::{Result, Stop};
use crate::input::{Batch, Entry, Field, InputOptions, Place, Source};
use crate::output::{self, text};
use crate::run::{self, Counts, RunOptions, pool};

/// The input and output options of both subcommands.
#[derive(clap::Args)]
#[group(skip)]
pub struct GroupingOptions {
    /// Lists of labels, exports or zones [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Each line has these fields, between tabs, commas or semicolons, as in `label,holder,table`
    #[arg(long, value_name = "FIELD", value_delimiter = ',', value_parser = crate::input::fields(), conflicts_with = "zone")]
    fields: Vec<Field>,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    pub run: RunOptions,
}

impl GroupingOptions {
    /// Whether each label comes with its holder.
    pub fn has_holders(&self) -> bool {
        self.fields.contains(&Field::Holder)
    }

    fn source(&self) -> Result<Source> {
        let source = self.input.files(&self.files).labels().fields(&self.fields);
        let count = |field| self.fields.iter().filter(|&&it| it == field).count();
        match [Field::Label, Field::Holder, Field::Table].map(count) {
            _ if self.fields.is_empty() => Ok(source),
            [1, 0 | 1, 0 | 1] => Ok(source),
            _ => Err(Stop::error("--fields needs one label, and at most one holder and one table")),
        }
    }
}

/// What is counted as the labels go by.
#[derive(Default)]
pub struct Totals {
    /// Labels and bad lines.
    pub read: u64,
    /// The lines that gave no label, by rule.
    pub bad_lines: Counts,
    /// Whatever the subcommand counts.
    pub counts: Counts,
    /// What the user asked not to see.
    pub left_out: Counts,
    /// How many names lose the blocking of a variant, and the first of them with that variant.
    pub exposed: u64,
    pub first_exposed: Option<[String; 2]>,
}

impl Totals {
    /// Adds other totals to these.
    pub fn merge(&mut self, other: &Self) {
        self.read += other.read;
        self.bad_lines.merge(&other.bad_lines);
        self.counts.merge(&other.counts);
        self.left_out.merge(&other.left_out);
        self.exposed += other.exposed;
        self.first_exposed = self.first_exposed.take().or_else(|| other.first_exposed.clone());
    }

    /// Prints the counts by rule, the subcommand's own under `heading`.
    pub fn print(&self, heading: &str) {
        for (heading, counts) in
            [(heading, &self.counts), ("left out", &self.left_out), ("bad lines", &self.bad_lines)]
        {
            if counts.total() > 0 {
                output::summary(format_args!("{heading}: {}\n{counts}", counts.total()));
            }
        }
    }
}

/// The results for one batch.
#[derive(Default)]
pub struct Findings {
    /// For standard output.
    pub out: Vec<u8>,
    /// The count so far.
    pub totals: Totals,
    complaints: String,
    kept: Kept,
    /// The label among those kept, and the edition that it has a mark for.
    marks: Vec<(u32, usize, Mark)>,
}

impl Findings {
    /// Reports a line on standard error, even under `--json`, whose objects are of another kind.
    fn refuse(&mut self, entry: &Entry<'_>, rule: &'static str, message: &str) {
        self.totals.bad_lines.add(rule);
        let (place, message, line) =
            (entry.prefix(), text::visible(message), text::excerpt(entry.text));
        self.complaints += &format!("{place}{rule}: {message}\n  {line}\n");
    }
}

/// What is kept of the labels that can collide, by their numbers.
#[derive(Default)]
pub struct Kept {
    /// As they were given.
    pub texts: Texts,
    /// Their files and lines.
    pub places: Places,
    /// Each of these two is empty unless the input has that field.
    holders: Texts,
    tables: Texts,
}

impl Kept {
    fn push(
        &mut self,
        text: &[u8],
        place: Place<'_>,
        fields: [Option<&[u8]>; 2],
    ) -> Allocated<u32> {
        self.places.push(place)?;
        for (list, value) in [&mut self.holders, &mut self.tables].into_iter().zip(fields) {
            value.map(|value| list.try_push(value)).transpose()?;
        }
        self.texts.try_push(text)
    }

    /// The holder and the table of a label.
    fn fields(&self, number: u32) -> [Option<&[u8]>; 2] {
        [&self.holders, &self.tables].map(|list| (list.count() > 0).then(|| list.get(number)))
    }
}

type Allocated<T> = std::result::Result<T, TryReserveError>;

/// All the labels, and their groups in each edition of the zone.
pub struct Grouped<'a, const N: usize> {
    /// The labels.
    pub kept: Kept,
    own_tables: OwnTables<'a, N>,
    policies: [&'a Policy<'a>; N],
    /// For each edition.
    pub found: [Found; N],
    /// The closing count.
    pub totals: Totals,
}

impl<'a, const N: usize> Grouped<'a, N> {
    /// The holder of a label, if the input gives holders.
    pub fn holder(&self, number: u32) -> Option<&[u8]> {
        self.kept.fields(number)[0]
    }

    /// A label as it is registered in each edition. Without holders, one holder has all the labels.
    pub fn registrations(&self, number: u32) -> [Registration<'_>; N] {
        let [holder, table] = self.kept.fields(number).map(Option::unwrap_or_default);
        let scopes =
            self.own_tables.scopes(table).expect("it was looked up when the label was read");
        std::array::from_fn(|side| {
            let label = self.policies[side].parse(self.kept.texts.get(number));
            let mut registration =
                Registration::new(label.expect("only labels are kept"), Some(holder));
            registration.scope = scopes[side];
            registration
        })
    }
}

/// A label of the input.
pub struct Name<'a, const N: usize> {
    /// Its text and place.
    pub entry: &'a Entry<'a>,
    /// What the text reads as.
    pub label: &'a Label,
    /// Its own table in each edition, if the input names one.
    pub scopes: Option<[Scope<'a>; N]>,
}

/// Turns lines into marks, on any thread.
struct Reader<'a, const N: usize, Visit> {
    policies: [&'a Policy<'a>; N],
    markers: [Marker<'a>; N],
    own_tables: &'a OwnTables<'a, N>,
    fields: &'a [Field],
    visit: Visit,
}

impl<const N: usize, Visit> Reader<'_, N, Visit>
where
    Visit: Fn(&Name<'_, N>, &[Standing<'_>; N], &mut Findings),
{
    fn batch(&self, batch: &Batch) -> Allocated<Findings> {
        let mut findings = Findings::default();
        for entry in batch.entries() {
            self.take(&entry, &mut findings)?;
            findings.totals.read += 1;
        }
        Ok(findings)
    }

    fn take(&self, entry: &Entry<'_>, findings: &mut Findings) -> Allocated<()> {
        let Some(label) = &read_label(entry, self.policies[0], findings) else { return Ok(()) };
        let standings = self.policies.map(|policy| policy.standing(label));
        let given = [(Field::Holder, entry.holder), (Field::Table, entry.table)];
        let fields @ [holder, table] =
            given.map(|(it, text)| self.fields.contains(&it).then_some(text));
        let scopes = table.and_then(|name| self.own_tables.scopes(name));
        if let Some(error) = malformed(entry.text, &standings) {
            findings.refuse(entry, error.rule.name(), error.message());
        } else if holder.is_some_and(<[u8]>::is_empty) {
            findings.refuse(entry, "fields", "the label has no holder");
        } else if let Some(name) = table.filter(|_| scopes.is_none()) {
            let message =
                format!("no table has the file name, language or domain {}", text::excerpt(name));
            findings.refuse(entry, "unknown-table", &message);
        } else {
            (self.visit)(&Name { entry, label, scopes }, &standings, findings);
            // Even a label that collides with no other can be sold twice.
            let can_collide = standings.map(|it| it.can_collide || holder.is_some());
            return self.mark(entry, label, fields, can_collide, findings);
        }
        Ok(())
    }

    fn mark(
        &self,
        entry: &Entry<'_>,
        label: &Label,
        fields: [Option<&[u8]>; 2],
        can_collide: [bool; N],
        findings: &mut Findings,
    ) -> Allocated<()> {
        let number = findings.kept.texts.count();
        for side in (0..N).filter(|&side| can_collide[side]) {
            let Ok(mark) = self.markers[side].mark(label) else {
                findings.refuse(entry, "too-complex", &TooComplex.to_string());
                break;
            };
            if findings.kept.texts.count() == number {
                findings.kept.push(entry.text, entry.place.expect("it is from a file"), fields)?;
            }
            findings.marks.push((number, side, mark));
        }
        Ok(())
    }
}

/// Reads the input on all cores, shows each label to `visit`, and prints what that writes in order.
pub fn read_and_group<'a, const N: usize>(
    editions: [Edition<'a>; N],
    options: &GroupingOptions,
    visit: impl Fn(&Name<'_, N>, &[Standing<'_>; N], &mut Findings) + Sync,
) -> Result<Grouped<'a, N>> {
    let (policies, own_tables) = (editions.map(|it| it.policy), OwnTables::new(editions));
    let mut finders = policies.map(Finder::new);
    finders.iter_mut().filter(|_| options.has_holders()).for_each(Finder::link_repeats);
    let markers = finders.each_ref().map(Finder::marker);
    let reader =
        Reader { policies, markers, own_tables: &own_tables, fields: &options.fields, visit };

    let (mut kept, mut totals) = (Kept::default(), Totals::default());
    let collect = |findings: Allocated<Findings>| {
        let first = kept.texts.count();
        let out_of_memory = |_| {
            let advice = "split the input by the key that `registry check --json` gives";
            Stop::error(format!("out of memory after {first} labels; {advice}"))
        };
        let findings = findings.map_err(out_of_memory)?;
        if first.checked_add(findings.kept.texts.count()).is_none() {
            return Err(Stop::error(format!("too many labels; the limit is {}", u32::MAX)));
        }
        for number in 0..findings.kept.texts.count() {
            let (text, place) = (findings.kept.texts.get(number), findings.kept.places.get(number));
            kept.push(text, place, findings.kept.fields(number)).map_err(out_of_memory)?;
        }
        for (number, side, mark) in findings.marks {
            finders[side].try_add(first + number, mark).map_err(out_of_memory)?;
        }
        totals.merge(&findings.totals);
        output::summary(&findings.complaints);
        Ok(output::print(&findings.out)?)
    };
    run::in_order(&options.source()?, &options.run, |batch| reader.batch(batch), collect)?;

    let progress = output::progress_bar(
        finders.iter().map(Finder::count).sum(),
        "comparing",
        options.run.quiet,
    );
    let mut parts = [const { Vec::new() }; N];
    for (finder, parts) in finders.into_iter().zip(&mut parts) {
        let collect = |(count, part)| {
            progress.inc(count as u64);
            parts.push(part);
            Ok(())
        };
        let (threads, shares) = (options.run.threads(), finder.into_shares(&kept.texts));
        pool::map_in_order(threads, shares, |share, _| (share.count(), share.search()), collect)?;
    }
    let found = parts.map(Found::join);
    progress.finish_and_clear();
    Ok(Grouped { kept, own_tables, policies, found, totals })
}

fn read_label(entry: &Entry<'_>, policy: &Policy<'_>, findings: &mut Findings) -> Option<Label> {
    if let Some(fault) = entry.fault {
        findings.refuse(entry, fault.rule, &fault.message);
        return None;
    }
    let refuse = |error: &idnaprops::Error| match error.rule {
        Rule::DotInLabel => {
            findings.refuse(
                entry,
                "not-a-label",
                "give one label, or take its zone off with --suffix",
            );
        }
        rule => findings.refuse(entry, rule.name(), error.message()),
    };
    policy.parse(entry.text).inspect_err(refuse).ok()
}
