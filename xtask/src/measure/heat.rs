//! Timing any number of sides in turn, where some rows get fewer rounds than others.

use super::worker::{Order, sample};
use super::{samples::Samples, task::Task};
use anyhow::{Result, ensure};

/// One row's sides, and their samples so far.
pub struct Heat {
    rounds: usize,
    sides: Vec<(Task, Order)>,
    /// The answers of the sides from this one on must be the same.
    agreeing_from: usize,
    pub samples: Vec<Samples>,
}

impl Heat {
    pub fn new(rounds: usize, sides: Vec<(Task, Order)>, agreeing_from: usize) -> Self {
        let samples = vec![Samples::default(); sides.len()];
        Self { rounds, sides, agreeing_from, samples }
    }

    /// Runs each side once, in the reverse of the last round's order.
    fn run_round(&mut self) -> Result<()> {
        let (round, count) = (self.samples[0].seconds.len(), self.sides.len());
        for turn in 0..count {
            let side = if round.is_multiple_of(2) { turn } else { count - 1 - turn };
            let (task, order) = &self.sides[side];
            self.samples[side].push(sample(task, order)?);
        }
        let agreeing = &self.samples[self.agreeing_from..];
        let answers: Vec<u64> = agreeing.iter().map(|samples| samples.answer).collect();
        ensure!(
            answers.iter().all(|&answer| answer == answers[0]),
            "the answers differ for {}: {answers:?}",
            self.sides[0].1.work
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
        let mut due = heats.iter_mut().filter(|heat| is_due(pass, passes, heat.rounds));
        due.try_for_each(Heat::run_round)?;
    }
    Ok(())
}

fn is_due(pass: usize, passes: usize, rounds: usize) -> bool {
    pass * rounds % passes < rounds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heat_gets_exactly_its_rounds() {
        for passes in 1..=12 {
            for rounds in 1..=passes {
                assert_eq!(
                    (0..passes).filter(|&pass| is_due(pass, passes, rounds)).count(),
                    rounds
                );
            }
        }
    }
}
