//! The lazy list of primes.

use crate::arguments::{Range, Value};
use crate::{error::exception, question, results, work::Threads};
use ::oddprimes::big::{Batches, Query, Rows};
use ::oddprimes::{Need, Progress};
use pyo3::{exceptions::PyValueError, prelude::*};

/// The primes in the first batch and in the longest; each has twice as many as the one before. A
/// long one makes up for the hand-over to another thread, and a short one is ready sooner.
const FIRST_BATCH: usize = 32;
const LONGEST_BATCH: usize = 1 << 15;

/// A batch may start a slab of the sieve that is wider than the batch itself. So it is made with the GIL held only if
/// this many times as many primes are a small job.
const SLAB_TIMES: u64 = 8;

/// The iterator that `iter_primes` returns. Threads may share it.
#[pyclass(module = "oddprimes")]
#[expect(missing_debug_implementations, reason = "only Python sees it")]
pub struct PrimeIterator {
    /// The primes that no batch has covered, while their `source` is away.
    rest: Option<Query>,
    /// Each batch takes this along, and if it is interrupted this is made anew. Both are `None` at the end.
    source: Option<Batches>,
    batch: Option<Rows<'static>>,
    /// How many primes of that batch have been given.
    given: usize,
    /// How many batches there have been.
    batches: u64,
}

impl PrimeIterator {
    /// Makes the next batch from `rest`, or lets another thread do so; false at the end.
    ///
    /// The iterator is not borrowed or locked while the GIL is released. A thread that comes meanwhile
    /// makes the same batch for itself, and the first to finish counts. So no thread ever waits for
    /// another, which may have been interrupted or lost in a fork.
    #[cold]
    fn refill(this: &Bound<'_, Self>) -> PyResult<bool> {
        let (py, mut state) = (this.py(), this.borrow_mut());
        let (mut source, len) = match (state.source.take(), &state.rest) {
            (Some(source), _) => (source, (2 * state.given).clamp(FIRST_BATCH, LONGEST_BATCH)),
            (None, Some(rest)) => (rest.clone().batches(), FIRST_BATCH),
            (None, None) => return Ok(false),
        };
        let (rest, batches_before) = (source.rest().clone(), state.batches);
        state.rest = Some(rest.clone());
        drop(state);
        // A loop in C, as in `sum`, never looks for signals itself.
        py.check_signals()?;
        let pace =
            rest.first(SLAB_TIMES * len as u64).estimate(Need::Stream).map_err(exception)?.pace();
        let take = move |progress: &Progress| Ok((source.next(len, progress)?, source));
        let (batch, source) = Threads::ONE.run_at(py, pace, take)?;
        let mut state = this.borrow_mut();
        if state.batches == batches_before {
            let source = (!batch.is_empty()).then_some(source);
            *state = Self {
                rest: None,
                source,
                batch: Some(batch),
                given: 0,
                batches: batches_before + 1,
            };
        }
        Ok(true)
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
            let (batch, place) = (state.batch.as_ref(), state.given);
            if let Some(&prime) = batch.and_then(|batch| batch.as_u64()?.get(place)) {
                state.given += 1;
                return results::int(this.py(), prime.into()).map(Some);
            }
            if let Some(prime) = batch.and_then(|batch| batch.get(place)) {
                state.given += 1;
                // Making a long int may let another thread run.
                drop(state);
                return results::big_int(this.py(), &prime).map(Some);
            }
            if let Some(prime) = state.source.as_mut().and_then(Batches::next_at_once) {
                drop(state);
                return results::int(this.py(), prime).map(Some);
            }
            drop(state);
            if !Self::refill(this)? {
                return Ok(None);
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
    Ok(PrimeIterator {
        rest: None,
        source: Some(query.batches()),
        batch: None,
        given: 0,
        batches: 0,
    })
}
