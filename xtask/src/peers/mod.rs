//! `cargo xtask peers`: runs the races, and stores their rounds.

// Each module imports only from those before it.
pub mod peer;

pub mod row;

pub mod tasks;

mod big;
mod counting;
mod curves;
mod forms;
mod functions;
mod numbers;
mod pools;
mod python;
mod sieve;
mod weighted;

mod everyday;

use crate::page::{Folder, distinct, seconds};
use crate::runs::{Origin, Race, Run};
use anyhow::{Result, ensure};
use clap::{Arg, ArgAction, ArgMatches};
use row::Row;
use std::process::Command;

/// Some races that are run and stored as a whole: their name, what they are about, and their rows.
pub type Suite = (&'static str, &'static str, fn() -> Vec<Row>);

/// The suites of the results page.
pub const SUITES: [Suite; 12] = [
    (
        "everyday",
        "Everyday calls from Rust, the command and Python, on fresh inputs (five minutes)",
        everyday::rows,
    ),
    ("sieve", "The sieves and the command (twenty minutes)", sieve::rows),
    ("counting", "π(x) and the nth prime (seven minutes)", counting::rows),
    ("large", "π(1e20), whole and in parts (half an hour)", counting::large_rows),
    ("weighted", "Sums and classes beside a count (a quarter of an hour)", weighted::rows),
    ("forms", "Patterns, classes, and windows above 2^64 (five minutes)", forms::rows),
    ("numbers", "Single numbers below 2^128 (five minutes)", numbers::rows),
    ("big", "Numbers above 2^128 (five minutes)", big::rows),
    ("curves", "Small factors of long numbers (twenty minutes)", curves::rows),
    ("functions", "The functions of a range (five minutes)", functions::rows),
    ("python", "The Python package (five minutes)", python::rows),
    ("pools", "Each engine's CPU time and memory on large pools (five minutes)", pools::rows),
];

pub const SWEEP: Suite = ("sweep", "Windows of every start and width", sieve::sweep);

/// The flags that choose suites.
pub fn flags() -> impl Iterator<Item = Arg> {
    let flag =
        |(name, about, _): Suite| Arg::new(name).long(name).help(about).action(ArgAction::SetTrue);
    SUITES.into_iter().map(flag).map(|flag| flag.help_heading("Suites [default: all]"))
}

/// The suites whose flags are `given`, or all if none is.
pub fn chosen(given: &ArgMatches) -> Vec<Suite> {
    let named = Vec::from_iter(SUITES.into_iter().filter(|&(name, ..)| given.get_flag(name)));
    if named.is_empty() { SUITES.into() } else { named }
}

fn build_the_command() -> Result<()> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--quiet", "--release", "--package", "oddprimes-cli"]);
    ensure!(
        cargo.current_dir(crate::root()).status()?.success(),
        "cannot build the oddprimes command"
    );
    Ok(())
}

/// Removes the `rows` that lack a peer, and says how to get it. It returns whether all are left.
fn drop_those_without_peers(rows: &mut Vec<Row>) -> bool {
    let all = rows.len();
    for peer in distinct(rows.iter().flat_map(|row| &row.rivals).map(|&(peer, _)| peer)) {
        if let Err(error) = peer.version() {
            eprintln!("{error}\nIts rows are left out, so this run will not be stored.");
            rows.retain(|row| row.rivals.iter().all(|&(rival, _)| rival != peer));
        }
    }
    rows.len() == all
}

fn print(race: &Race) {
    println!("{}", race.work);
    for side in &race.sides {
        let ours = race.ours(side.threads).filter(|&ours| !std::ptr::eq(ours, &side.samples));
        let ratio =
            ours.map_or(String::new(), |ours| format!(", over ours {}", side.samples.over(ours)));
        println!(
            "    {} on {}: {}{ratio}",
            side.name,
            side.threads,
            seconds(side.samples.seconds())
        );
    }
}

/// Runs the `suites` and stores each. With `only`, it runs the rows whose name contains that text,
/// and stores nothing.
pub fn run(suites: &[Suite], only: Option<&str>, folder: &Folder) -> Result<()> {
    let text = only.unwrap_or_default();
    for &(suite, _, rows) in suites {
        let origin =
            Origin::here(if suite == SWEEP.0 { suite.into() } else { format!("peers --{suite}") });
        let (mut rows, mut races) = (rows(), Vec::new());
        rows.retain(|row| row.work.contains(text) && !row.is_capped_in_vain());
        let is_whole = drop_those_without_peers(&mut rows) && only.is_none();
        if rows.iter().any(|row| matches!(row.ours, crate::measure::Task::Program { .. })) {
            build_the_command()?;
        }
        if ["python", "everyday"].contains(&suite) {
            python::install()?;
            races = python::in_one_process(suite, text)?;
        }
        races.extend(row::race(suite, &rows)?);
        races.iter().for_each(print);
        if is_whole {
            if suite == "large" {
                races.push(counting::in_parts(&races[0])?);
            }
            Run { origin, races }.store(suite, folder)?;
        }
    }
    Ok(())
}
