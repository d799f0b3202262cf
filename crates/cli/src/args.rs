//! The commands and their options.

use crate::{encode::Format, input::Reading, number};
use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use oddprimes::{Algorithm, Pattern, survey::Shard};
use std::{ffi::OsString, num::NonZeroU64, path::PathBuf};
use support::span::Span;

const NUMBERS: &str = "Examples:
  oddprimes count 1e10
  oddprimes list 1e18 --first 5
  oddprimes factor 2^64-1

Numbers are exact, from 0 to 2^64-1: 1e10, 1.5E3, 2^64-1, '3*(10^9+7)', 1_000_000, 0x1F.
Exit status: 0 on success, 1 if is-prime met a number that is not prime, 2 on any error.
ODDPRIMES_SIMD=portable|avx2|avx512 caps the vector instructions.";

/// Count, list, test and factor the primes below 2^64
#[derive(Debug, Parser)]
#[command(name = "oddprimes", version, after_help = NUMBERS, propagate_version = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Use at most N threads [default and limit: all cores]
    #[arg(short, long, global = true, value_name = "N", value_parser = threads, display_order = 100, allow_negative_numbers = true)]
    pub threads: Option<NonZeroU64>,
    /// Report the elapsed time on standard error
    #[arg(long, global = true, display_order = 101)]
    pub time: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Count the primes from START to STOP, both included
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes count [OPTIONS] [START] STOP"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes count 1e15\n  oddprimes count 1e18 -d 1e6\n  oddprimes count 1e9 -k 2"
    )]
    Count(Search),
    /// List the primes from START to STOP, one a line
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes list [OPTIONS] [START] STOP\n       oddprimes list [OPTIONS] [START] --first N"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes list 100\n  oddprimes list 1e18 --first 5\n  oddprimes list 1e6 -o primes.npy --format npy"
    )]
    List(List),
    /// Print the Nth prime, counted from 1
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes nth 1e6\n  oddprimes nth 10 --after 1e15"
    )]
    Nth {
        /// Which prime
        #[arg(value_parser = number::parse)]
        n: u64,
        /// Count only the primes strictly above X
        #[arg(long, value_name = "X", value_parser = number::parse, default_value = "0")]
        after: u64,
    },
    /// Print the nearest prime strictly above N
    #[command(allow_negative_numbers = true, after_help = "Examples:\n  oddprimes next 1e12")]
    Next(Neighbour),
    /// Print the nearest prime strictly below N
    #[command(allow_negative_numbers = true, after_help = "Examples:\n  oddprimes prev 2^64-1")]
    Prev(Neighbour),
    /// Say whether each number is prime; exit with 1 if one is not
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes is-prime 97 2^61-1\n  echo '[2, 3, 5]' | oddprimes is-prime"
    )]
    IsPrime(Numbers),
    /// Print each number's prime factors, as GNU factor does
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes factor 2^64-1\n  seq 100 | oddprimes factor --exponents"
    )]
    Factor {
        #[command(flatten)]
        numbers: Numbers,
        /// Print a repeated factor as p^e
        #[arg(long)]
        exponents: bool,
    },
    /// Print GAP LOWER UPPER for each gap larger than all before it in the range
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes gaps [OPTIONS] [START] STOP"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes gaps 1e9\n  oddprimes gaps 1e12 -d 1e9 --min 300"
    )]
    Gaps {
        #[command(flatten)]
        range: Range,
        /// Print every gap of at least G instead
        #[arg(long, value_name = "G", value_parser = number::parse)]
        min: Option<u64>,
    },
    /// Print a JSON summary of a range: count, sum, tuplets and gaps
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes survey [OPTIONS] [START] STOP"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes survey 1e6\n  oddprimes survey 1e9 --shard 0/4 --dir parts"
    )]
    Survey {
        #[command(flatten)]
        range: Range,
        /// Do only part I of N, counted from 0, unless it is already done
        #[arg(long, value_name = "I/N", value_parser = shard, requires = "dir")]
        shard: Option<Shard>,
        /// The folder of the parts
        #[arg(long, requires = "shard")]
        dir: Option<PathBuf>,
    },
    /// Join a survey's parts, and print the summary of the whole range
    #[command(after_help = "Examples:\n  oddprimes merge parts\n  oddprimes merge parts --missing")]
    Merge {
        /// The folder of the parts
        dir: PathBuf,
        /// Print only the parts still to do, as sbatch --array= takes them
        #[arg(long)]
        missing: bool,
    },
    /// Print a completion script
    #[command(after_help = "Examples:\n  oddprimes completions bash > oddprimes.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Examples:\n  oddprimes man > oddprimes.1")]
    Man,
}

