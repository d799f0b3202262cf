//! Reading numbers one by one, and printing what each gives in their order.

use super::lines::Lines;
use crate::work::{Watch, Work};
use crate::{Status, args::Numbers, output::Output, system};
use anyhow::{Context, Result, ensure};
use input::file::{Batch, Options, Reader};
use oddprimes::big::{Integers, Natural, Part};
use oddprimes::{Progress, Task};
use std::ops::{ControlFlow, RangeInclusive};
use std::{fs::File, io::Read, path::Path};

/// Shorter texts are joined, since a call to the system takes longer than their copy.
const LONG_TEXT: usize = 1 << 16;

/// The bytes that most lines fit in.
const USUAL_LINE: usize = 48;

/// How a command answers numbers: the kind of its work, and what writes the lines of some of them. An
/// error of that ends the command.
pub type Answer<'a> = (Task, &'a (dyn Fn(&Part<'_>, &mut Lines) -> Result<()> + Sync));

/// Runs `answer` over every number of `range`.
pub fn of_range(
    range: RangeInclusive<Natural>,
    work: Work,
    out: &mut Output,
    answer: Answer<'_>,
) -> Result<Status> {
    let numbers = Integers::range(range);
    work.paced(numbers.pace(answer.0)).run(|watch| print(numbers, answer, out, watch))
}

/// Runs `answer` over all the numbers in order. Input without any is an error, unless it `may_be_empty`.
pub fn run(
    given: Numbers,
    may_be_empty: bool,
    work: Work,
    out: &mut Output,
    answer: Answer<'_>,
) -> Result<Status> {
    if !given.numbers.is_empty() {
        let arguments: Vec<String> =
            given.numbers.iter().map(|text| text.to_string_lossy().into()).collect();
        let mut batch = input::file::read_arguments(&arguments, given.read_as);
        let runs = batch.complaints.iter().map(|(numbers, _)| numbers);
        let pace =
            runs.fold(batch.numbers.pace(answer.0), |pace, run| pace.max(run.pace(answer.0)));
        return work.paced(pace).run(|watch| deliver(&mut batch, answer, out, watch));
    }

    system::keep_freed_memory();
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
    Work { bar: work.bar && size.is_some(), ..work }.run(|watch| {
        support::begin(watch.progress, size.unwrap_or(0))?;
        let mut reader =
            Reader::new(Watched(source, 0, watch.progress), options).with_context(cannot_read)?;
        let (mut batch, mut status) = (Batch::default(), Status::Success);
        loop {
            // What was read before an error is still answered.
            let has_more = reader.read(&mut batch);
            let deliver = || deliver(&mut batch, answer, out, watch);
            status = status.max(support::within(watch.progress, deliver)?);
            if !has_more.with_context(cannot_read)? {
                ensure!(may_be_empty || !batch.is_untouched(), "there is no number in {name}");
                return Ok(status);
            }
        }
    })
}

/// A source, and the bytes of its last read. Those count as done when the next read starts.
struct Watched<'a>(Box<dyn Read>, usize, &'a Progress);

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        _ = support::advance(self.2, std::mem::take(&mut self.1) as u64);
        self.0.read(buffer).inspect(|&len| self.1 = len)
    }
}

/// Prints a batch's answers and complaints in their order, and empties it.
fn deliver(
    batch: &mut Batch,
    answer: Answer<'_>,
    out: &mut Output,
    watch: &Watch,
) -> Result<Status> {
    let mut status = Status::Success;
    for (numbers, complaint) in batch.complaints.drain(..) {
        print(numbers, answer, out, watch)?;
        watch.aside(|| crate::note(complaint));
        status = Status::Failure;
    }
    Ok(status.max(print(std::mem::take(&mut batch.numbers), answer, out, watch)?))
}

/// Writes the lines on every thread, and prints them as soon as their turn comes.
fn print(
    numbers: Integers,
    (task, answer): Answer<'_>,
    out: &mut Output,
    watch: &Watch,
) -> Result<Status> {
    type Answered = (Lines, Option<anyhow::Error>);
    let map = |part: &Part<'_>, (kept, error): &mut Answered| {
        let mut lines = Lines::over(std::mem::take(&mut kept.text));
        lines.text.reserve(USUAL_LINE * part.len());
        *error = answer(part, &mut lines).err();
        *kept = lines;
    };
    let (mut status, mut joined) = (Status::Success, Vec::with_capacity(LONG_TEXT));
    let mut write = |text: &[u8]| watch.print(out, |out| out.write_lines(text));
    let mut print_wave = |wave: &mut [Answered]| -> Result<()> {
        joined.clear();
        for (lines, error) in wave {
            error.take().map_or(Ok(()), Err)?;
            let mut start = 0;
            for (end, complaint) in &lines.complaints {
                joined.extend(&lines.text[std::mem::replace(&mut start, *end)..*end]);
                write(&std::mem::take(&mut joined))?;
                watch.aside(|| crate::note(complaint));
            }
            status = status.max(lines.status);
            let (rest, is_long) = (&lines.text[start..], lines.text.len() - start >= LONG_TEXT);
            joined.extend(if is_long { &[] } else { rest });
            if is_long || joined.len() >= LONG_TEXT {
                write(&joined)?;
                write(if is_long { rest } else { &[] })?;
                joined.clear();
            }
        }
        write(&joined)?;
        ensure!(!support::is_interrupted(watch.progress), "interrupted");
        Ok(())
    };
    let visit = |wave: &mut [Answered]| {
        print_wave(wave).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    };
    numbers
        .timeout(watch.timeout)
        .map_parts(task, watch.progress, map, visit)?
        .break_value()
        .map_or(Ok(status), Err)
}
