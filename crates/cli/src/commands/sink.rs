//! Encoding and writing the rows of a list, from any of its sources, until enough are written.

use super::{ended, go_on};
use crate::encode::{Encoded, Format};
use crate::output::Output;
use anyhow::Result;
use oddprimes::{Pattern, Progress, Search};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};
use support::span::Span;

/// Numbers that come one by one are written once this many wait, or one has waited this long.
const MOST_PENDING: usize = 1 << 12;
const PATIENCE: Duration = Duration::from_millis(50);

/// A break carries how the list ended: complete, or with an error.
type Flow = ControlFlow<Result<()>>;

/// Takes the members of one row.
type Add<'a> = &'a mut dyn FnMut(&mut dyn Iterator<Item = u64>) -> Flow;

pub struct Sink<'a> {
    out: &'a mut Output,
    format: Format,
    columns: usize,
    /// The rows still wanted.
    pub left: u64,
    progress: &'a Progress,
    /// Whether progress is counted in rows, and not by the way through a range.
    by_rows: bool,
    /// The last number written below 2^64.
    reached: u64,
}

impl<'a> Sink<'a> {
    /// For at `most` so many rows.
    pub fn new(
        out: &'a mut Output,
        format: Format,
        columns: usize,
        most: u64,
        progress: &'a Progress,
        by_rows: bool,
    ) -> Result<Self> {
        support::begin(progress, most)?;
        Ok(Self { out, format, columns, left: most, progress, by_rows, reached: 0 })
    }

    /// Writes the `rows` that `encoded` holds, or as many as are still wanted.
    fn write(&mut self, rows: usize, encoded: &Encoded) -> Flow {
        let wanted = self.left.min(rows as u64);
        let bytes = if wanted < rows as u64 {
            encoded.first_rows(self.format, self.columns, wanted as usize)
        } else {
            encoded.bytes()
        };
        go_on(self.out.write(bytes))?;
        self.left -= wanted;
        _ = support::advance(self.progress, if self.by_rows { wanted } else { 0 });
        if self.left == 0 { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    }

    fn start_on(&mut self, span: Span) -> Result<()> {
        self.reached = span.low;
        Ok(if self.by_rows { Ok(()) } else { support::begin(self.progress, span.width()) }?)
    }

    /// [`write`](Self::write) for `numbers` of the span that was started on.
    fn write_narrow(&mut self, numbers: &[u64], encoded: &Encoded) -> Flow {
        if let Some(&last) = numbers.last().filter(|_| !self.by_rows) {
            _ = support::advance(self.progress, last - std::mem::replace(&mut self.reached, last));
        }
        self.write(numbers.len() / self.columns, encoded)
    }

    /// Sieves and encodes the primes of `span` on every thread.
    pub fn sliced(&mut self, span: Span) -> Result<()> {
        self.start_on(span)?;
        let format = self.format;
        let encode = |primes: &[u64], encoded: &mut Encoded| encoded.set(format, 1, primes);
        ended(oddprimes::map_slices(span, encode, |primes, encoded| {
            self.write_narrow(primes, encoded)
        }))
    }

    /// The same for the results of `search`, which are the first members of `pattern` if there is
    /// one.
    pub fn searched(&mut self, search: &Search<u128>, pattern: Option<&Pattern>) -> Result<()> {
        let (format, columns, unwatched) = (self.format, self.columns, Progress::new());
        let encode = |results: &[u128], encoded: &mut Encoded| match pattern {
            None => encoded.set_wide(format, 1, results),
            Some(pattern) => {
                let members = |&first: &u128| {
                    pattern.shape_at(first).iter().map(move |&offset| first + u128::from(offset))
                };
                encoded.set_wide(
                    format,
                    columns,
                    &results.iter().flat_map(members).collect::<Vec<_>>(),
                );
            }
        };
        let progress = if self.by_rows { &unwatched } else { self.progress };
        ended(search.map_slices_with(progress, encode, |results, encoded| {
            self.write(results.len(), encoded)
        })?)
    }

    /// Writes the rows of `span` that `produce` adds.
    pub fn one_by_one(&mut self, span: Span, produce: impl FnOnce(Add<'_>) -> Flow) -> Result<()> {
        self.start_on(span)?;
        let (mut pending, mut encoded, mut since) =
            (Vec::new(), Encoded::default(), Instant::now());
        let mut flush = |sink: &mut Self, pending: &mut Vec<u64>| {
            encoded.set(sink.format, sink.columns, pending);
            sink.write_narrow(pending.drain(..).as_slice(), &encoded)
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
