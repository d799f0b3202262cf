//! Watching and cancelling long work.

use crate::AtomicU64;
use std::fmt::{Arguments, Write};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Lets another thread watch a long call and cancel it.
///
/// Pass it to a method of a query, or to an engine's function whose name ends in `_with`.
/// It serves one call at a time: each call
/// starts it again from zero, but a cancellation stays.
///
/// ```
/// # use support::Progress;
/// # mod wheel {
/// # pub fn count_with(_: std::ops::RangeFull, progress: &support::Progress) -> Result<u64, support::Cancelled> {
/// #     support::begin(progress, u64::MAX)?;
/// #     loop { support::advance(progress, 1)? }
/// # }
/// # }
/// let progress = Progress::new();
/// std::thread::scope(|scope| {
///     let endless = scope.spawn(|| wheel::count_with(.., &progress));
///     while progress.fraction() == 0.0 {
///         std::thread::yield_now();
///     }
///     progress.cancel();
///     assert!(endless.join().unwrap().is_err());
/// });
/// ```
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    /// Whether the calls that run now are steps [`within`] a larger one.
    nested: AtomicBool,
    /// Whether the call is one of [`if_quick`].
    is_impatient: bool,
    /// One of the next three constants.
    interruption: AtomicU8,
    activity: Mutex<String>,
}

/// Whether some work is [`interruptible`], and whether it has been interrupted.
const DEAF: u8 = 0;
const LISTENING: u8 = 1;
const INTERRUPTED: u8 = 2;

/// The call stopped early because [`Progress::cancel`] was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;

impl Progress {
    /// Nothing done, not cancelled.
    pub const fn new() -> Self {
        Self {
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
            cancelled: AtomicBool::new(false),
            nested: AtomicBool::new(false),
            is_impatient: false,
            interruption: AtomicU8::new(DEAF),
            activity: Mutex::new(String::new()),
        }
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }

    /// What is being tried, in a few words for people, if the call has several methods. Factoring has.
    pub fn activity(&self) -> String {
        self.words().clone()
    }

    fn words(&self) -> MutexGuard<'_, String> {
        self.activity.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks the call to stop. It returns [`Cancelled`] once each thread ends its current piece.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// Starts `progress` on `total` units of work.
#[inline]
pub fn begin(progress: &Progress, total: u64) -> Result<(), Cancelled> {
    if !progress.nested.load(Relaxed) {
        progress.done.store(0, Relaxed);
        progress.total.store(total, Relaxed);
    }
    advance(progress, 0)
}

/// Reports `units` more done, and says whether to go on.
#[inline]
pub fn advance(progress: &Progress, units: u64) -> Result<(), Cancelled> {
    if units > 0 && !progress.nested.load(Relaxed) {
        progress.done.fetch_add(units, Relaxed);
    }
    if progress.is_cancelled() { Err(Cancelled) } else { Ok(()) }
}

/// Reports that all is done, whatever the rounding of the earlier reports left.
pub fn finish(progress: &Progress) {
    if !progress.nested.load(Relaxed) {
        report(progress, progress.total.load(Relaxed));
    }
}

/// Sets how many units are `done`, even while steps run [`within`] the call that counts them.
pub fn report(progress: &Progress, done: u64) {
    progress.done.store(done, Relaxed);
}

/// Runs `steps`, whose calls can be cancelled through `progress` but leave its fraction alone.
pub fn within<T>(progress: &Progress, steps: impl FnOnce() -> T) -> T {
    let outer = progress.nested.swap(true, Relaxed);
    let result = steps();
    progress.nested.store(outer, Relaxed);
    result
}

/// Whether the calls that run now are steps [`within`] a larger one.
pub fn is_nested(progress: &Progress) -> bool {
    progress.nested.load(Relaxed)
}

/// The outcome of `work`, unless it comes to a long step, and is then given up. It suits work that often ends at once,
/// and that calls [`before`] ahead of each step that may not.
#[inline]
pub fn if_quick<T>(work: impl FnOnce(&Progress) -> T) -> Option<T> {
    let progress = Progress { is_impatient: true, ..Progress::new() };
    Some(work(&progress)).filter(|_| !progress.is_cancelled())
}

/// Says whether to go on with a step that takes about that many `cycles`.
#[inline]
pub fn before(progress: &Progress, cycles: f64) -> Result<(), Cancelled> {
    /// Some tens of microseconds, beside which a hand-over to another thread hardly counts.
    const LONG_STEP_CYCLES: f64 = 2e5;
    if progress.is_impatient && cycles > LONG_STEP_CYCLES {
        progress.cancel();
    }
    advance(progress, 0)
}

/// Sets the [`activity`](Progress::activity) of [`interruptible`] work.
pub fn describe(progress: &Progress, activity: Arguments<'_>) {
    let mut words = progress.words();
    words.clear();
    _ = words.write_fmt(activity);
}

/// Runs `work` that has something to show at any time, and ends with that once it [`is_interrupted`].
pub fn interruptible<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    _ = progress.interruption.compare_exchange(DEAF, LISTENING, Relaxed, Relaxed);
    let result = work();
    _ = progress.interruption.compare_exchange(LISTENING, DEAF, Relaxed, Relaxed);
    progress.words().clear();
    result
}

/// Interrupts such work, and returns false if none runs or that was done before. A signal's handler may call it.
pub fn interrupt(progress: &Progress) -> bool {
    progress.interruption.compare_exchange(LISTENING, INTERRUPTED, Relaxed, Relaxed).is_ok()
}

/// Whether that has happened. It stays so.
pub fn is_interrupted(progress: &Progress) -> bool {
    progress.interruption.load(Relaxed) == INTERRUPTED
}

/// Runs cancellable work that nobody can cancel.
pub fn unwatched<T>(work: impl FnOnce(&Progress) -> Result<T, Cancelled>) -> T {
    work(&Progress::new()).expect("nobody else holds this Progress")
}
