//! Reading the files of tables.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use idnaprops_registry::{Table, Zone, limits};

use crate::exit::{Result, Stop};
use crate::output;

/// The table in a file, or the built-in one of this name. Its warnings are left to the caller.
pub fn open(path: &Path) -> Result<Table> {
    let mut file = Vec::new();
    match Table::built_in(path.as_os_str().as_encoded_bytes()) {
        Some(built_in) => file.extend(built_in),
        None => {
            // One byte more than the limit is enough for the library to refuse it.
            let read =
                |opened: File| opened.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut file);
            File::open(path)
                .and_then(read)
                .map_err(|cause| Stop::in_file(path.display(), cause))?;
        }
    }
    idnaprops_operations::load(&file).map_err(|error| Stop::in_file(path.display(), error))
}

/// [`open`], with the warnings on standard error.
pub fn load(path: &Path) -> Result<Table> {
    let table = open(path)?;
    for warning in table.warnings() {
        output::warn(format_args!("warning: {}: {warning}", path.display()));
    }
    Ok(table)
}

/// What a change of tables means for the keys that a registry has stored.
pub fn effect_on_keys(old: &Zone<'_>, new: &Zone<'_>) -> &'static str {
    match old.key_fingerprint() == new.key_fingerprint() {
        true => "stored collision keys stay valid",
        false => "stored collision keys must be rebuilt",
    }
}

/// Tables by their paths.
pub type Loaded = HashMap<PathBuf, Table>;

/// [`load`] for each path, once.
pub fn load_all<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Loaded> {
    let mut loaded = Loaded::new();
    for path in paths {
        if !loaded.contains_key(path) {
            loaded.insert(path.clone(), load(path)?);
        }
    }
    Ok(loaded)
}
