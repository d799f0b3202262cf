//! `cargo xtask bench` and `cargo xtask fit`: the paper's measurements, made again.

mod fit;
mod graph;
mod report;
mod timings;

use crate::measure::{Samples, Setting, race, sample, task::Task};
use crate::page::{self, Folder};
use anyhow::{Context, Result};
use std::path::Path;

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

/// The limits for each pair, in millions; `None` for the paper's.
pub struct Grid {
    flag: &'static str,
    millions: Option<[&'static [u64]; 3]>,
    rounds: usize,
}

pub const QUICK: Grid = Grid {
    flag: " --quick",
    millions: Some([&[1, 2, 5, 10], &[5, 10, 20, 40], &[5, 10, 20, 40]]),
    rounds: 5,
};
pub const DEFAULT: Grid = Grid {
    flag: "",
    millions: Some([
        &[1, 3, 10, 20, 40, 60],
        &[10, 30, 60, 100, 200, 300],
        &[10, 30, 60, 100, 200, 300],
    ]),
    rounds: 5,
};
pub const FULL: Grid = Grid { flag: " --full", millions: None, rounds: 3 };

/// One limit's samples: on numbers, on indices, and tuned.
type Measured = (u64, [Samples; 3]);

impl Pair {
    fn tasks(&self, limit: u64) -> [Task; 3] {
        [format!("paper-{}", self.tuned), format!("paper-{}-index", self.tuned), self.tuned.into()]
            .map(|name| Task::Algorithm(name, limit))
    }
}

pub fn bench(grid: &Grid, folder: &Folder) -> Result<()> {
    let setting = Setting { threads: 1, ..Setting::default() };
    let limits: [Vec<u64>; 3] = match grid.millions {
        Some(millions) => millions.map(|millions| millions.iter().map(|m| m * 1_000_000).collect()),
        None => PAIRS.each_ref().map(|pair| {
            timings::published()[pair.series[0]].iter().map(|point| point.n as u64).collect()
        }),
    };
    if grid.millions.is_none() {
        let hours = estimate(&limits, &setting)? * grid.rounds as f64 / 3_600.0;
        eprintln!(
            "The paper's grid will take about {} hours. Limits that do not fit in memory are left out.",
            page::figure(hours)
        );
    }
    let (steps, mut step) = (limits.iter().map(Vec::len).sum::<usize>(), 0);
    let mut all: [Vec<Measured>; 3] = Default::default();
    for ((pair, limits), measured) in PAIRS.iter().zip(&limits).zip(&mut all) {
        for &limit in limits {
            step += 1;
            eprintln!("[{step}/{steps}] {} to {}", pair.title, page::number(limit));
            match race(pair.tasks(limit).each_ref(), &setting, grid.rounds, false, true) {
                Ok(samples) => measured.push((limit, samples)),
                Err(error) => eprintln!("left out: {error:#}"),
            }
        }
    }
    report::write(grid, &all, folder)
}

/// The seconds of one round over all the `limits`, from a short trial.
fn estimate(limits: &[Vec<u64>; 3], setting: &Setting) -> Result<f64> {
    const TRIAL: u64 = 20_000_000;
    let mut seconds = 0.0;
    for (pair, limits) in PAIRS.iter().zip(limits) {
        let growth: f64 =
            limits.iter().map(|&limit| (limit as f64 / TRIAL as f64).powf(pair.exponent)).sum();
        for task in pair.tasks(TRIAL) {
            seconds += sample(&task, setting)?.seconds * growth;
        }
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
    print!("{}", report::fits(&timings)?);
    Ok(())
}
