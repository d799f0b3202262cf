//! Running a long job: without the GIL, on a pool of ours, until it ends or a signal comes.

use crate::arguments::{self, Value};
use crate::error::{FactorError, exception};
use crate::{memory, pools::Pool, results};
use ::oddprimes::{Error, Estimate, Need, Pace, Progress, big};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How often signals are looked for.
const TICK: Duration = Duration::from_millis(50);

/// The most threads that a job gets. It never gets more than there are cores for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads(usize);

impl Threads {
    pub const ONE: Self = Self(1);

    #[inline]
    pub fn of(given: Option<&Value<'_>>) -> PyResult<Self> {
        let most = given.map_or(Ok(u128::MAX), |given| arguments::at_least(1, given, "threads"))?;
        Ok(Self(most.try_into().unwrap_or(usize::MAX)))
    }

    /// Gets the `answer` of `query`, which is of the kind `need`.
    #[inline]
    pub fn ask<T: Send + 'static>(
        self,
        py: Python<'_>,
        query: big::Query,
        need: Need,
        answer: impl FnOnce(&big::Query, &Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        self.run_at(py, query.estimate(need).map_err(exception)?.pace(), move |progress| {
            answer(&query, progress)
        })
    }

    /// Gets the `answer` about one number. Unless its `pace` is instant, the GIL is released.
    #[inline]
    pub fn about<T: Send + 'static>(
        self,
        py: Python<'_>,
        pace: Pace,
        answer: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        if pace != Pace::Brief {
            return self.run_at(py, pace, answer);
        }
        memory::check_briefly()?;
        py.detach(|| support::threads::alone(|| answer(&Progress::new())))
            .map_err(|error| raised(py, error))
    }

    /// The same for an `answer` that a small factor often decides. It is tried here first, until it comes to a long step.
    #[inline]
    pub fn at_once_or_about<T: Send + 'static>(
        self,
        py: Python<'_>,
        pace: Pace,
        answer: impl Fn(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        match (pace == Pace::Long)
            .then(|| support::threads::alone(|| support::if_quick(&answer)))
            .flatten()
        {
            Some(outcome) => outcome.map_err(|error| raised(py, error)),
            None => self.about(py, pace, answer),
        }
    }

    /// Runs a `job` whose `estimate` is close. One for a single thread stays on this one if signals can wait.
    pub fn run_estimated<T: Send + 'static>(
        self,
        py: Python<'_>,
        estimate: Estimate,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        match estimate.pace() {
            Pace::Long if self == Self::ONE && estimate.seconds() < TICK.as_secs_f64() => {
                self.about(py, Pace::Brief, job)
            }
            pace => self.run_at(py, pace, job),
        }
    }

    /// Runs a `job` of this `pace`. Unless it is long, it takes less time than handing it over, and so is done
    /// on this thread.
    #[inline]
    pub fn run_at<T: Send + 'static>(
        self,
        py: Python<'_>,
        pace: Pace,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        match pace {
            // Such a job has no buffers to speak of.
            Pace::Instant => memory::check_briefly()?,
            Pace::Brief => _ = memory::check()?,
            _ => return self.run(py, job),
        }
        support::threads::alone(|| job(&Progress::new())).map_err(|error| raised(py, error))
    }

    /// Runs `job`. If a signal's handler raises an exception or memory runs out, that is returned at once, and the
    /// cancelled job ends by itself.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let address_room = memory::check()?;
        let (pool, progress) = (Pool::take(py, self.0, address_room)?, Arc::new(Progress::new()));
        let (sender, mut receiver) = mpsc::channel();
        let watched = progress.clone();
        let reserve = memory::Reserve::new(address_room.is_some())?;
        // A panic that left the closure would abort the process.
        pool.threads
            .spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(&watched)))));
        loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(TICK)) {
                Ok(outcome) => {
                    pool.put_back();
                    return outcome
                        .unwrap_or_else(|panic| resume_unwind(panic))
                        .map_err(|error| raised(py, error));
                }
                Err(RecvTimeoutError::Timeout) => {
                    let process = std::process::id();
                    let outcome = reserve.check().and_then(|()| py.check_signals());
                    if std::process::id() != process {
                        // A handler has forked. Dropping these would signal threads that the child lacks.
                        std::mem::forget((pool, receiver));
                        outcome?;
                        return Err(PyRuntimeError::new_err(
                            "the process forked during this call, which goes on only in the parent",
                        ));
                    }
                    outcome.inspect_err(|_| progress.cancel())?
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "the job's thread ended without an answer",
                    ));
                }
            }
        }
    }
}

/// The exception for the `error` of a job, with what was found of a number that could not be factored.
#[cold]
pub fn raised(py: Python<'_>, error: Error) -> PyErr {
    let Error::Unfinished(found) = error else { return exception(error) };
    let raised = FactorError::new_err(format!("{found}; timeout= sets the time for a number"));
    let describe = || {
        raised.value(py).setattr("done", py.None())?;
        raised.value(py).setattr("factors", results::big_dict(py, &found.factors)?)?;
        raised.value(py).setattr("rest", results::big_int(py, &found.rest)?)
    };
    describe().err().unwrap_or(raised)
}
