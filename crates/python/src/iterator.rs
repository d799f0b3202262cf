//! The lazy list of primes.

use crate::arguments::{Value, clamped};
use crate::question::{Question, Sought};
use crate::{error::Refusal, results, work::Threads};
use ::oddprimes::{Primes, Progress, Solutions};
use pyo3::prelude::*;
use support::span::WideSpan;

/// The primes in the first batch and in the longest; each has twice as many as the one before. A
/// long one makes up for the hand-over to another thread, and a short one is ready sooner.
const FIRST_BATCH: usize = 32;
const LONGEST_BATCH: usize = 1 << 15;

/// Plain primes below 2^64 come so fast that batches up to this long are made with the GIL held.
const LONGEST_TINY_BATCH: usize = 256;

/// The primes of a part of the range.
enum Source {
    /// All of those below 2^64.
    Sieve(Primes),
    Search(Box<Solutions<u128>>),
}

impl Source {
    /// The source for the start of `span`.
    fn new(question: &Question, span: WideSpan) -> Result<Self, Refusal> {
        Ok(match (&question.sought, span.narrow_part()) {
            (Sought::Primes, Some(below)) => Self::Sieve(::oddprimes::primes(below)),
            _ => Self::Search(Box::new(question.search_in(Some(span))?.iter())),
        })
    }

    /// The next `len` primes, or fewer at its end or once `progress` is cancelled.
    fn take(&mut self, len: usize, progress: &Progress) -> Vec<u128> {
        let mut batch = Vec::with_capacity(len);
        match self {
            Self::Sieve(primes) => batch.extend(primes.take(len).map(u128::from)),
            Self::Search(found) => {
                batch.extend(found.take(len).take_while(|_| !progress.is_cancelled()))
            }
        }
        batch
    }

    /// No prime of the span beyond this is its own.
    fn last(&self) -> u128 {
        if let Self::Sieve(_) = self { u64::MAX.into() } else { u128::MAX }
    }
}

/// The iterator that `iter_primes` returns.
#[pyclass(module = "oddprimes")]
#[expect(missing_debug_implementations, reason = "only Python sees it")]
pub struct PrimeIterator {
    /// Its span is what no batch has covered.
    rest: Question,
    /// The first primes of that span. An interrupted batch takes it along, and it is made anew.
    source: Option<Source>,
    batch: std::vec::IntoIter<u128>,
    batch_len: usize,
}

impl PrimeIterator {
    /// Makes the next batch of `span`, which is the rest of the range. It may be empty.
    #[cold]
    fn refill(&mut self, py: Python<'_>, span: WideSpan) -> PyResult<()> {
        // A loop in C, as in `sum`, never looks for signals itself.
        py.check_signals()?;
        let (mut source, len) = match self.source.take() {
            Some(source) => (source, self.batch_len),
            None => (Source::new(&self.rest, span)?, FIRST_BATCH),
        };
        let (batch, source) = if matches!(source, Source::Sieve(_)) && len <= LONGEST_TINY_BATCH {
            (source.take(len, &Progress::new()), source)
        } else {
            Threads::ONE.run(py, move |progress| Ok((source.take(len, progress), source)))?
        };
        let last_if_full = batch.get(len - 1).copied();
        self.rest.span = span.above(last_if_full.unwrap_or(source.last()));
        self.source = last_if_full.map(|_| source);
        (self.batch, self.batch_len) = (batch.into_iter(), LONGEST_BATCH.min(2 * len));
        Ok(())
    }
}

#[pymethods]
impl PrimeIterator {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Value<'py>>> {
        while let (0, Some(span)) = (self.batch.len(), self.rest.span) {
            self.refill(py, span)?;
        }
        Ok(self.batch.next().map(|prime| results::int(py, prime)))
    }
}

/// The primes p with start <= p < stop, one by one as ints. Without a stop they go on to 2**128.
///
/// The first is cheap wherever they start, and memory does not grow with their number. With `mod`
/// and `residue`, only that class is sieved.
///
/// >>> next(iter_primes(10**18))
/// 1000000000000000003
/// >>> list(iter_primes(stop=50, mod=4, residue=1))
/// [5, 13, 17, 29, 37, 41]
#[pyfunction]
#[pyo3(
    signature = (start=None, stop=None, *, r#mod=None, residue=None, prove=false),
    text_signature = "(start=0, stop=None, *, mod=None, residue=None, prove=False)"
)]
pub fn iter_primes(
    start: Option<&Value<'_>>,
    stop: Option<&Value<'_>>,
    r#mod: Option<&Value<'_>>,
    residue: Option<&Value<'_>>,
    prove: bool,
) -> PyResult<PrimeIterator> {
    let start = start.map_or(Ok(0), |start| clamped(start, "start"))?;
    let stop = stop.map_or(Ok(u128::MAX), |stop| clamped(stop, "stop"))?;
    let rest = Question {
        sought: Sought::primes(r#mod, residue)?,
        span: WideSpan::of(start..stop),
        prove,
    };
    Ok(PrimeIterator { rest, source: None, batch: Vec::new().into_iter(), batch_len: FIRST_BATCH })
}
