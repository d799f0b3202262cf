//! `values`.

use super::each::{self, Answer};
use crate::encode::{self, Format};
use crate::{Status, args::Values, output::Output, work::Work};
use anyhow::Result;
use oddprimes::Task;

pub fn run(
    Values { functions, numbers, every, effort, output }: Values,
    work: Work,
) -> Result<Status> {
    let (range, mut out) = (every.range()?, Output::open(output.as_deref())?);
    let is_npy = Format::for_output(output.as_deref()) == Format::Npy;
    let header = |rows: u64| encode::npy_header(rows, functions.len(), true);
    if is_npy {
        // The header states the length, which is known only at the end. An output that cannot go
        // back to it is refused now.
        out.write(&header(0))?;
        out.replace_start(&header(0))?;
    }
    let answer: Answer<'_> = (Task::Factor, &|part, lines| match is_npy {
        true => lines.items(part, &functions),
        false => lines.values(part, &functions),
    });
    let work = Work { prints: out.is_stdout(), timeout: effort.timeout, ..work };
    let status = match range {
        Some(range) => each::of_range(range, work, &mut out, answer)?,
        None => each::run(numbers, false, work, &mut out, answer)?,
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
