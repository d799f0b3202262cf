//! Ending on a signal without leaving a draft behind, or losing the factors that were found.

use crate::work::PROGRESS;
use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::{ffi::CString, os::unix::ffi::OsStrExt, path::Path};

/// The signals with which people and schedulers end a job.
const ENDING: [libc::c_int; 9] =
    [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM, SIGABRT];

static DRAFT: OnceLock<CString> = OnceLock::new();
static DRAFT_IS_WHOLE: AtomicBool = AtomicBool::new(false);

/// Sets the signals up for any command.
pub fn prepare() {
    // A write past `ulimit -f` is to fail with an error, and not to kill the process.
    // SAFETY: ignoring a signal runs no code.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    // The first process of a container gets only the signals that it handles.
    if std::process::id() == 1 {
        handle_endings();
    }
}

/// Has this file removed if a signal or a failed allocation ends the process.
pub fn remove_if_killed(path: &Path) {
    _ = CString::new(path.as_os_str().as_bytes()).map(|path| DRAFT.set(path));
    handle_endings();
}

/// Takes that back, now that the file holds finished work.
pub fn keep_if_killed() {
    DRAFT_IS_WHOLE.store(true, SeqCst);
}

/// Lets Ctrl-C wait for the factors of the number at hand, and has any ending remove the draft.
pub fn handle_endings() {
    for signal in ENDING {
        // SAFETY: the handler makes only calls that are safe in a signal handler.
        unsafe {
            // A signal that `nohup` or the shell ignores stays ignored.
            if libc::signal(signal, on_signal as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

pub(super) fn remove_draft() {
    if let Some(path) = DRAFT.get().filter(|_| !DRAFT_IS_WHOLE.load(SeqCst)) {
        // SAFETY: the path is a C string that is never freed.
        unsafe { libc::unlink(path.as_ptr()) };
    }
}

/// Ends the process as Ctrl-C would have, if that was put off. A shell's loop then ends too.
pub fn end_if_interrupted() {
    if support::is_interrupted(&PROGRESS) {
        on_signal(SIGINT);
    }
}

extern "C" fn on_signal(signal: libc::c_int) {
    if signal == SIGINT && support::interrupt(&PROGRESS) {
        return;
    }
    remove_draft();
    // SAFETY: each call is safe in a signal handler.
    unsafe {
        // The kernel would drop the raised signal for a container's first process.
        if libc::getpid() == 1 {
            libc::_exit(128 + signal);
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
