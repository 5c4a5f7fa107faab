//! Inside each crate, imports between the top modules run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => Vec::from_iter(entries.flat_map(|entry| files(&entry.unwrap().path()))),
        Err(_) => vec![path.to_owned()],
    }
}

/// The code of a file without its comments and unit tests.
fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    Vec::from_iter(lines.map(|line| line.split("//").next().unwrap())).join(" ")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    (text.split(|c: char| !c.is_alphanumeric() && c != '_')).filter(|word| !word.is_empty())
}

/// For each top module of a library, the others that it names, directly or by what the root re-exports.
fn imports(source: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let entries = fs::read_dir(source)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut modules = BTreeMap::from_iter(entries.map(|path| (name(&path), path)));
    let root = code(&modules.remove("lib").unwrap());
    let mut homes = BTreeMap::from_iter(modules.keys().map(|name| (&name[..], &name[..])));
    for import in root
        .split("use ")
        .map(|rest| rest.split(';').next().unwrap())
    {
        if let Some(home) = words(import)
            .next()
            .filter(|&home| modules.contains_key(home))
        {
            homes.extend(
                words(import)
                    .filter(|word| !modules.contains_key(*word))
                    .map(|word| (word, home)),
            );
        }
    }
    let of_module = |(own, path): (&String, &PathBuf)| {
        let mut named = BTreeSet::new();
        for text in files(path).iter().map(|file| code(file)) {
            for rest in text.split("crate::").skip(1) {
                let list = rest
                    .strip_prefix('{')
                    .map(|list| list.split('}').next().unwrap());
                let list = list.or(words(rest).next()).unwrap();
                named.extend(words(list).filter_map(|word| Some(homes.get(word)?.to_string())));
            }
        }
        named.remove(own);
        (own.clone(), named)
    };
    modules.iter().map(of_module).collect()
}

#[test]
fn no_module_imports_one_that_imports_it() {
    let workspace = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).unwrap();
    let sources = workspace.map(|entry| entry.unwrap().path().join("src"));
    let sources = Vec::from_iter(sources.filter(|source| source.join("lib.rs").exists()));
    assert!(sources.len() > 10);
    for source in sources {
        let mut left = imports(&source);
        while let Some(lowest) =
            (left.iter()).find(|(_, named)| named.iter().all(|name| !left.contains_key(name)))
        {
            left.remove(&lowest.0.clone());
        }
        assert!(left.is_empty(), "a cycle in {}: {left:?}", source.display());
    }
}
