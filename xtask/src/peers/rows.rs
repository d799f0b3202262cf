//! What is raced against what, and the least ratio that the project aims for.

use crate::measure::task::{Function, Inputs, Task, Use};
use anyhow::Result;
use std::path::Path;

const E6: u64 = 1_000_000;
const E9: u64 = 1_000 * E6;
const E10: u64 = 10 * E9;
const E12: u64 = E6 * E6;
const E18: u64 = E9 * E9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Library,
    Binary,
    MachinePrime,
    NumPrime,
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
    pub threads: usize,
    pub simd: Option<&'static str>,
    pub aim: Option<f64>,
    /// Whether the two give the same answer.
    pub agree: bool,
    /// Whether it is in the chart.
    pub headline: bool,
}

fn row(name: &str, peer: Peer, ours: Task, theirs: Task, aim: Option<f64>) -> Row {
    Row {
        name: name.into(),
        peer,
        ours,
        theirs,
        threads: 1,
        simd: None,
        aim,
        agree: true,
        headline: false,
    }
}

fn sieve(name: &str, what: Use, low: u64, width: u64, aim: f64) -> Row {
    let row = row(
        name,
        Peer::Library,
        Task::Ours(what, low, low + width),
        Task::Primesieve(what, low, low + width),
        Some(aim),
    );
    Row { headline: true, ..row }
}

fn on_one_and_two(row: Row) -> [Row; 2] {
    [row.clone(), Row { threads: 2, headline: false, ..row }]
}

fn program(program: &str, arguments: &str, input: Option<&Path>) -> Task {
    Task::Program {
        words: [program]
            .into_iter()
            .chain(arguments.split_whitespace())
            .map(String::from)
            .collect(),
        input: input.map(Path::to_owned),
    }
}

