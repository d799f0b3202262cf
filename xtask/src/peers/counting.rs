//! The races of Gourdon's formula against primecount, and their page.

use crate::measure::primecount::Primecount;
use crate::measure::task::{Question, Task};
use crate::measure::{Heat, Samples, Setting, run_heats};
use crate::page::{self, Folder, mebibytes, seconds};
use anyhow::Result;
use std::path::Path;
use support::simd::{Level, Simd};

/// A question, its rounds, and the least ratio aimed for at each of [`Level::ALL`].
struct Row {
    name: &'static str,
    question: Question,
    rounds: usize,
    aims: [f64; Level::ALL.len()],
}

fn rows() -> [Row; 11] {
    let (lower, upper, nth) = ([0.8, 1.1, 1.5], [1.0, 1.6, 2.2], [0.8, 1.2, 1.5]);
    let pi = |name, x: u64, rounds, aims| Row { name, question: Question::Pi(x), rounds, aims };
    [
        pi("π(1e8)", 10u64.pow(8), 8, [0.0; _]),
        pi("π(1e10)", 10u64.pow(10), 8, lower),
        pi("π(271828182845)", 271_828_182_845, 8, lower),
        pi("π(1e12)", 10u64.pow(12), 8, lower),
        pi("π(31415926535897)", 31_415_926_535_897, 8, lower),
        pi("π(1e14)", 10u64.pow(14), 8, lower),
        pi("π(1e15)", 10u64.pow(15), 4, upper),
        pi("π(14142135623730950)", 14_142_135_623_730_950, 4, upper),
        pi("π(1e18)", 10u64.pow(18), 2, upper),
        Row {
            name: "the 1e12th prime",
            question: Question::Nth(10u64.pow(12)),
            rounds: 8,
            aims: nth,
        },
        Row {
            name: "the 1e15th prime",
            question: Question::Nth(10u64.pow(15)),
            rounds: 2,
            aims: nth,
        },
    ]
}

impl Row {
    /// primecount's side, and then ours at each level.
    fn heat(&self, threads: usize, library: &Path, levels: &[Level]) -> Heat {
        let setting =
            |simd: Option<String>| Setting { threads, simd, library: Some(library.into()) };
        let ours =
            |level: &Level| (Task::Formula(self.question), setting(Some(level.name().into())));
        let sides = [(Task::Primecount(self.question), setting(None))]
            .into_iter()
            .chain(levels.iter().map(ours));
        Heat::new(self.name, self.rounds, sides.collect(), 0)
    }

    fn cells(&self, threads: usize, samples: &[Samples], levels: &[Level]) -> Vec<String> {
        let (theirs, best) = (&samples[0], &samples[1]);
        let ratio = |(&level, ours): (&Level, &Samples)| {
            let (ratio, aim) = (theirs.over(ours), self.aims[level as usize]);
            if ratio.median < aim { format!("**{ratio}, below {aim}**") } else { ratio.to_string() }
        };
        let times = [self.name.into(), threads.to_string(), self.rounds.to_string()];
        let times =
            times.into_iter().chain([best, theirs].map(|samples| seconds(samples.seconds())));
        let memory =
            format!("{} / {}", mebibytes(best.peak_bytes()), mebibytes(theirs.peak_bytes()));
        times.chain(levels.iter().zip(&samples[1..]).map(ratio)).chain([memory]).collect()
    }
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(library: &Path, only: Option<&str>, folder: &Folder) -> Result<()> {
    let peer = Primecount::load(library, 1)?.name()?;
    let mut levels: Vec<Level> = Simd::supported().map(Simd::level).collect();
    levels.reverse();
    let rows = rows();
    let wanted = rows.iter().filter(|row| only.is_none_or(|text| row.name.contains(text)));
    let lines: Vec<(&Row, usize)> = wanted.flat_map(|row| [(row, 1), (row, 2)]).collect();
    let mut heats: Vec<Heat> =
        lines.iter().map(|&(row, threads)| row.heat(threads, library, &levels)).collect();
    run_heats(&peer, &mut heats)?;
    let cells = |(&(row, threads), heat): (&(&Row, usize), &Heat)| {
        row.cells(threads, &heat.samples, &levels)
    };
    let table: Vec<Vec<String>> = lines.iter().zip(&heats).map(cells).collect();
    table.iter().for_each(|cells| eprintln!("{peer} | {}", cells.join(" | ")));
    if only.is_some() {
        return Ok(());
    }
    let ratios = levels.iter().map(|level| level.name());
    let heads: Vec<&str> = ["Work", "Threads", "Rounds", "Ours", "Theirs"]
        .into_iter()
        .chain(ratios)
        .chain(["Peak MiB, ours / theirs"])
        .collect();
    let (machine, table) = (page::machine(), page::table(&heads, 1, table));
    folder.write(
        "counting-results.md",
        format!(include_str!("counting.md"), machine = machine, peer = peer, table = table),
    )
}
