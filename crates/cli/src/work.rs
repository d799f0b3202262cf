//! What surrounds a job: its threads, its progress bar, and stopping when nobody reads.

use crate::output::Output;
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use oddprimes::{Need, Pace, Progress, big::Query};
use std::io::IsTerminal;
use std::num::NonZeroU64;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const QUIET_FOR: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 1_000_000_000;

/// What a job is like.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    pub threads: Option<NonZeroU64>,
    /// Whether the job ends within about a millisecond, and so gets no threads and no watching.
    pub small: bool,
    /// Whether the results go to standard output.
    pub prints: bool,
    /// Whether a progress bar may be shown.
    pub bar: bool,
    /// The time for factoring each number, in place of the default effort.
    pub timeout: Option<Duration>,
}

/// That of the one job of the process. A signal's handler can reach it.
pub static PROGRESS: Progress = Progress::new();

/// A running job's view of its progress bar.
#[derive(Debug)]
pub struct Watch {
    pub progress: &'static Progress,
    pub timeout: Option<Duration>,
    bar: ProgressBar,
    /// When the job began, or last printed something on the terminal.
    quiet_since: Mutex<Instant>,
}

impl Watch {
    /// Runs `print` with the bar out of its way.
    pub fn aside<R>(&self, print: impl FnOnce() -> R) -> R {
        let result = self.bar.suspend(print);
        *self.quiet_since.lock().expect("no holder panics") = Instant::now();
        result
    }

    /// Runs `write` on `out`, with the bar out of its way if the two share the terminal.
    pub fn print<R>(&self, out: &mut Output, write: impl FnOnce(&mut Output) -> R) -> R {
        if out.is_terminal() { self.aside(|| write(out)) } else { write(out) }
    }

    /// Updates the bar, if standard error is a terminal. The bar appears once the job has printed
    /// nothing there for a second, so that it is not buried in a stream of results.
    ///
    /// The time left follows from the pace `since` the bar last stood lower, as it does when a job begins another method.
    fn draw(&self, since: &mut (Instant, f64)) {
        let (fraction, activity) = (self.progress.fraction(), self.progress.activity());
        if ((fraction * STEPS as f64) as u64) < self.bar.position() {
            *since = (Instant::now(), fraction);
        }
        self.bar.set_position((fraction * STEPS as f64) as u64);
        let quiet_for = self.quiet_since.lock().expect("no holder panics").elapsed();
        if self.bar.is_hidden() && quiet_for < QUIET_FOR || !std::io::stderr().is_terminal() {
            return;
        }
        // The printed algorithms report nothing until they end.
        let template = if fraction > since.1 {
            "{prefix}{wide_bar} {percent}%  {msg} left"
        } else {
            "{prefix}{spinner} {elapsed}"
        };
        let left = Duration::try_from_secs_f64(
            since.0.elapsed().as_secs_f64() * (1.0 - fraction) / (fraction - since.1),
        );
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        self.bar.set_message(left.map_or(String::new(), |left| {
            indicatif::HumanDuration(left.min(Duration::from_secs(1 << 50))).to_string()
        }));
        self.bar.set_prefix(if activity.is_empty() { activity } else { activity + "  " });
        self.bar.tick();
    }
}

impl Work {
    /// The same work, at this `pace`.
    pub fn paced(self, pace: Pace) -> Self {
        Self { small: pace < Pace::Long, ..self }
    }

    /// The same work, for the answer `need` of `query`.
    pub fn sized_for(self, query: &Query, need: Need) -> Result<Self> {
        Ok(self.paced(query.estimate(need)?.pace()))
    }

    /// How many threads the job gets.
    pub fn thread_count(self) -> u64 {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        if self.small { 1 } else { cores().min(self.threads.map_or(u64::MAX, NonZeroU64::get)) }
    }

    /// Runs `job` on this thread, as one of the global pool.
    pub fn run<R>(self, job: impl FnOnce(&Watch) -> Result<R>) -> Result<R> {
        let threads = self.thread_count();
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads as usize).use_current_thread();
        let no_threads =
            || format!("not enough memory or processes to start {threads} threads; try -t 1");
        pool.build_global().map_err(|error| anyhow::anyhow!("{error}")).with_context(no_threads)?;

        let watch = &Watch {
            progress: &PROGRESS,
            timeout: self.timeout,
            bar: ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()),
            quiet_since: Mutex::new(Instant::now()),
        };
        if self.small {
            return job(watch);
        }
        crate::system::handle_endings();
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let watcher = move || {
                let mut since = (Instant::now(), 0.0);
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    // A search may not write again for days, so a failed write is too late.
                    if self.prints && crate::system::reader_is_gone() {
                        watch.bar.finish_and_clear();
                        std::process::exit(0);
                    }
                    if self.bar {
                        watch.draw(&mut since);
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
