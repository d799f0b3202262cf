//! `cargo xtask sweep`: counting windows of every start and width, to find cliffs.

use super::chart::{self, Cell};
use crate::measure::task::{Task, Use};
use crate::measure::{Setting, race};
use crate::page::{self, Folder, figure, number};
use anyhow::Result;
use std::path::PathBuf;

const ROUNDS: usize = 3;

pub fn run(library: Option<PathBuf>, widest: u32, folder: &Folder) -> Result<()> {
    let (library, name) = super::reference(library)?;
    let powers = (6..=18).step_by(2).map(|power| 10u64.pow(power));
    let starts: Vec<u64> = [0].into_iter().chain(powers).chain([18 * 10u64.pow(18)]).collect();
    let widths: Vec<u64> = (3..=widest).map(|power| 10u64.pow(power)).collect();
    let mut csv = String::from(
        "threads,start,width,our_seconds,their_seconds,ratio,our_peak_bytes,their_peak_bytes\n",
    );
    let (mut cells, mut losses, mut excess) = (Vec::new(), Vec::new(), 0);
    for threads in [1, 2] {
        let setting = Setting { threads, library: Some(library.clone()), ..Setting::default() };
        for (&start, &width) in
            starts.iter().flat_map(|start| widths.iter().map(move |width| (start, width)))
        {
            let tasks = [Task::Ours, Task::Primesieve]
                .map(|side| side(Use::Count(1), start, start + width));
            let [ours, theirs] = race(tasks.each_ref(), &setting, ROUNDS, true, true)?;
            let (ratio, peaks) =
                (theirs.over(&ours), [&ours, &theirs].map(|side| side.peak_bytes().unwrap_or(0)));
            let row = vec![number(start), number(width), threads.to_string(), ratio.to_string()];
            eprintln!("{}", row.join(" | "));
            csv += &format!(
                "{threads},{start},{width},{:.4e},{:.4e},{},{},{}\n",
                ours.seconds(),
                theirs.seconds(),
                figure(ratio.median),
                peaks[0],
                peaks[1]
            );
            excess = excess.max(peaks[0].saturating_sub(peaks[1]));
            losses.extend((ratio.median < 1.0).then_some(row));
            cells.push(Cell { threads, start, width, ratio: ratio.median });
        }
    }
    let losses = match losses.is_empty() {
        true => "No cell is below 1.\n".into(),
        false => format!(
            "These cells are below 1:\n\n{}",
            page::table(&["Start", "Width", "Threads", "Ratio (range)"], 0, losses)
        ),
    };
    let (machine, excess) = (page::machine(), page::mebibytes(Some(excess)));
    folder.write("data/sweep.csv", csv)?;
    folder.write("img/sweep.svg", chart::heat_map(&name, &starts, &widths, &cells)?)?;
    let page = format!(
        "# The sweep

`cargo xtask sweep` writes this page. It counts the primes of each window with {name} and with
oddprimes, by the method of [the results](results.md), but for {ROUNDS} or more rounds in a row. The
times and the memory are in [sweep.csv](data/sweep.csv).

**Machine:** {machine}.

![primesieve's time over ours, by start and width](img/sweep.svg)

In no cell is our peak memory more than {excess} MiB above primesieve's. {losses}"
    );
    folder.write("sweep.md", page)
}
