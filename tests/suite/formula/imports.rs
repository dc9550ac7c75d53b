//! No modules import one another in a circle.
//!
//! A module stands for all that is inside it, so the modules of each folder are compared with each
//! other. A name counts for the module that defines it, whoever passes it on.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the root of the crate.
type Route = Vec<String>;

/// The paths that one module names.
#[derive(Default)]
struct Module {
    /// After `use`, so that they may be passed on.
    imported: Vec<Route>,
    in_code: Vec<Route>,
}

struct Crate(BTreeMap<Route, Module>);

/// The words and signs of some code, less its comments and strings.
fn words(mut code: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    while !code.is_empty() {
        let past = |from: usize, mark: &str| code[from..].find(mark).map_or(code.len(), |at| from + at + mark.len());
        let mut is_escaped = false;
        let closes = |c: char| {
            let is_end = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_end
        };
        let length = match code.as_bytes() {
            [b'/', b'/', ..] => past(2, "\n"),
            [b'r', b'#', b'"', ..] => past(3, "\"#"),
            [b'r', b'"', ..] => past(2, "\""),
            [b'"', ..] => 2 + code[1..].find(closes).unwrap(),
            [b'\'', b'\\', ..] | [b'\'', b'"', ..] => past(2 + usize::from(code.starts_with("'\\")), "'"),
            [b':', b':', ..] => 2,
            _ => code
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(code.len())
                .max(code.ceil_char_boundary(1)),
        };
        let word;
        (word, code) = code.split_at(length);
        if !word.trim().is_empty() && !word.starts_with("//") {
            words.push(word);
        }
    }
    words
}

/// Reads `a::{b, c::d}` from the front of `words`, as `a::b` and `a::c::d`.
fn paths(words: &mut &[&str]) -> Vec<Route> {
    let first = *words.split_off_first().unwrap();
    if first == "{" {
        let mut all: Vec<Route> = Vec::new();
        while words[0] != "}" {
            all.extend(paths(words));
            *words = words.strip_prefix(&[","]).unwrap_or(words);
        }
        words.split_off_first();
        return all;
    }
    let goes_on = words.first() == Some(&"::");
    let tails = if goes_on { words.split_off_first().map(|_| paths(words)).unwrap() } else { vec![Vec::new()] };
    tails.into_iter().map(|tail| [vec![first.to_owned()], tail].concat()).collect()
}

impl Module {
    fn of(code: &str) -> Self {
        let (words, mut module) = (words(code), Self::default());
        let mut rest = &words[..];
        loop {
            match rest {
                ["use", after @ ..] => {
                    rest = after;
                    module.imported.extend(paths(&mut rest));
                }
                [_, "::", ..] => module.in_code.extend(paths(&mut rest)),
                [_, after @ ..] => rest = after,
                [] => return module,
            }
        }
    }
}

impl Crate {
    fn of<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let route = |file: &str| {
            let names = file.trim_end_matches(".rs").split('/');
            names.filter(|name| !["mod", "lib"].contains(name)).map(str::to_owned).collect()
        };
        Self(files.into_iter().map(|(file, code)| (route(file), Module::of(code))).collect())
    }

    /// The module that defines what `path` names in the module `from`.
    fn resolve(&self, from: &[String], path: &[String]) -> Route {
        let Some((first, rest)) = path.split_first() else { return from.to_vec() };
        let child = [from, std::slice::from_ref(first)].concat();
        let is_import = |named: &&Route| named.last() == Some(first) && self.begins_inside(from, named);
        match first.as_str() {
            "crate" => self.resolve(&[], rest),
            "super" => self.resolve(&from[..from.len().saturating_sub(1)], rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ if let Some(import) = self.0[from].imported.iter().find(is_import) => self.resolve(from, import),
            _ => from.to_vec(),
        }
    }

    /// Whether a path begins with a module of the crate, and not with a type or another crate.
    fn begins_inside(&self, from: &[String], path: &[String]) -> bool {
        ["crate", "super"].contains(&path[0].as_str()) || self.0.contains_key(&[from, &path[..1]].concat())
    }

    /// Each group of modules of which every one leads to every other.
    fn circles(&self) -> BTreeSet<BTreeSet<String>> {
        let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (from, module) in &self.0 {
            let named = module.imported.iter().chain(&module.in_code);
            for to in named.filter(|path| self.begins_inside(from, path)).map(|path| self.resolve(from, path)) {
                if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    imports.entry(from[..=fork].join("::")).or_default().insert(to[..=fork].join("::"));
                }
            }
        }
        let leads = |from: &String, to: &String| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
            while let Some(module) = pending.pop() {
                pending.extend(imports.get(module).into_iter().flatten().filter(|next| seen.insert(*next)));
            }
            seen.contains(to)
        };
        let circle =
            |one: &String| imports.keys().filter(|other| leads(one, other) && leads(other, one)).cloned().collect();
        imports.keys().map(circle).filter(|circle: &BTreeSet<String>| !circle.is_empty()).collect()
    }
}

fn sources(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().display());
        if path.is_dir() {
            sources(&path, &format!("{name}/"))
        } else {
            vec![(name, fs::read_to_string(path).unwrap())]
        }
    };
    fs::read_dir(folder).unwrap().flat_map(read).collect()
}

#[test]
fn the_source_has_no_import_circle() {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
    let source = Crate::of(files.iter().map(|(name, code)| (name.as_str(), code.as_str())));
    assert!(source.0.keys().any(|module| module == &["formula", "read", "lexer"]));
    assert_eq!(source.circles(), BTreeSet::new());
}

#[test]
fn a_circle_is_seen_through_folders_groups_and_names_passed_on() {
    let circles = |last: &str| {
        let files = [
            ("lib.rs", "mod a; mod b; mod c; pub use a::{inner::{Other, Thing}}; pub struct Shared;"),
            ("a/mod.rs", "pub mod inner;"),
            ("a/inner.rs", "fn f() -> char { crate::b::g::<u8>(); '\"' }"),
            ("b.rs", "use super::{Shared, c::{self, X}};"),
            ("c.rs", last),
        ];
        Crate::of(files).circles().into_iter().flatten().collect::<Vec<String>>()
    };
    assert_eq!(circles("use crate::Thing;"), ["a", "b", "c"]);
    assert_eq!(circles("use super::b::*;"), ["b", "c"]);
    assert!(circles("use crate::Shared; // crate::Thing\nconst X: &str = \"\\\" crate::Thing\";").is_empty());
}
