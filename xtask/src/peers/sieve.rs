//! The races of the sieves, and of the command.

use super::peer::Peer;
use super::row::{Row, THREADS, e, narrower_levels, program};
use crate::measure::task::{Inputs, Task, Use};
use crate::measure::{Pages, installed};
use anyhow::Result;
use std::path::Path;

/// `binary` is our command. Input files are written to `scratch`.
pub fn rows(binary: &str, primesieve: Option<&Path>, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = against_primesieve();
    rows.push(printing(binary, primesieve.unwrap_or(Path::new("")))?);
    rows.extend(against_other_sieves());
    rows.extend(against_gnu_factor(binary, scratch)?);
    rows.extend(alone(binary));
    Ok(rows)
}

/// Our sieve against primesieve's, on the window of that `width` at `low`.
pub fn window(work: &str, what: Use, low: u64, width: u64) -> Row {
    let [ours, theirs] = [Task::Ours, Task::Primesieve].map(|side| side(what, low, low + width));
    Row::new(work, ours, Peer::Primesieve, theirs)
}

fn by_algorithm(name: &str, limit: u64) -> Task {
    Task::Algorithm(name.into(), limit)
}

fn against_primesieve() -> Vec<Row> {
    let count = |work: &str, low: u64, width: u64| window(work, Use::Count(1), low, width);
    let collect = |work: &str, pages| Row { pages, ..window(work, Use::Collect, 0, e(9)) };
    let by_atkin = count("count to 1e10 by `atkin`", 0, e(10)).rounds(4);
    let threaded = [
        count("count to 1e6", 0, e(6)),
        count("count to 1e7", 0, e(7)),
        count("count to 1e9", 0, e(9)),
        count("count to 1e10", 0, e(10)),
        count("count 1e10 at 1e12", e(12), e(10)),
        count("count 1e10 at 1e15", e(15), e(10)).rounds(4),
        count("count 1e10 at 1e16", e(16), e(10)).rounds(4),
        count("count 1e6 at 1e18", e(18), e(6)),
        count("count 1e9 at 1e18", e(18), e(9)),
        count("count 1e10 at 1e18", e(18), e(10)).rounds(4),
        count("count 1e11 at 1e18", e(18), e(11)).rounds(2),
        count("count 1e6 ending at 2^64 − 1", u64::MAX - e(6), e(6)).rounds(4),
        count("count 1e9 ending at 2^64 − 1", u64::MAX - e(9), e(9)).rounds(4),
        Row { ours: by_algorithm("atkin", e(10)), ..by_atkin },
        window("count twins to 1e10", Use::Count(2), 0, e(10)).rounds(4),
        window("count twins, 1e10 at 1e18", Use::Count(2), e(18), e(10)).rounds(4),
        window("count quadruplets to 1e10", Use::Count(4), 0, e(10)).rounds(4),
    ];
    let capped = narrower_levels().map(|level| Row {
        simd: Some(level),
        ..count(&format!("count 1e10 at 1e12, ours at most {level}"), e(12), e(10)).rounds(4)
    });
    let listing = [
        collect("collect to 1e9, cold", Pages::Cold).rounds(4).ours_also_on_two(),
        collect("collect to 1e9, warm", Pages::Warm).ours_also_on_two(),
        window("iterate to 1e10", Use::Sum, 0, e(10)).rounds(4),
        window("iterate 1e9 at 1e12", Use::Sum, e(12), e(9)),
        window("iterate 1e9 at 1e16", Use::Sum, e(16), e(9)),
    ];
    threaded.into_iter().map(Row::all_also_on_two).chain(capped).chain(listing).collect()
}

/// Our command, against a process that only calls the `library`'s print function.
fn printing(binary: &str, library: &Path) -> Result<Row> {
    let [xtask, library] =
        [&std::env::current_exe()?, library].map(|path| path.to_string_lossy().into_owned());
    let words = vec![xtask, "print".into(), library, THREADS.into(), e(9).to_string()];
    let ours = program(binary, &format!("list 1e9 -t {THREADS}"), None);
    let theirs = Task::Program { words, input: None };
    Ok(Row::new("print to 1e9", ours, Peer::Primesieve, theirs).ours_also_on_two())
}

fn against_other_sieves() -> [Row; 6] {
    let (forwards, primal) = (Task::Ours(Use::Sum, 0, e(10)), Peer::Crate("primal"));
    let tuned = |work: &str, name: &str, printed: &'static str, limit: u64| {
        let theirs = by_algorithm(&format!("paper-{name}-index"), limit);
        Row::new(work, by_algorithm(name, limit), Peer::Own(printed), theirs).rounds(2)
    };
    let backwards = Task::SumBackwards(e(10));
    [
        Row::new("build a table to 1e9", Task::Table(e(9)), primal, Task::PrimalTable(e(9))),
        Row::new("iterate to 1e9", Task::Ours(Use::Sum, 0, e(9)), primal, Task::PrimalSum(e(9))),
        tuned("`trialdiv` to 1e8", "trialdiv", "the paper's IndexPrimeEnumeration", e(8)),
        tuned("`atkin` to 1e9", "atkin", "the paper's IndexSieveOfAtkin", e(9)),
        Row::new("iterate backwards from 1e10", backwards, Peer::Own("forwards"), forwards.clone())
            .rounds(4),
        Row::beside("record gaps to 1e10", Task::RecordGaps(e(10)), "iterating", forwards)
            .rounds(4),
    ]
}

fn against_gnu_factor(binary: &str, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (name, inputs) in
        [("1 to 1e7", Inputs::UpTo(e(7))), ("2e4 numbers of 64 bits", Inputs::Random(64))]
    {
        let file = scratch.join(format!("{inputs:?}"));
        let lines: String = inputs.numbers().iter().map(|n| format!("{n}\n")).collect();
        std::fs::write(&file, lines)?;
        let ours = program(binary, "factor -t 1", Some(&file));
        let theirs = program(&installed::program("factor"), "", Some(&file));
        rows.push(Row::new(format!("print the factors of {name}"), ours, Peer::GnuFactor, theirs));
    }
    Ok(rows)
}

fn alone(binary: &str) -> [Row; 5] {
    let long = |work: &str, task: Task| Row { our_pools: &[2], ..Row::alone(work, task).rounds(1) };
    [
        Row::alone("`oddprimes count 100`, as a process", program(binary, "count 100", None)),
        Row::alone("the iterator's first 100 primes", Task::First(0, 100)),
        Row::alone("the iterator's first prime above 1.8e19", Task::First(18 * e(18), 1)),
        long("count to 1e11, on two threads", Task::Ours(Use::Count(1), 0, e(11))),
        long("stream to 1e11, on two threads", Task::Stream(e(11))),
    ]
}
