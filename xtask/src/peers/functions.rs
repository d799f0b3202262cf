//! The races on the functions of a range.

use super::peer::Peer;
use super::row::{Row, e};
use crate::measure::functions::{Job, Tabled};
use crate::measure::task::{Task, Use};
use crate::page::number;

pub fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (name, function, limit) in [
        ("φ", Tabled::Totient, e(4)),
        ("φ", Tabled::Totient, e(8)),
        ("least factor", Tabled::LeastFactor, e(8)),
        ("μ", Tabled::Mobius, e(8)),
    ] {
        let ours = Task::Functions(Job::Array(function, limit as u32));
        let theirs = Task::Functions(Job::ArrayByLinearSieve(function, limit as u32));
        let work = format!("{name} to {}, into an array", number(limit));
        rows.push(
            Row::new(work, ours, Peer::Textbook("a linear sieve"), theirs).ours_also_on_two(),
        );
    }
    for (work, start, width, rounds) in [
        ("factors of 1 to 1e8", 1, e(8), 4),
        ("factors of 1e7 at 1e12", e(12), e(7), 2),
        ("factors of 1e7 at 1e18", e(18), e(7), 2),
        ("factors of 1e3 at 1e12", e(12), e(3), 8),
    ] {
        let [ours, theirs] =
            [Job::Factors, Job::FactorsByLoop].map(|job| Task::Functions(job(start, width)));
        rows.push(
            Row::new(work, ours, Peer::Own("a loop over `factorize`"), theirs).rounds(rounds),
        );
    }
    for (work, points, below, modulus, iterating, rounds) in [
        ("π of 1e6 random points below 1e9", 1_000_000, e(9), 1, Task::Ours(Use::Sum, 0, e(9)), 8),
        ("π of 1e4 points below 1e10, 1 mod 4", 10_000, e(10), 4, Task::SumOfClass(4, e(10)), 4),
    ] {
        let ours = Task::Functions(Job::Counts { points, below, modulus });
        rows.push(Row::beside(work, ours, "iterating over those primes", iterating).rounds(rounds));
    }
    rows
}
