//! `cargo xtask verify`: random windows against primesieve, random x against primecount, and
//! numbers above 2^64 against PARI/GP.

use super::peer::Peer;
use crate::measure::script::Interpreter;
use crate::measure::task::Task;
use crate::measure::{Setting, primesieve, sample};
use crate::random::random;
use anyhow::Result;
use std::path::PathBuf;
use support::simd::{Level, Simd};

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
    /// Cases above 2^128, each with neighbours, factors, a window and a search
    #[arg(long, default_value = "600")]
    big_cases: u64,
    /// Chooses the windows and the values
    #[arg(long, default_value = "2020")]
    seed: u64,
}

pub fn run(library: Option<PathBuf>, amounts: Amounts) -> Result<()> {
    let Amounts { windows, counts, wide_windows, numbers, big_cases, seed } = amounts;
    let library = primesieve::find(library);
    let named =
        |peer: Peer| anyhow::Ok(format!("{} {}", peer.name(), peer.version(library.as_deref())?));
    let (pari, name, formula_name) =
        (named(Peer::Script(Interpreter::Gp))?, named(Peer::Primesieve)?, named(Peer::Primecount)?);
    for (level, seed) in Level::ALL.into_iter().zip(random(seed)) {
        if !Simd::supported().any(|simd| simd.level() == level) {
            println!("{}: not checked, since this CPU lacks it", level.name());
            continue;
        }
        let setting = Setting {
            threads: 2,
            simd: Some(level.name().into()),
            library: library.clone(),
            ..Setting::default()
        };
        let primes = sample(&Task::Verify(windows, seed), &setting)?.answer;
        println!("{}: {windows} windows with {primes} primes agree with {name}", level.name());
        let setting = Setting { library: Peer::Primecount.library(library.as_deref()), ..setting };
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
    super::verify_wide::compare_functions(wide_windows, seed)?;
    println!("the functions of {wide_windows} windows up to 2^128 agree with {pari}");
    super::verify_big::compare(big_cases, seed)?;
    println!("{big_cases} cases above 2^128 agree with {pari}");
    Ok(())
}
