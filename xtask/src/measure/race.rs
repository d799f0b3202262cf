//! Timing tasks side by side.

use super::{Samples, Setting, sample, task::Task};
use anyhow::Result;
use std::time::{Duration, Instant};

/// A race that is filled goes on past its least number of rounds until it has lasted this long.
const FILL_TO: Duration = Duration::from_millis(1_500);

/// Tasks that are timed in turn, and their samples so far.
#[derive(Debug)]
struct Race<'a, const N: usize> {
    tasks: [&'a Task; N],
    setting: Setting,
    /// Whether their answers must be the same.
    agree: bool,
    samples: [Samples; N],
}

impl<'a, const N: usize> Race<'a, N> {
    fn new(tasks: [&'a Task; N], setting: Setting, agree: bool) -> Self {
        Self { tasks, setting, agree, samples: std::array::from_fn(|_| Samples::default()) }
    }

    fn rounds(&self) -> usize {
        self.samples[0].0.len()
    }

    /// Runs each task once, in the reverse of the last round's order.
    fn run_round(&mut self) -> Result<()> {
        let (round, tasks) = (self.rounds(), self.tasks);
        for turn in 0..N {
            let side = if round % 2 == 0 { turn } else { N - 1 - turn };
            self.samples[side].0.push(sample(tasks[side], &self.setting)?);
        }
        let answers = self.samples.each_ref().map(|samples| samples.0[round].answer);
        assert!(
            !self.agree || answers == [answers[0]; N],
            "the answers differ: {answers:?} from {tasks:?}"
        );
        Ok(())
    }
}

/// Runs a race's `rounds` one after another, and if `fill`, more of a short one.
pub fn race<const N: usize>(
    tasks: [&Task; N],
    setting: &Setting,
    rounds: usize,
    fill: bool,
    agree: bool,
) -> Result<[Samples; N]> {
    let (mut race, started) = (Race::new(tasks, setting.clone(), agree), Instant::now());
    while race.rounds() < rounds || fill && started.elapsed() < FILL_TO {
        race.run_round()?;
    }
    Ok(race.samples)
}
