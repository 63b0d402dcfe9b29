//! Reads a crate's source as tokens, to find which of its modules uses which.
//!
//! Where a `path` attribute gives a module another file on some systems, only the usual one is read.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The names between the `::` of a path. A module's starts below the crate's root.
pub type Path = Vec<String>;

/// Gives the text of a module that has a file of its own.
pub type Source<'a> = &'a dyn Fn(&Path) -> String;

#[derive(Default)]
pub struct Module {
    /// In the order of their declarations.
    pub children: Vec<String>,
    /// What each name that a `use` brings in stands for.
    imports: BTreeMap<String, Path>,
    /// Each path in its code, as it is written.
    paths: BTreeSet<Path>,
}

pub struct Crate {
    pub modules: BTreeMap<Path, Module>,
}

impl Crate {
    pub fn read(source: Source<'_>) -> Self {
        let mut found = Self { modules: BTreeMap::new() };
        found.read_module(Path::new(), source(&Path::new()).parse().unwrap(), source);
        found
    }

    /// Each module, with each other module that it uses.
    pub fn uses(&self) -> BTreeSet<(Path, Path)> {
        let written = self.modules.iter().flat_map(|(user, module)| {
            module.paths.iter().filter_map(|path| Some((user.clone(), self.home_of(path, user)?)))
        });
        written.filter(|(user, used)| user != used).collect()
    }

    /// The module that defines what a path names. It follows re-exports, so that they hide no use.
    /// It is `None` for a path that leads out of the crate, or starts at a type.
    fn home_of(&self, path: &[String], written_in: &Path) -> Option<Path> {
        let mut at = written_in.clone();
        for (index, name) in path.iter().enumerate() {
            let module = &self.modules[&at];
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(name) => at.push(name.clone()),
                _ => match module.imports.get(name) {
                    Some(import) if import[0] != *name => {
                        return self.home_of(&[import, &path[index + 1..]].concat(), &at);
                    }
                    _ if index == 0 => return None,
                    _ => break,
                },
            }
        }
        Some(at)
    }

    fn read_module(&mut self, path: Path, code: TokenStream, source: Source<'_>) {
        let mut module = Module::default();
        let mut children = Vec::new();
        module.read(code, &mut children);
        for (name, body) in children {
            let child = [&path[..], std::slice::from_ref(&name)].concat();
            let code = body.unwrap_or_else(|| source(&child).parse().unwrap());
            self.read_module(child, code, source);
            module.children.push(name);
        }
        self.modules.insert(path, module);
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_cfg_test(attribute: &Group) -> bool {
    attribute.stream().into_iter().map(|token| token.to_string()).eq(["cfg", "(test)"])
}

fn braces(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
        _ => None,
    }
}

impl Module {
    /// Notes the paths in `code`, and adds each module that it declares, with any inline body.
    fn read(&mut self, code: TokenStream, children: &mut Vec<(String, Option<TokenStream>)>) {
        let tokens = Vec::from_iter(code);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            let up_to = |is_last: &dyn Fn(&TokenTree) -> bool| {
                after.split_at(after.iter().position(is_last).unwrap_or(after.len()))
            };
            rest = match (first, after) {
                // A test may use any module.
                (TokenTree::Group(group), _) if is_cfg_test(group) => {
                    let (_, end) = up_to(&|token| is(token, ";") || braces(token).is_some());
                    end.get(1..).unwrap_or_default()
                }
                (TokenTree::Group(group), _) => {
                    self.read(group.stream(), children);
                    after
                }
                (_, [TokenTree::Ident(name), end, rest @ ..]) if is(first, "mod") => {
                    children.push((name.to_string(), braces(end)));
                    rest
                }
                (_, [next, ..]) if is(first, "use") && !is(next, "<") => {
                    let (tree, rest) = up_to(&|token| is(token, ";"));
                    self.read_use(&Path::new(), tree);
                    rest
                }
                // A macro's `$crate::` is resolved where the macro is called.
                _ if is(first, "$") => path_at(after).1,
                (TokenTree::Ident(_), _) => {
                    let (path, rest) = path_at(rest);
                    // One name alone is a variable, or else has a `use`.
                    self.paths.extend((path.len() > 1).then_some(path));
                    rest
                }
                _ => after,
            };
        }
    }

    fn read_use(&mut self, prefix: &Path, tree: &[TokenTree]) {
        for branch in tree.split(|token| is(token, ",")).filter(|branch| !branch.is_empty()) {
            let (names, end) = path_at(branch);
            let mut path = [&prefix[..], &names].concat();
            if let Some(inner) = end.last().and_then(braces) {
                self.read_use(&path, &Vec::from_iter(inner));
                continue;
            }
            path.pop_if(|name| name == "self");
            let name = match end {
                [] => path.last().cloned(),
                [word, alias] if is(word, "as") => Some(alias.to_string()),
                _ => None,
            };
            self.imports.extend(name.map(|name| (name, path.clone())));
            self.paths.insert(path);
        }
    }
}

/// The path that the tokens start with, and the tokens after its last name.
fn path_at(mut tokens: &[TokenTree]) -> (Path, &[TokenTree]) {
    let mut path = Path::new();
    while let [TokenTree::Ident(name), after @ ..] = tokens {
        path.push(name.to_string());
        match after {
            [a, b, next @ TokenTree::Ident(_), ..]
                if is(a, ":") && is(b, ":") && !is(next, "as") =>
            {
                tokens = &after[2..];
            }
            _ => return (path, after),
        }
    }
    (path, tokens)
}
