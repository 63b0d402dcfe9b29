//! `registry diff`.

use std::io::Write;
use std::path::PathBuf;

use idnaprops_operations::diff::{Difference, Part, diff};
use idnaprops_registry::Zone;

use super::tables;
use crate::exit::{Outcome, Result, Stop};
use crate::output::{self, json, text};
use crate::run::Counts;

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier table's file, or `bazaar`
    #[arg(value_name = "OLD")]
    old: PathBuf,

    /// The later table, in any format
    #[arg(value_name = "NEW")]
    new: PathBuf,

    /// Print JSON, one object for each difference
    #[arg(long)]
    json: bool,

    /// Show no closing count
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let (old, new) = (tables::load(&arguments.old)?, tables::load(&arguments.new)?);
    let (differences, mut counts) = (diff(&old, &new), Counts::default());
    let mut stdout = output::stdout();
    let printed = differences.iter().try_for_each(|difference| {
        counts.add(difference.part.name());
        stdout.write_all(&if arguments.json { as_json(difference) } else { as_text(difference) })
    });
    match printed.and_then(|()| stdout.flush()).map_err(Stop::from) {
        Ok(()) if !arguments.quiet => {
            let keys = tables::effect_on_keys(&Zone::of(&old), &Zone::of(&new));
            output::summary(format_args!("differences: {}; {keys}\n{counts}", counts.total()));
        }
        Ok(()) | Err(Stop::ClosedPipe) => {}
        Err(stop) => return Err(stop),
    }
    Ok(Outcome::failed_if(differences.iter().any(|it| it.part != Part::Metadata)))
}

fn as_json(difference: &Difference) -> Vec<u8> {
    let Difference { part, subject, values: [old, new], lines: [old_line, new_line], .. } =
        difference;
    let mut out = Vec::new();
    json::Line::new(&mut out)
        .field("part", part.name())
        .field("change", difference.change())
        .field("subject", subject)
        .optional("old", old.as_ref())
        .optional("new", new.as_ref())
        .optional("old_line", *old_line)
        .optional("new_line", *new_line)
        .field("message", difference.message());
    out
}

fn as_text(difference: &Difference) -> Vec<u8> {
    let place = match difference.lines {
        [Some(old), Some(new)] => format!(" (old line {old}, new line {new})"),
        [Some(old), None] => format!(" (old line {old})"),
        [None, Some(new)] => format!(" (new line {new})"),
        [None, None] => String::new(),
    };
    let message = difference.message();
    format!("{}: {}{place}\n", difference.part.name(), text::visible(&message)).into()
}
