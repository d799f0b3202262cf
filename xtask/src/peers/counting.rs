//! The races of Gourdon's formula against primecount, and their page.

use crate::measure::primecount::Primecount;
use crate::measure::task::{Question, Task};
use crate::measure::{Heat, Samples, Setting, run_heats};
use crate::page::{self, Folder, mebibytes, seconds};
use anyhow::Result;
use std::path::Path;
use support::simd::{Level, Simd};

struct Row {
    name: &'static str,
    question: Question,
    rounds: usize,
}

fn rows() -> [Row; 11] {
    let pi = |name, x: u64, rounds| Row { name, question: Question::Pi(x), rounds };
    [
        pi("π(1e8)", 10u64.pow(8), 8),
        pi("π(1e10)", 10u64.pow(10), 8),
        pi("π(271828182845)", 271_828_182_845, 8),
        pi("π(1e12)", 10u64.pow(12), 8),
        pi("π(31415926535897)", 31_415_926_535_897, 8),
        pi("π(1e14)", 10u64.pow(14), 8),
        pi("π(1e15)", 10u64.pow(15), 4),
        pi("π(14142135623730950)", 14_142_135_623_730_950, 4),
        pi("π(1e18)", 10u64.pow(18), 2),
        Row { name: "the 1e12th prime", question: Question::Nth(10u64.pow(12)), rounds: 8 },
        Row { name: "the 1e15th prime", question: Question::Nth(10u64.pow(15)), rounds: 2 },
    ]
}

impl Row {
    /// primecount's side, and then ours at each level, or only at the first if the row takes minutes.
    fn heat(&self, threads: usize, library: &Path, levels: &[Level]) -> Heat {
        let setting = |simd: Option<String>| Setting {
            threads,
            simd,
            library: Some(library.into()),
            ..Setting::default()
        };
        let ours =
            |level: &Level| (Task::Formula(self.question), setting(Some(level.name().into())));
        let sides = [(Task::Primecount(self.question), setting(None))]
            .into_iter()
            .chain(levels.iter().take(if self.rounds > 2 { levels.len() } else { 1 }).map(ours));
        Heat::new(self.name, self.rounds, sides.collect(), 0)
    }

    fn cells(&self, threads: usize, levels: usize, samples: &[Samples]) -> Vec<String> {
        let (theirs, best) = (&samples[0], &samples[1]);
        let ratio = |ours: &Samples| theirs.over(ours).marked();
        let times = [self.name.into(), threads.to_string(), self.rounds.to_string()];
        let times =
            times.into_iter().chain([best, theirs].map(|samples| seconds(samples.seconds())));
        let memory =
            format!("{} / {}", mebibytes(best.peak_bytes()), mebibytes(theirs.peak_bytes()));
        let ratios = (1..=levels).map(|level| samples.get(level).map_or("–".into(), ratio));
        times.chain(ratios).chain([memory]).collect()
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
        row.cells(threads, levels.len(), &heat.samples)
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
