//! The sweep's page and its heat maps.

use super::chart::{self, Cell};
use super::tables::ratio;
use crate::page::{self, Files, distinct, mebibytes};
use crate::runs::{Origin, Run};
use anyhow::{Context, Result};

const OPENING: &str = "# The sweep

`cargo xtask sweep` counts the primes in windows of every start and width, with our sieve and with primesieve, to find cliffs
between the rows of [the results](results.md). The method is theirs. A cell is primesieve's time over ours.
";

pub fn files(runs: &[Run]) -> Result<Files> {
    let (mut files, mut page) = (Files::new(), String::from(OPENING));
    for run in runs {
        let picture = format!("img/sweep-{}.svg", run.origin.level);
        let (section, heat_map) =
            section(run, &picture).context("the sweep's data is incomplete")?;
        page += &section;
        files.push((picture, heat_map?));
    }
    files.extend((!runs.is_empty()).then(|| ("sweep.md".into(), page)));
    Ok(files)
}

/// The text on one `run`, and the heat map that it shows under the name `picture`.
fn section(run: &Run, picture: &str) -> Option<(String, Result<String>)> {
    let windows = run.races.iter().map(|race| race.work.split_once(" at "));
    let windows: Vec<(&str, &str)> = windows.collect::<Option<_>>()?;
    let widths = distinct(windows.iter().map(|&(width, _)| width));
    let starts = distinct(windows.iter().map(|&(_, start)| start));
    let (mut cells, mut losses, mut excess) = (Vec::new(), Vec::new(), 0);
    for (race, &(width, start)) in run.races.iter().zip(&windows) {
        let row = starts.iter().position(|&other| other == start)?;
        let column = widths.iter().position(|&other| other == width)?;
        for threads in [1, 2] {
            let ratio = ratio(race, threads)?;
            cells.push(Cell { threads, row, column, ratio: ratio.median });
            if ratio.median < 1.0 {
                losses.push(vec![race.work.clone(), threads.to_string(), ratio.marked()]);
            }
            let [ours, theirs] = [race.ours(threads)?, &race.best_rival(threads)?.samples]
                .map(|samples| samples.peak_bytes().unwrap_or(0));
            excess = excess.max(ours.saturating_sub(theirs));
        }
    }
    let losses = match losses.is_empty() {
        true => "No cell is below 1.\n".into(),
        false => format!(
            "These cells are below 1:\n\n{}",
            page::table(&["Window", "Threads", "Ratio"], 1, losses)
        ),
    };
    let peer = run.races.first()?.best_rival(1)?;
    let (Origin { machine, level, commit, .. }, title) = (&run.origin, run.origin.level_title());
    let (peer, excess) = (format!("{} {}", peer.name, peer.version), mebibytes(Some(excess)));
    let text = format!(
        "
## With {title}

[The rounds](data/{level}/sweep.jsonl) are of commit {commit} and {peer}.
The machine: {machine}.

![primesieve's time over ours, by start and width]({picture})

In no cell is our peak memory more than {excess} MiB above primesieve's. {losses}"
    );
    Some((text, chart::heat_map(&peer, &starts, &widths, &cells)))
}
