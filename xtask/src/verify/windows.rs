//! Windows and values of π, against primesieve, primecount and PARI/GP.

use crate::measure::{primecount::Primecount, primesieve::Primesieve};
use crate::measure::{script::Interpreter::Gp, sieving::Use};
use crate::random::{random, random_bits};
use anyhow::{Result, ensure};
use fastrand::Rng;
use oddprimes::{Pattern, Progress, Query};

/// Windows that share one call of primesieve, which takes seconds near 2^64 however narrow.
const PER_REGION: u64 = 20;

/// Compares `windows` windows prime by prime, and returns how many primes they held.
pub fn narrow(library: &Primesieve, windows: u64, seed: u64) -> Result<u64> {
    let mut source = random(seed);
    let mut random = || source.next().expect("endless");
    let mut total = 0;
    for region in 0..windows.div_ceil(PER_REGION) {
        // Each bit length in turn, and now and then the very top.
        let (bits, width) = (region * 37 % 64 + 1, (1 << 29) >> (random() % 8));
        let start = if region % 50 == 49 { u64::MAX } else { (random() | 1 << 63) >> (64 - bits) }
            .min(u64::MAX - width);
        let k = 2 + region as usize % 5;
        let (range, pattern) = (start..=start + width, Pattern::tuplet(k)?);
        let by_wheel = oddprimes::wheel::count_tuplets(range.clone(), &pattern);
        let by_forms = oddprimes::forms::tuplet_starts(range, &pattern)?.count();
        ensure!(
            [by_wheel, by_forms] == [library.run(Use::Count(k), start, start + width)?; 2],
            "the {k}-tuplets differ from {start} to {}",
            start + width
        );
        total += library.with_primes(start, start + width, |all| {
            let mut check = |window: u64| {
                let part = if window == 0 { width } else { random() % (width >> (random() % 20)) };
                let low = start + if window == 1 { 0 } else { random() % (width - part + 1) };
                let (range, expected) = (
                    low..=low + part,
                    &all[all.partition_point(|&p| p < low)
                        ..all.partition_point(|&p| p <= low + part)],
                );
                let listed = match (region + window) % 3 {
                    0 => oddprimes::collect_primes(range.clone())? == expected,
                    1 => oddprimes::primes(range.clone()).eq(expected.iter().copied()),
                    _ => oddprimes::primes(range.clone()).rev().eq(expected.iter().rev().copied()),
                };
                let modulus = 3 + window * window;
                let in_class = expected.iter().copied().filter(|p| p % modulus == 1);
                ensure!(
                    listed
                        && oddprimes::forms::primes_in_class(range.clone(), modulus, 1)?
                            .iter()
                            .eq(in_class)
                        && oddprimes::wheel::count(range.clone()) == expected.len() as u64,
                    "the primes differ in {range:?}"
                );
                Ok(expected.len() as u64)
            };
            (0..PER_REGION.min(windows - region * PER_REGION)).map(&mut check).sum::<Result<u64>>()
        })??;
    }
    Ok(total)
}

/// Compares π of `count` numbers of up to 48 bits, and returns the largest of them.
pub fn counts(library: &Primecount, count: u64, seed: u64) -> Result<u64> {
    let mut largest = 0;
    for (turn, bits) in (0..count).zip(random(seed)) {
        let x = (bits | 1 << 63) >> (16 + turn % 44);
        ensure!(oddprimes::counting::count(..=x) == library.pi(x)?, "π({x}) differs");
        largest = largest.max(x);
    }
    Ok(largest)
}

/// Compares `windows` windows prime by prime, with a class and a pair in each, and returns how many
/// primes they held.
pub fn wide(windows: u64, seed: u64) -> Result<u64> {
    let (mut source, mut total) = (Rng::with_seed(seed), 0);
    for turn in 0..windows {
        let width = source.u128(..1 << (8 + turn % 12));
        let low = match turn % 25 {
            0 => (1 << 64) - width / 2,
            1 => u128::MAX - width,
            _ => random_bits(&mut source, 64 + (turn % 65) as u32).min(u128::MAX - width),
        };
        let (range, modulus, gap) = (low..=low + width, source.u128(1..200), 2 * source.u64(1..50));
        let residue = source.u128(..modulus);
        let printed = Gp.run(&format!("forprime(p = {low}, {}, print(p));\n", low + width))?;
        let primes: Vec<u128> = printed.lines().map(str::parse).collect::<Result<_, _>>()?;
        let in_class = primes.iter().filter(|&p| p % modulus == residue);
        let paired = primes.iter().filter(|&p| {
            p.checked_add(gap.into()).is_some_and(|q| primes.binary_search(&q).is_ok())
        });
        let agree = Query::primes(range.clone()).iter()?.eq(primes.iter().copied())
            && Query::primes(range.clone()).count(&Progress::new())? == primes.len() as u128
            && Query::class(range.clone(), modulus, residue)?.iter()?.eq(in_class.copied())
            && Query::offsets(range.clone(), &[0, gap])?.iter()?.eq(paired.copied());
        ensure!(
            agree,
            "the primes differ in {range:?}, with the class {residue} mod {modulus} and the gap {gap}"
        );
        total += primes.len() as u64;
    }
    Ok(total)
}
