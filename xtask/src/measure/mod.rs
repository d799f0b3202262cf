//! Timing tasks, each in a fresh process, and the peers that they call.

// Each module imports only from those before it.
pub mod installed;

mod samples;
pub mod sieving;

pub mod flint;
pub mod gmp;
pub mod primesieve;

pub mod primecount;
pub mod script;

mod task;

mod worker;

mod heat;

pub use heat::{Heat, run_heats};
pub use samples::{Pages, Ratio, Samples, Setting};
pub use task::{THREADS, Task};
pub use worker::{Order, work};
