//! `cargo xtask bench` and `cargo xtask fit`: the paper's measurements, made again.

mod fit;
mod graph;
mod report;
mod timings;

use crate::measure::{Samples, run_heats};
use crate::page::{self, Files, Folder};
use crate::peers::{peer::Peer, row::Row, tasks::by_algorithm};
use crate::runs::{Origin, Race, Run};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::time::{Duration, Instant};

/// A limit gets rounds in twos, so that each side goes first equally often, until it has this many or
/// has taken this long.
const MOST_ROUNDS: usize = 6;
const ROUNDS_FOR: Duration = Duration::from_secs(30);

/// The limit at which a trial tells how long a grid will take.
const TRIAL: u64 = 20_000_000;

/// Two enumerators that differ only in numbers against indices.
struct Pair {
    title: &'static str,
    table: &'static str,
    graph: &'static str,
    /// The tuned algorithm's name, from which the printed ones' follow.
    tuned: &'static str,
    series: [&'static str; 2],
    names: [&'static str; 2],
    /// The ratio of memory that the paper states.
    stated_memory: &'static str,
    /// How the time grows with the limit, for estimates.
    exponent: f64,
}

const PAIRS: [Pair; 3] = [
    Pair {
        title: "Trial division",
        table: "8.1",
        graph: "2-5",
        tuned: "trialdiv",
        series: ["T1", "T2"],
        names: ["PrimeEnumeration", "IndexPrimeEnumeration"],
        stated_memory: "1",
        exponent: 1.41,
    },
    Pair {
        title: "Sieve of Atkin",
        table: "8.2",
        graph: "3-3",
        tuned: "atkin",
        series: ["T3", "T4"],
        names: ["SieveOfAtkin", "IndexSieveOfAtkin"],
        stated_memory: "0.5",
        exponent: 1.15,
    },
    Pair {
        title: "Wheel sieve",
        table: "8.3",
        graph: "4-4",
        tuned: "wheel",
        series: ["T5", "T6"],
        names: ["WheelSieveReference", "IndexWheelSieve"],
        stated_memory: "0.5",
        exponent: 1.1,
    },
];

/// The limits that each pair is timed at.
#[derive(Clone, Copy, Debug)]
pub enum Grid {
    Quick,
    Default,
    /// The paper's own, up to a bound.
    Papers(f64),
}

impl Grid {
    fn limits(self) -> [Vec<u64>; 3] {
        let millions: [[u64; 4]; 3] = match self {
            Self::Quick => [[1, 2, 5, 10], [5, 10, 20, 40], [5, 10, 20, 40]],
            Self::Default => [[1, 10, 30, 100], [10, 100, 500, 1_000], [10, 100, 500, 1_000]],
            Self::Papers(bound) => {
                return PAIRS.each_ref().map(|pair| {
                    let points = timings::published().remove(pair.series[0]).unwrap_or_default();
                    points
                        .iter()
                        .filter(|point| point.n <= bound)
                        .map(|point| point.n as u64)
                        .collect()
                });
            }
        };
        millions.map(|millions| millions.map(|million| million * 1_000_000).into())
    }

    fn command(self) -> String {
        match self {
            Self::Quick => "bench --quick".into(),
            Self::Default => "bench".into(),
            Self::Papers(f64::INFINITY) => "bench --full".into(),
            Self::Papers(bound) => format!("bench --to {bound:e}"),
        }
    }
}

/// One limit's samples: on numbers, on indices, and tuned.
type Measured<'a> = (u64, [&'a Samples; 3]);

impl Pair {
    fn row(&self, limit: u64) -> Row {
        let row = Row::alone(format!("{} to {limit}", self.title), by_algorithm(self.tuned, limit));
        let printed = |ending: &str| by_algorithm(&format!("paper-{}{ending}", self.tuned), limit);
        row.or(Peer::Own(self.names[0]), printed(""))
            .or(Peer::Own(self.names[1]), printed("-index"))
    }

    fn race(&self, limit: u64, most_rounds: usize) -> Result<Race> {
        let row = self.row(limit).rounds(2);
        let (mut heats, clock) = ([row.heat("paper")?], Instant::now());
        while heats[0].samples[0].seconds.len() < most_rounds && clock.elapsed() < ROUNDS_FOR {
            run_heats(&row.work, &mut heats)?;
        }
        let [heat] = heats;
        row.race(heat)
    }

    /// This pair's races in a `run`.
    fn measured<'a>(&self, run: &'a Run) -> Vec<Measured<'a>> {
        let read = |race: &'a Race| {
            let limit = race.work.strip_prefix(self.title)?.strip_prefix(" to ")?.parse().ok()?;
            Some((limit, race.sides.first_chunk::<3>()?.each_ref().map(|side| &side.samples)))
        };
        run.races.iter().filter_map(read).collect()
    }
}

/// The rows of every grid, among which a worker finds its own.
pub fn rows() -> Vec<Row> {
    let grids = [Grid::Quick, Grid::Default, Grid::Papers(f64::INFINITY)].map(Grid::limits);
    let limits = grids.into_iter().flatten().flatten().chain([TRIAL]);
    limits.flat_map(|limit| PAIRS.each_ref().map(|pair| pair.row(limit))).collect()
}

/// Times every pair on the `grid`, and stores the rounds.
pub fn bench(grid: Grid, folder: &Folder) -> Result<()> {
    let (origin, limits) = (Origin::here(grid.command()), grid.limits());
    ensure!(
        limits.iter().all(|limits| limits.len() >= 3),
        "the fits need the grid up to 1e9 at least"
    );
    if matches!(grid, Grid::Papers(_)) {
        let hours = estimate(&limits)? * 2.0 / 3_600.0;
        eprintln!(
            "The paper's grid will take at least {} hours. Limits that do not fit in memory are left out.",
            page::figure(hours)
        );
    }
    let mut races = Vec::new();
    for (pair, limits) in PAIRS.iter().zip(limits) {
        for limit in limits {
            match pair.race(limit, MOST_ROUNDS) {
                Ok(race) => races.push(race),
                Err(error) => eprintln!("left out: {error:#}"),
            }
        }
    }
    Run { origin, races }.store("paper", folder)
}

/// The page and the graphs, from the stored rounds.
pub fn pages(folder: &Folder) -> Result<Files> {
    report::files(&Run::load("paper", folder)?)
}

/// The seconds of one round over all the `limits`, from a short trial.
fn estimate(limits: &[Vec<u64>; 3]) -> Result<f64> {
    let mut seconds = 0.0;
    for (pair, limits) in PAIRS.iter().zip(limits) {
        let growth: f64 =
            limits.iter().map(|&limit| (limit as f64 / TRIAL as f64).powf(pair.exponent)).sum();
        seconds +=
            pair.race(TRIAL, 2)?.sides.iter().map(|side| side.samples.seconds()).sum::<f64>()
                * growth;
    }
    Ok(seconds)
}

pub fn print_fits(csv: Option<&Path>) -> Result<()> {
    let read = |path: &Path| {
        std::fs::read(path)
            .map_err(anyhow::Error::from)
            .and_then(|bytes| timings::parse(&bytes))
            .with_context(|| format!("cannot read {path:?}"))
    };
    let timings = csv.map_or_else(|| Ok(timings::published()), read)?;
    print!("{}", report::fits(&timings, 7)?);
    Ok(())
}
