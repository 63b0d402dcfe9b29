//! Prints `include/idnaprops.h`; `make header` stores it.
//!
//! cbindgen writes each declaration, and `outline.h` says where it goes. A line there that starts
//! with `//@` names declarations, or modules of this crate. A module stands for its declarations in
//! source order, less those that the outline names more exactly. A type or a constant moves up to
//! the first declaration that needs it.

use std::collections::HashMap;
use std::error::Error;
use std::fs;
use std::path::Path;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MARK: &str = "//@ ";
const LINE_LENGTH: usize = 100;

fn main() -> Result<()> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let outline = fs::read_to_string(package.join("outline.h"))?;
    let marks = outline.lines().filter_map(|line| line.strip_prefix(MARK));
    let places: Vec<&str> = marks.flat_map(str::split_whitespace).collect();
    let exports = exports_in(&package.join("src/lib.rs"), &[])?;
    let mut unwritten = declarations(package)?;

    for paragraph in outline.trim_end().split("\n\n") {
        let Some(marked) = paragraph.strip_prefix(MARK) else {
            write_paragraph(paragraph);
            continue;
        };
        for place in marked.split_whitespace() {
            if place.ends_with(".h") {
                write_paragraph(fs::read_to_string(package.join(place))?.trim_end());
                continue;
            }
            let mut here = exports.iter().filter(|it| it.place(&places) == Some(place)).peekable();
            here.peek().ok_or(format!("outline.h names {place}, which has no declaration"))?;
            here.for_each(|export| write_declaration(&export.name, &mut unwritten));
        }
    }
    match unwritten.keys().min() {
        Some(name) => Err(format!("outline.h has no place for {name}; add its module").into()),
        None => Ok(()),
    }
}

/// Writes text and, unless it ends the header, a blank line.
fn write_paragraph(text: &str) {
    println!("{text}");
    if !text.ends_with("/* IDNAPROPS_H */") {
        println!();
    }
}

/// Writes a declaration after those that it needs, unless it has been written.
fn write_declaration(name: &str, unwritten: &mut HashMap<String, String>) {
    if let Some(text) = unwritten.remove(name) {
        words(&without_comments(&text)).for_each(|word| write_declaration(word, unwritten));
        write_paragraph(&text);
    }
}

/// A public item of the Rust source.
struct Export {
    name: String,
    /// The modules that hold it, from the outermost, such as `guard` and `guard::load`.
    modules: Vec<String>,
}

impl Export {
    /// The most exact of the outline's `places` that names it.
    fn place(&self, places: &[&str]) -> Option<&str> {
        let candidates = [&self.name].into_iter().chain(self.modules.iter().rev());
        candidates.map(String::as_str).find(|it| places.contains(it))
    }
}

/// The public items of a module and of those within it, in source order.
fn exports_in(file: &Path, modules: &[String]) -> Result<Vec<Export>> {
    let mut exports = Vec::new();
    for line in fs::read_to_string(file)?.lines().filter(|line| line.starts_with("pub ")) {
        let mut words = words(line);
        let keyword =
            words.find(|it| ["mod", "const", "fn", "struct", "enum", "type"].contains(it));
        let Some(name) = words.next() else { continue };
        if keyword != Some("mod") {
            exports.push(Export { name: name.to_owned(), modules: modules.to_vec() });
            continue;
        }
        let path = modules.last().map_or(name.to_owned(), |outer| format!("{outer}::{name}"));
        let folder = file.with_file_name(name);
        let file =
            if folder.is_dir() { folder.join("mod.rs") } else { folder.with_extension("rs") };
        exports.extend(exports_in(&file, &[modules, &[path]].concat())?);
    }
    Ok(exports)
}

/// Each C declaration with its comment, by name.
fn declarations(package: &Path) -> Result<HashMap<String, String>> {
    let config = cbindgen::Config::from_file(package.join("../../cbindgen.toml"))?;
    let builder = cbindgen::Builder::new().with_config(config).with_src(package.join("src/lib.rs"));
    let mut all = Vec::new();
    builder.generate()?.write(&mut all);
    let named = |text: &str| {
        let name = name_of(&without_comments(text)).ok_or(format!("no name in {text:?}"))?;
        Ok((name, with_short_comments(text)))
    };
    str::from_utf8(&all)?.trim().split("\n\n").map(named).collect()
}

fn name_of(code: &str) -> Option<String> {
    let name = match words(code).next()? {
        "define" => words(code).nth(1),
        "typedef" => words(code).last(),
        _ => words(code.split('(').next()?).last(),
    };
    name.map(str::to_owned)
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

fn without_comments(text: &str) -> String {
    let is_code = |line: &&str| !line.trim_start().starts_with(['/', '*']);
    text.lines().filter(is_code).collect::<Vec<_>>().join("\n")
}

/// cbindgen gives even a short comment three lines. This puts it on one, if it fits.
fn with_short_comments(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        if let [.., opening, only] = &lines[..]
            && opening.trim() == "/**"
            && line.trim() == "*/"
            && let short = format!("{opening}{} */", only.trim_start().trim_start_matches('*'))
            && short.chars().count() <= LINE_LENGTH
        {
            lines.splice(lines.len() - 2.., [short]);
        } else {
            lines.push(line.to_owned());
        }
    }
    lines.join("\n")
}
