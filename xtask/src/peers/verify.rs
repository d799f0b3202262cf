//! `cargo xtask verify`: random windows against primesieve, random x against primecount, and
//! numbers above 2^64 against PARI/GP.

use crate::measure::primecount::{self, Primecount};
use crate::measure::primesieve::Primesieve;
use crate::measure::script::Interpreter;
use crate::measure::task::{Task, Use};
use crate::measure::{Setting, sample};
use crate::random;
use anyhow::{Context, Result, ensure};
use oddprimes::Pattern;
use std::path::PathBuf;
use support::simd::{Level, Simd};

/// Windows that share one call of primesieve, which takes seconds near 2^64 however narrow.
const PER_REGION: u64 = 20;

/// How much is compared.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Amounts {
    /// Windows below 2^64, for each SIMD level
    #[arg(long, default_value = "3000")]
    windows: u64,
    /// Values of π for each level
    #[arg(long, default_value = "1000")]
    counts: u64,
    /// Windows above 2^64 for each level
    #[arg(long, default_value = "300")]
    wide_windows: u64,
    /// Numbers of up to 128 bits to test and factor
    #[arg(long, default_value = "100000")]
    numbers: u64,
    /// Chooses the windows and the values
    #[arg(long, default_value = "2020")]
    seed: u64,
}

pub fn run(library: Option<PathBuf>, amounts: Amounts) -> Result<()> {
    let Amounts { windows, counts, wide_windows, numbers, seed } = amounts;
    let pari = Interpreter::Gp.identify().map_err(anyhow::Error::msg)?;
    let (library, name) = super::reference(library)?;
    let formula_library = primecount::beside(&library).context(super::NO_PRIMECOUNT)?;
    let formula_name = Primecount::load(&formula_library, 1)?.name()?;
    for (level, seed) in Level::ALL.into_iter().zip(random(seed)) {
        if !Simd::supported().any(|simd| simd.level() == level) {
            println!("{}: not checked, since this CPU lacks it", level.name());
            continue;
        }
        let setting = Setting {
            threads: 2,
            simd: Some(level.name().into()),
            library: Some(library.clone()),
            ..Setting::default()
        };
        let primes = sample(&Task::Verify(windows, seed), &setting)?.answer;
        println!("{}: {windows} windows with {primes} primes agree with {name}", level.name());
        let setting = Setting { library: Some(formula_library.clone()), ..setting };
        let largest = sample(&Task::VerifyFormula(counts, seed), &setting)?.answer;
        println!(
            "{}: π of {counts} numbers up to {largest} agrees with {formula_name}",
            level.name()
        );
        let primes = sample(&Task::VerifyWide(wide_windows, seed), &setting)?.answer;
        println!(
            "{}: {wide_windows} windows above 2^64 with {primes} primes agree with {pari}",
            level.name()
        );
    }
    super::verify_wide::compare_numbers(numbers, seed)?;
    println!("the factors and verdicts of {numbers} numbers agree with {pari}");
    Ok(())
}

/// Compares `windows` windows prime by prime, and returns how many primes they held.
pub fn compare(library: &Primesieve, windows: u64, seed: u64) -> Result<u64> {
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
                        && oddprimes::primes_in_class(range.clone(), modulus, 1)?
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
pub fn compare_formula(library: &Primecount, count: u64, seed: u64) -> Result<u64> {
    let mut largest = 0;
    for (turn, bits) in (0..count).zip(random(seed)) {
        let x = (bits | 1 << 63) >> (16 + turn % 44);
        ensure!(oddprimes::counting::count(..=x) == library.pi(x)?, "π({x}) differs");
        largest = largest.max(x);
    }
    Ok(largest)
}
