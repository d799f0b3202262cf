//! What is raced against what.

use crate::measure::task::{Inputs, Task, Use};
use crate::measure::{Pages, installed};
use anyhow::Result;
use std::path::Path;
use support::simd::{Level, Simd};

const E6: u64 = 1_000_000;
const E9: u64 = 1_000 * E6;
const E10: u64 = 10 * E9;
const E12: u64 = E6 * E6;
const E16: u64 = E10 * E6;
const E18: u64 = E9 * E9;

/// The rounds of a row, and of those that take seconds and minutes. Each is even, so that each side
/// goes first equally often.
const ROUNDS: usize = 8;
const SLOW_ROUNDS: usize = 4;
const SLOWEST_ROUNDS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Primesieve,
    Primal,
    Factor,
    /// Another path of ours.
    Own,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub name: String,
    pub peer: Peer,
    pub ours: Task,
    pub theirs: Task,
    pub rounds: usize,
    pub threads: usize,
    pub simd: Option<&'static str>,
    pub pages: Pages,
    /// Whether the two give the same answer.
    pub agree: bool,
}

fn row(name: &str, peer: Peer, ours: Task, theirs: Task) -> Row {
    let (name, pages) = (name.into(), Pages::AsFound);
    Row { name, peer, ours, theirs, rounds: ROUNDS, threads: 1, simd: None, pages, agree: true }
}

fn sieve(name: &str, what: Use, low: u64, width: u64) -> Row {
    let [ours, theirs] = [Task::Ours, Task::Primesieve].map(|side| side(what, low, low + width));
    row(name, Peer::Primesieve, ours, theirs)
}

fn slow(row: Row) -> Row {
    Row { rounds: SLOW_ROUNDS, ..row }
}

pub fn program(program: &str, arguments: &str, input: Option<&Path>) -> Task {
    let words = [program].into_iter().chain(arguments.split_whitespace());
    Task::Program { words: words.map(String::from).collect(), input: input.map(Path::to_owned) }
}

fn by_algorithm(name: &str, limit: u64) -> Task {
    Task::Algorithm(name.into(), limit)
}

/// `binary` is our command. Input files are written to `scratch`.
pub fn all(binary: &str, library: Option<&Path>, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = against_primesieve();
    rows.extend(
        library.map(|library| printing(binary, library)).transpose()?.into_iter().flatten(),
    );
    rows.extend(against_other_sieves());
    rows.extend(against_gnu_factor(binary, scratch)?);
    Ok(rows)
}

fn against_primesieve() -> Vec<Row> {
    let count = |name: &str, low: u64, width: u64| sieve(name, Use::Count(1), low, width);
    let collect = |name: &str, pages| Row { pages, ..sieve(name, Use::Collect, 0, E9) };
    let threaded = [
        count("count to 1e6", 0, E6),
        count("count to 1e7", 0, 10 * E6),
        count("count to 1e9", 0, E9),
        count("count to 1e10", 0, E10),
        count("count 1e10 at 1e12", E12, E10),
        slow(count("count 1e10 at 1e15", 1_000 * E12, E10)),
        slow(count("count 1e10 at 1e16", E16, E10)),
        count("count 1e6 at 1e18", E18, E6),
        count("count 1e9 at 1e18", E18, E9),
        slow(count("count 1e10 at 1e18", E18, E10)),
        Row { rounds: SLOWEST_ROUNDS, ..count("count 1e11 at 1e18", E18, 10 * E10) },
        slow(count("count 1e6 ending at 2^64 − 1", u64::MAX - E6, E6)),
        slow(count("count 1e9 ending at 2^64 − 1", u64::MAX - E9, E9)),
        slow(sieve("count twins to 1e10", Use::Count(2), 0, E10)),
        slow(sieve("count twins, 1e10 at 1e18", Use::Count(2), E18, E10)),
        slow(sieve("count quadruplets to 1e10", Use::Count(4), 0, E10)),
        slow(collect("collect to 1e9, cold", Pages::Cold)),
        collect("collect to 1e9, warm", Pages::Warm),
    ];
    // The widest level has its row already.
    let narrower = Level::ALL.into_iter().rev().filter(|&level| level < Simd::best().level());
    let capped = narrower.map(Level::name).map(|level| Row {
        simd: Some(level),
        ..slow(count(&format!("count 1e10 at 1e12, at most {level}"), E12, E10))
    });
    let atkin =
        Row { ours: by_algorithm("atkin", E10), ..count("count to 1e10 by `atkin`", 0, E10) };
    let on_one_and_two = |row: Row| [row.clone(), Row { threads: 2, ..row }];
    let on_one = [
        slow(sieve("iterate to 1e10", Use::Sum, 0, E10)),
        sieve("iterate 1e9 at 1e12", Use::Sum, E12, E9),
        sieve("iterate 1e9 at 1e16", Use::Sum, E16, E9),
    ];
    let threaded = threaded.into_iter().chain([slow(atkin)]).flat_map(on_one_and_two);
    threaded.chain(on_one).chain(capped).collect()
}

