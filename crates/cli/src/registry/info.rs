//! `registry info`: what a registry stores beside its indexes and keys.

use std::io::Write;
use std::path::PathBuf;

use idnaprops_registry::model::Entry;
use idnaprops_registry::{KEY_FORMAT_VERSION, Table, TableSet};
use serde_json::{Value, json};

use crate::exit::{Outcome, Result, Stop};
use crate::output::{self, json, text};

#[derive(clap::Args)]
pub struct Arguments {
    /// A table's file, or `bazaar`. Repeat it for the key that spans several tables
    #[arg(short, long, value_name = "FILE", required = true)]
    table: Vec<PathBuf>,

    /// Print JSON: an object for each table, then one for the key
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let tables = arguments.table.iter().map(|path| super::load(path));
    let tables = tables.collect::<Result<Vec<Table>>>()?;
    let mut out = Vec::new();
    for (path, table) in arguments.table.iter().zip(&tables) {
        let model = table.model();
        let size = |entry: &Entry| match model.source(entry) {
            &[first] => entry.last - first + 1,
            _ => 0,
        };
        let fields = [
            ("table", json!(path.to_string_lossy())),
            ("format", json!(model.format.name())),
            ("unicode", json!(model.unicode.map(|version| version.to_string()))),
            ("code_points", json!(model.entries.iter().map(size).sum::<u32>())),
            ("sequences", json!(model.entries.iter().filter(|it| size(it) == 0).count())),
            ("mappings", json!(model.entries.iter().flat_map(|it| model.mappings(it)).count())),
            ("fingerprint", json!(table.fingerprint().to_string())),
        ];
        print(&fields, arguments.json, &mut out)?;
    }
    let zone = TableSet::collect(&tables).map_err(Stop::error)?;
    let fields = [
        ("key_version", json!(KEY_FORMAT_VERSION)),
        ("key_is_exact", json!(zone.key_is_exact())),
        ("key_fingerprint", json!(zone.key_fingerprint().to_string())),
    ];
    print(&fields, arguments.json, &mut out)?;
    let mut stdout = output::stdout();
    stdout.write_all(&out)?;
    stdout.flush()?;
    Ok(Outcome::Passed)
}

fn print(fields: &[(&'static str, Value)], is_json: bool, out: &mut Vec<u8>) -> Result<()> {
    if is_json {
        let mut line = json::Line::new(out);
        fields.iter().fold(&mut line, |line, (name, value)| line.field(name, value));
        return Ok(());
    }
    for (name, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
        let value = value.as_str().map_or_else(|| value.to_string(), String::from);
        writeln!(out, "{:<16} {}", name.replace('_', " "), text::visible(&value))?;
    }
    Ok(())
}
