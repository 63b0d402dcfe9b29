//! Gives `cargo cinstall` the headers to install. They say which features the library has.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if !cfg!(feature = "capi") {
        return Ok(());
    }
    let source = Path::new("../../include");
    println!("cargo::rerun-if-changed={}", source.display());

    let mut header = fs::read_to_string(source.join("idnaprops.h"))?;
    for (name, is_on) in
        [("GUARD", cfg!(feature = "guard")), ("REGISTRY", cfg!(feature = "registry"))]
    {
        let line = |is_on| format!("#define IDNA_HAS_{name} {}", u8::from(is_on));
        header = header.replace(&line(true), &line(is_on));
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(out.join("idnaprops.h"), header)?;
    fs::write(out.join("idnaprops.hpp"), fs::read(source.join("idnaprops.hpp"))?)
}
