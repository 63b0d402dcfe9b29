//! `manual` and `completions`, both made from the argument definitions.

use std::io::Write;

use clap_mangen::Man;

use crate::exit::{Outcome, Result};

/// One page that holds every subcommand.
pub fn page(command: clap::Command) -> Result<Outcome> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut roff = Vec::new();
    let man = Man::new(command.clone());
    man.render_title(&mut roff)?;
    man.render_name_section(&mut roff)?;
    man.render_synopsis_section(&mut roff)?;
    writeln!(roff, ".SH COMMANDS")?;
    subcommands(&command, &mut roff)?;
    writeln!(roff, ".SH \"EXIT STATUS\"\n{}", crate::exit::HELP)?;
    crate::output::print(&roff)?;
    Ok(Outcome::Passed)
}

fn subcommands(parent: &clap::Command, roff: &mut Vec<u8>) -> Result<()> {
    for command in parent.get_subcommands() {
        let man = Man::new(command.clone());
        let mut sections = Vec::new();
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        writeln!(roff, ".SS \"{}\"", command.get_bin_name().unwrap_or_default())?;
        // The sections' own headings would end this subsection.
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(roff, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        subcommands(command, roff)?;
    }
    Ok(())
}

pub fn completions(shell: clap_complete::Shell, mut command: clap::Command) -> Result<Outcome> {
    // The generator panics on a failed write, so it gets memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "idnaprops", &mut script);
    crate::output::print(&script)?;
    Ok(Outcome::Passed)
}
