//! What the oddprimes crates share: ranges, threads, progress, memory and the CPU.
//!
//! Depend on an algorithm crate, not on this one. It is internal, and may change in any release,
//! but for the items that they re-export.

#![allow(missing_docs)]

pub mod buffered;
pub mod caches;
pub mod fill;
pub mod hints;
pub mod lanes;
pub mod memory;
mod progress;
mod shard;
pub mod simd;
pub mod span;
pub mod threads;

pub use memory::OutOfMemory;
pub use progress::{Cancelled, Progress};
pub use progress::{
    advance, before, begin, describe, finish, if_quick, interrupt, interruptible, is_interrupted,
    is_nested, report, unwatched, within,
};
pub use shard::{Shard, ShardError};

// 32-bit PowerPC and MIPS have no 64-bit atomic instructions, and `std` has no such type there.
#[cfg(not(target_has_atomic = "64"))]
pub use portable_atomic::AtomicU64;
#[cfg(target_has_atomic = "64")]
pub use std::sync::atomic::AtomicU64;

/// The cell for any value that the whole process shares. It has no lock: threads that find it empty
/// each make a value, and one wins. With a lock, a child that was forked while another thread held
/// it would wait for ever.
pub use once_cell::race::OnceBox;
