//! The races on single words, those against the released commit, and their page.

use super::rows::program;
use super::table::{Peers, Row, e};
use crate::measure::flint::Flint;
use crate::measure::installed::{self, HOW_TO_GET, RELEASED};
use crate::measure::task::{Function, Inputs, Task};
use crate::measure::wide::{Shape, Sought, WideFunction, WideInputs};
use crate::page::{self, Folder, number};
use anyhow::{Context, Result};
use std::path::Path;

fn against_peers() -> Vec<Row> {
    let odd = [20, 24, 32, 64]
        .map(|bits| (format!("3e5 odd numbers of {bits} bits"), Inputs::RandomOdd(bits)));
    let primes =
        [24, 32, 64].map(|bits| (format!("5e4 primes of {bits} bits"), Inputs::Primes(bits)));
    let mut rows = Vec::new();
    for (name, inputs) in odd.into_iter().chain(primes) {
        for (function, how) in [(Function::IsPrime, "singly"), (Function::IsPrimeBatch, "batched")]
        {
            let ours = Task::Each(function, inputs);
            let row =
                Row::new(format!("test {name}, {how}"), "FLINT", ours, Task::FlintIsPrime(inputs));
            rows.push(row.or("machine-prime", Task::Each(Function::MachinePrime, inputs)));
        }
    }
    let random = [16, 24, 32, 48, 64]
        .map(|bits| (format!("2e4 numbers of {bits} bits"), Inputs::Random(bits)));
    for (name, inputs) in
        random.into_iter().chain([("2e3 products of two 32-bit primes".into(), Inputs::Semiprimes)])
    {
        let ours = Task::Each(Function::Factorize, inputs);
        let row = Row::new(format!("factor {name}"), "FLINT", ours, Task::FlintFactor(inputs));
        rows.push(row.or("machine-factor", Task::Each(Function::MachineFactor, inputs)));
    }
    rows
}

/// `ours` and `released` are the two commands.
fn against_the_release(ours: &str, released: &Path) -> Vec<Row> {
    let row = |name: String, task: Task| {
        Row::new(name, RELEASED, task.clone(), Task::Released(task.into()))
    };
    let mut rows = Vec::new();
    for (shape, kind, sizes) in [
        (Shape::Semiprime, "products of two primes", &[40, 46, 56, 64, 72, 80, 96, 112, 128][..]),
        (Shape::Any, "numbers", &[48, 64, 128]),
    ] {
        for &bits in sizes {
            let count = match (shape, bits) {
                (Shape::Any, ..=64) => 20_000,
                (_, ..=64) => 2_000,
                (Shape::Any, _) | (_, ..=96) => 400,
                _ => 40,
            };
            let task = Task::Wide(WideFunction::Factorize, WideInputs { shape, bits, count });
            rows.push(row(format!("factor {} {kind}, {bits} bits", number(count as u64)), task));
        }
    }
    let task = Task::Each(Function::IsPrime, Inputs::RandomOdd(20));
    rows.push(row("test 3e5 odd numbers of 20 bits".into(), task));
    for (least, start, width) in
        [(1_382, "1.4e18", "1e11"), (1_500, "1e20", "1e9"), (500, "1e12", "1e10")]
    {
        let [ours, theirs] = [ours, &released.to_string_lossy()].map(|command| {
            program(command, &format!("gaps {start} -d {width} --min {least} -t 1"), None)
        });
        let name = format!("gaps of {least} or more, {width} at {start}");
        rows.push(Row { rounds: 2, ..Row::new(name, RELEASED, ours, theirs) });
    }
    let by_forms =
        Task::Forms { sought: Sought::Class { modulus: 4, low: 0, high: 2 * e(9) }, listed: true };
    let ours = Task::StreamOfClass(4, 2 * e(9));
    rows.push(Row::new("list 1 mod 4 to 2e9", RELEASED, ours, Task::Released(by_forms.into())));
    rows
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(only: Option<&str>, folder: &Folder) -> Result<()> {
    let flint = Flint::load(&installed::library("flint").context(HOW_TO_GET)?)?.name()?;
    let released = installed::released("oddprimes").context(HOW_TO_GET)?;
    let (peers, ours) = (Peers::find(&[]), super::build_binary()?);
    let words = peers.race("Single words", against_peers(), only)?;
    let release = peers.race("The release", against_the_release(&ours, &released), only)?;
    if only.is_some() {
        return Ok(());
    }
    let names = [flint, super::locked("machine-prime"), super::locked("machine-factor")].join(", ");
    let page = format!(
        include_str!("numbers.md"),
        machine = page::machine(),
        peers = names,
        words = words,
        released = RELEASED,
        release = release
    );
    folder.write("numbers-results.md", page)
}
