//! The groups of options that commands take, and how their values are read.

use crate::encode::Format;
use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use input::file::{Column, Reading};
use input::number;
use oddprimes::big::{Form, Natural};
use oddprimes::{Algorithm, Function, Pattern, Query, survey::Shard};
use std::time::Duration;
use std::{ffi::OsString, num::NonZeroU64, ops::RangeInclusive, path::PathBuf};

pub const PROVE: &str =
    "Prove each prime above 2^64, which is otherwise only probable; up to 2^128";

#[derive(Debug, Args)]
pub struct Neighbour {
    /// Where to start
    #[arg(value_parser = number::parse_big)]
    pub n: Natural,
    /// The nearest prime that is R modulo Q
    #[arg(long = "mod", value_name = "Q", value_parser = number::parse_big, requires = "residue")]
    pub modulus: Option<Natural>,
    /// The class, from 0 to Q-1
    #[arg(long, value_name = "R", value_parser = number::parse_big, requires = "modulus")]
    pub residue: Option<Natural>,
}

#[derive(Debug, Args)]
pub struct Range {
    /// STOP, or START and STOP; START defaults to 0
    #[arg(value_name = "NUMBER", value_parser = number::parse_big)]
    ends: Vec<Natural>,
    /// With one number: the range from it to D beyond it
    #[arg(short, long, value_name = "D", value_parser = number::parse_big)]
    dist: Option<Natural>,
}

/// Which primes are wanted, and how they are found.
#[derive(Debug, Args)]
pub struct Filter {
    /// How to find the primes; gourdon counts them by a formula, and the paper-* ones are as
    /// printed
    #[arg(short, long, value_name = "A", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(Algorithm::ALL.iter().map(|a| a.name())).try_map(|name| name.parse::<Algorithm>()))]
    pub algorithm: Algorithm,
    /// Prime K-tuplets instead, K from 2 to 12, with every member in the range
    #[arg(short = 'k', long, value_name = "K", value_parser = tuplet, conflicts_with_all = ["pattern", "modulus"])]
    pub tuplet: Option<Pattern>,
    /// Tuplets with these offsets instead, such as 0,2,6,8,12
    #[arg(long, value_name = "OFFSETS", value_parser = pattern, conflicts_with = "modulus")]
    pub pattern: Option<Box<[u64]>>,
    /// Only the primes that are R modulo Q; without --residue, count prints R COUNT for each class
    #[arg(long = "mod", value_name = "Q", value_parser = number::parse_big)]
    pub modulus: Option<Natural>,
    /// The class, from 0 to Q-1
    #[arg(long, value_name = "R", value_parser = number::parse_big, requires = "modulus")]
    pub residue: Option<Natural>,
}

/// Which part of a range is done here, and how surely.
#[derive(Debug, Args)]
pub struct Part {
    /// Do only part I of N of the range, counted from 0; the parts add up to the whole
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    #[arg(long, help = PROVE)]
    pub prove: bool,
}

/// How much is listed, and where.
#[derive(Debug, Args)]
pub struct Listing {
    /// Stop after N; a single number is then START
    #[arg(long, value_name = "N", value_parser = number::parse_narrow, conflicts_with = "shard")]
    pub first: Option<u64>,
    /// Go down from STOP; with --first, a single number stays STOP
    #[arg(long)]
    pub reverse: bool,
    /// Write to FILE, which is replaced only once the list is whole
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to write the numbers [default: npy if FILE ends in .npy, else text]
    #[arg(long)]
    pub format: Option<Format>,
}

#[derive(Debug, Args)]
pub struct Count {
    #[command(flatten)]
    pub range: Range,
    #[command(flatten)]
    pub filter: Filter,
    #[command(flatten)]
    pub part: Part,
    /// Count all primes up to STOP in parts that are stored in DIR, and skip those that are there; with --shard, make only that part
    #[arg(long, value_name = "DIR", conflicts_with_all = ["tuplet", "pattern", "modulus"])]
    pub dir: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Sum {
    #[command(flatten)]
    pub range: Range,
    /// Only the primes that are R modulo Q
    #[arg(long = "mod", value_name = "Q", value_parser = number::parse_big, requires = "residue")]
    pub modulus: Option<Natural>,
    /// The class, from 0 to Q-1
    #[arg(long, value_name = "R", value_parser = number::parse_big, requires = "modulus")]
    pub residue: Option<Natural>,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Debug, Args)]
pub struct List {
    #[command(flatten)]
    pub range: Range,
    #[command(flatten)]
    pub filter: Filter,
    #[command(flatten)]
    pub listing: Listing,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Debug, Args)]
pub struct Search {
    #[command(flatten)]
    pub range: Range,
    /// A form that is linear in n, such as n, 2n+1 or '2^32*n-1'; up to 64 of them
    #[arg(long = "form", value_name = "F", value_parser = number::parse_form, required = true, allow_hyphen_values = true)]
    pub forms: Vec<Form>,
    /// Print only how many there are
    #[arg(long, conflicts_with_all = ["first", "format", "reverse"])]
    pub count: bool,
    #[command(flatten)]
    pub listing: Listing,
    #[command(flatten)]
    pub part: Part,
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
    #[arg(long, value_name = "HOW", value_parser = reading())]
    pub read_as: Option<Reading>,
    /// Read one column of a CSV, TSV or space-aligned table, by its name or its number from 1
    #[arg(long, value_name = "C", conflicts_with = "numbers")]
    pub column: Option<Column>,
    /// Pass over the first N lines
    #[arg(long, value_name = "N", value_parser = number::parse_narrow, conflicts_with = "numbers")]
    pub skip: Option<u64>,
}

