//! Running one task in a child process.

use super::samples::{Pages, Sample, Setting, median};
use super::task::Task;
use crate::random::{SEED_VARIABLE, seed_of_this_run};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::process::Command;
use std::time::{Duration, Instant};
use support::simd::VARIABLE;

/// A task shorter than this is repeated within its process, and its median taken.
const REPEAT_FOR: Duration = Duration::from_millis(30);

/// A virtual machine hands the memory that was idle for this long back to its host.
const IDLE_FOR: Duration = Duration::from_secs(4);

/// What a worker is to time. It makes the rows of the suite again, and takes one side of one of them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Order {
    pub suite: String,
    pub work: String,
    pub side: usize,
    pub setting: Setting,
}

/// Runs the `task` of that `order` in a child process, so that it has its own peak memory, threads and
/// SIMD level.
pub fn sample(task: &Task, order: &Order) -> Result<Sample> {
    if let Task::Script { interpreter, setup, work } = task {
        return interpreter.sample(&setup(), work);
    }
    let mut worker = Command::new(std::env::current_exe()?);
    worker.args(["worker", &serde_json::to_string(order)?]);
    worker.envs(order.setting.simd.iter().map(|level| (VARIABLE, level)));
    worker.env(SEED_VARIABLE, seed_of_this_run().to_string());
    let output = worker.output().context("cannot start a worker")?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", complaint.trim().trim_start_matches("xtask: "));
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The child's side of [`sample`].
pub fn work(task: &Task, setting: &Setting) -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(setting.threads)
        .use_current_thread()
        .build_global()?;
    let (run, mut times, mut answer) = (task.prepare(setting)?, Vec::new(), 0);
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
    let cpu_seconds = cpu_seconds().map(|all| all / times.len() as f64);
    let sample = Sample { answer, seconds: median(times), cpu_seconds, peak_bytes };
    println!("{}", serde_json::to_string(&sample)?);
    Ok(())
}

/// The time that all the threads of this process have run, in Linux's ticks of a hundredth of a second.
fn cpu_seconds() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}
