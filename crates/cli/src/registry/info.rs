//! `registry info`: what a registry stores beside its indexes and keys.

use std::io::Write;

use idnaprops_registry::model::Entry;
use idnaprops_registry::{Checks, KEY_FORMAT_VERSION, Member, Role};
use serde_json::{Value, json};

use super::options::ZoneOptions;
use super::plan::Plan;
use super::tables;
use crate::exit::{Outcome, Result};
use crate::output::{self, json, text};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    zone: ZoneOptions,

    /// Print JSON: an object for each table, then one for the key
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let plan = Plan::of(&arguments.zone);
    let loaded = tables::load_all(&plan.paths)?;
    let policy = plan.policy(&loaded, Checks::default())?;
    let zone = policy.zone();
    let mut out = Vec::new();
    for (path, Member { table, role, domain, .. }) in plan.paths.iter().zip(zone.members()) {
        let model = table.model();
        let size = |entry: &Entry| match model.source(entry) {
            &[first] => entry.last - first + 1,
            _ => 0,
        };
        let domain = plan.domains.get(domain).filter(|_| role != Role::Blocking);
        let role = match role {
            Role::Blocking => Some("blocking"),
            Role::BlockAllVariants => Some("block-all-variants"),
            _ => None,
        };
        let fields = [
            ("table", json!(path.to_string_lossy())),
            ("role", json!(role)),
            ("domain", json!(domain)),
            ("format", json!(model.format.name())),
            ("languages", json!(table.languages().collect::<Vec<_>>())),
            ("version", json!(table.version())),
            ("date", json!(table.date())),
            ("unicode", json!(model.unicode.map(|version| version.to_string()))),
            ("code_points", json!(model.entries.iter().map(size).sum::<u32>())),
            ("sequences", json!(model.entries.iter().filter(|it| size(it) == 0).count())),
            ("mappings", json!(model.entries.iter().flat_map(|it| model.mappings(it)).count())),
            ("fingerprint", json!(table.fingerprint().to_string())),
        ];
        print(&fields, arguments.json, &mut out)?;
    }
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
    for (name, value) in fields {
        let value = match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            Value::Array(items) => {
                items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" ")
            }
            other => other.to_string(),
        };
        if !value.is_empty() {
            writeln!(out, "{:<16} {}", name.replace('_', " "), text::visible(&value))?;
        }
    }
    Ok(())
}
