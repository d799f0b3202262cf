//! `cargo xtask`: regenerates the project's measurements.

// Each module imports only from those before it.
mod page;
mod random;

mod measure;

mod runs;

mod paper;
mod peers;
mod results;

use anyhow::Result;
use clap::{Args, Parser};
use page::{Files, Folder};
use paper::Grid;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Regenerates the project's measurements. Run it on an otherwise idle machine.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Time the paper's six enumerators, and regenerate its tables and graphs (under ten minutes)
    Bench {
        /// A small grid, in under a minute
        #[arg(long)]
        quick: bool,
        /// The paper's own grid, which takes hours
        #[arg(long, conflicts_with = "quick")]
        full: bool,
        /// The paper's own grid up to this limit; 1e9 takes about half an hour
        #[arg(long, value_name = "LIMIT", conflicts_with_all = ["quick", "full"])]
        to: Option<f64>,
        #[command(flatten)]
        out: Out,
    },
    /// Fit the paper's models to a table with the columns series, n and seconds
    Fit {
        /// The table [default: the paper's own]
        csv: Option<PathBuf>,
    },
    /// Race the peers on the same work (about two hours)
    Peers {
        /// Run only the rows whose name contains TEXT, and store nothing
        #[arg(long, value_name = "TEXT")]
        only: Option<String>,
        #[command(flatten)]
        reference: Reference,
        #[command(flatten)]
        out: Out,
        #[command(flatten)]
        suites: peers::Suites,
    },
    /// Race primesieve over a grid of starts and widths, and draw the heat map (a quarter of an hour)
    Sweep {
        /// The widest window is 10 to this power
        #[arg(long, default_value = "10", value_parser = clap::value_parser!(u32).range(3..=12))]
        widest: u32,
        #[command(flatten)]
        reference: Reference,
        #[command(flatten)]
        out: Out,
    },
    /// Make the pages, the charts and the README's figures again from the stored rounds
    Pages {
        #[command(flatten)]
        out: Out,
    },
    /// Check random windows and numbers against primesieve, primecount and PARI/GP
    Verify {
        #[command(flatten)]
        amounts: peers::verify::Amounts,
        #[command(flatten)]
        reference: Reference,
    },
    /// One measurement, in a process of its own
    #[command(hide = true)]
    Worker { order: String },
    /// Print primes by libprimesieve, so that it can be raced as a process
    #[command(hide = true)]
    Print { library: PathBuf, threads: usize, stop: u64 },
}

#[derive(Debug, Args)]
struct Out {
    /// Write here [default: docs/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Debug, Args)]
struct Reference {
    /// The libprimesieve to load [default: the one that xtask/install-peers installs]
    #[arg(long, value_name = "FILE", env = "PRIMESIEVE_LIBRARY")]
    library: Option<PathBuf>,
}

impl Out {
    /// Lets `measure` store its rounds, and then makes the pages from all that are stored. A folder
    /// that cannot be written fails before the measuring.
    fn regenerate(self, measure: impl FnOnce(&Folder) -> Result<()>) -> Result<()> {
        let is_our_manual = self.out.is_none();
        let folder = Folder::new(self.out.unwrap_or_else(|| root().join("docs")))?;
        measure(&folder)?;
        pages(&folder, is_our_manual)?.iter().try_for_each(|(name, text)| folder.write(name, text))
    }
}

/// Every file that is made from the rounds in `folder`, perhaps with the README above it.
fn pages(folder: &Folder, with_readme: bool) -> Result<Files> {
    let mut files = paper::pages(folder)?;
    files.extend(results::pages(folder, with_readme)?);
    Ok(files)
}

/// The workspace's folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Bench { quick, full, to, out } => {
            let grid = match (quick, full, to) {
                (true, ..) => Grid::Quick,
                (_, true, _) => Grid::Papers(f64::INFINITY),
                (.., to) => to.map_or(Grid::Default, Grid::Papers),
            };
            out.regenerate(|folder| paper::bench(grid, folder))
        }
        Command::Fit { csv } => paper::print_fits(csv.as_deref()),
        Command::Peers { only, suites, reference, out } => {
            out.regenerate(|folder| peers::run(reference.library, only.as_deref(), suites, folder))
        }
        Command::Sweep { widest, reference, out } => {
            out.regenerate(|folder| peers::sweep::run(reference.library, widest, folder))
        }
        Command::Pages { out } => out.regenerate(|_| Ok(())),
        Command::Verify { amounts, reference } => peers::verify::run(reference.library, amounts),
        Command::Worker { order } => measure::work(&order),
        Command::Print { library, threads, stop } => {
            measure::primesieve::Primesieve::load(&library, threads)?.print(stop)
        }
    }
}

fn main() -> ExitCode {
    run(Command::parse()).map_or_else(
        |error| {
            eprintln!("xtask: {error:#}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_shows_the_stored_rounds() {
        let folder = Folder::new(root().join("docs")).unwrap();
        let files = pages(&folder, true).unwrap();
        assert!(files.iter().any(|(name, _)| name == "results.md"));
        for (name, text) in files {
            let found = folder.read(&name).unwrap().map(|text| text.replace("\r\n", "\n"));
            assert!(found == Some(text), "docs/{name} is stale. Run: cargo xtask pages");
        }
    }
}
