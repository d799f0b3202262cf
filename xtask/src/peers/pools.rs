//! Each engine's CPU time and memory on pools that are larger than the machine, and their page.

use super::table::e;
use crate::measure::functions::Job;
use crate::measure::task::{Question, Task, Use};
use crate::measure::wide::Sought;
use crate::measure::{Heat, Samples, Setting, run_heats};
use crate::page::{self, Folder, figure, mebibytes, seconds};
use anyhow::{Context, Result};

const POOLS: [usize; 4] = [1, 2, 16, 64];
const ROUNDS: usize = 4;

fn rows() -> [(&'static str, Task); 10] {
    let count = |low: u64| Task::Ours(Use::Count(1), low, low + e(10));
    let septuplets = Sought::Tuplets {
        offsets: vec![0, 2, 6, 8, 12, 18, 20],
        low: e(18),
        high: e(18) + 4 * e(12),
    };
    [
        ("`wheel`: count 1e10 at 1e15", count(e(15))),
        ("`wheel`: count 1e10 at 1e18", count(e(18))),
        ("`wheel`: stream to 1e10", Task::Stream(e(10))),
        ("`counting`: π(5e15)", Task::Formula(Question::Pi(5 * e(15)))),
        (
            "`forms`: list a 7-tuplet pattern, 4e12 at 1e18",
            Task::Forms { sought: septuplets, listed: true },
        ),
        ("`arith`: factors of 4e7 at 1e12", Task::Functions(Job::Factors(e(12), 4 * e(7)))),
        (
            "`survey`: gaps of 800 or more, 1e10 at 1e15",
            Task::Gaps(800, e(15).into(), e(10).into()),
        ),
        (
            "`survey`: gaps of 1500 or more, 4e8 at 1e20",
            Task::Gaps(1_500, 10u128.pow(20), 400_000_000),
        ),
        ("`atkin`: count to 3e9", Task::Algorithm("atkin".into(), 3 * e(9))),
        ("`trialdiv`: count to 2e8", Task::Algorithm("trialdiv".into(), 2 * e(8))),
    ]
}

fn cells(name: &str, samples: &[Samples]) -> Option<Vec<String>> {
    let [one, two, sixteen, sixty_four] = samples else { return None };
    let alone = one.cpu_seconds()?;
    let times = |pool: &Samples| Some(figure(pool.cpu_seconds()? / alone));
    let idle = (2.0 * two.seconds() - two.cpu_seconds()?).max(0.0);
    let memory = [one, sixteen, sixty_four].map(|pool| mebibytes(pool.peak_bytes())).join(" / ");
    let serial = format!("{:.0}%", 100.0 * idle / alone);
    Some(vec![name.into(), seconds(alone), times(sixteen)?, times(sixty_four)?, serial, memory])
}

/// Runs the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(only: Option<&str>, folder: &Folder) -> Result<()> {
    let mut rows = Vec::from(rows());
    rows.retain(|(name, _)| only.is_none_or(|text| name.contains(text)));
    let heat = |(name, task): &(&str, Task)| {
        let sides = POOLS.map(|threads| (task.clone(), Setting { threads, ..Setting::default() }));
        Heat::new(name, ROUNDS, sides.into(), 0)
    };
    let mut heats: Vec<Heat> = rows.iter().map(heat).collect();
    run_heats("Pools", &mut heats)?;
    let table = rows.iter().zip(&heats).map(|((name, _), heat)| cells(name, &heat.samples));
    let table: Vec<Vec<String>> =
        table.collect::<Option<_>>().context("this system tells no CPU time")?;
    table.iter().for_each(|cells| eprintln!("{}", cells.join(" | ")));
    if only.is_some() {
        return Ok(());
    }
    let heads = [
        "Work",
        "CPU time on 1",
        "Times that on 16",
        "On 64",
        "Not spread",
        "Peak MiB on 1 / 16 / 64",
    ];
    let (machine, table) = (page::machine(), page::table(&heads, 1, table));
    folder.write(
        "pools-results.md",
        format!(include_str!("pools.md"), machine = machine, rounds = ROUNDS, table = table),
    )
}
