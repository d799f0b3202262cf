//! Makes the results page, the sweep's page, and the README's figures from the stored rounds.

// Each module imports only from those before it.
mod chart;
mod tables;

mod headlines;
mod sweep;

use crate::page::{self, Files, Folder, distinct};
use crate::peers::SUITES;
use crate::runs::{Origin, Run};
use anyhow::{Context, Result};
use tables::Table;

const README: &str = "../README.md";

/// The files that the rounds in `folder` give.
pub fn pages(folder: &Folder, with_readme: bool) -> Result<Files> {
    let mut files = sweep::files(&Run::load("sweep", folder)?)?;
    let mut stored = Vec::new();
    for (suite, ..) in SUITES {
        stored.extend(Run::load(suite, folder)?.into_iter().map(|run| (suite, run)));
    }
    if stored.is_empty() {
        return Ok(files);
    }
    let runs: Vec<&Run> = stored.iter().map(|(_, run)| run).collect();
    files.push(("results.md".into(), results_page(&stored)));
    files.push(("img/peers.svg".into(), headlines::chart(&runs)?));
    if with_readme {
        let readme = folder.read(README)?.context("the README is missing")?;
        files.push((README.into(), headlines::readme(&readme, &runs)?));
    }
    Ok(files)
}

fn results_page(stored: &[(&str, Run)]) -> String {
    let all = SUITES.map(|(name, ..)| name);
    let draw = |table: Table, suites: &[&str]| {
        let wanted = stored.iter().filter(|(suite, _)| suites.contains(suite));
        table.draw(&wanted.map(|(_, run)| run).collect::<Vec<_>>())
    };
    format!(
        include_str!("results.md"),
        curves = draw(Table::Peers, &["curves"]),
        everyday = draw(Table::Peers, &["everyday"]),
        sieve = draw(Table::Peers, &["sieve"]),
        counting = draw(Table::Peers, &["counting", "large"]),
        forms = draw(Table::Peers, &["forms"]),
        numbers = draw(Table::Peers, &["numbers"]),
        big = draw(Table::Peers, &["big"]),
        functions = draw(Table::Peers, &["functions"]),
        python = draw(Table::Peers, &["python"]),
        own = draw(Table::Own, &all),
        alone = draw(Table::Alone, &all),
        pools = draw(Table::Pools, &all),
        runs = origins(stored),
    )
}

/// The machines, and a table of each run's commit and peers.
fn origins(stored: &[(&str, Run)]) -> String {
    let machines = distinct(stored.iter().map(|(_, run)| &*run.origin.machine));
    let row = |(suite, run): &(&str, Run)| {
        let Origin { machine, level, commit, .. } = &run.origin;
        let sides = || run.races.iter().flat_map(|race| &race.sides);
        let versioned = sides().filter(|side| !side.version.is_empty());
        let peers = distinct(versioned.map(|side| format!("{} {}", side.name, side.version)));
        vec![
            format!("[{suite}](data/{level}/{suite}.jsonl)"),
            run.origin.level_title().into(),
            (1 + machines.iter().take_while(|&other| other != machine).count()).to_string(),
            commit.clone(),
            if peers.is_empty() { "–".into() } else { peers.join(", ") },
        ]
    };
    let table =
        page::table(&["Suite", "Level", "Machine", "Commit", "Peers"], 5, stored.iter().map(row));
    let list: String =
        (1..).zip(&machines).map(|(number, machine)| format!("{number}. {machine}.\n")).collect();
    format!("{table}\n{list}")
}
