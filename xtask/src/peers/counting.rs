//! The races of the counting formula against primecount.

use super::row::{Row, e, narrower_levels};
use super::{peer::Peer, tasks};
use crate::measure::{Samples, Task, primecount::Primecount};
use crate::runs::{Race, Side};
use anyhow::{Context, Result, ensure};
use oddprimes::Progress;
use oddprimes::counting::{self, parts};
use std::time::Instant;

const LARGE_X: u128 = 10u128.pow(20);
const PARTS: u32 = 100;

fn row(
    work: impl Into<String>,
    ours: Task,
    theirs: impl Fn(&Primecount) -> Result<u64> + Clone + 'static,
) -> Row {
    Row::new(
        work,
        ours,
        Peer::Primecount,
        Task::after(|setting| Primecount::load(setting.threads), theirs),
    )
}

pub fn rows() -> Vec<Row> {
    let pi = |work: &str, x: u64| row(work, tasks::pi(x), move |library| library.pi(x));
    let nth = |work: &str, n: u64| {
        let ours = Task::new(move || counting::nth_prime(n).context("no such prime"));
        row(work, ours, move |library| library.nth_prime(n))
    };
    let threaded = [
        pi("π(1e8)", e(8)),
        pi("π(1e10)", e(10)),
        pi("π(271828182845)", 271_828_182_845),
        pi("π(1e12)", e(12)),
        pi("π(31415926535897)", 31_415_926_535_897),
        pi("π(1e14)", e(14)),
        pi("π(1e15)", e(15)),
        pi("π(14142135623730950)", 14_142_135_623_730_950).rounds(4),
        pi("π(1e18)", e(18)).rounds(2),
        nth("the 1e12th prime", e(12)),
        nth("the 1e15th prime", e(15)).rounds(2),
    ];
    let mut rows = Vec::from(threaded.map(Row::all_also_on_two));
    for level in narrower_levels() {
        for power in [8, 14] {
            rows.push(Row {
                simd: Some(level),
                ..pi(&format!("π(1e{power}), ours at most {level}"), e(power))
            });
        }
    }
    rows
}

/// The one race past 2^64, which takes a quarter of an hour.
pub fn large_rows() -> Vec<Row> {
    let ours = Task::new(|| Ok(counting::count_wide(..=LARGE_X, &Progress::new())? as u64));
    let row = row("π(1e20), on two threads", ours, |library| Ok(library.wide_pi(LARGE_X)? as u64));
    vec![Row { our_pools: &[2], their_pools: &[2], ..row.rounds(1) }]
}

/// Makes that count in parts, each of which is a round, and checks it against the `whole` one.
pub fn in_parts(whole: &Race) -> Result<Race> {
    let (folder, mut samples) = (tempfile::tempdir()?, Samples::default());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    for index in 0..PARTS {
        let (shard, clock) = (parts::Shard::new(index, PARTS)?, Instant::now());
        pool.install(|| parts::write_part(LARGE_X, shard, &folder, &Progress::new()))?;
        samples.seconds.push(clock.elapsed().as_secs_f64());
    }
    let (merged, whole) = (parts::merge(&folder)?, whole.sides[0].samples.answer);
    ensure!(merged == whole.into(), "the parts give {merged}, and the whole count {whole}");
    let work = format!("one of {PARTS} parts of π(1e20), on two threads");
    Ok(Race { work, sides: vec![Side::ours(2, samples)] })
}
