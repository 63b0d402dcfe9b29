//! Rewrites the generated tables: `make tables`. With `--check` it only compares them.
//!
//! This is an example target so that the command stays the repository's only binary, which a bare
//! `cargo install --git` requires.

use std::path::Path;
use std::process::ExitCode;

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let data = std::env::var_os("IDNAPROPS_DATA").ok_or("set IDNAPROPS_DATA to the data folder")?;
    let check = std::env::args().any(|argument| argument == "--check");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for output in idnaprops_ucd::generate::all(&Path::new(&data).join("unicode"))? {
        let path = root.join(output.path);
        if std::fs::read_to_string(&path).is_ok_and(|committed| committed == output.text) {
            continue;
        }
        if check {
            return Err(format!("{} is out of date: run `make tables`", output.path).into());
        }
        std::fs::write(&path, output.text)?;
        println!("wrote {}", output.path);
    }
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("generate: {error}");
            ExitCode::FAILURE
        }
    }
}
