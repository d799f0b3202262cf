//! Reading numbers one by one, and printing what each gives in their order.

use crate::work::{Watch, Work};
use crate::{Status, args::Numbers, output::Output, system};
use anyhow::{Context, Result, ensure};
use input::file::{Batch, Options, Reader};
use oddprimes::{Progress, big::Natural};
use rayon::prelude::*;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Numbers in one thread's task.
const TASK: usize = 256;

/// How many numbers one thread's task has where some are above 2^64, and may take a millisecond
/// each.
const WIDE_TASK: usize = 16;

fn task_len(numbers: &[u128]) -> usize {
    if numbers.iter().fold(0, |all, n| all | n >> 64) == 0 { TASK } else { WIDE_TASK }
}

/// What appends the lines for some numbers below 2^128, and what does for larger ones.
pub type Short<'a> = &'a (dyn Fn(&[u128], &mut Vec<u8>) -> Result<Status> + Sync);
pub type Large<'a> = &'a dyn Fn(&[Natural], &mut Vec<u8>, &Progress) -> Result<Status>;

/// How a command answers numbers.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub short: Short<'a>,
    /// It may use the pool. Its error is a complaint about the first number, and the others go on.
    pub large: Large<'a>,
    /// How many large numbers it gets at a time.
    pub together: usize,
}

/// Runs `answer` over all the numbers in order. Input without any is an error, unless it `may_be_empty`.
pub fn run(
    given: Numbers,
    may_be_empty: bool,
    work: Work,
    out: &mut Output,
    answer: Answer<'_>,
) -> Result<Status> {
    let mut texts = Texts::default();
    if !given.numbers.is_empty() {
        let arguments: Vec<String> =
            given.numbers.iter().map(|text| text.to_string_lossy().into()).collect();
        let mut batch = input::file::read_arguments(&arguments, given.read_as);
        let small = batch.numbers.len() <= task_len(&batch.numbers) && batch.large.is_empty();
        return Work { small, ..work }
            .run(|watch| deliver(&mut batch, &mut texts, answer, out, watch));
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
    Work { bar: work.bar && size.is_some(), ..work }.run(|watch| {
        support::begin(&watch.progress, size.unwrap_or(0))?;
        let mut reader =
            Reader::new(Watched(source, 0, &watch.progress), options).with_context(cannot_read)?;
        let (mut batch, mut status, mut is_empty) = (Batch::default(), Status::Success, true);
        loop {
            // What was read before an error is still answered.
            let has_more = reader.read(&mut batch);
            is_empty &= batch.numbers.is_empty() && batch.complaints.is_empty();
            let deliver = || deliver(&mut batch, &mut texts, answer, out, watch);
            status = status.max(support::within(&watch.progress, deliver)?);
            if !has_more.with_context(cannot_read)? {
                ensure!(may_be_empty || !is_empty, "there is no number in {name}");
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

/// The lines of a batch. Their memory serves the next batch too.
#[derive(Default)]
struct Texts {
    of_tasks: Vec<Vec<u8>>,
    joined: Vec<u8>,
}

/// Prints a batch's answers and complaints in their order, and empties it.
fn deliver(
    batch: &mut Batch,
    texts: &mut Texts,
    answer: Answer<'_>,
    out: &mut Output,
    watch: &Watch,
) -> Result<Status> {
    let (mut status, mut start, mut large) = (Status::Success, 0, batch.large.drain(..).peekable());
    let complaints = batch.complaints.drain(..).map(|(end, complaint)| (end, Some(complaint)));
    for (end, complaint) in complaints.chain([(batch.numbers.len(), None)]) {
        // Runs of short numbers and of large ones take turns.
        while start < end {
            let short =
                &batch.numbers[start..large.peek().map_or(end, |&(place, _)| place.min(end))];
            status = status.max(print_short(short, texts, answer.short, out, watch)?);
            start += short.len();
            let places = (start..end).take(answer.together);
            let run = places.map_while(|next| large.next_if(|&(place, _)| place == next));
            let run: Vec<Natural> = run.map(|(_, n)| n).collect();
            if !run.is_empty() {
                status = status.max(print_large(&run, answer.large, out, watch)?);
                start += run.len();
            }
        }
        if let Some(complaint) = complaint {
            watch.aside(|| crate::note(complaint));
            status = Status::Failure;
        }
    }
    batch.numbers.clear();
    Ok(status)
}

fn print_short(
    numbers: &[u128],
    Texts { of_tasks, joined }: &mut Texts,
    answer: Short<'_>,
    out: &mut Output,
    watch: &Watch,
) -> Result<Status> {
    let task = |(numbers, kept): (&[u128], &mut Vec<u8>)| {
        // Grown in its place, it would share a cache line with another thread's.
        let mut text = std::mem::take(kept);
        text.clear();
        let status = answer(numbers, &mut text);
        *kept = text;
        status
    };
    let tasks = numbers.par_chunks(task_len(numbers));
    of_tasks.resize_with(tasks.len(), Vec::new);
    let statuses = tasks.zip(&mut *of_tasks).with_max_len(1).map(task);
    let worst = statuses.try_reduce(|| Status::Success, |a, b| Ok(a.max(b)))?;
    joined.clear();
    of_tasks.iter().for_each(|text| joined.extend_from_slice(text));
    watch.print(out, |out| out.write_lines(joined)).map(|()| worst)
}

/// Prints the lines of some large `numbers`, or the complaint about them.
pub fn print_large(
    numbers: &[Natural],
    answer: Large<'_>,
    out: &mut Output,
    watch: &Watch,
) -> Result<Status> {
    let mut text = Vec::new();
    match answer(numbers, &mut text, &watch.progress) {
        Ok(status) => watch.print(out, |out| out.write_lines(&text)).map(|()| status),
        Err(error) => {
            let shown = numbers[0].abridged();
            watch.aside(|| crate::note(format_args!("{shown}: {error:#}")));
            Ok(Status::Failure)
        }
    }
}
