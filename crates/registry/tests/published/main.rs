//! The engine on published tables, against reference answers. Needs `IDNAPROPS_DATA`.

mod answers;
mod chosen_variants;
mod keys;
mod loading;
#[path = "../support/meter.rs"]
mod meter;
#[path = "../support/mod.rs"]
mod support;
mod system_testing;

use std::path::{Path, PathBuf};

use idnaprops_registry::Table;

const FOLDERS: [&str; 6] = ["lgr", "core", "rfc3743", "rfc4290", "plain", "plain/made"];

fn data(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("IDNAPROPS_DATA").expect("set IDNAPROPS_DATA")).join(path)
}

/// The files directly in a folder of `tables/`, sorted.
fn files(folder: &str) -> Vec<PathBuf> {
    let entries = data("tables").join(folder).read_dir().unwrap();
    let mut paths: Vec<_> =
        entries.map(|it| it.unwrap().path()).filter(|it| it.is_file()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} is empty");
    paths
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn open(path: &Path) -> Table {
    Table::load(&std::fs::read(path).unwrap()).unwrap_or_else(|error| panic!("{path:?}: {error}"))
}

/// The table of this name; of two, the XML.
fn named(name: &str) -> Table {
    let paths = FOLDERS.iter().flat_map(|folder| files(folder)).filter(|path| stem(path) == name);
    open(&paths.max().unwrap_or_else(|| panic!("no table {name}")))
}

/// The rows of a tab-separated file, without its header.
fn rows(path: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().skip(1).filter(|line| !line.starts_with("# "));
    lines.map(|line| line.split('\t').map(String::from).collect()).collect()
}
