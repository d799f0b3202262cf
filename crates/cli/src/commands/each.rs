//! `is-prime` and `factor`: one line for each number given.

use crate::input::{Batch, Options, Reader};
use crate::work::{Watch, Work};
use crate::{Status, args::Numbers, number, output::Output, system};
use anyhow::{Context, Result};
use oddprimes::wide;
use rayon::prelude::*;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use support::simd::{Level, Simd};

/// Numbers in one thread's task.
const TASK: usize = 256;

/// The same where some are above 2^64, and may take a millisecond each.
const WIDE_TASK: usize = 16;

fn task_len(numbers: &[u128]) -> usize {
    if numbers.iter().fold(0, |all, n| all | n >> 64) == 0 { TASK } else { WIDE_TASK }
}

/// Runs `answer`, which appends the lines for some numbers, over all of them in order. There is no
/// status if the input is empty.
pub fn run(
    given: Numbers,
    work: Work,
    answer: impl Fn(&[u128], &mut Vec<u8>) -> Status + Sync,
) -> Result<Option<Status>> {
    let mut batch = Batch::default();
    if !given.numbers.is_empty() {
        for argument in &given.numbers {
            let text = argument.to_string_lossy();
            let advice = || {
                if Path::new(argument).is_file() { "; to read that file, use --input" } else { "" }
            };
            match number::parse(&text) {
                Ok(n) => batch.numbers.push(n),
                Err(error) => {
                    batch.complain(format!("'{}': {error}{}", number::shown(&text), advice()))
                }
            }
        }
        batch.finish();
        return Work { small: batch.numbers.len() <= task_len(&batch.numbers), ..work }
            .run(|watch| deliver(&mut batch, &answer, watch).map(Some));
    }

    let path = given.input.filter(|path| path != Path::new("-"));
    let name = path.as_ref().map_or("standard input".into(), |path| format!("{path:?}"));
    let cannot_read = || format!("cannot read {name}");
    let source: Box<dyn Read> = match &path {
        Some(path) => Box::new(File::open(path).with_context(cannot_read)?),
        None => Box::new(system::stdin()),
    };
    // Only a file has a length to measure progress against.
    let size = std::fs::metadata(path.unwrap_or("/dev/stdin".into()))
        .ok()
        .filter(|file| file.is_file())
        .map(|file| file.len());
    let options = Options {
        reading: given.read_as,
        column: given.column,
        lines_to_skip: given.skip.unwrap_or(0),
    };
    let mut reader = Reader::new(source, options);
    Work { bar: size.is_some() && !Output::stdout().is_terminal(), ..work }.run(|watch| {
        support::begin(&watch.progress, size.unwrap_or(0))?;
        let mut status = None;
        loop {
            // What was read before an error is still answered.
            let read = reader.read(&mut batch);
            let of_batch = deliver(&mut batch, &answer, watch)?;
            match read.with_context(cannot_read)? {
                0 => return Ok(status.map(|status: Status| status.max(of_batch))),
                len => support::advance(&watch.progress, len as u64)?,
            }
            status = status.max(Some(of_batch));
        }
    })
}

/// Prints a batch's answers and complaints in their order, and empties it.
fn deliver(
    batch: &mut Batch,
    answer: &(impl Fn(&[u128], &mut Vec<u8>) -> Status + Sync),
    watch: &Watch,
) -> Result<Status> {
    let (mut status, mut start, mut out) = (Status::Success, 0, Output::stdout());
    let complaints = batch.complaints.drain(..).map(|(end, complaint)| (end, Some(complaint)));
    for (end, complaint) in complaints.chain([(batch.numbers.len(), None)]) {
        let task = |numbers: &[u128]| {
            let mut text = Vec::with_capacity(48 * numbers.len());
            (answer(numbers, &mut text), text)
        };
        let numbers = &batch.numbers[start..end];
        let (statuses, texts): (Vec<Status>, Vec<Vec<u8>>) =
            numbers.par_chunks(task_len(numbers)).with_max_len(1).map(task).unzip();
        out.write_lines(&texts.concat())?;
        (status, start) = (statuses.into_iter().fold(status, Status::max), end);
        if let Some(complaint) = complaint {
            watch.aside(|| crate::note(complaint));
            status = Status::Failure;
        }
    }
    batch.numbers.clear();
    Ok(status)
}

#[inline]
fn push(text: &mut Vec<u8>, before: &str, n: u128) {
    let mut digits = itoa::Buffer::new();
    text.extend_from_slice(before.as_bytes());
    text.extend_from_slice(match u64::try_from(n) {
        Ok(n) => digits.format(n).as_bytes(),
        Err(_) => digits.format(n).as_bytes(),
    });
}

pub fn verdicts(numbers: &[u128], text: &mut Vec<u8>) -> Status {
    let mut status = Status::Success;
    let avx512 = Simd::best().level() == Level::Avx512;
    for (&n, probable) in
        numbers.iter().zip(wide::is_probable_prime_batch(numbers).allow_avx512(avx512))
    {
        let prime = probable && (n <= u64::MAX.into() || wide::is_prime(n));
        push(text, "", n);
        text.extend_from_slice(if prime { b": prime\n" } else { b": not prime\n" });
        status = if prime { status } else { Status::NotPrime };
    }
    status
}

pub fn factors(numbers: &[u128], exponents: bool, text: &mut Vec<u8>) -> Status {
    for &n in numbers {
        push(text, "", n);
        text.push(b':');
        let mut push_power = |p: u128, exponent: u32| {
            push(text, " ", p);
            match exponent {
                2.. if exponents => push(text, "^", exponent.into()),
                _ => (1..exponent).for_each(|_| push(text, " ", p)),
            }
        };
        match n.try_into() {
            Ok(n) => oddprimes::factorize(n)
                .iter()
                .for_each(|&(p, exponent)| push_power(p.into(), exponent)),
            Err(_) => wide::factorize(n).iter().for_each(|&(p, exponent)| push_power(p, exponent)),
        }
        text.push(b'\n');
    }
    Status::Success
}
