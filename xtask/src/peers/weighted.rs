//! What sums and classes cost beside a count, the count at 1e20, and their page.

use crate::measure::primecount::Primecount;
use crate::measure::task::{Question, Task};
use crate::measure::weighted::Weighted;
use crate::measure::{Heat, Samples, Setting, run_heats, sample};
use crate::page::{self, Folder, figure, mebibytes, seconds};
use anyhow::{Result, ensure};
use std::path::Path;

const WIDE_X: u128 = 10u128.pow(20);
const PARTS: u32 = 100;

/// Some of our tasks, each timed against the same other one.
struct Race {
    /// The name of each of ours. The other task comes after them.
    names: Vec<String>,
    against: String,
    threads: usize,
    heat: Heat,
}

impl Race {
    /// The answers must agree, but for the first `unlike` of ours.
    fn new(
        ours: Vec<(String, Task)>,
        (against, theirs): (&str, Task),
        rounds: usize,
        unlike: usize,
        setting: &Setting,
    ) -> Self {
        let (names, tasks): (Vec<String>, Vec<Task>) = ours.into_iter().unzip();
        let sides = tasks.into_iter().chain([theirs]).map(|task| (task, setting.clone()));
        let heat = Heat::new(&names[0], rounds, sides.collect(), unlike);
        Self { names, against: against.into(), threads: setting.threads, heat }
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let theirs = &self.heat.samples[self.names.len()];
        let row = |(name, ours): (&String, &Samples)| {
            let (threads, rounds) = (self.threads.to_string(), ours.0.len().to_string());
            let times = [ours, theirs].map(|samples| seconds(samples.seconds()));
            let rest = [ours.over(theirs).to_string(), mebibytes(ours.peak_bytes())];
            [name.clone(), self.against.clone(), threads, rounds]
                .into_iter()
                .chain(times)
                .chain(rest)
                .collect()
        };
        self.names.iter().zip(&self.heat.samples).map(row).collect()
    }
}

fn races(library: &Path, peer: &str) -> Vec<Race> {
    let on =
        |threads: usize| Setting { threads, library: Some(library.into()), ..Setting::default() };
    let mut races = Vec::new();
    for (x, rounds) in [(1_123_456_789_012_347, 12), (101_592_653_589_793_238, 4)] {
        let pi = Task::Formula(Question::Pi(x));
        let released = ("03ba717", Task::Released(pi.clone().into()));
        races.push(Race::new(vec![(format!("π({x})"), pi.clone())], released, rounds, 0, &on(1)));
        let classes = |modulus: u64| {
            (
                format!("the classes mod {modulus} to there"),
                Task::Weighted(Weighted::Classes { x, modulus }),
            )
        };
        let sum = ("the sum to there".into(), Task::Weighted(Weighted::Sum(x)));
        let weighted = [sum].into_iter().chain([4, 100, 97].map(classes)).collect();
        races.push(Race::new(weighted, ("our π", pi), rounds / 2, 1, &on(1)));
    }
    for (modulus, start, power) in
        [(4, 10u64.pow(12), 12), (30, 10u64.pow(12), 12), (4, 10u64.pow(16), 16)]
    {
        let sieved = |in_turn: bool| {
            Task::Weighted(Weighted::Sieved {
                low: start,
                high: start + 2_000_000_000,
                modulus,
                in_turn,
            })
        };
        let name = format!("sieve the classes mod {modulus}, 2e9 at 1e{power}");
        races.push(Race::new(
            vec![(name, sieved(false))],
            ("each in turn", sieved(true)),
            6,
            0,
            &on(1),
        ));
    }
    let wide = vec![("π(1e20)".into(), Task::Weighted(Weighted::Pi(WIDE_X)))];
    races.push(Race::new(wide, (peer, Task::WidePrimecount(WIDE_X)), 1, 0, &on(2)));
    races
}

/// Makes π(1e20) in parts, checks it against the `whole` count, and says how even the parts were.
fn parts(whole: u64) -> Result<String> {
    let (folder, setting) = (tempfile::tempdir()?, Setting { threads: 2, ..Setting::default() });
    let part = |index: u32| {
        let part = Weighted::Part { x: WIDE_X, index, parts: PARTS, folder: folder.path().into() };
        Ok(Samples(vec![sample(&Task::Weighted(part), &setting)?]))
    };
    let parts: Vec<Samples> = (0..PARTS).map(part).collect::<Result<_>>()?;
    let merged = oddprimes::counting::parts::merge(&folder)?;
    ensure!(merged == whole.into(), "the parts give {merged}, and the whole count {whole}");
    let times: Vec<f64> = parts.iter().map(Samples::seconds).collect();
    let (mean, slowest) =
        (times.iter().sum::<f64>() / f64::from(PARTS), times.iter().copied().fold(0.0, f64::max));
    Ok(format!(
        "In {PARTS} parts on two threads, a part of π(1e20) takes {} on average and up to {} MiB. The slowest takes {} times\n\
         the mean. They merge to {merged}, as the whole count does.",
        seconds(mean),
        mebibytes(parts.iter().filter_map(Samples::peak_bytes).max()),
        figure(slowest / mean),
    ))
}

/// Runs the races with a row whose name contains `only`, or all of them and then writes the page.
pub fn run(library: &Path, only: Option<&str>, folder: &Folder) -> Result<()> {
    let primecount = Primecount::load(library, 1)?;
    // An older release lacks this function. That should show now, and not after the other races.
    ensure!(primecount.wide_pi(100)? == 25, "primecount counts wrongly");
    let peer = primecount.name()?;
    let mut races = races(library, &peer);
    races.retain(|race| only.is_none_or(|text| race.names.iter().any(|name| name.contains(text))));
    let mut table = Vec::new();
    for race in &mut races {
        run_heats(&race.names[0], std::slice::from_mut(&mut race.heat))?;
        table.extend(race.rows().into_iter().inspect(|cells| eprintln!("{}", cells.join(" | "))));
    }
    let (None, Some(wide)) = (only, races.last()) else { return Ok(()) };
    let heads = [
        "Work",
        "Against",
        "Threads",
        "Rounds",
        "Ours",
        "Theirs",
        "Ours over theirs",
        "Our peak MiB",
    ];
    let (machine, table) = (page::machine(), page::table(&heads, 2, table));
    let parts = parts(wide.heat.samples[0].0[0].answer)?;
    folder.write(
        "weighted-results.md",
        format!(include_str!("weighted.md"), machine = machine, table = table, parts = parts),
    )
}
