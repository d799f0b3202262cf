//! The races on the functions of a range.

use super::peer::Peer;
use super::row::{Row, e};
use crate::measure::functions::{Job, Tabled};
use crate::measure::script::Interpreter::{Gp, PerlUtil};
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
        ("factors of 1e5 at 1e12", e(12), e(5), 8),
        ("factors of 1 to 1e8", 1, e(8), 2),
        ("factors of 1e7 at 1e12", e(12), e(7), 4),
        ("factors of 1e7 at 1e18", e(18), e(7), 2),
    ] {
        rows.push(factors(work, start, width).rounds(rounds).ours_also_on_two());
    }
    let [ours, theirs] =
        [Job::Factors, Job::FactorsByLoop].map(|job| Task::Functions(job(e(12), e(6))));
    rows.push(Row::new(
        "factors of 1e6 at 1e12",
        ours,
        Peer::Own("a loop over `factorize`"),
        theirs,
    ));
    for (work, points, below, modulus, iterating, rounds) in [
        ("π of 1e6 random points below 1e9", 1_000_000, e(9), 1, Task::Ours(Use::Sum, 0, e(9)), 8),
        ("π of 1e4 points below 1e10, 1 mod 4", 10_000, e(10), 4, Task::SumOfClass(4, e(10)), 4),
    ] {
        let ours = Task::Functions(Job::Counts { points, below, modulus });
        rows.push(Row::beside(work, ours, "iterating over those primes", iterating).rounds(rounds));
    }
    rows
}

/// The peers' loops have empty bodies, since their interpreters would take longer to add the factors
/// up than to find them. So they have no answer to compare.
fn factors(work: &str, start: u64, width: u64) -> Row {
    let (ours, last) = (Task::Functions(Job::Factors(start, width)), start + width - 1);
    let setup = format!(
        "default(debugmem, 0);\ndefault(parisize, \"12G\");\nloop() = forfactored(n = {start}, {last}, ); 0;"
    );
    let timed = format!("do {{ forfactored {{ }} {start}, {last}; 0 }}");
    let by_perl = Task::Script { interpreter: PerlUtil, setup: String::new(), work: timed };
    let row = Row { agree: false, ..Row::scripted(work, ours, Gp, &setup, "loop()") };
    // So high up, the Perl module factors each number by itself, and would take minutes.
    if start < e(18) { row.or(Peer::Script(PerlUtil), by_perl) } else { row }
}
