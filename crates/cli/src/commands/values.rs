//! `values`, and `factor --range`.

use super::each::{self, Answer, Large};
use super::large_lines;
use crate::encode::{self, Format};
use crate::{Status, args::Values, decimal, output::Output, work::Work};
use anyhow::{Context, Result};
use oddprimes::{Factored, Function, Integers, Progress, big::Natural};
use std::io::Write;
use std::ops::{ControlFlow, RangeInclusive};

pub fn run(Values { functions, numbers, every, output }: Values, work: Work) -> Result<Status> {
    let (range, mut out) = (every.range()?, Output::open(output.as_deref())?);
    let is_npy = Format::for_output(output.as_deref()) == Format::Npy;
    let header = |rows: u64| encode::npy_header(rows, functions.len(), true);
    if is_npy {
        // The header states the length, which is known only at the end. An output that cannot go
        // back to it is refused now.
        out.write(&header(0))?;
        out.replace_start(&header(0))?;
    }
    let encode = |numbers: &Factored, bytes: &mut Vec<u8>| match is_npy {
        true => push_items(numbers, &functions, bytes),
        false => push_lines(numbers, &functions, bytes),
    };
    let large = &|numbers: &[Natural], bytes: &mut Vec<u8>, progress: &Progress| {
        large_lines::values(numbers, &functions, is_npy, bytes, progress)
    };
    let work = Work { prints: out.is_stdout(), ..work };
    let status = match range {
        Some(range) => of_range(range, work, &mut out, encode, large)?,
        None => {
            let short = &|numbers: &[u128], bytes: &mut Vec<u8>| {
                encode(&numbers.iter().copied().collect(), bytes).map(|()| Status::Success)
            };
            each::run(numbers, false, work, &mut out, Answer { short, large, together: 1 })?
        }
    };
    // A file that lacks the rows of some numbers does not replace the old one.
    if status == Status::Success {
        if is_npy {
            let rows = (out.written() - header(0).len() as u64)
                / size_of::<i64>() as u64
                / functions.len() as u64;
            out.replace_start(&header(rows))?;
        }
        out.finish()?;
    }
    Ok(status)
}

/// Factors every number of `range`, and writes what `encode` appends for them, or `large` from 2^128 on.
pub fn of_range(
    range: RangeInclusive<Natural>,
    work: Work,
    out: &mut Output,
    encode: impl Fn(&Factored, &mut Vec<u8>) -> Result<()> + Sync,
    large: Large<'_>,
) -> Result<Status> {
    let (start, stop) = range.into_inner();
    let integers = match start.to_u128() {
        Some(start) => Integers::range(start..=stop.to_u128().unwrap_or(u128::MAX)),
        None => Integers::listed([]),
    };
    let work = if stop.to_u128().is_some() { work.sized(integers.estimate()) } else { work };
    work.run(|watch| {
        let map = |numbers: &Factored, (bytes, error): &mut (Vec<u8>, Option<anyhow::Error>)| {
            bytes.clear();
            *error = encode(numbers, bytes).err();
        };
        let flow = integers.map_factors(&watch.progress, map, |_, (bytes, error)| {
            let error = error.take().or_else(|| watch.print(out, |out| out.write(bytes)).err());
            error.map_or(ControlFlow::Continue(()), ControlFlow::Break)
        })?;
        flow.break_value().map_or(Ok(()), Err)?;
        let first_large = Natural::from(u128::MAX).checked_add(1).max(Some(start));
        let numbers = std::iter::successors(first_large, |n| n.checked_add(1));
        numbers.take_while(|n| *n <= stop).try_fold(Status::Success, |status, n| {
            Ok(status.max(each::print_large(&[n], large, out, watch)?))
        })
    })
}

fn push_lines(numbers: &Factored, functions: &[Function], text: &mut Vec<u8>) -> Result<()> {
    for place in 0..numbers.len() {
        decimal::push(text, numbers.number(place));
        for value in functions.iter().map(|&function| numbers.value(place, function)) {
            text.push(b' ');
            match value.to() {
                Ok(unsigned) => decimal::push(text, unsigned),
                Err(_) if value.to() == Ok(-1) => text.extend_from_slice(b"-1"),
                Err(_) => write!(text, "{value}")?,
            }
        }
        text.push(b'\n');
    }
    Ok(())
}

fn push_items(numbers: &Factored, functions: &[Function], bytes: &mut Vec<u8>) -> Result<()> {
    for place in 0..numbers.len() {
        for &function in functions {
            let advice =
                || format!("{function} of {} needs text, and not npy", numbers.number(place));
            bytes.extend(
                numbers.value(place, function).to::<i64>().with_context(advice)?.to_le_bytes(),
            );
        }
    }
    Ok(())
}
