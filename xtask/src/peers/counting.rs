//! The races of the counting formula against primecount.

use super::peer::Peer;
use super::row::{Row, e, narrower_levels};
use crate::measure::task::{Question, Task};
use crate::measure::weighted::Weighted;
use crate::measure::{Samples, Setting, sample};
use crate::runs::{Race, Side};
use anyhow::{Result, ensure};

const LARGE_X: u128 = 10u128.pow(20);
const PARTS: u32 = 100;

fn row(work: impl Into<String>, question: Question, rounds: usize) -> Row {
    Row::new(work, Task::Formula(question), Peer::Primecount, Task::Primecount(question))
        .rounds(rounds)
}

pub fn rows() -> Vec<Row> {
    let threaded = [
        row("π(1e8)", Question::Pi(e(8)), 8),
        row("π(1e10)", Question::Pi(e(10)), 8),
        row("π(271828182845)", Question::Pi(271_828_182_845), 8),
        row("π(1e12)", Question::Pi(e(12)), 8),
        row("π(31415926535897)", Question::Pi(31_415_926_535_897), 8),
        row("π(1e14)", Question::Pi(e(14)), 8),
        row("π(1e15)", Question::Pi(e(15)), 8),
        row("π(14142135623730950)", Question::Pi(14_142_135_623_730_950), 4),
        row("π(1e18)", Question::Pi(e(18)), 2),
        row("the 1e12th prime", Question::Nth(e(12)), 8),
        row("the 1e15th prime", Question::Nth(e(15)), 2),
    ];
    let mut rows = Vec::from(threaded.map(Row::all_also_on_two));
    for level in narrower_levels() {
        for power in [8, 14] {
            let work = format!("π(1e{power}), ours at most {level}");
            rows.push(Row { simd: Some(level), ..row(work, Question::Pi(e(power)), 8) });
        }
    }
    rows
}

/// The one race past 2^64, which takes a quarter of an hour.
pub fn large_row() -> Row {
    let (ours, theirs) = (Task::Weighted(Weighted::Pi(LARGE_X)), Task::WidePrimecount(LARGE_X));
    let row = Row::new("π(1e20), on two threads", ours, Peer::Primecount, theirs).rounds(1);
    Row { our_pools: &[2], their_pools: &[2], ..row }
}

/// Makes the count of [`large_row`] in parts, each of which is a round, and checks it against the
/// `whole` one.
pub fn in_parts(whole: &Race) -> Result<Race> {
    let (folder, setting) = (tempfile::tempdir()?, Setting { threads: 2, ..Setting::default() });
    let mut samples = Samples::default();
    for index in 0..PARTS {
        let part = Weighted::Part { x: LARGE_X, index, parts: PARTS, folder: folder.path().into() };
        samples.push(sample(&Task::Weighted(part), &setting)?);
    }
    let (merged, whole) =
        (oddprimes::counting::parts::merge(&folder)?, whole.sides[0].samples.answer);
    ensure!(merged == whole.into(), "the parts give {merged}, and the whole count {whole}");
    let work = format!("one of {PARTS} parts of π(1e20), on two threads");
    Ok(Race { work, sides: vec![Side::ours(2, samples)] })
}