/// The option of the commands that factor.
#[derive(Debug, Args)]
pub struct Effort {
    /// Work on each number until it is done or T has passed: 500ms, 10s, 5m, 2h, or none for no limit [default: a fixed effort]
    #[arg(long, value_name = "T", value_parser = duration, allow_hyphen_values = true)]
    pub timeout: Option<Duration>,
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3_600.0), ("d", 86_400.0)];
    let in_unit = |(unit, seconds): (&str, f64)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * seconds)
    };
    match units.into_iter().find_map(in_unit) {
        _ if text == "none" => Ok(Duration::MAX),
        Some(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("a time is a number with its unit, such as 500ms, 10s, 5m or 2h; or none"),
    }
}

/// The other way to give numbers to a command that takes them one by one.
#[derive(Debug, Args)]
pub struct Every {
    /// Every number from START to STOP instead, by a sieve where that is faster
    #[arg(long, num_args = 2, value_names = ["START", "STOP"], value_parser = number::parse_big, action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["numbers", "input", "read_as", "column", "skip"])]
    range: Vec<Natural>,
}

#[derive(Debug, Args)]
pub struct Values {
    #[arg(value_name = "NAMES", value_parser = functions, help = format!("Some of these, with commas between them: {}", function_names()))]
    pub functions: Box<[Function]>,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub every: Every,
    #[command(flatten)]
    pub effort: Effort,
    /// Write to FILE, once all is whole; if it ends in .npy, the values alone as int64
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Every {
    /// The numbers, if they were given so.
    pub fn range(&self) -> Result<Option<RangeInclusive<Natural>>> {
        (!self.range.is_empty())
            .then(|| Range { ends: self.range.clone(), dist: None }.closed())
            .transpose()
    }
}

impl Range {
    pub fn closed(&self) -> Result<RangeInclusive<Natural>> {
        let (low, high) = match (&self.ends[..], &self.dist) {
            ([], _) => bail!("a number is missing: give STOP, START STOP, or START -d D"),
            ([stop], None) => (0.into(), stop.clone()),
            ([start, stop], None) => (start.clone(), stop.clone()),
            ([start], Some(dist)) => (
                start.clone(),
                start
                    .checked_add(dist.clone())
                    .context("START plus the distance is beyond 2^262144-1")?,
            ),
            ([_, stop], Some(dist)) => {
                bail!(
                    "both STOP {} and --dist {} end the range: give one",
                    stop.abridged(),
                    dist.abridged()
                )
            }
            ([_, _, extra, ..], _) => {
                bail!("{} is a number too many: give STOP, or START STOP", extra.abridged())
            }
        };
        ensure!(low <= high, "START {} is greater than STOP {}", low.abridged(), high.abridged());
        Ok(low..=high)
    }

    /// START, if nothing else is given.
    pub fn lone_start(&self) -> Option<Natural> {
        (self.ends.len() <= 1 && self.dist.is_none())
            .then(|| self.ends.first().cloned().unwrap_or_default())
    }
}

impl Listing {
    pub fn format(&self) -> Format {
        self.format.unwrap_or(Format::for_output(self.output.as_deref()))
    }

    /// The ending of the output's name, if that promises a format which is not the one written.
    pub fn misleading_ending(&self) -> Option<&'static str> {
        let ending = self.output.as_ref().filter(|_| self.format.is_none())?.extension()?;
        let others = ["gz", "bz2", "xz", "zst", "zip", "json", "npz", "xlsx", "parquet"];
        others.into_iter().find(|other| ending.eq_ignore_ascii_case(other))
    }
}

fn reading() -> impl TypedValueParser<Value = Reading> {
    let list = "Commas and spaces separate numbers, and a dot starts a fraction; in a cell, a comma does too";
    let number = "Commas, spaces and dots group the digits of one number";
    let indexed =
        "Each line starts with an index, as in a b-file or a vector from R, which is left out";
    let names = [("list", list), ("number", number), ("indexed", indexed)];
    PossibleValuesParser::new(names.map(|(name, help)| PossibleValue::new(name).help(help))).map(
        |name| match &*name {
            "list" => Reading::List,
            "number" => Reading::Number,
            _ => Reading::Indexed,
        },
    )
}

fn pattern(text: &str) -> Result<Box<[u64]>> {
    let offset = |text: &str| {
        number::parse_narrow(text)
            .map_err(|error| anyhow!("the offset '{}': {error}", number::shown(text)))
    };
    let offsets: Box<[u64]> = text.split(',').map(offset).collect::<Result<_>>()?;
    // Refused here, a fault is reported with the option's name and value.
    Ok(Query::offsets(.., &offsets).map(|_| offsets)?)
}

fn function_names() -> String {
    Vec::from_iter(Function::ALL.iter().map(|function| function.name())).join(", ")
}

fn functions(text: &str) -> Result<Box<[Function]>> {
    let function = |name: &str| {
        name.parse().map_err(|error| anyhow!("{error}; the names are {}", function_names()))
    };
    text.split(',').map(function).collect()
}

pub fn bits(text: &str) -> Result<u32> {
    number::parse(text)?.try_into().ok().context("no random prime has that many bits")
}

pub fn threads(text: &str) -> Result<NonZeroU64> {
    NonZeroU64::new(number::parse_narrow(text)?).context("at least one thread is needed")
}

fn tuplet(text: &str) -> Result<Pattern> {
    let members =
        number::parse(text)?.try_into().ok().context("no tuplet has that many members")?;
    Ok(Pattern::tuplet(members)?)
}

pub fn shard(text: &str) -> Result<Shard> {
    let (index, count) = text.split_once('/').context("write it as I/N, such as 0/8")?;
    let part = |text: &str| {
        u32::try_from(number::parse(text)?).ok().context("there can be at most 4294967295 parts")
    };
    Ok(Shard::new(part(index)?, part(count)?)?)
}