/// `binary` is our command. Input files are written to `scratch`.
pub fn all(binary: &str, scratch: &Path) -> Result<Vec<Row>> {
    let count =
        |name: &str, low: u64, width: u64, aim: f64| sieve(name, Use::Count(1), low, width, aim);
    let long = [count("count to 1e10", 0, E10, 1.7), count("count 1e10 at 1e12", E12, E10, 1.7)];
    let capped = [("avx2", 1.4), ("portable", 1.1)].into_iter().flat_map(|(level, aim)| {
        long.clone().map(|row| Row {
            name: format!("{}, {level}", row.name),
            simd: Some(level),
            aim: Some(aim),
            headline: false,
            ..row
        })
    });
    let threaded =
        [count("count to 1e9", 0, E9, 1.3)].into_iter().chain(long.clone()).chain(capped).chain([
            count("count 1e10 at 1e15", 1_000 * E12, E10, 1.3),
            count("count 1e9 at 1e18", E18, E9, 1.15),
            count("count 1e10 at 1e18", E18, E10, 1.15),
            count("count 1e9 ending at 2^64 − 1", u64::MAX - E9, E9, 1.15),
            count("count 1e6 at 1e18", E18, E6, 10.0),
            count("count 1e6 ending at 2^64 − 1", u64::MAX - E6, E6, 10.0),
            sieve("count twins to 1e10", Use::Count(2), 0, E10, 3.0),
            sieve("count quadruplets to 1e10", Use::Count(4), 0, E10, 8.0),
            sieve("collect to 1e9", Use::Collect, 0, E9, 1.5),
        ]);
    let mut rows: Vec<Row> = threaded.flat_map(on_one_and_two).collect();

    let by = |name: &str, limit: u64| Task::Algorithm(name.into(), limit);
    let forwards = Task::Ours(Use::Sum, 0, E10);
    rows.extend([
        sieve("iterate to 1e10", Use::Sum, 0, E10, 1.25),
        sieve("iterate 1e9 at 1e12", Use::Sum, E12, E9, 1.15),
        sieve("iterate 1e9 at 1e16", Use::Sum, 10_000 * E12, E9, 1.15),
        row(
            "count to 1e10 by `atkin`",
            Peer::Library,
            by("atkin", E10),
            Task::Primesieve(Use::Count(1), 0, E10),
            Some(0.2),
        ),
        row(
            "build a table to 1e9",
            Peer::Primal,
            Task::Table(E9),
            Task::PrimalTable(E9),
            Some(2.0),
        ),
        row(
            "count to 1e10",
            Peer::Primal,
            Task::Ours(Use::Count(1), 0, E10),
            Task::PrimalCount(E10),
            None,
        ),
        row("iterate to 1e9", Peer::Primal, Task::Ours(Use::Sum, 0, E9), Task::PrimalSum(E9), None),
        row(
            "`trialdiv` to 1e8, against IndexPrimeEnumeration",
            Peer::Own,
            by("trialdiv", E9 / 10),
            by("paper-trialdiv-index", E9 / 10),
            Some(8.0),
        ),
        row(
            "`atkin` to 1e9, against IndexSieveOfAtkin",
            Peer::Own,
            by("atkin", E9),
            by("paper-atkin-index", E9),
            Some(10.0),
        ),
        row(
            "iterate backwards from 1e10, against forwards",
            Peer::Own,
            Task::SumBackwards(E10),
            forwards.clone(),
            Some(0.67),
        ),
        Row {
            agree: false,
            ..row(
                "record gaps to 1e10, against iterating",
                Peer::Own,
                Task::RecordGaps(E10),
                forwards,
                Some(0.77),
            )
        },
    ]);
    for (threads, aim) in [(1, 4.0), (2, 7.0)] {
        let (ours, theirs) = (
            program(binary, &format!("list 1e9 -t {threads}"), None),
            program("primesieve", &format!("1e9 --print -t {threads}"), None),
        );
        rows.push(Row {
            threads,
            ..row("`list 1e9 > /dev/null`", Peer::Binary, ours, theirs, Some(aim))
        });
    }
    for (name, inputs) in [
        ("300,000 random odd numbers", Inputs::RandomOdd),
        ("50,000 primes of 64 bits", Inputs::Primes),
    ] {
        let each = |function: Function| Task::Each(function, inputs);
        rows.extend([
            row(
                &format!("`is_prime` on {name}"),
                Peer::MachinePrime,
                each(Function::IsPrime),
                each(Function::MachinePrime),
                Some(1.0),
            ),
            row(
                &format!("`is_prime_batch` on {name}"),
                Peer::MachinePrime,
                each(Function::IsPrimeBatch),
                each(Function::MachinePrime),
                Some(2.0),
            ),
            row(
                &format!("`is_prime` on {name}"),
                Peer::NumPrime,
                each(Function::IsPrime),
                each(Function::NumPrime),
                None,
            ),
        ]);
    }
    for (name, inputs) in [
        ("20,000 random numbers", Inputs::Random),
        ("2,000 products of two 32-bit primes", Inputs::Semiprimes),
    ] {
        let file = scratch.join(format!("{inputs:?}"));
        std::fs::write(
            &file,
            inputs.numbers().iter().map(|n| format!("{n}\n")).collect::<String>(),
        )?;
        let (ours, theirs) =
            (program(binary, "factor -t 1", Some(&file)), program("factor", "", Some(&file)));
        rows.extend([
            row(&format!("`factor` on {name}"), Peer::Factor, ours, theirs, Some(2.0)),
            row(
                &format!("`factorize` on {name}"),
                Peer::NumPrime,
                Task::Each(Function::Factorize, inputs),
                Task::Each(Function::NumPrimeFactorize, inputs),
                None,
            ),
        ]);
    }
    Ok(rows)
}

/// Jobs that have a limit and no rival: a name, the task, its threads and the limit.
pub fn alone(binary: &str) -> [(&'static str, Task, usize, &'static str); 5] {
    [
        ("`oddprimes count 100`, as a process", program(binary, "count 100", None), 1, "3 ms"),
        ("the iterator's first 100 primes", Task::First(0, 100), 1, "20 µs"),
        ("the iterator's first prime above 1.8e19", Task::First(18 * E18, 1), 1, "1 ms"),
        ("count to 1e11", Task::Ours(Use::Count(1), 0, 10 * E10), 2, "64 MiB"),
        ("stream to 1e11", Task::Stream(10 * E10), 2, "64 MiB"),
    ]
}
