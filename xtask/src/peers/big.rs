//! The races above 2^128.

use super::peer::Peer;
use super::row::{Row, e};
use crate::measure::big::{Each, Work};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::task::Task;
use anyhow::Result;
use oddprimes::big::Natural;

pub fn rows() -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (work, verb, kind, counts) in [
        (Work::Next, "next prime after", "numbers", [1_000, 1_000, 200, 40, 10]),
        (Work::Test, "test", "primes", [500, 500, 100, 10, 3]),
    ] {
        for (bits, count) in [160, 256, 512, 1_024, 2_048].into_iter().zip(counts) {
            let (each, name) =
                (Each { work, bits, count }, format!("{verb} {count} {kind} of {bits} bits"));
            rows.push(Row::new(name, Task::Big(each), Peer::Gmp, Task::Gmp(each)));
        }
    }
    for (bits, count, rounds) in
        [(144, 8, 4), (160, 4, 4), (176, 3, 4), (192, 2, 2), (208, 1, 2), (224, 1, 2)]
    {
        let each = Each { work: Work::Factor, bits, count };
        let setup = format!("v = {:?};", each.numbers()?);
        let sum = "sum(i = 1, #v, vecsum(factor(v[i])[, 1]))";
        let work = format!("factor {count} of {bits} bits, with two equal halves");
        rows.push(
            Row::scripted(work, Task::Big(each), Gp, &setup, sum).rounds(rounds).ours_also_on_two(),
        );
    }
    let low = Natural::power(2, 256)?;
    let high = low.checked_add(u128::from(e(10))).expect("it has 257 bits");
    let timed = format!("() = sieve_prime_cluster('{low}', '{high}', 2, 6, 8)");
    let ours = Task::BigTuplets(vec![0, 2, 6, 8], 256, e(10));
    let row = Row::scripted("list a 4-tuplet pattern, 1e10 at 2^256", ours, Perl, "", &timed);
    rows.push(row.rounds(2).ours_also_on_two());
    Ok(rows)
}
