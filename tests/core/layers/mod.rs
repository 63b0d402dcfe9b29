//! In every crate, modules use each other in one direction.
//!
//! Wherever a module has children, it and they must have an order in which each uses only those
//! before it. A child stands for all the modules below it.

mod modules;

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use modules::{Crate, Path};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(package: PathBuf) -> Crate {
    Crate::read(&|module| {
        let path = package.join("src").join(PathBuf::from_iter(module));
        let files = [path.join("lib.rs"), path.join("mod.rs"), path.with_extension("rs")];
        let text = files.iter().find_map(|file| fs::read_to_string(file).ok());
        text.unwrap_or_else(|| panic!("{} has no source", path.display()))
    })
}

/// One module's use of another, seen from the lowest module that holds both.
struct Use {
    within: Path,
    /// A child of `within`, or `None` for that module's own code.
    from: Option<String>,
    to: Option<String>,
    description: String,
}

fn uses(found: &Crate) -> Vec<Use> {
    let name = |module: &Path| [&["crate".to_owned()], &module[..]].concat().join("::");
    let seen_from_above = |(user, used): (Path, Path)| {
        let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
        Use {
            within: user[..shared].to_vec(),
            from: user.get(shared).cloned(),
            to: used.get(shared).cloned(),
            description: format!("{} uses {}", name(&user), name(&used)),
        }
    };
    found.uses().into_iter().map(seen_from_above).collect()
}

/// Each use that is part of a circle.
fn circles(found: &Crate) -> Vec<String> {
    let uses = uses(found);
    let leads_back = |first: &&Use| {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![&first.to]);
        while let Some(at) = pending.pop() {
            let onward = uses.iter().filter(|it| it.within == first.within && it.from == *at);
            pending.extend(onward.map(|it| &it.to).filter(|&next| reached.insert(next)));
        }
        reached.contains(&first.from)
    };
    uses.iter().filter(leads_back).map(|it| it.description.clone()).collect()
}

/// Each use of a module that the crate's root declares later than the user.
fn uses_of_later_modules(found: &Crate) -> Vec<String> {
    let declared = &found.modules[&Path::new()].children;
    let place = |name: &Option<String>| {
        declared.iter().position(|it| Some(it) == name.as_ref()).unwrap_or(declared.len())
    };
    let upward = |it: &Use| it.within.is_empty() && place(&it.to) > place(&it.from);
    uses(found).into_iter().filter(upward).map(|it| it.description).collect()
}

#[test]
fn no_crate_has_a_circle_of_modules() {
    let crates = PathBuf::from(ROOT).join("crates").read_dir().unwrap();
    let (mut uses_seen, mut faults) = (0, String::new());
    for package in crates.map(|entry| entry.unwrap().path()).chain([ROOT.into()]) {
        let found = read(package.clone());
        uses_seen += found.uses().len();
        for fault in circles(&found) {
            faults += &format!("{}: {fault}\n", package.file_name().unwrap().display());
        }
    }
    assert!(faults.is_empty(), "each of these is part of a circle:\n{faults}");
    assert!(uses_seen > 500, "only {uses_seen} uses were found");
}

#[test]
fn the_cores_modules_use_only_those_declared_before_them() {
    assert_eq!(uses_of_later_modules(&read(ROOT.into())), [""; 0]);
}

/// A crate in which `high` uses `low`, with more code in `low::inner`.
fn sample(inner: &str) -> Crate {
    Crate::read(&|module| {
        match module.join("/").as_str() {
            "" => "mod low; mod high; pub use high::High; pub use other_crate::Foreign;",
            "low" => "mod inner; pub use inner::Low; pub struct Own;",
            "low/inner" => inner,
            _ => "pub struct High(crate::low::Low);",
        }
        .to_owned()
    })
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    for code in [
        "use crate::high::High;",
        "use crate::high::High; // A comment hides nothing.",
        "const URL: &str = \"https://example.com/\"; use crate::high::High;",
        "use crate::{\n    high::{self as other},\n};",
        "use crate::high::*;",
        "use crate::High;",
        "use super::super::high;",
        "use crate as root; type Alias = root::high::High;",
        "fn f() { assert!(size_of::<crate::high::High>() > 0); }",
        "mod inline { use super::super::super::High; }",
        "#[cfg(test)] mod tests {} use crate::High;",
    ] {
        let found = sample(code);
        let is_upward = |it: &String| it.ends_with("uses crate::high");
        assert!(circles(&found).iter().any(is_upward), "{code}");
        assert!(uses_of_later_modules(&found).iter().any(is_upward), "{code}");
    }
    assert_eq!(
        circles(&sample("use super::Own;")),
        ["crate::low uses crate::low::inner", "crate::low::inner uses crate::low"]
    );
}

#[test]
fn comments_strings_tests_and_other_crates_make_no_circle() {
    for code in [
        "use crate::Foreign;",
        "// use crate::high::High;",
        "/// See [`crate::high::High`].\npub(crate) struct Low;",
        "const TEXT: &str = \"crate::high::High\";",
        "#[cfg(test)] mod tests { use crate::high::High; }",
        "macro_rules! exported { () => { $crate::High } }",
    ] {
        assert_eq!(circles(&sample(code)), [""; 0], "{code}");
    }
}
