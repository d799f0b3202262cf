//! The races on patterns, classes and windows above 2^64.

use super::row::{Row, e};
use super::tasks::{self, OFFSETS, listed};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::{Task, sieving::Use};
use crate::page::number;
use oddprimes::big::{Natural, Query};
use oddprimes::{Forms, forms};

pub fn rows() -> Vec<Row> {
    against_peers().into_iter().map(Row::ours_also_on_two).chain(beside_plain_primes()).collect()
}

fn against_peers() -> Vec<Row> {
    let mut rows = Vec::new();
    for (members, width, rounds) in [(4, 9, 8), (7, 12, 4), (10, 14, 2)] {
        let (low, high) = (e(18), e(18) + e(width));
        let later: Vec<String> = OFFSETS[1..members].iter().map(u64::to_string).collect();
        let timed = format!("() = sieve_prime_cluster('{low}', '{high}', {})", later.join(", "));
        let work = format!("list a {members}-tuplet pattern, 1e{width} at 1e18");
        let ours = tasks::tuplets(members, e(width));
        rows.push(Row::scripted(work, ours, Perl, "", &timed).rounds(rounds));
    }
    let setup =
        "steps() = my(count = 0); forprimestep(p = 2, 10^10, Mod(1, 1000), count++); count;";
    let ours = Task::new(|| listed(&forms::primes_in_class(..=e(10), 1_000, 1)?));
    rows.push(Row::scripted("list 1 mod 1000 to 1e10", ours, Gp, setup, "steps()"));
    for (start, width) in [(20, 7), (30, 7), (30, 4)] {
        let (low, high) = (10u128.pow(start), 10u128.pow(start) + 10u128.pow(width));
        let ours = Task::new(move || listed(&forms::wide::primes(low..=high)));
        let timed = format!("() = sieve_primes('{low}', '{high}')");
        rows.push(Row::scripted(format!("list 1e{width} at 1e{start}"), ours, Perl, "", &timed));
    }
    rows
}

fn beside_plain_primes() -> Vec<Row> {
    let mut rows = Vec::new();
    for (modulus, classes, start, width) in [
        (4, 2, 14, 5 * e(9)),
        (1_009, 1_008, 14, 5 * e(9)),
        (4_096, 2_048, 14, 5 * e(9)),
        (4, 2, 0, e(6)),
        (4, 2, 18, e(9)),
        (4, 2, 19, 2 * e(8)),
    ] {
        let low = e(start);
        let ours = Task::new(move || {
            Ok(forms::primes_in_class(low..=low + classes * width, modulus, 1)?.count())
        });
        let work = format!("count 1 mod {modulus}, {classes}·{} at 1e{start}", number(width));
        let plain = tasks::sieve(Use::Count(1), low, width);
        rows.push(Row::beside(work, ours, "counting as many primes", plain));
    }
    let class = Task::new(|| {
        tasks::streamed(&Query::class(..=Natural::from(2_000_000_000), &4.into(), &1.into())?)
    });
    rows.push(Row::beside(
        "list 1 mod 4 to 2e9",
        class,
        "listing as many primes",
        tasks::stream(e(9)),
    ));
    let ours =
        Task::new(|| Ok(oddprimes::search(..=e(10), &Forms::new([(1, 0), (2, 1)])?)?.count()));
    let twins = tasks::sieve(Use::Count(2), 0, e(10));
    rows.push(Row::beside("count Sophie Germain primes to 1e10", ours, "counting twins", twins));
    rows
}