/// Our command, against a process that only calls the `library`'s print function.
fn printing(binary: &str, library: &Path) -> Result<[Row; 2]> {
    let [xtask, library] =
        [&std::env::current_exe()?, library].map(|path| path.to_string_lossy().into_owned());
    Ok([1, 2].map(|threads| {
        let ours = program(binary, &format!("list {E9} -t {threads}"), None);
        let words = vec![
            xtask.clone(),
            "print".into(),
            library.clone(),
            threads.to_string(),
            E9.to_string(),
        ];
        let theirs = Task::Program { words, input: None };
        Row { threads, ..row("print to 1e9", Peer::Primesieve, ours, theirs) }
    }))
}

fn against_other_sieves() -> [Row; 6] {
    let (forwards, by) = (Task::Ours(Use::Sum, 0, E10), by_algorithm);
    let own = |name: &str, ours: Task, theirs: Task| slow(row(name, Peer::Own, ours, theirs));
    let paper =
        |name: &str, ours, theirs| Row { rounds: SLOWEST_ROUNDS, ..own(name, ours, theirs) };
    [
        row("build a table to 1e9", Peer::Primal, Task::Table(E9), Task::PrimalTable(E9)),
        row("iterate to 1e9", Peer::Primal, Task::Ours(Use::Sum, 0, E9), Task::PrimalSum(E9)),
        paper(
            "`trialdiv` to 1e8, against IndexPrimeEnumeration",
            by("trialdiv", E9 / 10),
            by("paper-trialdiv-index", E9 / 10),
        ),
        paper(
            "`atkin` to 1e9, against IndexSieveOfAtkin",
            by("atkin", E9),
            by("paper-atkin-index", E9),
        ),
        own(
            "iterate backwards from 1e10, against forwards",
            Task::SumBackwards(E10),
            forwards.clone(),
        ),
        Row {
            agree: false,
            ..own("record gaps to 1e10, against iterating", Task::RecordGaps(E10), forwards)
        },
    ]
}

fn against_gnu_factor(binary: &str, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (name, inputs) in
        [("1 to 1e7", Inputs::UpTo(10 * E6)), ("20,000 numbers of 64 bits", Inputs::Random(64))]
    {
        let file = scratch.join(format!("{inputs:?}"));
        std::fs::write(
            &file,
            inputs.numbers().iter().map(|n| format!("{n}\n")).collect::<String>(),
        )?;
        let (ours, theirs) = (
            program(binary, "factor -t 1", Some(&file)),
            program(&installed::program("factor"), "", Some(&file)),
        );
        rows.push(row(&format!("`factor` on {name}"), Peer::Factor, ours, theirs));
    }
    Ok(rows)
}

/// Jobs that have no rival: a name, the task and its threads.
pub fn alone(binary: &str) -> [(&'static str, Task, usize); 5] {
    [
        ("`oddprimes count 100`, as a process", program(binary, "count 100", None), 1),
        ("the iterator's first 100 primes", Task::First(0, 100), 1),
        ("the iterator's first prime above 1.8e19", Task::First(18 * E18, 1), 1),
        ("count to 1e11", Task::Ours(Use::Count(1), 0, 10 * E10), 2),
        ("stream to 1e11", Task::Stream(10 * E10), 2),
    ]
}
