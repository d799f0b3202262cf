//! Timing a task in a fresh process.

mod heat;
pub mod primecount;
pub mod primesieve;
mod race;
pub mod script;
pub mod task;
pub mod wide;

use anyhow::{Context, Result, ensure};
pub use heat::{Heat, run_heats};
pub use race::race;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use support::simd::VARIABLE;
use task::Task;

/// A task shorter than this is repeated within its process, and its median taken.
const REPEAT_FOR: Duration = Duration::from_millis(30);

/// A virtual machine hands the memory that was idle for this long back to its host.
const IDLE_FOR: Duration = Duration::from_secs(4);

/// The state of the memory that a task will ask for.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub enum Pages {
    #[default]
    AsFound,
    /// Nothing has run for a while.
    Cold,
    /// The same task has just run in the same process.
    Warm,
}

/// What surrounds a task.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Setting {
    pub threads: usize,
    pub simd: Option<String>,
    pub library: Option<PathBuf>,
    pub pages: Pages,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub answer: u64,
    pub seconds: f64,
    /// Of the whole process, where the system tells.
    pub peak_bytes: Option<u64>,
}

/// Runs `task` in a child process, so that it has its own peak memory, threads and SIMD level.
pub fn sample(task: &Task, setting: &Setting) -> Result<Sample> {
    if let Task::Script { interpreter, setup, work } = task {
        return interpreter.sample(setup, work);
    }
    let mut worker = Command::new(std::env::current_exe()?);
    worker
        .args(["worker", &serde_json::to_string(&(task, setting))?])
        .envs(setting.simd.iter().map(|level| (VARIABLE, level)));
    let output = worker.output().context("cannot start a worker")?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr).trim().trim_start_matches("xtask: ")
    );
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The child's side of [`sample`].
pub fn work(order: &str) -> Result<()> {
    let (task, setting): (Task, Setting) = serde_json::from_str(order)?;
    rayon::ThreadPoolBuilder::new()
        .num_threads(setting.threads)
        .use_current_thread()
        .build_global()?;
    let (run, mut times, mut answer) = (task.prepare(&setting)?, Vec::new(), 0);
    match setting.pages {
        Pages::AsFound => {}
        Pages::Cold => std::thread::sleep(IDLE_FOR),
        Pages::Warm => _ = run()?,
    }
    let started = Instant::now();
    while times.is_empty() || started.elapsed() < REPEAT_FOR {
        let clock = Instant::now();
        answer = run()?;
        times.push(clock.elapsed().as_secs_f64());
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .split("VmHWM:")
        .nth(1)
        .and_then(|rest| rest.split_whitespace().next()?.parse::<u64>().ok());
    let peak_bytes = peak.filter(|_| !matches!(task, Task::Program { .. })).map(|kib| kib << 10);
    println!("{}", serde_json::to_string(&Sample { answer, seconds: median(times), peak_bytes })?);
    Ok(())
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// The samples of one task, a round each.
#[derive(Clone, Debug, Default)]
pub struct Samples(pub Vec<Sample>);

impl Samples {
    pub fn seconds(&self) -> f64 {
        median(self.0.iter().map(|sample| sample.seconds))
    }

    pub fn peak_bytes(&self) -> Option<u64> {
        self.0.iter().filter_map(|sample| sample.peak_bytes).max()
    }

    /// This task's time over the `other`'s, round by round.
    pub fn over(&self, other: &Self) -> Ratio {
        let ratios = self.0.iter().zip(&other.0).map(|(a, b)| a.seconds / b.seconds);
        Ratio {
            median: median(ratios.clone()),
            least: ratios.clone().fold(f64::MAX, f64::min),
            most: ratios.fold(0.0, f64::max),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    pub median: f64,
    pub least: f64,
    pub most: f64,
}

impl Ratio {
    /// For a table of their time over ours: bold if we lose.
    pub fn marked(self) -> String {
        if self.median < 1.0 { format!("**{self}**") } else { self.to_string() }
    }
}

impl std::fmt::Display for Ratio {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [median, least, most] = [self.median, self.least, self.most].map(crate::page::figure);
        write!(f, "{median} ({least}–{most})")
    }
}
