//! Where `xtask/install-peers` puts the peers.

use std::path::PathBuf;

/// What to tell someone who lacks a peer.
pub const HOW_TO_GET: &str = "Install the peers with: bash xtask/install-peers";

fn file(path: &str) -> Option<PathBuf> {
    Some(crate::root().join("target/peers").join(path)).filter(|path| path.exists())
}

/// The shared library of that `name`, such as "flint".
pub fn library(name: &str) -> Option<PathBuf> {
    file(&format!("lib/{}", libloading::library_filename(name).to_string_lossy()))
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
