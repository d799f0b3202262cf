//! The races on the functions of a range, and their page.

use super::table::{Peers, Row, e, script};
use crate::measure::functions::{Job, Tabled};
use crate::measure::script::Interpreter::{PerlUtil, Python};
use crate::measure::task::{Task, Use};
use crate::page::{self, Folder, number};
use anyhow::Result;

fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    let functions =
        [("φ", Tabled::Totient), ("least factor", Tabled::LeastFactor), ("μ", Tabled::Mobius)];
    for (name, function, limit) in functions
        .map(|(name, function)| (name, function, e(8)))
        .into_iter()
        .chain([("φ", Tabled::Totient, e(4))])
    {
        let ours = Task::Functions(Job::Array(function, limit as u32));
        let theirs = Task::Plain(Job::ArrayByLinearSieve(function, limit as u32));
        rows.push(Row::new(
            format!("{name} to {}, into an array", number(limit)),
            "a linear sieve",
            ours,
            theirs,
        ));
    }
    for (name, start, width, rounds) in [
        ("factors of 1 to 1e8", 1, e(8), 4),
        ("factors of 1e7 at 1e12", e(12), e(7), 2),
        ("factors of 1e7 at 1e18", e(18), e(7), 2),
        ("factors of 1e3 at 1e12", e(12), e(3), 8),
    ] {
        let (ours, theirs) = (
            Task::Functions(Job::Factors(start, width)),
            Task::Plain(Job::FactorsByLoop(start, width)),
        );
        rows.push(Row { rounds, ..Row::new(name, "our loop over `factorize`", ours, theirs) });
    }
    let counts = |points: u64, below: u64, modulus: u64| {
        Task::Functions(Job::Counts { points: points as usize, below, modulus })
    };
    let against = "our iterating through those primes";
    rows.push(Row::new(
        "π of 1e6 random points below 1e9",
        against,
        counts(e(6), e(9), 1),
        Task::Ours(Use::Sum, 0, e(9)),
    ));
    let in_class = Row::new(
        "π of 1e4 points below 1e10, 1 mod 4",
        against,
        counts(e(4), e(10), 4),
        Task::SumOfClass(4, e(10)),
    );
    rows.push(Row { rounds: 4, ..in_class });

    let window = "int(oddprimes.totient(range(10**12, 10**12 + 10**7), threads=1)[-1])";
    let ours = script(Python, "import oddprimes".into(), window.into());
    let theirs = script(
        PerlUtil,
        String::new(),
        format!("(euler_phi({}, {}))[-1]", e(12), e(12) + e(7) - 1),
    );
    let row = Row::new("φ of 1e7 at 1e12, from Python", "`euler_phi` of the range", ours, theirs);
    rows.push(Row { rounds: 2, ..row });
    let setup = "import flint, oddprimes, random\nrandom.seed(2020)\nnumbers = [random.randrange(1, 10**12) for _ in range(100_000)]";
    let [ours, theirs] =
        ["sum(map(oddprimes.totient, numbers))", "sum(flint.fmpz(n).euler_phi() for n in numbers)"]
            .map(|work| script(Python, setup.into(), work.into()));
    rows.push(Row::new(
        "φ of 1e5 numbers below 1e12, singly from Python",
        "`fmpz.euler_phi`",
        ours,
        theirs,
    ));
    rows
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(only: Option<&str>, folder: &Folder) -> Result<()> {
    let peers = Peers::find(&[PerlUtil, Python]);
    let table = peers.race("Functions", rows(), only)?;
    if only.is_some() {
        return Ok(());
    }
    let page = format!(
        include_str!("functions.md"),
        machine = page::machine(),
        peers = peers.names(),
        table = table
    );
    folder.write("functions-results.md", page)
}
