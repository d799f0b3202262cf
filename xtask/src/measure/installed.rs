//! Where `xtask/install-peers` puts the peers.

use anyhow::{Context, Result};
use libloading::Library;
use std::path::PathBuf;

/// What to tell someone who lacks a peer.
pub const HOW_TO_GET: &str = "Install the peers with: bash xtask/install-peers";

fn file(path: &str) -> Option<PathBuf> {
    Some(crate::root().join("target/peers").join(path)).filter(|path| path.exists())
}

/// Loads the shared library of that `name`, such as "flint". The variable `FLINT_LIBRARY`, and likewise for
/// the others, names another build of it.
#[allow(unsafe_code)]
pub fn library(name: &str) -> Result<Library> {
    let given = std::env::var_os(format!("{}_LIBRARY", name.to_uppercase())).map(PathBuf::from);
    let installed =
        || file(&format!("lib/{}", libloading::library_filename(name).to_string_lossy()));
    let path =
        given.or_else(installed).with_context(|| format!("lib{name} is missing. {HOW_TO_GET}"))?;
    // SAFETY: the file is named as a peer's library, whose initialisers are harmless.
    unsafe { Library::new(&path) }.with_context(|| format!("cannot load {path:?}"))
}

/// A program of the peers' Python environment.
pub fn in_venv(name: &str) -> Option<PathBuf> {
    file(&format!("venv/bin/{name}"))
}

/// The installed program of that `name`, or else the name, for the system to look up.
pub fn program(name: &str) -> String {
    let path = in_venv(name).or_else(|| file(&format!("bin/{name}")));
    path.map_or(name.into(), |path| path.to_string_lossy().into())
}
