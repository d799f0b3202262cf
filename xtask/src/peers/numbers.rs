//! The races on single numbers below 2^128. An answer is the sum of the primes among the numbers, or of the
//! different factors of each.

use super::{peer::Peer, row::Row};
use crate::measure::{Task, flint::Flint, script::Interpreter::Gp, sieving::sum};
use crate::random::{Inputs, Shape};
use num_bigint::BigUint;
use oddprimes::wide;
use support::simd::Simd;

const MACHINE_PRIME: Peer = Peer::Crate("machine-prime");

pub fn rows() -> Vec<Row> {
    [testing_words(), testing_wide(), factoring_words(), against_pari()]
        .into_iter()
        .flatten()
        .collect()
}

/// Whether batches and curves run in lanes. Where they do not, some rows would only repeat others.
fn has_lanes() -> bool {
    Simd::best().factor_bits() > 32
}

fn testing<N: TryFrom<BigUint> + Copy + Into<u128> + 'static>(
    inputs: Inputs,
    test: impl Fn(N) -> bool + Clone + 'static,
) -> Task {
    Task::each(inputs, move |&n| if test(n) { n.into() as u64 } else { 0 })
}

fn testing_words() -> Vec<Row> {
    let odd = [20, 24, 32, 64].map(|bits| ("3e5 odd numbers", bits, Shape::Odd.of(bits, 300_000)));
    let primes = [24, 32, 64].map(|bits| ("5e4 primes", bits, Shape::Prime.of(bits, 50_000)));
    let mut rows = Vec::new();
    for (name, bits, inputs) in odd.into_iter().chain(primes) {
        let batch = Task::after(
            move |_| Ok(inputs.numbers()),
            |numbers| {
                Ok(sum(numbers
                    .iter()
                    .zip(oddprimes::is_prime_batch(numbers))
                    .map(|(n, prime)| n * u64::from(prime))))
            },
        );
        let batched = (bits == 64 || has_lanes()).then_some((batch, ", batched"));
        for (ours, how) in [(testing(inputs, oddprimes::is_prime), "")].into_iter().chain(batched) {
            let by_flint =
                Task::each_by(
                    Flint::load,
                    inputs,
                    |flint, &n| if flint.is_prime(n) { n } else { 0 },
                );
            let row =
                Row::new(format!("test {name} of {bits} bits{how}"), ours, Peer::Flint, by_flint);
            rows.push(row.or(MACHINE_PRIME, testing(inputs, |n| machine_prime::is_prime(n))));
        }
    }
    rows
}

fn testing_wide() -> Vec<Row> {
    let mut rows = Vec::new();
    for (shape, name, count) in
        [(Shape::Odd, "1e5 odd numbers", 100_000), (Shape::Prime, "1e4 primes", 10_000)]
    {
        for bits in [70, 100, 128] {
            let inputs = shape.of(bits, count);
            let batch = Task::after(
                move |_| Ok(inputs.numbers()),
                |numbers| {
                    let verdicts = numbers.iter().zip(wide::is_probable_prime_batch(numbers));
                    Ok(sum(verdicts.map(|(&n, prime)| n as u64 * u64::from(prime))))
                },
            );
            let batched = (bits <= 100 || has_lanes()).then_some((batch, ", batched"));
            for (ours, how) in
                [(testing(inputs, wide::is_probable_prime), "")].into_iter().chain(batched)
            {
                let theirs = testing(inputs, |n| machine_prime::is_prime_128(n));
                rows.push(Row::new(
                    format!("test {name} of {bits} bits{how}"),
                    ours,
                    MACHINE_PRIME,
                    theirs,
                ));
            }
        }
    }
    rows
}

fn factoring_words() -> Vec<Row> {
    let random = [16, 24, 32, 48, 64]
        .map(|bits| (format!("factor 2e4 numbers of {bits} bits"), Shape::Any.of(bits, 20_000)));
    let hard = ("factor 2e3 products of two 32-bit primes".into(), Shape::Semiprime.of(64, 2_000));
    let row = |(work, inputs): (String, Inputs)| {
        let ours = Task::each(inputs, |&n| oddprimes::factorize(n).iter().map(|&(p, _)| p).sum());
        let by_flint = Task::each_by(Flint::load, inputs, |flint, &n| flint.primes_of(n).sum());
        let by_crate = Task::each(inputs, |&n| {
            let all = machine_factor::factorize(n);
            all.factors.into_iter().take(all.len).sum()
        });
        Row::new(work, ours, Peer::Flint, by_flint).or(Peer::Crate("machine-factor"), by_crate)
    };
    random.into_iter().chain([hard]).map(row).collect()
}

fn against_pari() -> Vec<Row> {
    let factoring = |work: &str, inputs: Inputs| {
        let ours = Task::each(inputs, |&n| sum(wide::factorize(n).iter().map(|&(p, _)| p as u64)));
        Row::new(work, ours, Peer::Script(Gp), Task::each_by_gp(inputs, "vecsum(factor(n)[, 1])"))
    };
    let proving = |work: &str, inputs: Inputs| {
        let theirs = Task::each_by_gp(inputs, "n * isprime(n)");
        Row::new(work, testing(inputs, wide::is_prime), Peer::Script(Gp), theirs)
    };
    vec![
        factoring("factor 2000 numbers of 80 bits", Shape::Any.of(80, 2_000)),
        factoring("factor 400 numbers of 128 bits", Shape::Any.of(128, 400)),
        factoring("factor 200 products of two 48-bit primes", Shape::Semiprime.of(96, 200)),
        factoring("factor 40 products of two 64-bit primes", Shape::Semiprime.of(128, 40)),
        proving("prove 2000 primes of 70 bits", Shape::Prime.of(70, 2_000)),
        proving("prove 400 primes of 128 bits", Shape::Prime.of(128, 400)),
    ]
}
