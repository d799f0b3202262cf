//! The races on single numbers below 2^128.

use super::peer::Peer;
use super::row::Row;
use crate::measure::script::Interpreter::Gp;
use crate::measure::task::{Function, Inputs, Task};
use crate::measure::wide::{Shape, WideFunction, WideInputs};
use support::simd::Simd;

const MACHINE_PRIME: Peer = Peer::Crate("machine-prime");

pub fn rows() -> Vec<Row> {
    [testing_words(), testing_wide(), factoring_words(), against_pari()]
        .into_iter()
        .flatten()
        .collect()
}

/// Whether batches and curves run in lanes. Where they do not, some rows would only repeat others.
fn has_lanes() -> bool {
    Simd::best().has_avx512()
}

fn testing_words() -> Vec<Row> {
    let odd = [20, 24, 32, 64].map(|bits| ("3e5 odd numbers", bits, Inputs::RandomOdd(bits)));
    let primes = [24, 32, 64].map(|bits| ("5e4 primes", bits, Inputs::Primes(bits)));
    let mut rows = Vec::new();
    for (name, bits, inputs) in odd.into_iter().chain(primes) {
        let batched = (bits == 64 || has_lanes()).then_some((Function::IsPrimeBatch, ", batched"));
        for (function, how) in [(Function::IsPrime, "")].into_iter().chain(batched) {
            let (work, ours) =
                (format!("test {name} of {bits} bits{how}"), Task::Each(function, inputs));
            let row = Row::new(work, ours, Peer::Flint, Task::FlintIsPrime(inputs));
            rows.push(row.or(MACHINE_PRIME, Task::Each(Function::MachinePrime, inputs)));
        }
    }
    rows
}

fn testing_wide() -> Vec<Row> {
    let mut rows = Vec::new();
    for (shape, name, count) in
        [(Shape::Odd, "1e5 odd numbers", 100_000), (Shape::Prime, "1e4 primes", 10_000)]
    {
        for bits in [70, 100, 128] {
            let task =
                |function: WideFunction| Task::Wide(function, WideInputs { shape, bits, count });
            let batched = has_lanes().then_some((WideFunction::Batch, ", batched"));
            for (function, how) in [(WideFunction::IsProbablePrime, "")].into_iter().chain(batched)
            {
                let work = format!("test {name} of {bits} bits{how}");
                rows.push(Row::new(
                    work,
                    task(function),
                    MACHINE_PRIME,
                    task(WideFunction::MachinePrime),
                ));
            }
        }
    }
    rows
}

fn factoring_words() -> Vec<Row> {
    let random = [16, 24, 32, 48, 64]
        .map(|bits| (format!("factor 2e4 numbers of {bits} bits"), Inputs::Random(bits)));
    let hard = ("factor 2e3 products of two 32-bit primes".into(), Inputs::Semiprimes);
    let row = |(work, inputs): (String, Inputs)| {
        Row::new(
            work,
            Task::Each(Function::Factorize, inputs),
            Peer::Flint,
            Task::FlintFactor(inputs),
        )
        .or(Peer::Crate("machine-factor"), Task::Each(Function::MachineFactor, inputs))
    };
    random.into_iter().chain([hard]).map(row).collect()
}

fn against_pari() -> Vec<Row> {
    let row = |(work, shape, bits, count): (&str, Shape, u32, usize)| {
        let inputs = WideInputs { shape, bits, count };
        let (function, term) = match shape {
            Shape::Prime => (WideFunction::IsPrime, "v[i] * isprime(v[i])"),
            _ => (WideFunction::Factorize, "vecsum(factor(v[i])[, 1])"),
        };
        let (setup, timed) =
            (format!("v = {:?};", inputs.numbers()), format!("sum(i = 1, #v, {term})"));
        Row::scripted(work, Task::Wide(function, inputs), Gp, &setup, &timed)
    };
    let jobs = [
        ("factor 2000 numbers of 80 bits", Shape::Any, 80, 2_000),
        ("factor 400 numbers of 128 bits", Shape::Any, 128, 400),
        ("factor 200 products of two 48-bit primes", Shape::Semiprime, 96, 200),
        ("factor 40 products of two 64-bit primes", Shape::Semiprime, 128, 40),
        ("prove 2000 primes of 70 bits", Shape::Prime, 70, 2_000),
        ("prove 400 primes of 128 bits", Shape::Prime, 128, 400),
    ];
    jobs.map(row).into()
}
