//! What the standard library leaves out: ending cleanly on a signal or a failed allocation, and
//! standard streams that are shared, closed or deserted. All of this crate's `unsafe` code is here.

#![allow(unsafe_code)]

#[cfg(unix)]
mod allocator;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod streams;

#[cfg(not(unix))]
pub use other::*;
#[cfg(unix)]
pub use {signals::*, streams::*};

/// Has all threads share one heap if address space is limited. glibc would otherwise reserve 64 MB for each
/// thread at its first allocation, which may come after a sieve has counted on that room.
pub fn share_a_limited_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if support::memory::address_room().is_some() {
        // SAFETY: the call takes two integers, and no other thread has started.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// Gives `file` the owner and the group of the one that it replaces, as far as this user may.
#[cfg_attr(not(unix), allow(unused_variables))]
pub fn take_owner(file: &std::fs::File, replaced: &std::fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let group = Some(replaced.gid());
        _ = fchown(file, Some(replaced.uid()), group).or_else(|_| fchown(file, None, group));
    }
}

#[cfg(not(unix))]
mod other {
    pub use std::io::stdin;
    use std::io::{self, Write};

    pub fn prepare() {}

    pub fn handle_endings() {}

    pub fn end_if_interrupted() {}

    pub fn remove_if_killed(_: &std::path::Path) {}

    pub fn keep_if_killed() {}

    pub fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
        io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
    }

    pub fn longest_whole_write() -> usize {
        usize::MAX
    }

    pub fn reader_is_gone() -> bool {
        false
    }
}

/// Has glibc keep some megabytes of freed memory. Each batch of a stream needs the same buffers again, and fresh pages
/// take longer than most answers.
pub fn keep_freed_memory() {
    // SAFETY: the calls only set parameters of the allocator.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 16 << 20);
    }
}
