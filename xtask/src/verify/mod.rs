//! `cargo xtask verify`: random windows against primesieve, random x against primecount, and
//! numbers above 2^64 against PARI/GP.

mod big;
mod wide;
mod windows;

use crate::measure::{primecount::Primecount, primesieve::Primesieve, script::Interpreter};
use crate::peers::peer::Peer;
use anyhow::{Result, ensure};
use support::simd::{Level, Simd, VARIABLE};

/// How much is compared at each SIMD level.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Amounts {
    /// Windows below 2^64
    #[arg(long, default_value = "3000")]
    windows: u64,
    /// Values of π
    #[arg(long, default_value = "1000")]
    counts: u64,
    /// Windows above 2^64
    #[arg(long, default_value = "300")]
    wide_windows: u64,
    /// Numbers of up to 128 bits to test and factor
    #[arg(long, default_value = "25000")]
    numbers: u64,
    /// Cases above 2^128, each with neighbours, factors, a window and a search
    #[arg(long, default_value = "150")]
    big_cases: u64,
    /// Chooses the windows and the values
    #[arg(long, default_value = "2020")]
    seed: u64,
}

/// Compares at the level that `ODDPRIMES_SIMD` names; or else at each, in a process of its own.
pub fn run(amounts: Amounts) -> Result<()> {
    if std::env::var_os(VARIABLE).is_some() {
        return compare(amounts);
    }
    for level in Level::ALL {
        if !Simd::supported().any(|simd| simd.level() == level) {
            println!("{}: not checked, since this CPU lacks it", level.name());
            continue;
        }
        let mut again = std::process::Command::new(std::env::current_exe()?);
        again.args(std::env::args_os().skip(1)).env(VARIABLE, level.name());
        ensure!(again.status()?.success(), "the level {} failed", level.name());
    }
    Ok(())
}

fn compare(amounts: Amounts) -> Result<()> {
    let Amounts { windows, counts, wide_windows, numbers, big_cases, seed } = amounts;
    let (level, pari) = (Simd::best().level(), Peer::Script(Interpreter::Gp));
    let seed = crate::random::random(seed).nth(level as usize).expect("endless");
    let agree = |what: String, peer: Peer| {
        peer.version().map(|version| {
            println!("{}: {what} agree with {} {version}", level.name(), peer.name())
        })
    };
    let primes = windows::narrow(&Primesieve::load(2)?, windows, seed)?;
    agree(format!("{windows} windows with {primes} primes"), Peer::Primesieve)?;
    let largest = windows::counts(&Primecount::load(2)?, counts, seed)?;
    agree(format!("{counts} values of π up to {largest}"), Peer::Primecount)?;
    let primes = windows::wide(wide_windows, seed)?;
    agree(format!("{wide_windows} windows above 2^64 with {primes} primes"), pari)?;
    wide::compare_numbers(numbers, seed)?;
    agree(format!("the factors and verdicts of {numbers} numbers"), pari)?;
    wide::compare_functions(wide_windows, seed)?;
    agree(format!("the functions of {wide_windows} windows up to 2^128"), pari)?;
    big::compare(big_cases, seed)?;
    agree(format!("{big_cases} cases above 2^128"), pari)
}
