//! Loops that use the caller's rayon pool, or one thread without the `parallel` feature.
//!
//! Each takes a `spread` flag. When it is false rayon is not touched, so small jobs start no
//! threads.

#![cfg_attr(not(feature = "parallel"), allow(unused_variables))]

use crate::{AtomicU64, Cancelled, Progress, span::Span};
#[cfg(feature = "parallel")]
use rayon::prelude::*;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;

thread_local! {
    /// Whether this thread is inside [`alone`].
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `job` on this thread, and keeps every loop of this module away from rayon meanwhile.
pub fn alone<R>(job: impl FnOnce() -> R) -> R {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }
    let _restore = Restore(IS_ALONE.replace(true));
    job()
}

/// The size of the current pool. Starts the global pool if the caller is in none.
pub fn available() -> usize {
    #[cfg(feature = "parallel")]
    return if IS_ALONE.get() { 1 } else { rayon::current_num_threads() };
    #[cfg(not(feature = "parallel"))]
    1
}

/// Sums `work` over `0..tasks`. Each thread takes the next task that is free, and keeps one
/// state from `start` for all of its tasks; `finish` receives that state.
pub fn sum_with_state<S>(
    spread: bool,
    tasks: u64,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, u64) -> Result<u64, Cancelled> + Sync,
    finish: impl Fn(S) + Sync,
) -> Result<u64, Cancelled> {
    let next = AtomicU64::new(0);
    let worker = || {
        let (mut state, mut sum) = (None, 0);
        loop {
            let task = next.fetch_add(1, Relaxed);
            if task >= tasks {
                state.map(&finish);
                return Ok(sum);
            }
            sum += work(state.get_or_insert_with(&start), task)?;
        }
    };
    #[cfg(feature = "parallel")]
    if spread && tasks > 1 && available() > 1 {
        return (0..available()).into_par_iter().with_max_len(1).map(|_| worker()).sum();
    }
    worker()
}

/// Sums `count` over the pieces of `span`, and reports each to `progress`. `width` says how wide a
/// piece near a number should be.
pub fn count_pieces<S: Default>(
    span: Option<Span>,
    width: fn(u64) -> u64,
    progress: &Progress,
    count: impl Fn(&mut S, Span) -> u64 + Sync,
) -> Result<u64, Cancelled> {
    crate::begin(progress, span.map_or(0, Span::width))?;
    let Some(span) = span else { return Ok(0) };
    let width = width(span.high);
    let work = |state: &mut S, task: u64| {
        let piece = Span { low: span.low + task * width, ..span }.first(width);
        let found = count(state, piece);
        crate::advance(progress, piece.width()).map(|()| found)
    };
    sum_with_state(true, (span.high - span.low) / width + 1, S::default, work, drop)
}

/// Calls `work` on every item, with its position.
pub fn for_each<T: Send>(spread: bool, items: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    #[cfg(feature = "parallel")]
    if spread && items.len() > 1 && available() > 1 {
        return items.par_iter_mut().with_max_len(1).enumerate().for_each(|(i, x)| work(i, x));
    }
    items.iter_mut().enumerate().for_each(|(i, item)| work(i, item));
}

/// Sorts `words`, on the pool if they are many.
pub fn sort(words: &mut [u64]) {
    #[cfg(feature = "parallel")]
    if words.len() > 1 << 16 && available() > 1 {
        return words.par_sort_unstable();
    }
    words.sort_unstable();
}

/// Runs `here` on this thread while the pool runs `elsewhere`.
pub fn overlap<R>(spread: bool, here: impl FnOnce() -> R, elsewhere: impl FnOnce() + Send) -> R {
    #[cfg(feature = "parallel")]
    if spread && available() > 1 {
        return rayon::in_place_scope(|scope| {
            scope.spawn(|_| elsewhere());
            here()
        });
    }
    let result = here();
    elsewhere();
    result
}

/// Has the pool `make` each wave of results while this thread `deliver`s the one before, until
/// that breaks. The pool then waits, so a slow reader holds the work back.
///
/// `make` fills a wave, and returns whether the next is worth the pool; `None` if there was no more
/// to make. The `Progress` that it gets is cancelled once `deliver` has broken.
pub fn in_waves<Wave: Default + Send, B>(
    mut make: impl FnMut(&mut Wave, &Progress) -> Option<bool> + Send,
    mut deliver: impl FnMut(&mut Wave) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (mut ready, mut next, stop) = (Wave::default(), Wave::default(), Progress::new());
    let mut more = Some(false);
    while let Some(spread) = more {
        let here = || {
            let flow = deliver(&mut ready);
            if flow.is_break() {
                stop.cancel();
            }
            flow
        };
        overlap(spread, here, || more = make(&mut next, &stop))?;
        std::mem::swap(&mut ready, &mut next);
    }
    ControlFlow::Continue(())
}

/// Has the pool `make` an output for each of the `tasks`, while this thread `visit`s the outputs in
/// order, some at a time, until that breaks. A wave has that many tasks `for_each_thread`; with 0, each
/// task is made on this thread, and visited before the next.
///
/// Outputs are used again, so `make` must overwrite what it finds. It may end early once the function
/// that it gets gives an error, since its output is then not visited.
pub fn in_order<Task: Send + Sync, Output: Default + Send, B>(
    for_each_thread: usize,
    mut tasks: impl Iterator<Item = Task> + Send,
    progress: &Progress,
    make: impl Fn(&Task, &mut Output, &(dyn Fn() -> Result<(), Cancelled> + Sync)) + Sync,
    mut visit: impl FnMut(&mut [Output]) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let spread = for_each_thread > 0 && available() > 1;
    let most = if spread { for_each_thread * available() } else { for_each_thread.max(1) };
    let make_wave = |wave: &mut Vec<Output>, stop: &Progress| {
        let go_on = || crate::advance(progress, 0).and(crate::advance(stop, 0));
        let taken: Vec<Task> = tasks.by_ref().take(most).collect();
        wave.resize_with(taken.len(), Output::default);
        for_each(spread, wave, |place, output| {
            _ = go_on().map(|()| make(&taken[place], output, &go_on))
        });
        (go_on().is_ok() && !taken.is_empty()).then_some(spread)
    };
    match in_waves(
        make_wave,
        |wave| if wave.is_empty() { ControlFlow::Continue(()) } else { visit(wave) },
    ) {
        ControlFlow::Continue(()) => crate::advance(progress, 0).map(ControlFlow::Continue),
        broken => Ok(broken),
    }
}
