//! What surrounds a job: its threads, its progress bar, and stopping when nobody reads.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use oddprimes::Progress;
use std::io::IsTerminal;
use std::num::NonZeroU64;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const QUIET_FOR: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 1_000_000_000;

/// What a job is like.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    pub threads: Option<NonZeroU64>,
    /// It ends within milliseconds, so it gets no threads and no watching.
    pub small: bool,
    /// Its results go to standard output.
    pub prints: bool,
    /// A bar would make sense, and would not be buried in the results.
    pub bar: bool,
}

/// A running job's view of its progress bar.
#[derive(Debug)]
pub struct Watch {
    pub progress: Progress,
    bar: ProgressBar,
}

impl Watch {
    /// Runs `print` with the bar out of its way.
    pub fn aside<R>(&self, print: impl FnOnce() -> R) -> R {
        self.bar.suspend(print)
    }

    /// Updates the bar, which is drawn from its first second on if standard error is a terminal.
    fn draw(&self) {
        if self.bar.elapsed() < QUIET_FOR || !std::io::stderr().is_terminal() {
            return;
        }
        // The printed algorithms report nothing until they end.
        let fraction = self.progress.fraction();
        let template = if fraction > 0.0 {
            "{wide_bar} {percent}%  {msg} left"
        } else {
            "{spinner} {elapsed}"
        };
        let left = Duration::try_from_secs_f64(
            self.bar.elapsed().as_secs_f64() * (1.0 - fraction) / fraction,
        );
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        self.bar.set_message(left.map_or(String::new(), |left| {
            indicatif::HumanDuration(left.min(Duration::from_secs(1 << 50))).to_string()
        }));
        self.bar.set_position((fraction * STEPS as f64) as u64);
        self.bar.tick();
    }
}

impl Work {
    /// Runs `job` on this thread, as one of the global pool.
    pub fn run<R>(self, job: impl FnOnce(&Watch) -> Result<R>) -> Result<R> {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        let threads = if self.small {
            1
        } else {
            cores().min(self.threads.map_or(u64::MAX, NonZeroU64::get))
        };
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads as usize).use_current_thread();
        let no_threads =
            || format!("not enough memory or processes to start {threads} threads; try -t 1");
        pool.build_global().map_err(|error| anyhow::anyhow!("{error}")).with_context(no_threads)?;

        let watch = &Watch {
            progress: Progress::new(),
            bar: ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()),
        };
        if self.small {
            return job(watch);
        }
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let watcher = move || {
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    // A search may not write again for days, so a failed write is too late.
                    if self.prints && crate::system::reader_is_gone() {
                        watch.bar.finish_and_clear();
                        std::process::exit(0);
                    }
                    if self.bar {
                        watch.draw();
                    }
                }
                watch.bar.finish_and_clear();
            };
            // If no thread can be had for it, the job goes unwatched.
            let watcher = std::thread::Builder::new().spawn_scoped(scope, watcher);
            let result = job(watch);
            drop(running);
            // The scope waits only for the closure. If its thread is still ending when the process
            // does, Wine can hang, and then kills the process.
            _ = watcher.map(|watcher| watcher.join());
            result
        })
    }
}
