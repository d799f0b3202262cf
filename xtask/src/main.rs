//! `cargo xtask`: regenerates the project's measurements.

// Each module imports only from those before it.
mod page;
mod random;

mod measure;

mod paper;
mod peers;

use anyhow::Result;
use clap::{Args, Parser};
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
        /// Run only the rows whose name contains TEXT, and write no page
        #[arg(long, value_name = "TEXT")]
        only: Option<String>,
        /// Race only the sieve, and write only that page
        #[arg(long, group = "page")]
        sieve: bool,
        /// Race only primecount, and write only its page (ten minutes)
        #[arg(long, group = "page")]
        counting: bool,
        /// Race only on linear forms and above 2^64, and write only that page (under ten minutes)
        #[arg(long, group = "page")]
        forms: bool,
        /// Race only above 2^128, and write only that page (five minutes)
        #[arg(long, group = "page")]
        big: bool,
        /// Race only on the functions of a range, and write only that page (five minutes)
        #[arg(long, group = "page")]
        functions: bool,
        /// Race only on single words, and against the released commit (ten minutes)
        #[arg(long, group = "page")]
        numbers: bool,
        /// Only take each engine's CPU time and memory on large pools (five minutes)
        #[arg(long, group = "page")]
        pools: bool,
        /// Only time sums, classes and π(1e20), whole and in parts (forty minutes)
        #[arg(long, group = "page")]
        weighted: bool,
        #[command(flatten)]
        reference: Reference,
        #[command(flatten)]
        out: Out,
    },
    /// Race primesieve over a grid of starts and widths, and draw the heat map (ten minutes)
    Sweep {
        /// The widest window is 10 to this power
        #[arg(long, default_value = "10", value_parser = clap::value_parser!(u32).range(3..=12))]
        widest: u32,
        #[command(flatten)]
        reference: Reference,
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
    /// The folder, made now so that a bad one fails before the measuring.
    fn folder(self) -> Result<page::Folder> {
        page::Folder::new(self.out.unwrap_or_else(|| root().join("docs")))
    }
}

/// The workspace's folder.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Bench { quick, full, out } => {
            let grid = if quick {
                &paper::QUICK
            } else if full {
                &paper::FULL
            } else {
                &paper::DEFAULT
            };
            paper::bench(grid, &out.folder()?)
        }
        Command::Fit { csv } => paper::print_fits(csv.as_deref()),
        Command::Peers {
            only,
            sieve,
            counting,
            forms,
            big,
            functions,
            numbers,
            pools,
            weighted,
            reference,
            out,
        } => {
            use peers::Page;
            let pages = [
                (sieve, Page::Sieve),
                (counting, Page::Counting),
                (forms, Page::Forms),
                (big, Page::Big),
                (functions, Page::Functions),
                (numbers, Page::Numbers),
                (pools, Page::Pools),
                (weighted, Page::Weighted),
            ];
            let page = pages.into_iter().find_map(|(is_given, page)| is_given.then_some(page));
            peers::run(reference.library, only.as_deref(), page, &out.folder()?)
        }
        Command::Sweep { widest, reference, out } => {
            peers::sweep::run(reference.library, widest, &out.folder()?)
        }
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
