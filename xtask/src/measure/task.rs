//! Everything that gets timed. Each task gives a number that its rivals must match.

use super::functions::Job;
pub use super::sieving::Use;
use super::sieving::{digest, sum};
use super::weighted::Weighted;
use super::wide::{Sought, WideFunction, WideInputs};
use super::{
    big, compare, flint::Flint, installed, primecount::Primecount, primesieve::Primesieve,
    samples::Setting, script::Interpreter,
};
use crate::random::random;
use anyhow::{Context, Result, ensure};
use oddprimes::{Pattern, PrimeTable, Progress, Query, survey};
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// What a counting formula is asked.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Question {
    Pi(u64),
    Nth(u64),
}

/// Numbers to test or to factor. The first three have exactly so many bits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Inputs {
    RandomOdd(u32),
    Primes(u32),
    Random(u32),
    Semiprimes,
    UpTo(u64),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Function {
    IsPrime,
    IsPrimeBatch,
    MachinePrime,
    Factorize,
    MachineFactor,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// Always by the sieve, so that it is raced against a sieve.
    Ours(Use, u64, u64),
    Primesieve(Use, u64, u64),
    Formula(Question),
    Primecount(Question),
    /// Work that only our formula does, or that passes 2^64.
    Weighted(Weighted),
    /// primecount's π(x) for an x that may pass 2^64, modulo 2^64.
    WidePrimecount(u128),
    /// Counts by the algorithm of this name.
    Algorithm(String, u64),
    SumBackwards(u64),
    RecordGaps(u64),
    /// Reads the primes to a limit in slices.
    Stream(u64),
    /// Takes this many primes from a start.
    First(u64, usize),
    Table(u64),
    PrimalTable(u64),
    PrimalSum(u64),
    Each(Function, Inputs),
    FlintIsPrime(Inputs),
    FlintFactor(Inputs),
    /// The sum of the gaps of at least a size, in a window with this start and width.
    Gaps(u64, u128, u128),
    /// Reads the primes that are 1 modulo the first number, up to the second, as a query lists them.
    StreamOfClass(u64, u64),
    Wide(WideFunction, WideInputs),
    Forms {
        sought: Sought,
        listed: bool,
    },
    Big(big::Each),
    Gmp(big::Each),
    /// Lists the tuplets of these offsets, in a window that starts at a power of 2 and has this width.
    BigTuplets(Vec<u64>, u32, u64),
    /// Work on the functions of a range.
    Functions(Job),
    /// Iterates through the primes that are 1 modulo the first number, up to the second.
    SumOfClass(u64, u64),
    /// A peer's expression, which its own interpreter times.
    Script {
        interpreter: Interpreter,
        setup: String,
        work: String,
    },
    /// A process, with its standard input from a file and its output discarded.
    Program {
        words: Vec<String>,
        input: Option<PathBuf>,
    },
    /// Compares this many windows, from this seed, with primesieve.
    Verify(u64, u64),
    /// Compares π of this many numbers, from this seed, with primecount.
    VerifyFormula(u64, u64),
    /// Compares this many windows above 2^64, from this seed, with PARI/GP.
    VerifyWide(u64, u64),
}

impl Inputs {
    pub fn numbers(self) -> Vec<u64> {
        let random = random(2020);
        let prime_below = |n: u64| oddprimes::prev_prime(n).expect("a large number");
        let top = |r: u64, bits: u32| (r | 1 << 63) >> (64 - bits);
        let half = |r: u64| prime_below(r & 0xFFFF_FFFF | 1 << 31);
        match self {
            Self::RandomOdd(bits) => random.take(300_000).map(|r| top(r, bits) | 1).collect(),
            Self::Primes(bits) => random.take(50_000).map(|r| prime_below(top(r, bits))).collect(),
            Self::Random(bits) => random.take(20_000).map(|r| top(r, bits)).collect(),
            Self::Semiprimes => random.take(2_000).map(|r| half(r) * half(r >> 32)).collect(),
            Self::UpTo(last) => (1..=last).collect(),
        }
    }
}

