//! Running a long job: without the GIL, on a pool of ours, until it ends or a signal comes.
//!
//! rayon's global pool is never used. A forked child would inherit it without its threads, and wait
//! for them for ever.

use crate::arguments::{self, Value};
use crate::error::exception;
use ::oddprimes::{Error, Need, Progress, Query};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

/// How often signals are looked for.
const TICK: Duration = Duration::from_millis(50);

/// Pools that wait for a job, each with the process that started it. Starting one takes longer than
/// many a job does. It is locked only with the GIL held, and so never during a fork.
static IDLE_POOLS: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// No more pools than this wait.
const MOST_IDLE_POOLS: usize = 4;

/// How many threads a job gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads(usize);

impl Threads {
    pub const ONE: Self = Self(1);

    /// The default, and the most, is one for each core that the process may use.
    pub fn of(given: Option<&Value<'_>>) -> PyResult<Self> {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores =
            *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
        let wanted =
            given.map_or(Ok(u128::MAX), |given| arguments::at_least(1, given, "threads"))?;
        Ok(Self(wanted.min(cores as u128) as usize))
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
        if query.estimate(need).map_err(exception)?.is_small() {
            return support::threads::alone(|| answer(&query, &Progress::new())).map_err(exception);
        }
        self.run(py, move |progress| answer(&query, progress))
    }

    /// Runs `job`. If a signal's handler raises an exception, that is returned at once, and the
    /// cancelled job ends by itself.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        job: impl FnOnce(&Progress) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (pool, progress) = (self.take_pool()?, Arc::new(Progress::new()));
        let (sender, mut receiver) = mpsc::channel();
        let watched = progress.clone();
        // A panic that left the closure would abort the process.
        pool.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(&watched)))));
        loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(TICK)) {
                Ok(outcome) => {
                    put_back(pool);
                    return outcome.unwrap_or_else(|panic| resume_unwind(panic)).map_err(exception);
                }
                Err(RecvTimeoutError::Timeout) => {
                    py.check_signals().inspect_err(|_| progress.cancel())?
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "the job's thread ended without an answer",
                    ));
                }
            }
        }
    }

    fn take_pool(self) -> PyResult<ThreadPool> {
        let (mut idle, this_process) =
            (IDLE_POOLS.lock().expect("no holder panics"), std::process::id());
        // Dropping a parent's pool would signal threads that this process does not have.
        idle.extract_if(.., |(process, _)| *process != this_process).for_each(std::mem::forget);
        if let Some(place) = idle.iter().position(|(_, pool)| pool.current_num_threads() == self.0)
        {
            return Ok(idle.remove(place).1);
        }
        ThreadPoolBuilder::new().num_threads(self.0).build().map_err(|error| {
            PyMemoryError::new_err(format!("cannot start {} threads: {error}", self.0))
        })
    }
}

fn put_back(pool: ThreadPool) {
    let mut idle = IDLE_POOLS.lock().expect("no holder panics");
    idle.insert(0, (std::process::id(), pool));
    idle.truncate(MOST_IDLE_POOLS);
}
