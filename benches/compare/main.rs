//! `make compare`: the whole comparison, as a table, as JSON and as a chart.

mod chart;
#[path = "../common/mod.rs"]
mod common;
mod search;
mod timing;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use serde_json::{Value, json};
use timing::Measured;

/// Times libidnaprops beside Rust idna, ICU and libidn2, on the inputs on which they agree.
#[derive(Parser)]
struct Arguments {
    /// A UTF-8 file of your own names, one on each line [default: $IDNAPROPS_DATA/corpus]
    #[arg(long)]
    names: Option<PathBuf>,
    /// How many times each library goes through each input
    #[arg(long, default_value_t = 21, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Only the work whose title holds this text
    #[arg(long, default_value = "")]
    only: String,
    /// Leave out the contenders with these names
    #[arg(long, value_delimiter = ';')]
    without: Vec<String>,
    /// Time the SSE2 kernel, on a CPU that has AVX2
    #[arg(long)]
    no_avx2: bool,
    /// Also time this other build of libidnaprops.so (an absolute path)
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// Search for slow wire names instead, with this seed, for the calls whose title --only fits
    #[arg(long, value_name = "SEED")]
    search: Option<u64>,
    /// End a search when this many names in a row were no worse
    #[arg(long, default_value_t = 30_000)]
    patience: usize,
    /// The folder for results.json and speed.svg
    #[arg(long)]
    out: PathBuf,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let mut results = Vec::new();
    let cpu = cpu_name();
    println!("CPU: {cpu}");
    let (names, baseline) = (arguments.names.as_deref(), arguments.baseline.as_deref());
    if let Some(seed) = arguments.search {
        let mut subjects = common::subjects(names, !arguments.no_avx2);
        subjects.retain(|subject| subject.title.contains(&arguments.only));
        subjects.iter().for_each(|subject| search::run(subject, seed, arguments.patience));
        return Ok(());
    }
    for mut work in common::prepare(names, !arguments.no_avx2, baseline) {
        work.contenders.retain(|contender| !arguments.without.contains(&contender.name));
        if work.title.contains(&arguments.only) && !work.contenders.is_empty() {
            let threads = chart::HEADLINES.contains(&work.title.as_str());
            results.push(timing::measure(&work, arguments.rounds.into(), threads));
            results.last().into_iter().for_each(print);
        }
    }
    std::fs::create_dir_all(&arguments.out)?;
    let json = json!({ "cpu": cpu, "rounds": arguments.rounds, "work": results.iter().map(as_json).collect::<Value>() });
    std::fs::write(arguments.out.join("results.json"), format!("{json:#}\n"))?;
    chart::draw(&results, &cpu, &arguments.out.join("speed.svg"))?;
    println!("\nWrote results.json and speed.svg in {}", arguments.out.display());
    Ok(())
}

/// Ratios differ between CPUs, so every result names its own. A virtual machine may hide the model's
/// name, but not its numbers.
fn cpu_name() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    match ["model name", "cpu family", "model"].map(field) {
        [Some(name), Some(family), Some(model)] => {
            format!("{name}, family {family}, model {model}")
        }
        _ => format!("an unnamed {} CPU", std::env::consts::ARCH),
    }
}

fn print(work: &Measured) {
    println!("\n{}: {} inputs, and {} left out", work.title, work.count, work.left_out);
    println!(
        "  {:22}{:>10}{:>14}{:>9}  {:16}two threads",
        "", "ns", "per second", "ratio", "quartiles"
    );
    for row in &work.rows {
        let spread = format!("{:.2} to {:.2}", row.spread[0], row.spread[1]);
        let scaling = row.two_threads.map_or(String::new(), |times| format!("{times:.2}"));
        let (name, per_second) = (&row.name, 1e9 / row.nanoseconds);
        let line = format!(
            "  {name:22}{:10.2}{per_second:14.0}{:9.2}  {spread:16}{scaling}",
            row.nanoseconds, row.ratio
        );
        println!("{}", line.trim_end());
    }
}

fn as_json(work: &Measured) -> Value {
    let rows = work.rows.iter().map(|row| {
        json!({
            "name": row.name,
            "nanoseconds": row.nanoseconds,
            "per_second": 1e9 / row.nanoseconds,
            "ratio": row.ratio,
            "ratio_quartiles": row.spread,
            "two_threads": row.two_threads,
        })
    });
    json!({
        "title": work.title,
        "inputs": work.count,
        "left_out": work.left_out,
        "contenders": rows.collect::<Value>(),
    })
}
