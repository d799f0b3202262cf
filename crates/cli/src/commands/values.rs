//! `values`, and `factor --range`.

use super::each;
use crate::encode::{self, Format};
use crate::{Status, args::Values, decimal, output::Output, work::Work};
use anyhow::{Context, Result};
use oddprimes::{Factored, Function, Integers};
use std::io::Write;
use std::ops::{ControlFlow, RangeInclusive};

pub fn run(Values { functions, numbers, every, output }: Values, work: Work) -> Result<Status> {
    let (range, mut out) = (every.range()?, Output::open(output.as_deref())?);
    let is_npy = Format::for_output(output.as_deref()) == Format::Npy;
    let header = |rows: u64| encode::npy_header(rows.into(), functions.len(), "<i8");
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
    let work = Work { prints: out.is_stdout(), ..work };
    let status = match range {
        Some(range) => sieved(range, work, &mut out, encode).map(|()| Status::Success)?,
        None => {
            let answer = |numbers: &[u128], bytes: &mut Vec<u8>| {
                encode(&numbers.iter().copied().collect(), bytes).map(|()| Status::Success)
            };
            each::run(numbers, work, &mut out, answer)?.unwrap_or(Status::Success)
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

/// Factors every number of `range`, and writes what `encode` appends for them.
pub fn sieved(
    range: RangeInclusive<u128>,
    work: Work,
    out: &mut Output,
    encode: impl Fn(&Factored, &mut Vec<u8>) -> Result<()> + Sync,
) -> Result<()> {
    let integers = Integers::range(range);
    work.sized(integers.estimate()).run(|watch| {
        let map = |numbers: &Factored, (bytes, error): &mut (Vec<u8>, Option<anyhow::Error>)| {
            bytes.clear();
            *error = encode(numbers, bytes).err();
        };
        let flow = integers.map_factors(&watch.progress, map, |_, (bytes, error)| {
            let error = error.take().or_else(|| watch.print(out, |out| out.write(bytes)).err());
            error.map_or(ControlFlow::Continue(()), ControlFlow::Break)
        })?;
        flow.break_value().map_or(Ok(()), Err)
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
