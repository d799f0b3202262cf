//! `list`.

use super::{ended, go_on, sized};
use crate::args::List;
use crate::encode::{self, Encoded, Format};
use crate::{output::Output, work::Work};
use anyhow::{Context, Result, ensure};
use oddprimes::{Algorithm, Pattern, Progress};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};
use support::span::Span;

/// Numbers that come one by one are written once this many wait, or one has waited this long.
const MOST_PENDING: usize = 1 << 12;
const PATIENCE: Duration = Duration::from_millis(50);

pub fn run(list: &List, work: Work) -> Result<()> {
    let (search, pattern) = (&list.search, list.search.pattern()?);
    let open_from = list.first.and(search.range.lone_start());
    let span =
        open_from.map_or_else(|| search.range.span(), |low| Ok(Span { low, high: u64::MAX }))?;
    let named_npy = list
        .output
        .as_ref()
        .and_then(|path| path.extension())
        .is_some_and(|ending| ending == "npy");
    let format = list.format.unwrap_or(if named_npy { Format::Npy } else { Format::Text });
    let mut out = Output::open(list.output.as_deref())?;
    ensure!(
        format == Format::Text || !out.is_terminal(),
        "a binary format would garble the terminal: give -o FILE, or redirect the output"
    );

    let few = list.first.is_some_and(|first| first <= 1_000)
        && pattern.is_none()
        && search.on_the_wheel();
    let work = Work {
        small: few || sized(work, span).small,
        prints: out.is_stdout(),
        bar: !out.is_terminal(),
        ..work
    };
    let written = work.run(|watch| {
        let columns = pattern.map_or(1, Pattern::member_count);
        if format == Format::Npy {
            // The header states the length, and a pipe cannot be rewound to fill it in.
            out.write(&encode::npy_header(
                rows(span, pattern, list.first, &watch.progress)?,
                columns,
            ))?;
        }
        let by_rows = list.first.filter(|_| open_from.is_some());
        support::begin(&watch.progress, by_rows.unwrap_or(span.width()))?;
        let most = list.first.unwrap_or(u64::MAX);
        let reached = by_rows.is_none().then_some(span.low);
        let mut sink =
            Sink { out: &mut out, format, columns, left: most, progress: &watch.progress, reached };
        if most > 0 {
            match pattern {
                Some(pattern) => sink.one_by_one(|add| {
                    oddprimes::for_each_tuplet(span, pattern, |tuplet| add(&mut tuplet.members()))
                }),
                None if search.on_the_wheel() => sink.sliced(span),
                None => {
                    let mut primes = primes_by(search.algorithm, span, list.first)?;
                    sink.one_by_one(|add| primes.try_for_each(|p| add(&mut std::iter::once(p))))
                }
            }?;
        }
        Ok(most - sink.left)
    })?;
    if let Some((low, first)) = open_from.zip(list.first) {
        ensure!(
            written == first,
            "--first asks for {first}, but from {low} to 2^64 there are only {written}"
        );
    }
    out.finish()
}

/// How many lines the list will have.
fn rows(
    span: Span,
    pattern: Option<&Pattern>,
    first: Option<u64>,
    progress: &Progress,
) -> Result<u64> {
    Ok(match (pattern, first) {
        (None, None) => oddprimes::count_with(span, progress)?,
        (Some(pattern), None) => oddprimes::count_tuplets_with(span, pattern, progress)?,
        (Some(pattern), Some(first)) => {
            (1..=first).zip(oddprimes::tuplets(span, pattern)).last().map_or(0, |(rows, _)| rows)
        }
        (None, Some(first)) => oddprimes::count_with(holding(span, first), progress)?.min(first),
    })
}

/// The start of `span`, as far as its `first` primes go.
fn holding(span: Span, first: u64) -> Span {
    let (mut primes, mut left, mut last) = (oddprimes::primes(span), first, span.low);
    // `nth` takes a `usize`, so a 32-bit target may need several steps.
    while left > 0 {
        let step = usize::try_from(left).unwrap_or(usize::MAX);
        let Some(prime) = primes.nth(step - 1) else { return span };
        (left, last) = (left - step as u64, prime);
    }
    Span { high: last, ..span }
}

/// The printed algorithms need to be told where to end.
fn primes_by(
    algorithm: Algorithm,
    span: Span,
    first: Option<u64>,
) -> Result<impl Iterator<Item = u64>> {
    let span = first.map_or(span, |first| holding(span, first));
    algorithm.primes(span).with_context(|| format!("{algorithm} up to {}", span.high))
}

/// A break carries how the list ended: complete, or with an error.
type Flow = ControlFlow<Result<()>>;

/// Takes the members of one row.
type Add<'a> = &'a mut dyn FnMut(&mut dyn Iterator<Item = u64>) -> Flow;

struct Sink<'a> {
    out: &'a mut Output,
    format: Format,
    columns: usize,
    /// The rows still wanted.
    left: u64,
    progress: &'a Progress,
    /// The last number written; `None` if progress is counted in rows.
    reached: Option<u64>,
}

impl Sink<'_> {
    /// Writes `numbers`, which `encoded` holds, or as many as are still wanted.
    fn write(&mut self, numbers: &[u64], encoded: &mut Encoded) -> Flow {
        let rows = self.left.min((numbers.len() / self.columns) as u64);
        if rows as usize * self.columns < numbers.len() {
            encoded.set(self.format, self.columns, &numbers[..rows as usize * self.columns]);
        }
        go_on(self.out.write(encoded.bytes()))?;
        self.left -= rows;
        let last = numbers.last().copied().unwrap_or(0);
        let done = self
            .reached
            .as_mut()
            .map_or(rows, |reached| last.saturating_sub(std::mem::replace(reached, last)));
        _ = support::advance(self.progress, done);
        if self.left == 0 { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    }

    /// Sieves and encodes on every thread.
    fn sliced(&mut self, span: Span) -> Result<()> {
        let format = self.format;
        let encode = |primes: &[u64], encoded: &mut Encoded| encoded.set(format, 1, primes);
        ended(oddprimes::map_slices(span, encode, |primes, encoded| self.write(primes, encoded)))
    }

    /// Writes the rows that `produce` adds.
    fn one_by_one(&mut self, produce: impl FnOnce(Add<'_>) -> Flow) -> Result<()> {
        let (mut pending, mut encoded, mut since) =
            (Vec::new(), Encoded::default(), Instant::now());
        let mut flush = |sink: &mut Self, pending: &mut Vec<u64>| {
            encoded.set(sink.format, sink.columns, pending);
            sink.write(pending.drain(..).as_slice(), &mut encoded)
        };
        let flow = produce(&mut |members| {
            pending.extend(members);
            let enough =
                pending.len() >= MOST_PENDING || (pending.len() / self.columns) as u64 == self.left;
            // Only tuplets are rare enough to be worth a look at the clock.
            if enough || self.columns > 1 && since.elapsed() > PATIENCE {
                since = Instant::now();
                return flush(self, &mut pending);
            }
            ControlFlow::Continue(())
        });
        ended(if flow.is_continue() { flush(self, &mut pending) } else { flow })
    }
}
