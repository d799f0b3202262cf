//! The lazy list of primes.

use crate::arguments::{Range, Value, clamped};
use crate::{error::exception, question, results, work::Threads};
use ::oddprimes::{Keys, Need, Progress, Query};
use pyo3::prelude::*;

/// The primes in the first batch and in the longest; each has twice as many as the one before. A
/// long one makes up for the hand-over to another thread, and a short one is ready sooner.
const FIRST_BATCH: usize = 32;
const LONGEST_BATCH: usize = 1 << 15;

/// A batch up to this long is made with the GIL held, if it is a small job. A longer one may start
/// a slab of the sieve that is far wider than the batch itself.
const LONGEST_HELD_BATCH: usize = 256;

/// The iterator that `iter_primes` returns.
#[pyclass(module = "oddprimes")]
#[expect(missing_debug_implementations, reason = "only Python sees it")]
pub struct PrimeIterator {
    /// The primes that no batch has covered; `None` once there are no more.
    rest: Option<Query>,
    /// The iterator over `rest`. An interrupted batch takes it along, and it is made anew.
    source: Option<Box<Keys>>,
    batch: std::vec::IntoIter<u128>,
    batch_len: usize,
}

impl PrimeIterator {
    /// Makes the next batch, which is empty only if no primes are left.
    #[cold]
    fn refill(&mut self, py: Python<'_>) -> PyResult<()> {
        let Some(rest) = &self.rest else { return Ok(()) };
        // A loop in C, as in `sum`, never looks for signals itself.
        py.check_signals()?;
        let (mut source, len) = match self.source.take() {
            Some(source) => (source, self.batch_len),
            None => (Box::new(rest.iter().map_err(exception)?), FIRST_BATCH),
        };
        let take = move |progress: &Progress| {
            let mut batch = Vec::with_capacity(len);
            while batch.len() < len && !progress.is_cancelled() {
                let Some(prime) = source.next() else { break };
                batch.push(prime);
            }
            (batch, source)
        };
        let estimate = || rest.clone().first(len as u64).estimate(Need::Stream).map_err(exception);
        let (batch, source) = if len <= LONGEST_HELD_BATCH && estimate()?.is_small() {
            support::threads::alone(|| take(&Progress::new()))
        } else {
            Threads::ONE.run(py, |progress| Ok(take(progress)))?
        };
        // A prime is never the largest `u128`.
        self.rest =
            self.rest.take().zip(batch.get(len - 1)).map(|(rest, last)| rest.within(last + 1..));
        self.source = self.rest.is_some().then_some(source);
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
        if self.batch.len() == 0 {
            self.refill(py)?;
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
    let rest =
        Some(question::primes(Range { start: Some(start), stop }, r#mod, residue)?.proved(prove));
    Ok(PrimeIterator { rest, source: None, batch: Vec::new().into_iter(), batch_len: FIRST_BATCH })
}
