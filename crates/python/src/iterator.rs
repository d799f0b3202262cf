//! The lazy list of primes.

use crate::arguments::{Range, Value};
use crate::{error::exception, question, results, work::Threads};
use ::oddprimes::big::{self, Natural};
use ::oddprimes::{Keys, Need, Progress, Query};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::ops::Bound::{Excluded, Unbounded};

/// The primes in the first batch and in the longest; each has twice as many as the one before. A
/// long one makes up for the hand-over to another thread, and a short one is ready sooner.
const FIRST_BATCH: usize = 32;
const LONGEST_BATCH: usize = 1 << 15;

/// A batch up to this long is made with the GIL held, if it is a small job. A longer one may start
/// a slab of the sieve that is far wider than the batch itself.
const LONGEST_HELD_BATCH: usize = 256;

/// The iterator that `iter_primes` returns. Threads may share it.
#[pyclass(module = "oddprimes")]
#[expect(missing_debug_implementations, reason = "only Python sees it")]
pub struct PrimeIterator {
    /// The primes that no batch has covered; `None` once there are no more.
    rest: Option<Query>,
    descending: bool,
    /// The iterator over `rest`. A batch takes it along, and if that is interrupted it is made anew.
    source: Option<Box<Keys>>,
    batch: std::vec::IntoIter<u128>,
    batch_len: usize,
    /// The same as `rest` and `batch`, for the numbers that come after those.
    big_rest: Option<big::Query>,
    big_batch: std::vec::IntoIter<Natural>,
    /// How many batches there have been.
    batches: u64,
}

impl PrimeIterator {
    /// Makes the next batch from `rest`, or lets another thread do so.
    ///
    /// The iterator is not borrowed or locked while the GIL is released. A thread that comes meanwhile
    /// makes the same batch for itself, and the first to finish counts. So no thread ever waits for
    /// another, which may have been interrupted or lost in a fork.
    #[cold]
    fn refill(this: &Bound<'_, Self>, rest: Query) -> PyResult<()> {
        let (py, mut state) = (this.py(), this.borrow_mut());
        let (mut source, len) = match state.source.take() {
            Some(source) => (source, state.batch_len),
            None => (Box::new(rest.iter().map_err(exception)?), FIRST_BATCH),
        };
        let batches_before = state.batches;
        drop(state);
        // A loop in C, as in `sum`, never looks for signals itself.
        py.check_signals()?;
        crate::memory::check_briefly()?;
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
        let mut state = this.borrow_mut();
        if state.batches == batches_before {
            // A prime is never the largest `u128`.
            let beyond = |&last: &u128| {
                if state.descending { rest.within(..last) } else { rest.within(last + 1..) }
            };
            state.rest = batch.get(len - 1).map(beyond);
            state.source = state.rest.is_some().then_some(source);
            (state.batch, state.batch_len) = (batch.into_iter(), LONGEST_BATCH.min(2 * len));
            state.batches += 1;
        }
        Ok(())
    }

    /// As [`refill`](Self::refill), for a query of any size. Each batch is a search of its own. The first
    /// has one prime, since that may take long.
    #[cold]
    fn refill_big(this: &Bound<'_, Self>, rest: big::Query) -> PyResult<()> {
        /// The first batch is doubled this many times.
        const DOUBLINGS: u64 = 10;
        let batches_before = this.borrow().batches;
        let len = 1 << batches_before.min(DOUBLINGS);
        let first = rest.clone().first(len);
        let batch =
            Threads::ONE.run(this.py(), move |progress| first.list(progress))?.into_numbers();
        let mut state = this.borrow_mut();
        if state.batches == batches_before {
            let beyond = |last: &Natural| match state.descending {
                true => rest.within(..last),
                false => rest.within((Excluded(last), Unbounded)),
            };
            state.big_rest = batch.get(len as usize - 1).map(beyond);
            (state.big_batch, state.batches) = (batch.into_iter(), batches_before + 1);
        }
        Ok(())
    }
}

#[pymethods]
impl PrimeIterator {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(this: &Bound<'py, Self>) -> PyResult<Option<Value<'py>>> {
        loop {
            let mut state = this.borrow_mut();
            if let Some(prime) = state.batch.next() {
                return results::int(this.py(), prime).map(Some);
            }
            if let Some(prime) = state.big_batch.next() {
                drop(state);
                return results::big_int(this.py(), &prime).map(Some);
            }
            let rests = (state.rest.clone(), state.big_rest.clone());
            drop(state);
            match rests {
                (Some(rest), _) => Self::refill(this, rest)?,
                (_, Some(rest)) => Self::refill_big(this, rest)?,
                (None, None) => return Ok(None),
            }
        }
    }
}

/// The primes p with start <= p < stop, one by one as ints.
///
/// The first is cheap wherever they start, and memory does not grow with their number. With `mod`
/// and `residue`, only that class is sieved. With `reverse`, they come down from the stop.
///
/// >>> next(iter_primes(10**18))
/// 1000000000000000003
/// >>> list(iter_primes(stop=50, mod=4, residue=1))
/// [5, 13, 17, 29, 37, 41]
/// >>> list(iter_primes(10, 20, reverse=True))
/// [19, 17, 13, 11]
#[pyfunction]
#[pyo3(
    signature = (start=None, stop=None, *, r#mod=None, residue=None, reverse=false, prove=false),
    text_signature = "(start=0, stop=None, *, mod=None, residue=None, reverse=False, prove=False)"
)]
pub fn iter_primes(
    start: Option<&Value<'_>>,
    stop: Option<&Value<'_>>,
    r#mod: Option<&Value<'_>>,
    residue: Option<&Value<'_>>,
    reverse: bool,
    prove: bool,
) -> PyResult<PrimeIterator> {
    crate::memory::check_briefly()?;
    if reverse && stop.is_none() {
        return Err(PyValueError::new_err("reverse needs a stop, to say where to begin"));
    }
    let range = Range::new(start, stop)?;
    let query = question::primes(&range, r#mod, residue)?.descending(reverse).proved(prove);
    // Without a stop, the primes below 2^128 come first, from the faster iterator.
    let last_short = Natural::from(u128::MAX);
    let (rest, big_rest) = match query.narrowed(Need::Stream).filter(|_| stop.is_some()) {
        None if stop.is_none() => (
            query.clone().within(..=&last_short).narrowed(Need::Stream),
            Some(query.within((Excluded(last_short), Unbounded))),
        ),
        None => (None, Some(query)),
        short => (short, None),
    };
    Ok(PrimeIterator {
        big_rest,
        big_batch: Vec::new().into_iter(),
        rest,
        descending: reverse,
        source: None,
        batch: Vec::new().into_iter(),
        batch_len: FIRST_BATCH,
        batches: 0,
    })
}
