//! A table in which each row names its own rival, which may be a script for another program.

use crate::measure::big::Work;
use crate::measure::script::Interpreter;
use crate::measure::task::Task;
use crate::measure::{Heat, Setting, run_heats};
use crate::page::{self, figure, mebibytes, seconds};
use anyhow::Result;

const ROUNDS: usize = 8;

pub struct Row {
    pub name: String,
    pub ours: Task,
    /// Each rival's name and task. The table shows the fastest.
    pub rivals: Vec<(&'static str, Task)>,
    pub rounds: usize,
}

impl Row {
    pub fn new(name: impl Into<String>, against: &'static str, ours: Task, theirs: Task) -> Self {
        Self { name: name.into(), ours, rivals: vec![(against, theirs)], rounds: ROUNDS }
    }

    /// The same row with one more rival.
    pub fn or(mut self, against: &'static str, theirs: Task) -> Self {
        self.rivals.push((against, theirs));
        self
    }

    /// The rivals' sides, ours, and ours on two threads if it can use them. Another question of our
    /// own has another answer.
    fn heat(&self) -> Heat {
        let side =
            |task: &Task, threads: usize| (task.clone(), Setting { threads, ..Setting::default() });
        let tasks = self.rivals.iter().map(|(_, task)| task).chain([&self.ours]);
        let mut sides: Vec<_> = tasks.map(|task| side(task, 1)).collect();
        let spreads = matches!(
            self.ours,
            Task::Forms { .. }
                | Task::Functions(_)
                | Task::StreamOfClass(..)
                | Task::BigTuplets(..)
        ) || matches!(self.ours, Task::Big(each) if each.work == Work::Factor);
        sides.extend(spreads.then(|| side(&self.ours, 2)));
        let differs =
            matches!(self.rivals[0].1, Task::Ours(..) | Task::Stream(_) | Task::SumOfClass(..));
        Heat::new(&self.name, self.rounds, sides, differs.into())
    }

    fn cells(&self, Heat { samples, .. }: &Heat) -> Vec<String> {
        let (rivals, all_ours) = samples.split_at(self.rivals.len());
        let fastest =
            self.rivals.iter().zip(rivals).min_by(|a, b| a.1.seconds().total_cmp(&b.1.seconds()));
        let (((against, _), theirs), ours) = (fastest.expect("a row has a rival"), &all_ours[0]);
        let gain = all_ours.get(1).map_or("–".into(), |two| figure(ours.over(two).median));
        let peak = mebibytes(all_ours.iter().filter_map(|ours| ours.peak_bytes()).max());
        let times = [ours, theirs].map(|samples| seconds(samples.seconds()));
        let first = [self.name.clone(), against.to_string(), self.rounds.to_string()];
        first.into_iter().chain(times).chain([theirs.over(ours).marked(), gain, peak]).collect()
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
                && row.rivals.iter().all(|(_, task)| can_run(task))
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
