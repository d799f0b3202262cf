//! Keeping daemon threads out of harm's way while the interpreter exits.
//!
//! Before version 3.14, CPython ends a thread that asks for the GIL during finalisation by unwinding
//! its stack, and the process aborts if that meets Rust's frames. PyO3 guards its own requests. But
//! NumPy, or any Python code that this module calls, may release the GIL and ask for it again. So
//! every such call is made inside [`calling_out`], and the exit waits until no thread is.

use pyo3::prelude::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

/// The longest that the exit waits for a thread, and that a thread waits for the exit. Neither may
/// wait for ever, since foreign code can block, and a destructor can join a daemon thread.
const PATIENCE: Duration = Duration::from_secs(2);

/// How many threads are inside [`calling_out`].
static CALLERS: AtomicUsize = AtomicUsize::new(0);
static IS_EXITING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Whether this thread passes freely: it is counted already, or it is the one that exits.
    static IS_ADMITTED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `call`, which may run Python code or NumPy's, and should take no more than milliseconds.
pub fn calling_out<T>(py: Python<'_>, call: impl FnOnce() -> T) -> T {
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            IS_ADMITTED.set(false);
            CALLERS.fetch_sub(1, SeqCst);
        }
    }
    if IS_ADMITTED.replace(true) {
        return call();
    }
    if IS_EXITING.load(SeqCst) {
        // If finalisation begins meanwhile, PyO3 parks this thread for good.
        py.detach(|| std::thread::sleep(PATIENCE));
    }
    CALLERS.fetch_add(1, SeqCst);
    let _leave = Leave;
    call()
}

/// The handler for `atexit`. Python drops it once all such handlers have run, and before finalisation
/// begins. It waits only then, since another handler may join a thread that still calls out.
#[pyclass(module = "oddprimes")]
#[derive(Debug, Default)]
pub struct Handler {
    /// The handlers are also dropped without being called, as in a child of `multiprocessing`.
    was_called: bool,
}

#[pymethods]
impl Handler {
    fn __call__(&mut self) {
        self.was_called = true;
    }
}

impl Drop for Handler {
    fn drop(&mut self) {
        if !self.was_called {
            return;
        }
        IS_EXITING.store(true, SeqCst);
        IS_ADMITTED.set(true);
        let started = Instant::now();
        while CALLERS.load(SeqCst) > 0 && started.elapsed() < PATIENCE {
            Python::attach(|py| py.detach(|| std::thread::sleep(Duration::from_millis(1))));
        }
    }
}

/// Forgets the threads that a forked child does not have.
pub fn forget_other_threads() {
    CALLERS.store(IS_ADMITTED.get().into(), SeqCst);
}
