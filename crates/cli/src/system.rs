//! What the standard library leaves out: ending cleanly on a signal or a failed allocation, and
//! noticing that the reader has gone. All of this crate's `unsafe` code is here.

#![allow(unsafe_code)]

#[cfg(not(unix))]
pub use other::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(not(unix))]
mod other {
    pub fn report_file_size_limit() {}

    pub fn remove_if_killed(_: &std::path::Path) {}

    pub fn reader_is_gone() -> bool {
        false
    }
}

#[cfg(unix)]
mod unix {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::{ffi::CString, os::unix::ffi::OsStrExt, path::Path};

    static DRAFT: OnceLock<CString> = OnceLock::new();

    /// Makes a write past `ulimit -f` fail with an error, in place of killing the process.
    pub fn report_file_size_limit() {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    }

    /// Has this file removed if a signal or a failed allocation ends the process.
    pub fn remove_if_killed(path: &Path) {
        _ = CString::new(path.as_os_str().as_bytes()).map(|path| DRAFT.set(path));
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT, libc::SIGXCPU] {
            // SAFETY: the handler makes only calls that are safe in a signal handler.
            unsafe {
                // A signal that `nohup` or the shell ignores stays ignored.
                if libc::signal(signal, on_signal as *const () as libc::sighandler_t)
                    == libc::SIG_IGN
                {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
        }
    }

    fn remove_draft() {
        if let Some(path) = DRAFT.get() {
            // SAFETY: the path is a C string that is never freed.
            unsafe { libc::unlink(path.as_ptr()) };
        }
    }

    extern "C" fn on_signal(signal: libc::c_int) {
        remove_draft();
        // SAFETY: both calls are safe in a signal handler; the signal then ends the process.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }

    /// Whether standard output is a pipe that nobody reads any more.
    pub fn reader_is_gone() -> bool {
        let mut stdout = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, as the count says.
        unsafe { libc::poll(&mut stdout, 1, 0) == 1 && stdout.revents & libc::POLLERR != 0 }
    }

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
}
