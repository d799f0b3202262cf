//! `cargo xtask verify`, above 2^128: verdicts, neighbours, factors and windows against PARI/GP.

use crate::measure::script::Interpreter::Gp;
use crate::random::{random_number, random_prime};
use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use num_bigint::BigUint;
use oddprimes::Progress;
use oddprimes::big::{self, Form, Natural, Query};
use rayon::prelude::*;

/// A product of powers of primes, of which all but two have up to 45 bits.
fn product(source: &mut Rng) -> BigUint {
    let small: Vec<u32> = (0..source.u32(0..5)).map(|_| source.u32(2..46)).collect();
    let last = if source.bool() {
        [source.u32(60..85), source.u32(60..85)]
    } else {
        [2, source.u32(129..400)]
    };
    let exponent = source.u32(1..3);
    let hard = (random_prime(source, last[0]) * random_prime(source, last[1])).pow(exponent);
    small
        .into_iter()
        .fold(hard, |product, bits| product * random_prime(source, bits).pow(1 + bits % 3))
}

/// Compares `count` cases, each of which has one number of every kind.
pub fn compare(count: u64, seed: u64) -> Result<()> {
    (0..count).into_par_iter().try_for_each(|turn| {
        let (source, progress) = (&mut Rng::with_seed(seed.wrapping_add(turn)), &Progress::new());
        let n = Natural::try_from(random_number(source, 129 + (turn * 37 % 600) as u32))?;
        let (composite, offset) = (Natural::try_from(product(source))?, source.u128(..));
        let end = n.checked_add(3_000).context("too large")?;
        let script = format!(
            "n = {n}; f = factor({composite}); print([nextprime(n + 1), precprime(n - 1)], f[, 1]~, f[, 2]~, \
             select(ispseudoprime, [n..{end}]), select(k -> ispseudoprime(n * k - {offset}), [1..600]));\n"
        );
        let neighbours = [big::next_prime(&n, progress)?, big::prev_prime(&n, progress)?].map(Option::unwrap_or_default);
        let (primes, exponents): (Vec<Natural>, Vec<u32>) = big::factorize(&composite, progress)?.into_iter().unzip();
        let window = Query::primes(&n..=&end).list(progress)?.numbers().into_owned();
        let search = Query::solutions(..=Natural::from(600), &[Form::minus(n.clone(), offset)])?;
        let solutions = search.list(progress)?.numbers().into_owned();
        let (ours, theirs) = (format!("{neighbours:?}{primes:?}{exponents:?}{window:?}{solutions:?}"), Gp.run(&script)?);
        ensure!(ours == theirs, "we give {ours}, but PARI/GP gives {theirs} for {script}");
        Ok(())
    })
}
