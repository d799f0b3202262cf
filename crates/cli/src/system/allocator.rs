//! Ending cleanly when an allocation fails.

use super::signals::remove_draft;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The system's allocator, but a failure is an error with status 2 and not an abort.
struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

fn or_exit(memory: *mut u8) -> *mut u8 {
    static REPORTED: AtomicBool = AtomicBool::new(false);
    const MESSAGE: &str =
        "oddprimes: not enough memory: the system refused an allocation (check ulimit -v)\n";
    if memory.is_null() {
        // Several threads can fail together, and the first speaks for all.
        while REPORTED.swap(true, Relaxed) {
            std::thread::yield_now();
        }
        remove_draft();
        // SAFETY: the pointer and the length are those of one string.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(crate::Status::Failure as i32);
        }
    }
    memory
}

// SAFETY: every call goes to `System` unchanged, and `or_exit` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(memory, layout) }
    }
}
