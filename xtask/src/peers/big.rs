//! The races above 2^128, and their page.

use super::table::{Peers, Row, e, script};
use crate::measure::big::{self, Each, Work};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::task::Task;
use crate::page::{self, Folder};
use anyhow::Result;
use oddprimes::big::Natural;

fn rows() -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (work, what, against, counts) in [
        (Work::Next, "next prime after", "`mpz_nextprime`", [1_000, 1_000, 200, 40, 10]),
        (Work::Test, "test", "`mpz_probab_prime_p`", [500, 500, 100, 10, 3]),
    ] {
        for (bits, count) in [160, 256, 512, 1_024, 2_048].into_iter().zip(counts) {
            let (each, kind) =
                (Each { work, bits, count }, if work == Work::Next { "numbers" } else { "primes" });
            let name = format!("{what} {count} {kind} of {bits} bits");
            rows.push(Row::new(name, against, Task::Big(each), Task::Gmp(each)));
        }
    }
    for (bits, count, rounds) in
        [(144, 8, 4), (160, 4, 4), (176, 3, 3), (192, 2, 2), (208, 1, 2), (224, 1, 2)]
    {
        let each = Each { work: Work::Factor, bits, count };
        let sum = "sum(i = 1, #v, vecsum(factor(v[i])[, 1]))";
        let theirs = script(Gp, format!("v = {:?};", each.numbers()?), sum.into());
        let name = format!("factor {count} of {bits} bits, with two equal halves");
        rows.push(Row { rounds, ..Row::new(name, "`factor`", Task::Big(each), theirs) });
    }
    let low = Natural::power(2, 256)?;
    let high = low.checked_add(u128::from(e(10))).expect("it has 257 bits");
    let theirs = script(
        Perl,
        String::new(),
        format!("() = sieve_prime_cluster('{low}', '{high}', 2, 6, 8)"),
    );
    let (name, ours) =
        ("list a 4-tuplet pattern, 1e10 at 2^256", Task::BigTuplets(vec![0, 2, 6, 8], 256, e(10)));
    rows.push(Row { rounds: 2, ..Row::new(name, "`sieve_prime_cluster`", ours, theirs) });
    Ok(rows)
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(only: Option<&str>, folder: &Folder) -> Result<()> {
    let (gmp, peers) = (big::gmp()?.name()?, Peers::find(&[Gp, Perl]));
    let table = peers.race("Above 2^128", rows()?, only)?;
    if only.is_some() {
        return Ok(());
    }
    let (machine, peers) = (page::machine(), format!("{gmp}, {}", peers.names()));
    folder.write(
        "big-results.md",
        format!(include_str!("big.md"), machine = machine, peers = peers, table = table),
    )
}
