//! `registry lint`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use idnaprops::UnicodeVersion;
use idnaprops_operations::lint::{Check, Finding, lint};
use serde_json::json;

use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::options::parse_version;
use crate::output::{self, json, text};
use crate::run::Counts;

#[derive(clap::Args)]
pub struct Arguments {
    /// Tables' files, or `bazaar`
    #[arg(value_name = "TABLE", required_unless_present = "table")]
    tables: Vec<PathBuf>,

    /// The same as an argument
    #[arg(short, long, value_name = "FILE")]
    table: Vec<PathBuf>,

    /// Judge code points in this Unicode version [default: the table's own, or else the newest]
    #[arg(long, value_name = "V", value_parser = parse_version)]
    unicode: Option<UnicodeVersion>,

    /// Leave out the findings of these checks
    #[arg(long, value_name = "CHECK", value_delimiter = ',', value_parser = PossibleValuesParser::new(Check::all().map(|it| it.1)))]
    allow: Vec<String>,

    /// Print JSON, one object for each finding
    #[arg(long)]
    json: bool,

    /// Show no closing count
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let (mut has_faults, mut all_loaded) = (false, true);
    for path in arguments.tables.iter().chain(&arguments.table) {
        let table = match tables::open(path) {
            Ok(table) => table,
            Err(Stop::Error(message)) => {
                output::warn(message);
                all_loaded = false;
                continue;
            }
            Err(stop) => return Err(stop),
        };
        let (name, findings) = (path.to_string_lossy(), lint(&table, arguments.unicode));
        let (mut out, mut counts, mut faults) = (Vec::new(), Counts::default(), 0);
        let is_wanted = |it: &&Finding| !arguments.allow.iter().any(|name| name == it.check.name());
        for finding in findings.list.iter().filter(is_wanted) {
            counts.add(finding.check.name());
            faults += u64::from(!finding.check.is_note());
            if arguments.json {
                add_json(&name, finding, &mut out)
            } else {
                add_text(&name, finding, &mut out)
            }
        }
        has_faults |= faults > 0;
        match output::print(&out).map_err(Stop::from) {
            Err(Stop::ClosedPipe) => break,
            written => written?,
        }
        if !arguments.quiet {
            let (name, notes) = (text::visible(&*name), counts.total() - faults);
            let search = findings
                .index_search_depth
                .map(|depth| format!("; indexes tried on labels of up to {depth} entries"));
            let search = search.unwrap_or_default();
            output::summary(format_args!(
                "{name}: faults: {faults}, notes: {notes}{search}\n{counts}"
            ));
        }
    }
    if all_loaded { Ok(Outcome::failed_if(has_faults)) } else { Err(Stop::Reported) }
}

fn severity(finding: &Finding) -> &'static str {
    if finding.check.is_note() { "note" } else { "fault" }
}

fn add_json(table: &str, finding: &Finding, out: &mut Vec<u8>) {
    let example = finding.example.as_ref().map(|pair| {
        pair.each_ref().map(|(label, index)| json!({ "label": label.to_string(), "index": index }))
    });
    json::Line::new(out)
        .field("table", table)
        .field("line", finding.line)
        .field("severity", severity(finding))
        .field("rule", finding.check.name())
        .field("message", &finding.message)
        .optional("example", example);
}

fn add_text(table: &str, finding: &Finding, out: &mut Vec<u8>) {
    let Finding { line, check, message, example } = finding;
    let mut add = |line: String| out.extend(format!("{}\n", text::visible(&line)).bytes());
    add(format!("{table}:{line}: {}: {}: {message}", severity(finding), check.name()));
    let spell = |text: &str| {
        text.chars().map(|it| text::code_point(it.into())).collect::<Vec<_>>().join(" ")
    };
    for (role, (label, index)) in ["label  ", "variant"].iter().zip(example.iter().flatten()) {
        let label = label.to_string();
        add(format!("  {role} {}, index {}: {label}", spell(&label), spell(index)));
    }
}