fn command(words: &[String], input: Option<&PathBuf>) -> Result<Command> {
    let mut command = Command::new(&words[0]);
    command
        .args(&words[1..])
        .stdin(input.map(std::fs::File::open).transpose()?.map_or(Stdio::null(), Stdio::from));
    Ok(command)
}

type Run<'a> = Box<dyn Fn() -> Result<u64> + 'a>;

impl Task {
    /// Does what is not to be timed, and returns what is.
    pub fn prepare(&self, setting: &Setting) -> Result<Run<'_>> {
        let path = || setting.library.as_deref().context("no peer's library was given");
        let library = || Primesieve::load(path()?, setting.threads);
        let primecount = || Primecount::load(path()?, setting.threads);
        let flint = || Flint::load(&installed::library("flint").context("FLINT is missing")?);
        Ok(match *self {
            Self::Primesieve(what, low, high) => {
                let library = library()?;
                Box::new(move || library.run(what, low, high))
            }
            Self::Verify(windows, seed) => {
                let library = library()?;
                Box::new(move || compare::windows(&library, windows, seed))
            }
            Self::Primecount(question) => {
                let library = primecount()?;
                Box::new(move || match question {
                    Question::Pi(x) => library.pi(x),
                    Question::Nth(n) => library.nth_prime(n),
                })
            }
            Self::WidePrimecount(x) => {
                let library = primecount()?;
                Box::new(move || Ok(library.wide_pi(x)? as u64))
            }
            Self::VerifyFormula(count, seed) => {
                let library = primecount()?;
                Box::new(move || compare::counts(&library, count, seed))
            }
            Self::Each(function, inputs) => {
                let numbers = inputs.numbers();
                Box::new(move || Ok(function.apply(black_box(&numbers))))
            }
            Self::FlintIsPrime(inputs) => {
                let (flint, numbers) = (flint()?, inputs.numbers());
                Box::new(move || Ok(sum(numbers.iter().copied().filter(|&n| flint.is_prime(n)))))
            }
            Self::FlintFactor(inputs) => {
                let (flint, numbers) = (flint()?, inputs.numbers());
                Box::new(move || Ok(sum(numbers.iter().flat_map(|&n| flint.primes_of(n)))))
            }
            Self::Wide(function, inputs) => {
                let numbers = inputs.numbers();
                Box::new(move || Ok(function.apply(black_box(&numbers))))
            }
            Self::Big(each) => Box::new(each.ours()?),
            Self::Gmp(each) => Box::new(each.by_gmp()?),
            Self::BigTuplets(ref offsets, bits, width) => {
                Box::new(move || big::tuplets(offsets, bits, width))
            }
            _ => Box::new(move || black_box(self).run()),
        })
    }

    /// The CRC of what a program prints. Timed runs discard their output, so it is compared apart.
    pub fn checksum_of_output(&self) -> Result<Option<u32>> {
        let Self::Program { words, input } = self else { return Ok(None) };
        let mut child = command(words, input.as_ref())?.stdout(Stdio::piped()).spawn()?;
        let mut stdout = child.stdout.take().context("piped")?;
        let (mut crc, mut buffer) = (crc32fast::Hasher::new(), vec![0; 1 << 16]);
        while let len @ 1.. = stdout.read(&mut buffer)? {
            crc.update(&buffer[..len]);
        }
        ensure!(child.wait()?.success(), "{words:?} failed");
        Ok(Some(crc.finalize()))
    }

    fn run(&self) -> Result<u64> {
        Ok(match *self {
            Self::Ours(Use::Count(1), low, high) => oddprimes::wheel::count(low..=high),
            Self::Ours(Use::Count(k), low, high) => {
                oddprimes::wheel::count_tuplets(low..=high, &Pattern::tuplet(k)?)
            }
            Self::Ours(Use::Sum, low, high) => sum(oddprimes::primes(low..=high)),
            Self::Ours(Use::Collect, low, high) => digest(&oddprimes::collect_primes(low..=high)?),
            Self::Formula(Question::Pi(x)) => oddprimes::counting::count(..=x),
            Self::Formula(Question::Nth(n)) => {
                oddprimes::counting::nth_prime(n).context("no such prime")?
            }
            Self::Weighted(ref work) => work.run()?,
            Self::Algorithm(ref name, limit) => Query::primes(..=u128::from(limit))
                .algorithm(name.parse()?)
                .count(&Progress::new())? as u64,
            Self::SumBackwards(limit) => sum(oddprimes::primes(..=limit).rev()),
            Self::RecordGaps(limit) => {
                let mut record = 0;
                _ = survey::for_each_gap(..=limit, survey::Select::Records, |gap| {
                    record = gap.size();
                    ControlFlow::<()>::Continue(())
                });
                record
            }
            Self::Stream(limit) => {
                let mut count = 0;
                _ = oddprimes::wheel::for_each_slice(..=limit, |primes| {
                    count += primes.len() as u64;
                    ControlFlow::<()>::Continue(())
                });
                count
            }
            Self::StreamOfClass(modulus, limit) => {
                let (query, mut count) =
                    (Query::class(..=u128::from(limit), modulus.into(), 1)?, 0);
                _ = query.map_slices(
                    &Progress::new(),
                    |_, ()| {},
                    |primes, ()| {
                        count += black_box(primes).len() as u64;
                        ControlFlow::<()>::Continue(())
                    },
                )?;
                count
            }
            Self::Gaps(least, low, width) => {
                let gaps = Query::gaps(low..=low + width, least).list(&Progress::new())?;
                gaps.numbers().step_by(3).sum::<u128>() as u64
            }
            Self::First(start, count) => sum(oddprimes::primes(start..).take(count)),
            Self::Table(limit) => {
                PrimeTable::new(limit)?.prime_count(limit).context("within the limit")?
            }
            Self::PrimalTable(limit) => {
                primal::Sieve::new(limit as usize).prime_pi(limit as usize) as u64
            }
            Self::PrimalSum(limit) => {
                sum(primal::Primes::all().map(|p| p as u64).take_while(|&p| p <= limit))
            }
            Self::Program { ref words, ref input } => {
                ensure!(
                    command(words, input.as_ref())?.stdout(Stdio::null()).status()?.success(),
                    "{words:?} failed"
                );
                0
            }
            Self::Functions(job) => job.run()?,
            Self::SumOfClass(modulus, limit) => {
                sum(oddprimes::forms::primes_in_class(..=limit, modulus, 1)?.iter())
            }
            Self::Forms { ref sought, listed } => sought.run(listed)?,
            Self::VerifyWide(windows, seed) => compare::wide_windows(windows, seed)?,
            Self::Primesieve(..)
            | Self::Script { .. }
            | Self::Big(_)
            | Self::Gmp(_)
            | Self::BigTuplets(..)
            | Self::Wide(..)
            | Self::Primecount(..)
            | Self::WidePrimecount(_)
            | Self::Verify(..)
            | Self::VerifyFormula(..)
            | Self::FlintIsPrime(_)
            | Self::FlintFactor(_)
            | Self::Each(..) => {
                unreachable!("these are prepared")
            }
        })
    }
}

impl Function {
    fn apply(self, numbers: &[u64]) -> u64 {
        let each = numbers.iter().copied();
        match self {
            Self::IsPrime => sum(each.filter(|&n| oddprimes::is_prime(n))),
            Self::IsPrimeBatch => sum(each
                .zip(oddprimes::is_prime_batch(numbers))
                .map(|(n, prime)| n * u64::from(prime))),
            Self::MachinePrime => sum(each.filter(|&n| machine_prime::is_prime(n))),
            Self::Factorize => sum(each.flat_map(oddprimes::factorize).map(|(p, _)| p)),
            Self::MachineFactor => sum(each
                .map(|n| machine_factor::factorize(n))
                .flat_map(|all| all.factors.into_iter().take(all.len))),
        }
    }
}
