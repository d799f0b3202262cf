//! Where a file says that its modules import one way, they do.

use std::path::{Path, PathBuf};

const PROMISE: &str = "// Each module imports only from those ";

/// The Rust files in the folder or the module at `path`.
fn sources(path: &Path) -> Vec<PathBuf> {
    let file = path.with_extension("rs");
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(file.is_file().then_some(file)),
    }
}

fn code(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty())
}

/// The first name of each path in `code` that starts with `prefix`.
fn imports<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let paths = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| names(path).next())
}

/// Each import from a later module, among the modules that `root` declares.
fn backward_imports(root: &Path) -> Vec<String> {
    let (folder, root_code) = (root.parent().unwrap(), code(root));
    let prefix = if root.ends_with("mod.rs") { "super::" } else { "crate::" };
    let modules: Vec<&str> = imports(&root_code, "mod ").collect();
    // A name that is no module is a re-export, and stands for the module that it comes from.
    let place_of = |name: &str| {
        let mut uses = root_code.split("use ").filter_map(|rest| rest.split_once(';'));
        let source = uses.find(|(paths, _)| names(paths).skip(1).any(|other| other == name));
        let source = source.and_then(|(paths, _)| names(paths).next());
        [Some(name), source]
            .into_iter()
            .find_map(|name| modules.iter().position(|&module| Some(module) == name))
    };
    let mut backwards = Vec::new();
    for (place, module) in modules.iter().enumerate() {
        for code in sources(&folder.join(module)).iter().map(|file| code(file)) {
            let later = imports(&code, prefix).filter(|name| place_of(name) > Some(place));
            backwards.extend(later.map(|name| format!("{module} -> {name}")));
        }
    }
    backwards
}

#[test]
fn only_the_bootstrap_of_the_wheel_imports_from_a_later_module() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let files = ["crates", "xtask"].into_iter().flat_map(|folder| sources(&workspace.join(folder)));
    let promises = |file: &PathBuf| {
        std::fs::read_to_string(file).unwrap().lines().any(|line| line.starts_with(PROMISE))
    };
    let roots: Vec<PathBuf> = files.filter(promises).collect();
    assert!(roots.len() >= 12, "{roots:?}");
    let backwards: Vec<String> = roots.iter().flat_map(|root| backward_imports(root)).collect();
    assert_eq!(backwards, ["bootstrap -> ascending"]);
}
