//! Timing any number of sides in turn, where some rows get fewer rounds than others.

use super::samples::{Samples, Setting};
use super::{task::Task, worker::sample};
use anyhow::{Result, ensure};
use std::time::{Duration, Instant};

/// A race that is filled goes on past its least number of rounds until it has lasted this long.
const FILL_TO: Duration = Duration::from_millis(1_500);

/// One row's sides, and their samples so far.
pub struct Heat {
    name: String,
    rounds: usize,
    sides: Vec<(Task, Setting)>,
    /// The answers of the sides from this one on must be the same.
    agreeing_from: usize,
    pub samples: Vec<Samples>,
}

impl Heat {
    pub fn new(
        name: &str,
        rounds: usize,
        sides: Vec<(Task, Setting)>,
        agreeing_from: usize,
    ) -> Self {
        let samples = vec![Samples::default(); sides.len()];
        Self { name: name.into(), rounds, sides, agreeing_from, samples }
    }

    /// Runs each side once, in the reverse of the last round's order.
    fn run_round(&mut self) -> Result<()> {
        let (round, count) = (self.samples[0].0.len(), self.sides.len());
        for turn in 0..count {
            let side = if round.is_multiple_of(2) { turn } else { count - 1 - turn };
            let (task, setting) = &self.sides[side];
            self.samples[side].0.push(sample(task, setting)?);
        }
        let agreeing = &self.samples[self.agreeing_from..];
        let answers: Vec<u64> = agreeing.iter().map(|samples| samples.0[round].answer).collect();
        ensure!(
            answers.iter().all(|&answer| answer == answers[0]),
            "the answers differ for {}: {answers:?}",
            self.name
        );
        Ok(())
    }
}

/// Runs all the rounds. The `heats` take turns, and one with fewer rounds has them spread evenly. A
/// shared host's load changes over minutes and slows the sides unequally, so rounds in a row would
/// only measure the load of that minute.
pub fn run_heats(title: &str, heats: &mut [Heat]) -> Result<()> {
    let passes = heats.iter().map(|heat| heat.rounds).max().unwrap_or(0);
    for pass in 0..passes {
        eprintln!("{title}: pass {} of {passes}", pass + 1);
        let mut due = heats.iter_mut().filter(|heat| pass.is_multiple_of(passes / heat.rounds));
        due.try_for_each(Heat::run_round)?;
    }
    Ok(())
}

/// Runs the `rounds` of one heat in a row, and if `fill`, more rounds of a short one. If the tasks
/// must `agree`, their answers are compared.
pub fn race<const N: usize>(
    tasks: [&Task; N],
    setting: &Setting,
    rounds: usize,
    fill: bool,
    agree: bool,
) -> Result<[Samples; N]> {
    let sides = tasks.map(|task| (task.clone(), setting.clone())).into();
    let mut heat = Heat::new(&format!("{tasks:?}"), rounds, sides, if agree { 0 } else { N });
    let started = Instant::now();
    while heat.samples[0].0.len() < rounds || fill && started.elapsed() < FILL_TO {
        heat.run_round()?;
    }
    Ok(heat.samples.try_into().expect("one for each task"))
}
