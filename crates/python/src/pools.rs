//! The pools of threads that jobs run on.
//!
//! rayon's global pool is never used. A forked child would inherit it without its threads, and wait
//! for them for ever.

use crate::imported::Imported;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Mutex, MutexGuard};
use std::thread::{self, JoinHandle};

/// Pools that wait for a job. Starting one takes longer than many a job does. The list is locked only
/// with the GIL held, and so never during a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

/// No more pools than this wait.
const MOST_IDLE: usize = 4;

#[derive(Debug)]
pub struct Pool {
    pub threads: ThreadPool,
    handles: Vec<JoinHandle<()>>,
    /// The most threads that were asked for, and the cores that the asking thread could use.
    made_for: (usize, Vec<usize>),
}

impl Pool {
    /// A pool with one thread for each core that the calling thread may use now, but at `most`
    /// that many threads, and no more than suit the `address_room`.
    pub fn take(py: Python<'_>, most: usize, address_room: Option<u64>) -> PyResult<Self> {
        /// glibc reserves 64 MiB for each thread's allocations, and the job needs more beside that.
        const ADDRESSES_PER_THREAD: u64 = 160 << 20;
        let made_for = (most, allowed_cores(py)?);
        if let Some(pool) = idle().extract_if(.., |pool| pool.made_for == made_for).next() {
            return Ok(pool);
        }
        let most = address_room
            .map_or(most, |room| (room / ADDRESSES_PER_THREAD).clamp(1, most as u64) as usize);
        let (count, mut handles) =
            (most.min(thread::available_parallelism().map_or(1, usize::from)), Vec::new());
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            handles.push(thread::Builder::new().spawn(|| worker.run())?);
            Ok(())
        });
        let cannot_start =
            |error| PyMemoryError::new_err(format!("cannot start {count} threads: {error}"));
        let threads = builder.build().map_err(cannot_start)?;
        if address_room.is_some() {
            // A thread that found no memory while it starts would abort the process.
            threads.broadcast(|_| ());
        }
        Ok(Self { threads, handles, made_for })
    }

    /// Keeps a pool whose job has ended for the next.
    pub fn put_back(self) {
        let mut idle = idle();
        idle.insert(0, self);
        idle.truncate(MOST_IDLE);
    }
}

fn idle() -> MutexGuard<'static, Vec<Pool>> {
    IDLE.lock().expect("no holder panics")
}

/// The cores that this thread may run on, where the system tells.
fn allowed_cores(py: Python<'_>) -> PyResult<Vec<usize>> {
    static ASK: Imported = Imported::new();
    match ASK.import(py, "os", "sched_getaffinity").and_then(|ask| ask.call1((0,))).ok() {
        Some(cores) => cores.try_iter()?.map(|core| core?.extract()).collect(),
        None => Ok(Vec::new()),
    }
}

/// Ends the idle pools before a fork, so that a program without threads of its own forks none.
#[pyfunction]
pub fn end_idle_pools() {
    for Pool { threads, handles, .. } in std::mem::take(&mut *idle()) {
        drop(threads);
        handles.into_iter().for_each(|handle| _ = handle.join());
    }
}

/// Forgets any pool that another thread put back just before the fork. Dropping it would signal
/// threads that the child does not have.
pub fn forget_inherited() {
    idle().drain(..).for_each(std::mem::forget);
}
