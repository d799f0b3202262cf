//! Standard input and output as plain files. Those of `std` take a descriptor that is closed, or
//! open the wrong way, for one that works.

use libc::{STDIN_FILENO, STDOUT_FILENO};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileTypeExt;
use std::sync::LazyLock;

// SAFETY: Rust's start-up makes sure that the descriptor is open, and a static never closes it.
static STDIN: LazyLock<File> = LazyLock::new(|| unsafe { File::from_raw_fd(STDIN_FILENO) });
// SAFETY: as above.
static STDOUT: LazyLock<File> = LazyLock::new(|| unsafe { File::from_raw_fd(STDOUT_FILENO) });

static IS_PIPED: LazyLock<bool> = LazyLock::new(|| {
    STDOUT.metadata().is_ok_and(|data| data.file_type().is_fifo() || data.file_type().is_socket())
});

/// Rust's start-up opens /dev/null in the place of a closed stream, where results would vanish.
/// This runs before it, and opens that the wrong way, so that using the stream is an error.
#[cfg(target_os = "linux")]
#[used]
// SAFETY: the section holds pointers to functions such as this one, which needs no runtime.
#[unsafe(link_section = ".init_array")]
static KEEP_CLOSED_STREAMS_UNUSABLE: extern "C" fn() = {
    extern "C" fn run() {
        for (stream, wrong_way) in [(STDIN_FILENO, libc::O_WRONLY), (STDOUT_FILENO, libc::O_RDONLY)]
        {
            // SAFETY: the path is a C string. `open` takes the lowest free descriptor, this one.
            unsafe {
                if libc::fcntl(stream, libc::F_GETFD) == -1 {
                    libc::open(c"/dev/null".as_ptr(), wrong_way);
                }
            }
        }
    }
    run
};

pub fn stdin() -> &'static File {
    &STDIN
}

pub fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    (&*STDOUT).write_all(bytes)
}

/// The most bytes that reach standard output in one piece, if other processes write there too.
pub fn longest_whole_write() -> usize {
    if *IS_PIPED { libc::PIPE_BUF } else { usize::MAX }
}

/// Whether standard output is a pipe or a socket that nobody reads any more.
pub fn reader_is_gone() -> bool {
    // macOS and illumos report nothing unless some event is asked for.
    let mut stdout = libc::pollfd { fd: STDOUT_FILENO, events: libc::POLLRDBAND, revents: 0 };
    // SAFETY: the pointer is to one `pollfd`, as the count says.
    *IS_PIPED
        && unsafe { libc::poll(&mut stdout, 1, 0) } == 1
        && stdout.revents & (libc::POLLERR | libc::POLLHUP) != 0
}
