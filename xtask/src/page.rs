//! Writing pages: tables, figures with units, and the machine's description.

use anyhow::{Context, Result};
use std::{fs, io::ErrorKind, path::PathBuf, process::Command};
use support::caches::Caches;

/// Where pages go, with `data/` and `img/` beside them.
pub struct Folder(PathBuf);

/// The name within a [`Folder`] and the contents of each of some files.
pub type Files = Vec<(String, String)>;

impl Folder {
    pub fn new(path: PathBuf) -> Result<Self> {
        fs::create_dir_all(path.join("data"))
            .with_context(|| format!("cannot write to {path:?}"))?;
        Ok(Self(path))
    }

    /// The file of that `name`, if there is one.
    pub fn read(&self, name: &str) -> Result<Option<String>> {
        match fs::read_to_string(self.0.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            read => read.map(Some).with_context(|| format!("cannot read {name} in {:?}", self.0)),
        }
    }

    /// Writes the file, unless it has these `contents` already.
    pub fn write(&self, name: &str, contents: &str) -> Result<()> {
        let path = self.0.join(name);
        if fs::read(&path).is_ok_and(|old| old == contents.as_bytes()) {
            return Ok(());
        }
        let written = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(&path, contents));
        written.with_context(|| format!("cannot write {path:?}"))?;
        eprintln!("wrote {}", path.display());
        Ok(())
    }
}

/// A Markdown table. The columns after the first `left` are aligned right.
pub fn table(header: &[&str], left: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule: String =
        (0..header.len()).map(|column| if column < left { "---|" } else { "---:|" }).collect();
    let rows: String = rows.into_iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("| {} |\n|{rule}\n{rows}", header.join(" | "))
}

/// The `items` in their order, without the repeated ones.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// Three significant digits, or more before the point.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

pub fn seconds(value: f64) -> String {
    match value {
        ..1e-3 => format!("{} µs", figure(value * 1e6)),
        ..1.0 => format!("{} ms", figure(value * 1e3)),
        _ => format!("{} s", figure(value)),
    }
}

pub fn mebibytes(bytes: Option<u64>) -> String {
    bytes.map_or("–".into(), |bytes| bytes.div_ceil(1 << 20).to_string())
}

/// As `1.5e9`.
pub fn number(n: u64) -> String {
    if n == 0 { "0".into() } else { format!("{n:e}") }
}

/// The first line that `program --version` prints, if it runs.
pub fn version_of(program: &str) -> Option<String> {
    let output = Command::new(program).arg("--version").output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).lines().next()?.into())
}

pub fn machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        info.lines()
            .filter_map(|line| line.split_once(':'))
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
    };
    let cpu = field("model name").unwrap_or(std::env::consts::ARCH);
    let model = field("cpu family")
        .zip(field("model"))
        .map_or(String::new(), |(family, model)| format!(" (family {family}, model {model})"));
    let kind = if info.contains(" hypervisor") { "virtual cores" } else { "cores" };
    let (cores, Caches { l1, l2 }) =
        (std::thread::available_parallelism().map_or(1, usize::from), Caches::detect());
    let rust = version_of("rustc").unwrap_or_default();
    let rust = rust.split(" (").next().unwrap_or_default();
    let ifma = if info.contains(" avx512ifma") { " with IFMA" } else { "" };
    format!(
        "{cpu}{model}{ifma}, {cores} {kind}, {} KiB L1d, {} KiB L2, {}, {rust}",
        l1 >> 10,
        l2 >> 10,
        std::env::consts::OS
    )
}
