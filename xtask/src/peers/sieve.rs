//! The races of the sieves, and of the command.

use super::peer::Peer;
use super::row::{Row, e, narrower_levels};
use super::tasks::{self, by_algorithm, command};
use crate::measure::sieving::{Use, sum};
use crate::measure::{Pages, THREADS, Task, installed, primesieve::Primesieve};
use crate::page::number;
use crate::random::Shape;
use anyhow::Context;
use oddprimes::{PrimeTable, survey};
use std::ops::ControlFlow;

pub fn rows() -> Vec<Row> {
    let mut rows = against_primesieve();
    rows.push(printing());
    rows.extend(against_other_sieves());
    rows.extend(against_gnu_factor());
    rows.extend(alone());
    rows
}

/// The windows of every start and width.
pub fn sweep() -> Vec<Row> {
    let starts = [0].into_iter().chain((6..=18).step_by(2).map(e)).chain([18 * e(18)]);
    let cells = starts.flat_map(|start| (3..=10).map(move |power| (start, e(power))));
    let row = |(start, width): (u64, u64)| {
        let work = format!("{} at {}", number(width), number(start));
        window(&work, Use::Count(1), start, width).rounds(4).all_also_on_two()
    };
    cells.map(row).collect()
}

/// Our sieve against primesieve's, on the window of that `width` at `low`.
pub fn window(work: &str, what: Use, low: u64, width: u64) -> Row {
    let theirs = Task::after(
        |setting| Primesieve::load(setting.threads),
        move |library| library.run(what, low, low + width),
    );
    Row::new(work, tasks::sieve(what, low, width), Peer::Primesieve, theirs)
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

/// Our command, against a process that only calls the library's print function.
fn printing() -> Row {
    let xtask = std::env::current_exe().unwrap_or_default();
    let theirs =
        Task::program(&xtask.to_string_lossy(), &format!("print {THREADS} {}", e(9)), String::new);
    let ours = command(&format!("list 1e9 -t {THREADS}"), String::new);
    Row::new("print to 1e9", ours, Peer::Primesieve, theirs).ours_also_on_two()
}

fn against_other_sieves() -> [Row; 6] {
    let (forwards, primal) = (tasks::sieve(Use::Sum, 0, e(10)), Peer::Crate("primal"));
    let tuned = |work: &str, name: &str, printed: &'static str, limit: u64| {
        let theirs = by_algorithm(&format!("paper-{name}-index"), limit);
        Row::new(work, by_algorithm(name, limit), Peer::Own(printed), theirs).rounds(2)
    };
    let table = Task::new(|| PrimeTable::new(e(9))?.prime_count(e(9)).context("within the limit"));
    let their_table =
        Task::new(|| Ok(primal::Sieve::new(e(9) as usize).prime_pi(e(9) as usize) as u64));
    let their_sum =
        Task::new(|| Ok(sum(primal::Primes::all().map(|p| p as u64).take_while(|&p| p <= e(9)))));
    let backwards = Task::new(|| Ok(sum(oddprimes::primes(..=e(10)).rev())));
    let records = Task::new(|| {
        let mut record = 0;
        _ = survey::for_each_gap(..=e(10), survey::Select::Records, |gap| {
            record = gap.size();
            ControlFlow::<()>::Continue(())
        });
        Ok(record)
    });
    [
        Row::new("build a table to 1e9", table, primal, their_table),
        Row::new("iterate to 1e9", tasks::sieve(Use::Sum, 0, e(9)), primal, their_sum),
        tuned("`trialdiv` to 1e8", "trialdiv", "the paper's IndexPrimeEnumeration", e(8)),
        tuned("`atkin` to 1e9", "atkin", "the paper's IndexSieveOfAtkin", e(9)),
        Row::new("iterate backwards from 1e10", backwards, Peer::Own("forwards"), forwards.clone())
            .rounds(4),
        Row::beside("record gaps to 1e10", records, "iterating", forwards).rounds(4),
    ]
}

fn against_gnu_factor() -> [Row; 2] {
    let row = |name: &str, lines: fn() -> String| {
        let theirs = Task::program(&installed::program("factor"), "", lines);
        Row::new(
            format!("print the factors of {name}"),
            command("factor -t 1", lines),
            Peer::GnuFactor,
            theirs,
        )
    };
    [
        row("1 to 1e7", || (1..=e(7)).map(|n| format!("{n}\n")).collect()),
        row("2e4 numbers of 64 bits", || Shape::Any.of(64, 20_000).lines()),
    ]
}

fn alone() -> [Row; 5] {
    let long = |work: &str, task: Task| Row { our_pools: &[2], ..Row::alone(work, task).rounds(1) };
    let first = |start: u64, count: usize| {
        Task::new(move || Ok(sum(oddprimes::primes(start..).take(count))))
    };
    [
        Row::alone("`oddprimes count 100`, as a process", command("count 100", String::new)),
        Row::alone("the iterator's first 100 primes", first(0, 100)),
        Row::alone("the iterator's first prime above 1.8e19", first(18 * e(18), 1)),
        long("count to 1e11, on two threads", tasks::sieve(Use::Count(1), 0, e(11))),
        long("stream to 1e11, on two threads", tasks::stream(e(11))),
    ]
}
