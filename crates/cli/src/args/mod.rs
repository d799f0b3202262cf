//! The commands.

mod options;

use clap::{Parser, Subcommand};
use input::number;
use oddprimes::survey::Shard;
pub use options::{
    Count, Every, Filter, List, Listing, Neighbour, Numbers, Part, Range, Search, Sum, Values,
};
use options::{bits, shard, threads};
use std::{num::NonZeroU64, path::PathBuf};

const NUMBERS: &str = "Examples:
  oddprimes count 1e10
  oddprimes list 1e18 --first 5
  oddprimes factor 2^128-1
  oddprimes search 1e3 --form n --form 2n+1

Numbers are exact, and have up to 262144 bits: 1e10, 1.5E3, 2^64-1, '3*(10^9+7)', '27!+1', 71#/30, 0x1F.
Below 2^64 every answer is certain. Up to 2^128, is-prime, factor, next and prev prove theirs;
count, sum, list, search, gaps and nth go by probable primes (Baillie-PSW), unless given --prove.
From 2^128 on every prime is probable. nth and primitive-root end there, and survey at 2^64.
Exit status: 0 on success, 1 if is-prime met a number that is not prime, 2 on any error.
ODDPRIMES_SIMD=portable|vec128|avx2|avx512 caps the vector instructions.";

/// Count, list, test and factor primes of any size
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
    /// Show no progress bar
    #[arg(long, global = true, display_order = 101)]
    pub no_progress: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Count the primes from START to STOP, both included
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes count [OPTIONS] [START] STOP"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes count 1e15\n  oddprimes count 1e18 -d 1e6\n  oddprimes count 1e9 -k 2\n  oddprimes count 1e13 --mod 4\n  oddprimes count 1e12 --dir counted"
    )]
    Count(Count),
    /// Add up the primes from START to STOP, both included
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes sum [OPTIONS] [START] STOP"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes sum 1e12\n  oddprimes sum 1e18 -d 1e6\n  oddprimes sum 1e6 --mod 4 --residue 1"
    )]
    Sum(Sum),
    /// List the primes from START to STOP, one a line
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes list [OPTIONS] [START] STOP\n       oddprimes list [OPTIONS] [START] --first N"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes list 100\n  oddprimes list 1e18 --first 5\n  oddprimes list 2^64 --reverse --first 5\n  oddprimes list 1e6 -o primes.npy --format npy\n  oddprimes list 1e3 --mod 10 --residue 1"
    )]
    List(List),
    /// List each n from START to STOP for which every form is prime
    #[command(
        allow_negative_numbers = true,
        override_usage = "oddprimes search [OPTIONS] --form <F>... [START] STOP\n       oddprimes search [OPTIONS] --form <F>... [START] --first N"
    )]
    #[command(
        after_help = "Examples:\n  oddprimes search 1e6 --form n --form 2n+1 --count\n  oddprimes search --first 3 --form '211#*n+1'"
    )]
    Search(Search),
    /// Print the Nth prime, counted from 1
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes nth 1e6\n  oddprimes nth 10 --after 1e15"
    )]
    Nth {
        /// Which prime
        #[arg(value_parser = number::parse)]
        n: u128,
        /// Count only the primes strictly above X
        #[arg(long, value_name = "X", value_parser = number::parse, default_value = "0")]
        after: u128,
        #[arg(long, help = options::PROVE)]
        prove: bool,
    },
    /// Print the nearest prime strictly above N
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes next 1e12\n  oddprimes next 1e12 --mod 4 --residue 3"
    )]
    Next(Neighbour),
    /// Print the nearest prime strictly below N
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes prev 2^64-1\n  oddprimes prev 2^62 --mod 2^21 --residue 1"
    )]
    Prev(Neighbour),
    /// Say whether each number is prime; exit with 1 if one is not
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes is-prime 97 2^255-19\n  echo '[2, 3, 5]' | oddprimes is-prime\n  oddprimes is-prime --input table.csv --column prime"
    )]
    IsPrime {
        #[command(flatten)]
        numbers: Numbers,
        /// Print no answers; the exit status tells whether all are prime
        #[arg(short, long)]
        quiet: bool,
    },
    /// Print each number's prime factors, as GNU factor does
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes factor 2^64-1\n  seq 100 | oddprimes factor --exponents\n  oddprimes factor --range 1e12 1e12+100\n  oddprimes factor 2^398-1 --timeout 5m",
        disable_help_flag = true
    )]
    Factor {
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        every: Every,
        #[command(flatten)]
        effort: options::Effort,
        /// Print a repeated factor as p^e
        #[arg(long)]
        exponents: bool,
        /// The same, as for GNU factor; with nothing to read but a terminal, print help
        #[arg(short = 'h')]
        exponents_or_help: bool,
        /// Print help
        #[arg(long, action = clap::ArgAction::Help, display_order = 102)]
        help: Option<bool>,
    },
    /// Print N and the values of some functions of it, a line for each number
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes values totient,mobius 12 2^64+1\n  oddprimes values divisor-sum --range 1 1e4\n  oddprimes values mobius --range 0 1e8 -o mobius.npy"
    )]
    Values(Values),
    /// Print each number's divisors, ascending
    #[command(allow_negative_numbers = true, after_help = "Examples:\n  oddprimes divisors 28 10!")]
    Divisors {
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        effort: options::Effort,
    },
    /// Print the least primitive root of each modulus, or none
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes primitive-root 998244353"
    )]
    PrimitiveRoot(Numbers),
    /// Print a prime of exactly BITS bits, uniform among those; not in constant time
    #[command(
        allow_negative_numbers = true,
        after_help = "Examples:\n  oddprimes random 64 --count 3 --seed 1"
    )]
    Random {
        /// From 2 to 262144
        #[arg(value_parser = bits)]
        bits: u32,
        /// How many, each drawn afresh
        #[arg(long, value_name = "N", value_parser = number::parse_narrow, default_value = "1")]
        count: u64,
        /// Draw the same primes every time [default: the system's generator]
        #[arg(long, value_name = "S", value_parser = number::parse_narrow)]
        seed: Option<u64>,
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
        #[arg(long, value_name = "G", value_parser = number::parse_narrow)]
        min: Option<u64>,
        /// Write to FILE, which is replaced only once the list is whole
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        part: Part,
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
    /// Join stored parts, and print the whole survey's summary, or the whole count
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
