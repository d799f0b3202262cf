//! Raising `MemoryError` where a limit on address space would abort the process.
//!
//! Rust aborts if an ordinary allocation fails, and PyO3 panics if Python's does. Three things keep both
//! from happening. The library fits its large buffers to what is left. A call starts only if there is
//! [`HEADROOM`] for its small ones. And a thread of a pool that runs out all the same waits, while its
//! caller cancels the job and frees the headroom, so that the thread gets as far as seeing that.

#![allow(unsafe_code)]

use pyo3::exceptions::PyMemoryError;
use pyo3::{ffi, prelude::*, types::PyDict};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// More bytes than a small job takes, or than anything that is allocated without a check.
const HEADROOM: u64 = 20 << 20;

/// How often a thread of a pool has found no memory.
static SHORTAGES: AtomicU32 = AtomicU32::new(0);

/// How many short calls may pass before the limit is looked at again.
static UNCHECKED_CALLS: AtomicU32 = AtomicU32::new(0);

/// Checks that there is headroom, and returns the address space that is left if it is limited.
pub fn check() -> PyResult<Option<u64>> {
    let room = support::memory::address_room();
    UNCHECKED_CALLS.store(if room.is_some() { 0 } else { 256 }, Relaxed);
    // The allocator may have free memory that the system counts as used.
    if room.is_some_and(|room| room < HEADROOM) {
        headroom()?;
    }
    Ok(room)
}

/// [`check`], for a call that takes little longer than that. It is seldom made until a limit is seen.
#[inline]
pub fn check_briefly() -> PyResult<()> {
    match UNCHECKED_CALLS.load(Relaxed).checked_sub(1) {
        Some(left) => UNCHECKED_CALLS.store(left, Relaxed),
        None => _ = check()?,
    }
    Ok(())
}

fn headroom() -> PyResult<Vec<u8>> {
    let mut bytes = Vec::new();
    // An error with a message would need memory.
    bytes.try_reserve_exact(HEADROOM as usize).map_err(|_| PyMemoryError::new_err(()))?;
    Ok(std::hint::black_box(bytes))
}

/// The headroom that is held back while a job runs on a pool.
#[derive(Debug)]
pub struct Reserve {
    _bytes: Option<Vec<u8>>,
    shortages_before: u32,
}

impl Reserve {
    pub fn new(is_limited: bool) -> PyResult<Self> {
        Ok(Self {
            _bytes: is_limited.then(headroom).transpose()?,
            shortages_before: SHORTAGES.load(Relaxed),
        })
    }

    /// Fails if a thread has run out of memory since this was made.
    pub fn check(&self) -> PyResult<()> {
        if SHORTAGES.load(Relaxed) == self.shortages_before {
            Ok(())
        } else {
            Err(PyMemoryError::new_err(()))
        }
    }
}

/// The system's allocator, but on a pool a failure is counted, and tried again until it succeeds.
struct Patient;

#[global_allocator]
static ALLOCATOR: Patient = Patient;

#[inline]
fn patiently(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let mut memory = allocate();
    if memory.is_null() && rayon::current_thread_index().is_some() {
        SHORTAGES.fetch_add(1, Relaxed);
        while memory.is_null() {
            std::thread::sleep(std::time::Duration::from_millis(20));
            memory = allocate();
        }
    }
    memory
}

// SAFETY: every call goes to `System` unchanged, a failed one has no effect, and `patiently` neither
// allocates nor unwinds.
unsafe impl GlobalAlloc for Patient {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        patiently(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        patiently(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        patiently(|| unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// A new int. PyO3's own conversion panics where this raises.
#[inline]
pub fn new_int(py: Python<'_>, n: u64) -> PyResult<Bound<'_, PyAny>> {
    // SAFETY: the GIL is held, and the call returns a new reference, or null with an error set.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromUnsignedLongLong(n)) }
}

/// A new dict, likewise.
#[inline]
pub fn new_dict(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    // SAFETY: as above, and the reference is to a dict.
    unsafe { Ok(Bound::from_owned_ptr_or_err(py, ffi::PyDict_New())?.cast_into_unchecked()) }
}