#[derive(Debug, Args)]
pub struct Neighbour {
    /// Where to start
    #[arg(value_parser = number::parse)]
    pub n: u64,
}

#[derive(Debug, Args)]
pub struct Range {
    /// STOP, or START and STOP; START defaults to 0
    #[arg(value_name = "NUMBER", value_parser = number::parse)]
    ends: Vec<u64>,
    /// With one number: the range from it to D beyond it
    #[arg(short, long, value_name = "D", value_parser = number::parse)]
    dist: Option<u64>,
}

#[derive(Debug, Args)]
pub struct Search {
    #[command(flatten)]
    pub range: Range,
    /// How to find the primes; gourdon counts them by a formula, and the paper-* ones are as
    /// printed
    #[arg(short, long, value_name = "A", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(Algorithm::ALL.iter().map(|a| a.name())).try_map(|name| name.parse::<Algorithm>()))]
    pub algorithm: Algorithm,
    /// Prime K-tuplets instead, K from 2 to 12, with every member in the range
    #[arg(short = 'k', long, value_name = "K", value_parser = tuplet)]
    tuplet: Option<Pattern>,
}

#[derive(Debug, Args)]
pub struct List {
    #[command(flatten)]
    pub search: Search,
    /// Stop after N; a single number is then START
    #[arg(long, value_name = "N", value_parser = number::parse)]
    pub first: Option<u64>,
    /// Write to FILE, which is replaced only once the list is whole
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to write the primes [default: npy if FILE ends in .npy, else text]
    #[arg(long)]
    pub format: Option<Format>,
}

#[derive(Debug, Args)]
pub struct Numbers {
    /// The numbers; without any, standard input is read
    #[arg(value_name = "N")]
    pub numbers: Vec<OsString>,
    /// Read the numbers from FILE
    #[arg(long, value_name = "FILE", conflicts_with = "numbers")]
    pub input: Option<PathBuf>,
    /// How to read input such as 101,103,107 or 1.000, which is otherwise refused
    #[arg(long, value_name = "HOW", conflicts_with = "numbers")]
    pub read_as: Option<Reading>,
}

impl Range {
    pub fn span(&self) -> Result<Span> {
        let (low, high) = match (&self.ends[..], self.dist) {
            (&[], _) => bail!("a number is missing: give STOP, START STOP, or START -d D"),
            (&[stop], None) => (0, stop),
            (&[start, stop], None) => (start, stop),
            (&[start], Some(dist)) => (
                start,
                start.checked_add(dist).with_context(|| {
                    format!("{start} plus the distance {dist} is beyond 2^64-1")
                })?,
            ),
            (&[_, stop], Some(dist)) => {
                bail!("both STOP {stop} and --dist {dist} end the range: give one")
            }
            (&[_, _, extra, ..], _) => {
                bail!("{extra} is a number too many: give STOP, or START STOP")
            }
        };
        ensure!(low <= high, "START {low} is greater than STOP {high}");
        Ok(Span { low, high })
    }

    /// START, if nothing else is given.
    pub fn lone_start(&self) -> Option<u64> {
        (self.ends.len() <= 1 && self.dist.is_none())
            .then(|| self.ends.first().copied().unwrap_or(0))
    }
}

impl Search {
    pub fn on_the_wheel(&self) -> bool {
        matches!(self.algorithm, Algorithm::Auto | Algorithm::Wheel)
    }

    pub fn pattern(&self) -> Result<Option<&Pattern>> {
        ensure!(
            self.tuplet.is_none() || self.on_the_wheel(),
            "the algorithm {} finds no tuplets: leave out -a, or use -a wheel",
            self.algorithm
        );
        Ok(self.tuplet.as_ref())
    }
}

fn threads(text: &str) -> Result<NonZeroU64> {
    NonZeroU64::new(number::parse(text)?).context("at least one thread is needed")
}

fn tuplet(text: &str) -> Result<Pattern> {
    let members =
        number::parse(text)?.try_into().ok().context("no tuplet has that many members")?;
    Ok(Pattern::tuplet(members)?)
}

fn shard(text: &str) -> Result<Shard> {
    let (index, count) = text.split_once('/').context("write it as I/N, such as 0/8")?;
    let part = |text: &str| {
        u32::try_from(number::parse(text)?).ok().context("there can be at most 4294967295 parts")
    };
    Ok(Shard::new(part(index)?, part(count)?)?)
}
