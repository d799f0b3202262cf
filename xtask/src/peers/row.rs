//! A row of the results before it is run: our task, its rivals, and how they are to be timed.

use super::peer::Peer;
use crate::measure::script::Interpreter;
use crate::measure::{Heat, Order, Pages, Samples, Setting, Task, run_heats};
use crate::runs::{Race, Side};
use anyhow::{Result, ensure};
use support::simd::{Level, Simd};

/// The rounds of most rows. An even number lets each side go first equally often.
const ROUNDS: usize = 8;

pub struct Row {
    pub work: String,
    pub ours: Task,
    pub rivals: Vec<(Peer, Task)>,
    pub rounds: usize,
    /// The numbers of threads that ours runs on, and those that each rival runs on.
    pub our_pools: &'static [usize],
    pub their_pools: &'static [usize],
    /// The cap on our vector instructions.
    pub simd: Option<&'static str>,
    pub pages: Pages,
    /// Whether the rivals' answer is the same as ours.
    pub agree: bool,
}

impl Row {
    /// A job that has no rival.
    pub fn alone(work: impl Into<String>, ours: Task) -> Self {
        Self {
            work: work.into(),
            ours,
            rivals: Vec::new(),
            rounds: ROUNDS,
            our_pools: &[1],
            their_pools: &[1],
            simd: None,
            pages: Pages::AsFound,
            agree: true,
        }
    }

    pub fn new(work: impl Into<String>, ours: Task, peer: Peer, theirs: Task) -> Self {
        Self::alone(work, ours).or(peer, theirs)
    }

    /// A race against the expression `timed`, which an `interpreter` evaluates after the `setup`.
    pub fn scripted(
        work: impl Into<String>,
        ours: Task,
        interpreter: Interpreter,
        setup: &str,
        timed: &str,
    ) -> Self {
        let theirs = Task::script(interpreter, setup, timed);
        Self::new(work, ours, Peer::Script(interpreter), theirs)
    }

    /// Our task beside one of our own that answers `another` question.
    pub fn beside(
        work: impl Into<String>,
        ours: Task,
        another: &'static str,
        theirs: Task,
    ) -> Self {
        Self { agree: false, ..Self::new(work, ours, Peer::Own(another), theirs) }
    }

    /// The same row with one more rival.
    pub fn or(mut self, peer: Peer, theirs: Task) -> Self {
        self.rivals.push((peer, theirs));
        self
    }

    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// Ours runs on two threads too. The rivals cannot.
    pub fn ours_also_on_two(self) -> Self {
        Self { our_pools: &[1, 2], ..self }
    }

    pub fn all_also_on_two(self) -> Self {
        Self { our_pools: &[1, 2], their_pools: &[1, 2], ..self }
    }

    /// Each side's peer, task and threads. The rivals come first, and ours have no peer.
    pub fn sides(&self) -> Vec<(Option<Peer>, &Task, usize)> {
        let rivals = self.rivals.iter().map(|(peer, task)| (Some(*peer), task, self.their_pools));
        let mut sides = Vec::new();
        for (peer, task, pools) in rivals.chain([(None, &self.ours, self.our_pools)]) {
            sides.extend(pools.iter().map(|&threads| (peer, task, threads)));
        }
        sides
    }

    /// Whether the row caps our level at one that this run does not pass anyway.
    pub fn is_capped_in_vain(&self) -> bool {
        self.simd.and_then(Level::named).is_some_and(|cap| cap >= Simd::best().level())
    }

    /// The row as one of that `suite`, ready to run.
    pub fn heat(&self, suite: &str) -> Result<Heat> {
        let (mut sides, mut printed) = (Vec::new(), Vec::new());
        for (side, (_, task, threads)) in self.sides().into_iter().enumerate() {
            let setting = Setting { threads, simd: self.simd.map(String::from), pages: self.pages };
            sides.push((
                task.clone(),
                Order { suite: suite.into(), work: self.work.clone(), side, setting },
            ));
            printed.push(if self.agree { task.checksum_of_output(threads)? } else { None });
        }
        ensure!(
            printed.iter().all(|&sum| sum == printed[0]),
            "the outputs differ for {}",
            self.work
        );
        let agreeing_from = if self.agree { 0 } else { sides.len() - self.our_pools.len() };
        Ok(Heat::new(self.rounds, sides, agreeing_from))
    }

    /// The row with the samples of its `heat`.
    pub fn race(&self, heat: Heat) -> Result<Race> {
        let side = |((peer, _, threads), samples): ((Option<Peer>, &Task, usize), Samples)| {
            let Some(peer) = peer else { return Ok(Side::ours(threads, samples)) };
            Ok(Side {
                role: peer.role(),
                name: peer.name().into(),
                version: peer.version()?,
                threads,
                samples,
            })
        };
        let sides = self.sides().into_iter().zip(heat.samples).map(side).collect::<Result<_>>()?;
        Ok(Race { work: self.work.clone(), sides })
    }
}

/// Runs all the rounds of the `rows` of a `suite`, which take turns.
pub fn race(suite: &str, rows: &[Row]) -> Result<Vec<Race>> {
    let mut heats: Vec<Heat> = rows.iter().map(|row| row.heat(suite)).collect::<Result<_>>()?;
    run_heats(suite, &mut heats)?;
    rows.iter().zip(heats).map(|(row, heat)| row.race(heat)).collect()
}

/// The names of the levels below this machine's own, from the widest. They do not depend on `ODDPRIMES_SIMD`, since a
/// worker that is capped by it must find the same rows.
pub fn narrower_levels() -> impl Iterator<Item = &'static str> {
    Vec::from_iter(Simd::supported()).into_iter().rev().skip(1).map(|simd| simd.level().name())
}

pub fn e(power: u32) -> u64 {
    10u64.pow(power)
}
