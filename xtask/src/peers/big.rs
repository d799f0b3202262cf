//! The races above 2^128. An answer is the sum of the primes that are found, modulo 2^64.

use super::peer::Peer;
use super::row::{Row, e};
use super::tasks::{OFFSETS, streamed};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::{Task, gmp::Gmp};
use crate::random::Shape;
use num_bigint::BigUint;
use oddprimes::Progress;
use oddprimes::big::{self, Natural, Query};

/// The sum of some `primes`, modulo 2^64.
pub fn digest(primes: impl IntoIterator<Item = Natural>) -> u64 {
    let lowest_word = |n: Natural| BigUint::from(n).iter_u64_digits().next().unwrap_or(0);
    primes.into_iter().map(lowest_word).fold(0, u64::wrapping_add)
}

pub fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (bits, count) in [(160, 1_000), (256, 1_000), (512, 200), (1_024, 40), (2_048, 10)] {
        let inputs = Shape::Any.of(bits, count);
        let ours =
            Task::each(inputs, |n| digest(big::next_prime(n, &Progress::new()).ok().flatten()));
        let work = format!("next prime after {count} numbers of {bits} bits");
        rows.push(Row::new(
            work,
            ours,
            Peer::Gmp,
            Task::each_by(Gmp::load, inputs, Gmp::next_prime),
        ));
    }
    let primes = [(160, 500), (256, 500), (512, 100), (1_024, 10), (2_048, 3)];
    let primes = primes.map(|(bits, count)| {
        (format!("test {count} primes of {bits} bits"), Shape::Prime.of(bits, count), 8)
    });
    let rough = [(5_000, 8), (20_000, 4), (60_000, 2)];
    let rough = rough.map(|(bits, rounds)| {
        (format!("test a composite of {bits} bits"), Shape::Rough.of(bits, 1), rounds)
    });
    let forms = [(5_000, 8), (21_701, 2)].map(|(bits, rounds)| {
        (format!("test a number k·2^e + 1 of {bits} bits"), Shape::Proth.of(bits, 1), rounds)
    });
    for (work, inputs, rounds) in primes.into_iter().chain(rough).chain(forms).chain([(
        "test a prime of 5000 bits".into(),
        Shape::Prime.of(5_000, 1),
        2,
    )]) {
        let ours = Task::each(inputs, |n| {
            big::is_prime(n, &Progress::new()).is_ok_and(big::Verdict::is_prime).into()
        });
        let theirs = Task::each_by(Gmp::load, inputs, |gmp, n| gmp.is_probable_prime(n).into());
        rows.push(Row::new(work, ours, Peer::Gmp, theirs).rounds(rounds));
    }
    for (bits, count, rounds) in
        [(144, 8, 4), (160, 4, 4), (176, 3, 4), (192, 2, 2), (208, 1, 2), (224, 1, 2)]
    {
        let inputs = Shape::Semiprime.of(bits, count);
        let ours = Task::each(inputs, |n| {
            digest(big::factorize(n, &Progress::new()).into_iter().flatten().map(|(p, _)| p))
        });
        let theirs = Task::each_by_gp(inputs, "vecsum(factor(n)[, 1])");
        let work = format!("factor {count} of {bits} bits, with two equal halves");
        rows.push(Row::new(work, ours, Peer::Script(Gp), theirs).rounds(rounds).ours_also_on_two());
    }
    let low = BigUint::from(1u8) << 256u32;
    let timed = format!("() = sieve_prime_cluster('{low}', '{}', 2, 6, 8)", &low + e(10));
    let ours = Task::new(move || {
        let range = Natural::try_from(low.clone())?..=(&low + e(10) + OFFSETS[3]).try_into()?;
        streamed(&Query::offsets(range, &OFFSETS[..4])?)
    });
    let row = Row::scripted("list a 4-tuplet pattern, 1e10 at 2^256", ours, Perl, "", &timed);
    rows.push(row.rounds(2).ours_also_on_two());
    rows
}
