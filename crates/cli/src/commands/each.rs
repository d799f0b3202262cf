//! `is-prime` and `factor`: one line for each number given.

use crate::input::{Batch, Reader};
use crate::work::{Watch, Work};
use crate::{Status, args::Numbers, number, output::Output};
use anyhow::{Context, Result};
use oddprimes::wide;
use rayon::prelude::*;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use support::simd::{Level, Simd};

/// Numbers in one thread's task.
const TASK: usize = 256;

/// The same where some are above 2^64, and may take a millisecond each.
const WIDE_TASK: usize = 16;

fn task_len(numbers: &[u128]) -> usize {
    if numbers.iter().fold(0, |all, n| all | n >> 64) == 0 { TASK } else { WIDE_TASK }
}

/// Runs `answer`, which appends the lines for some numbers, over all of them in order.
pub fn run(
    given: Numbers,
    work: Work,
    answer: impl Fn(&[u128], &mut Vec<u8>) -> Status + Sync,
) -> Result<Status> {
    let mut batch = Batch::default();
    if !given.numbers.is_empty() {
        for text in given.numbers.iter().map(|text| text.to_string_lossy()) {
            match number::parse(&text) {
                Ok(n) => batch.numbers.push(n),
                Err(error) => batch.complain(format!("'{}': {error}", number::shown(&text))),
            }
        }
        return Work { small: batch.numbers.len() <= task_len(&batch.numbers), ..work }
            .run(|watch| deliver(&mut batch, &answer, watch));
    }

    let path = given.input.filter(|path| path != Path::new("-"));
    let name = path.as_ref().map_or("standard input".into(), |path| format!("{path:?}"));
    let cannot_read = || format!("cannot read {name}");
    let source: Box<dyn Read> = match &path {
        Some(path) => Box::new(File::open(path).with_context(cannot_read)?),
        None => Box::new(io::stdin()),
    };
    // Only a file has a length to measure progress against.
    let size = std::fs::metadata(path.unwrap_or("/dev/stdin".into()))
        .ok()
        .filter(|file| file.is_file())
        .map(|file| file.len());
    let mut reader = Reader::new(source, given.read_as);
    Work { bar: size.is_some() && !Output::stdout().is_terminal(), ..work }.run(|watch| {
        support::begin(&watch.progress, size.unwrap_or(0))?;
        let mut status = Status::Success;
        loop {
            let len = reader.read(&mut batch).with_context(cannot_read)?;
            status = status.max(deliver(&mut batch, &answer, watch)?);
            support::advance(&watch.progress, len as u64)?;
            if len == 0 {
                return Ok(status);
            }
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
        out.write(&texts.concat())?;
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
