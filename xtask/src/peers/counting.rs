//! The races of Gourdon's formula against primecount, and their page.

use crate::measure::primecount::Primecount;
use crate::measure::task::{Question, Task};
use crate::measure::{Samples, Setting, sample};
use crate::page::{self, Folder, mebibytes, seconds};
use anyhow::{Result, ensure};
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

/// One row on some number of threads: primecount's samples, and then ours at each level.
struct Heat<'a> {
    row: &'a Row,
    threads: usize,
    samples: Vec<Samples>,
}

impl Heat<'_> {
    /// Runs each side once, in the reverse of the last round's order.
    fn run_round(&mut self, library: &Path, levels: &[Level]) -> Result<()> {
        let round = self.samples[0].0.len();
        for turn in 0..=levels.len() {
            let side = if round.is_multiple_of(2) { turn } else { levels.len() - turn };
            let level = side.checked_sub(1).map(|place| levels[place].name().into());
            let task = if side == 0 { Task::Primecount } else { Task::Formula }(self.row.question);
            let setting =
                Setting { threads: self.threads, simd: level, library: Some(library.into()) };
            self.samples[side].0.push(sample(&task, &setting)?);
        }
        let answer = |samples: &Samples| samples.0[round].answer;
        let all_agree =
            self.samples.iter().all(|samples| answer(samples) == answer(&self.samples[0]));
        ensure!(all_agree, "the answers differ for {}", self.row.name);
        Ok(())
    }

    fn cells(&self, levels: &[Level]) -> Vec<String> {
        let (theirs, best) = (&self.samples[0], &self.samples[1]);
        let ratio = |(&level, ours): (&Level, &Samples)| {
            let (ratio, aim) = (theirs.over(ours), self.row.aims[level as usize]);
            if ratio.median < aim { format!("**{ratio}, below {aim}**") } else { ratio.to_string() }
        };
        let times = [self.row.name.into(), self.threads.to_string(), self.row.rounds.to_string()];
        let times =
            times.into_iter().chain([best, theirs].map(|samples| seconds(samples.seconds())));
        let memory =
            format!("{} / {}", mebibytes(best.peak_bytes()), mebibytes(theirs.peak_bytes()));
        times.chain(levels.iter().zip(&self.samples[1..]).map(ratio)).chain([memory]).collect()
    }
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(library: &Path, only: Option<&str>, folder: &Folder) -> Result<()> {
    let peer = Primecount::load(library, 1)?.name()?;
    let mut levels: Vec<Level> = Simd::supported().map(Simd::level).collect();
    levels.reverse();
    let rows = rows();
    let wanted = rows.iter().filter(|row| only.is_none_or(|text| row.name.contains(text)));
    let heat =
        |row, threads| Heat { row, threads, samples: vec![Samples::default(); levels.len() + 1] };
    let mut heats: Vec<Heat<'_>> = wanted.flat_map(|row| [heat(row, 1), heat(row, 2)]).collect();
    let passes = heats.iter().map(|heat| heat.row.rounds).max().unwrap_or(0);
    for pass in 0..passes {
        eprintln!("{peer}: pass {} of {passes}", pass + 1);
        // A row with fewer rounds has them spread evenly over the passes.
        let due = heats.iter_mut().filter(|heat| pass.is_multiple_of(passes / heat.row.rounds));
        due.into_iter().try_for_each(|heat| heat.run_round(library, &levels))?;
    }
    let table: Vec<Vec<String>> = heats.iter().map(|heat| heat.cells(&levels)).collect();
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
