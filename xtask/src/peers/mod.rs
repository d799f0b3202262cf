//! `cargo xtask peers`: runs the races, and stores their rounds.

// Each module imports only from those before it.
mod peer;
mod row;

mod big;
mod counting;
mod forms;
mod functions;
mod numbers;
mod pools;
mod python;
mod sieve;
mod verify_big;
pub mod verify_wide;
mod weighted;

pub mod sweep;
pub mod verify;

use crate::measure::primesieve;
use crate::page::{Folder, distinct, seconds};
use crate::runs::{Origin, Race, Run};
use anyhow::{Result, ensure};
use peer::Peer;
use row::Row;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The suites of races. Each is run and stored as a whole.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Suites [default: all]")]
pub struct Suites {
    /// The sieves and the command (twenty minutes)
    #[arg(long)]
    sieve: bool,
    /// π(x) and the nth prime (seven minutes)
    #[arg(long)]
    counting: bool,
    /// π(1e20), whole and in parts (half an hour)
    #[arg(long)]
    large: bool,
    /// Sums and classes beside a count (a quarter of an hour)
    #[arg(long)]
    weighted: bool,
    /// Patterns, classes, and windows above 2^64 (five minutes)
    #[arg(long)]
    forms: bool,
    /// Single numbers below 2^128 (five minutes)
    #[arg(long)]
    numbers: bool,
    /// Numbers above 2^128 (five minutes)
    #[arg(long)]
    big: bool,
    /// The functions of a range (five minutes)
    #[arg(long)]
    functions: bool,
    /// The Python package (five minutes)
    #[arg(long)]
    python: bool,
    /// Each engine's CPU time and memory on large pools (five minutes)
    #[arg(long)]
    pools: bool,
}

impl Suites {
    /// The name of every suite.
    pub fn all() -> Vec<&'static str> {
        Self::default().chosen()
    }

    fn chosen(self) -> Vec<&'static str> {
        let flags = [
            ("sieve", self.sieve),
            ("counting", self.counting),
            ("large", self.large),
            ("weighted", self.weighted),
            ("forms", self.forms),
            ("numbers", self.numbers),
            ("big", self.big),
            ("functions", self.functions),
            ("python", self.python),
            ("pools", self.pools),
        ];
        let wants_all = flags.iter().all(|&(_, is_given)| !is_given);
        flags
            .into_iter()
            .filter(|&(_, is_given)| is_given || wants_all)
            .map(|(name, _)| name)
            .collect()
    }
}

fn build_binary() -> Result<String> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let built = Command::new(cargo)
        .args(["build", "--quiet", "--release", "--package", "oddprimes-cli"])
        .current_dir(crate::root())
        .status()?;
    ensure!(built.success(), "cannot build the oddprimes command");
    Ok(std::env::current_exe()?.with_file_name("oddprimes").to_string_lossy().into())
}

fn rows_of(suite: &str, primesieve: Option<&Path>, scratch: &Path) -> Result<Vec<Row>> {
    Ok(match suite {
        "sieve" => sieve::rows(&build_binary()?, primesieve, scratch)?,
        "counting" => counting::rows(),
        "large" => vec![counting::large_row()],
        "weighted" => weighted::rows(),
        "forms" => forms::rows(),
        "numbers" => numbers::rows(),
        "big" => big::rows()?,
        "functions" => functions::rows(),
        "python" => python::install().map(|()| python::rows())?,
        "pools" => pools::rows(),
        _ => unreachable!("every suite has rows"),
    })
}

/// Removes the `rows` that lack a peer, and says how to get it. It returns whether all are left.
fn drop_those_without_peers(rows: &mut Vec<Row>, primesieve: Option<&Path>) -> bool {
    let all = rows.len();
    for peer in distinct(rows.iter().flat_map(|row| &row.rivals).map(|&(peer, _)| peer)) {
        if let Err(error) = peer.version(primesieve) {
            eprintln!("{error}\nIts rows are left out, so this run will not be stored.");
            rows.retain(|row| row.rivals.iter().all(|&(rival, _)| rival != peer));
        }
    }
    rows.len() == all
}

fn print(race: &Race) {
    println!("{}", race.work);
    for side in &race.sides {
        let ours = race.ours(side.threads).filter(|&ours| !std::ptr::eq(ours, &side.samples));
        let ratio =
            ours.map_or(String::new(), |ours| format!(", over ours {}", side.samples.over(ours)));
        println!(
            "    {} on {}: {}{ratio}",
            side.name,
            side.threads,
            seconds(side.samples.seconds())
        );
    }
}

/// Runs the `suites` and stores each. With `only`, it runs the rows whose name contains that text,
/// and stores nothing.
pub fn run(
    library: Option<PathBuf>,
    only: Option<&str>,
    suites: Suites,
    folder: &Folder,
) -> Result<()> {
    let (library, scratch) = (primesieve::find(library), tempfile::tempdir()?);
    let (library, text) = (library.as_deref(), only.unwrap_or_default());
    for suite in suites.chosen() {
        let origin = Origin::here(format!("peers --{suite}"));
        let mut rows = rows_of(suite, library, scratch.path())?;
        rows.retain(|row| row.work.contains(text));
        let is_whole = drop_those_without_peers(&mut rows, library) && only.is_none();
        let mut races = if suite == "python" { python::in_one_process(text)? } else { Vec::new() };
        races.extend(row::race(suite, rows, library)?);
        races.iter().for_each(print);
        if is_whole {
            if suite == "large" {
                races.push(counting::in_parts(&races[0])?);
            }
            Run { origin, races }.store(suite, folder)?;
        }
    }
    Ok(())
}
