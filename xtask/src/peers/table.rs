//! A table in which each row names its own rival, which may be a script for another program.

use crate::measure::script::Interpreter;
use crate::measure::task::Task;
use crate::measure::{Heat, Setting, run_heats};
use crate::page::{self, figure, mebibytes, seconds};
use anyhow::Result;

const ROUNDS: usize = 8;

pub struct Row {
    pub name: String,
    /// What `theirs` is.
    pub against: &'static str,
    pub ours: Task,
    pub theirs: Task,
    pub rounds: usize,
}

impl Row {
    pub fn new(name: impl Into<String>, against: &'static str, ours: Task, theirs: Task) -> Self {
        Self { name: name.into(), against, ours, theirs, rounds: ROUNDS }
    }

    /// Their side, ours, and ours on two threads if it can use them. Another question of our own
    /// has another answer.
    fn heat(&self) -> Heat {
        let side =
            |task: &Task, threads: usize| (task.clone(), Setting { threads, ..Setting::default() });
        let mut sides = vec![side(&self.theirs, 1), side(&self.ours, 1)];
        sides.extend(
            matches!(self.ours, Task::Forms { .. } | Task::Functions(_))
                .then(|| side(&self.ours, 2)),
        );
        Heat::new(
            &self.name,
            self.rounds,
            sides,
            matches!(self.theirs, Task::Ours(..) | Task::Stream(_) | Task::SumOfClass(..)).into(),
        )
    }

    fn cells(&self, Heat { samples, .. }: &Heat) -> Vec<String> {
        let (theirs, ours) = (&samples[0], &samples[1]);
        let ratio = theirs.over(ours);
        let gain = samples.get(2).map_or("–".into(), |two| figure(ours.over(two).median));
        let peak = mebibytes(samples[1..].iter().filter_map(|ours| ours.peak_bytes()).max());
        let times = [ours, theirs].map(|samples| seconds(samples.seconds()));
        let first = [self.name.clone(), self.against.into(), self.rounds.to_string()];
        first.into_iter().chain(times).chain([ratio.marked(), gain, peak]).collect()
    }
}

pub fn e(power: u32) -> u64 {
    10u64.pow(power)
}

pub fn script(interpreter: Interpreter, setup: String, work: String) -> Task {
    Task::Script { interpreter, setup, work }
}

/// The interpreters that are installed, each with its name and version.
pub struct Peers(Vec<(Interpreter, String)>);

impl Peers {
    /// Those of the `wanted` ones that are installed. It says how to get the others.
    pub fn find(wanted: &[Interpreter]) -> Self {
        let identify = |&interpreter: &Interpreter| {
            let name = interpreter.identify();
            Some((
                interpreter,
                name.inspect_err(|how| eprintln!("{how}\nIts rows are left out.")).ok()?,
            ))
        };
        Self(wanted.iter().filter_map(identify).collect())
    }

    pub fn names(&self) -> String {
        self.0.iter().map(|(_, name)| &**name).collect::<Vec<_>>().join(", ")
    }

    /// Races those of the `rows` that can run and whose name contains `only`, and returns their table.
    pub fn race(&self, title: &str, mut rows: Vec<Row>, only: Option<&str>) -> Result<String> {
        let can_run = |task: &Task| match task {
            Task::Script { interpreter, .. } => self.0.iter().any(|(peer, _)| peer == interpreter),
            _ => true,
        };
        rows.retain(|row| {
            only.is_none_or(|text| row.name.contains(text))
                && can_run(&row.ours)
                && can_run(&row.theirs)
        });
        let mut heats: Vec<Heat> = rows.iter().map(Row::heat).collect();
        run_heats(title, &mut heats)?;
        let cells: Vec<Vec<String>> =
            rows.iter().zip(&heats).map(|(row, heat)| row.cells(heat)).collect();
        cells.iter().for_each(|cells| eprintln!("{}", cells.join(" | ")));
        let heads = [
            "Work",
            "Against",
            "Rounds",
            "Ours",
            "Theirs",
            "Ratio (range)",
            "Two threads",
            "Peak MiB",
        ];
        Ok(page::table(&heads, 2, cells))
    }
}
