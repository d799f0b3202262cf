//! Running a long job: without the GIL, on a pool of ours, until it ends or a signal comes.

use crate::arguments::{self, Value};
use crate::{error::exception, memory, pools::Pool};
use ::oddprimes::{Error, Estimate, Need, Progress, Query, big};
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

    /// Gets the `answer` of `query`, which is of the kind `need`. A small one takes less time than
    /// handing it over, so it is worked out on this thread.
    pub fn ask<T: Send + 'static>(
        self,
        py: Python<'_>,
        query: Query,
        need: Need,
        answer: impl FnOnce(&Query, &Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let estimate = query.estimate(need).map_err(exception)?;
        self.run_as(py, Some(estimate), move |progress| answer(&query, progress))
    }

    /// [`ask`](Self::ask), for a query of any size. One that passes 2^128 is never taken for small.
    pub fn ask_big<T: Send + 'static>(
        self,
        py: Python<'_>,
        query: big::Query,
        need: Need,
        answer: impl FnOnce(&big::Query, &Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        self.run_as(py, query.estimate(need).map_err(exception)?, move |progress| {
            answer(&query, progress)
        })
    }

    /// Runs a `job` that tests numbers of that many `bits`. Up to a size, that takes no more than a few
    /// milliseconds, and is done on this thread without the GIL.
    pub fn run_tests<T: Send + 'static>(
        self,
        py: Python<'_>,
        bits: u32,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        const SHORT_BITS: u32 = 512;
        match bits {
            ..=SHORT_BITS => {
                memory::check_briefly()?;
                py.detach(|| support::threads::alone(|| job(&Progress::new()))).map_err(exception)
            }
            _ => self.run(py, job),
        }
    }

    /// [`run`](Self::run), unless the job's `estimate` is small, and so it is done on this thread.
    pub fn run_as<T: Send + 'static>(
        self,
        py: Python<'_>,
        estimate: Option<Estimate>,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        /// A job that is shorter than this has no buffers to speak of.
        const BRIEF_SECONDS: f64 = 2e-5;
        let Some(estimate) = estimate.filter(Estimate::is_small) else { return self.run(py, job) };
        if estimate.seconds() < BRIEF_SECONDS {
            memory::check_briefly()?
        } else {
            _ = memory::check()?
        }
        support::threads::alone(|| job(&Progress::new())).map_err(exception)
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
                    return outcome.unwrap_or_else(|panic| resume_unwind(panic)).map_err(exception);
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

/// Calls `answer` with `n`. Above 2^64 that can take milliseconds, so the GIL is released.
pub fn about<T: Send>(
    py: Python<'_>,
    n: u128,
    answer: impl FnOnce(u128) -> T + Send,
) -> PyResult<T> {
    memory::check_briefly()?;
    Ok(if n <= u64::MAX.into() { answer(n) } else { py.detach(|| answer(n)) })
}
