//! The crate's modules import one way.

use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The first name of each path that starts with `crate::` in the code of `file`.
fn imports(file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_name =
        |path: &str| path.trim().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    paths.map(first_name).collect()
}

#[test]
fn only_the_bootstrap_imports_from_a_later_module() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let declared = |line: &'static str| {
        line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')
    };
    let modules: Vec<&str> = include_str!("../src/lib.rs").lines().filter_map(declared).collect();
    let mut backwards = Vec::new();
    for (place, &module) in modules.iter().enumerate() {
        // A name that is no module is a re-export at the root, which comes after them all.
        let imported = sources(&folder.join(module)).into_iter().flat_map(|file| imports(&file));
        let later = imported.filter(|name| !modules[..=place].contains(&name.as_str()));
        backwards.extend(later.map(|name| format!("{module} -> {name}")));
    }
    assert_eq!(backwards, ["bootstrap -> ascending"]);
}
