//! `cargo xtask`: regenerates the project's measurements.

// Each module imports only from those before it.
mod page;
mod random;

mod measure;

mod runs;

mod peers;

mod paper;
mod results;
mod verify;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory, FromArgMatches, Parser};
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
        out: Out,
    },
    /// Race primesieve over a grid of starts and widths, and draw the heat map (a quarter of an hour)
    Sweep {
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
        amounts: verify::Amounts,
    },
    /// One measurement, in a process of its own
    #[command(hide = true)]
    Worker { order: String },
    /// Print primes by libprimesieve, so that it can be raced as a process
    #[command(hide = true)]
    Print { threads: usize, stop: u64 },
}

#[derive(Debug, Args)]
struct Out {
    /// Write here [default: docs/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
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

/// Finds the task of an `order` among the rows, and times it.
fn work(order: &measure::Order) -> Result<()> {
    let suites = peers::SUITES.into_iter().chain([peers::SWEEP, ("paper", "", paper::rows)]);
    let mut rows = suites.filter(|&(name, ..)| name == order.suite).flat_map(|(.., rows)| rows());
    let row = rows.find(|row| row.work == order.work).context("there is no such row")?;
    measure::work(row.sides()[order.side].1, &order.setting)
}

fn run() -> Result<()> {
    let given = Command::command()
        .mut_subcommand("peers", |command| command.args(peers::flags()))
        .get_matches();
    match Command::from_arg_matches(&given)? {
        Command::Bench { quick, full, to, out } => {
            let grid = match (quick, full, to) {
                (true, ..) => Grid::Quick,
                (_, true, _) => Grid::Papers(f64::INFINITY),
                (.., to) => to.map_or(Grid::Default, Grid::Papers),
            };
            out.regenerate(|folder| paper::bench(grid, folder))
        }
        Command::Fit { csv } => paper::print_fits(csv.as_deref()),
        Command::Peers { only, out } => {
            let suites = peers::chosen(given.subcommand().context("it was parsed")?.1);
            out.regenerate(|folder| peers::run(&suites, only.as_deref(), folder))
        }
        Command::Sweep { out } => {
            out.regenerate(|folder| peers::run(&[peers::SWEEP], None, folder))
        }
        Command::Pages { out } => out.regenerate(|_| Ok(())),
        Command::Verify { amounts } => verify::run(amounts),
        Command::Worker { order } => work(&serde_json::from_str(&order)?),
        Command::Print { threads, stop } => {
            measure::primesieve::Primesieve::load(threads)?.print(stop)
        }
    }
}

fn main() -> ExitCode {
    run().map_or_else(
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

    /// A worker finds its row by that name.
    #[test]
    fn no_two_rows_of_a_suite_share_a_name() {
        for (suite, _, rows) in peers::SUITES.into_iter().chain([peers::SWEEP]) {
            let names = Vec::from_iter(rows().into_iter().map(|row| row.work));
            assert_eq!(page::distinct(&names).len(), names.len(), "{suite}");
        }
    }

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
