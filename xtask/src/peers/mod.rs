//! `cargo xtask peers`: the races, and their page.

mod chart;
mod counting;
mod forms;
mod rows;
pub mod sweep;
pub mod verify;
pub mod verify_wide;

use crate::measure::primecount;
use crate::measure::primesieve::{self, HOW_TO_GET, Primesieve};
use crate::measure::task::{self, Task};
use crate::measure::{Race, Samples, Setting, race};
use crate::page::{self, Folder, mebibytes, seconds};
use anyhow::{Context, Result, ensure};
use rows::{Peer, Row};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Even, so that each side goes first equally often.
const ROUNDS: usize = 16;

const NO_PRIMECOUNT: &str = "libprimecount is missing. It must lie beside libprimesieve, as it does in their Python package.";

/// Each peer with what a reader must know of its table.
const SECTIONS: [(Peer, &str); 7] = [
    (
        Peer::Library,
        "primesieve always chooses its own vector level, and always collects on one thread.\n\
         Our rows that fill much memory depend on the host's [huge pages](sieve.md#huge-pages). A two-thread\n\
         row follows its one-thread row, and so finds them ready.",
    ),
    (
        Peer::Binary,
        "Version 11.0 prints about 2.7 times slower than 12.16, so these ratios overstate the lead over a current primesieve by that much.",
    ),
    (Peer::Primal, ""),
    (Peer::MachinePrime, ""),
    (Peer::NumPrime, ""),
    (Peer::Factor, ""),
    (Peer::Own, ""),
];

/// A crate's name, with its version in the lock file.
fn locked(name: &str) -> String {
    let lock = std::fs::read_to_string(crate::root().join("Cargo.lock")).unwrap_or_default();
    let entry = lock.split(&format!("name = \"{name}\"\nversion = \"")).nth(1);
    format!("{name} {}", entry.and_then(|rest| rest.split('"').next()).unwrap_or_default())
}

/// The peer's name and version, or how to get it.
fn identify(peer: Peer, library: Option<&Path>) -> Result<Result<String, &'static str>> {
    Ok(match (peer, library) {
        (Peer::Library, Some(path)) => {
            Ok(format!("libprimesieve {}", Primesieve::load(path, 1)?.version()?))
        }
        (Peer::Library, None) => Err(HOW_TO_GET),
        (Peer::Binary, _) => page::version_of("primesieve")
            .map(|line| format!("the {} command", line.split(',').next().unwrap_or_default()))
            .ok_or("The primesieve command is missing. On Debian: apt-get install primesieve-bin"),
        (Peer::Factor, _) => page::version_of("factor")
            .ok_or("GNU factor is missing. It is in the package coreutils."),
        (Peer::Primal, _) => Ok(locked("primal")),
        (Peer::MachinePrime, _) => Ok(locked("machine-prime")),
        (Peer::NumPrime, _) => Ok(locked("num-prime")),
        (Peer::Own, _) => Ok("our own other paths".into()),
    })
}

/// The library's path and name, for the commands that cannot do without it.
fn reference(given: Option<PathBuf>) -> Result<(PathBuf, String)> {
    let path = primesieve::find(given).context(HOW_TO_GET)?;
    let name = identify(Peer::Library, Some(&path))?.map_err(anyhow::Error::msg)?;
    Ok((path, name))
}

fn build_binary() -> Result<String> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let built = Command::new(cargo)
        .args(["build", "--quiet", "--release", "--package", "oddprimes-cli"])
        .current_dir(crate::root())
        .status()?;
    ensure!(built.success(), "cannot build the oddprimes command");
    Ok(std::env::current_exe()?.with_file_name("oddprimes").to_string_lossy().into())
}

/// The CRC of what a program prints. Timed runs discard their output, so it is compared apart.
fn printed(task: &Task) -> Result<Option<u32>> {
    let Task::Program { words, input } = task else { return Ok(None) };
    let mut child = task::command(words, input.as_ref())?.stdout(Stdio::piped()).spawn()?;
    let (mut stdout, mut crc, mut buffer) =
        (child.stdout.take().context("piped")?, crc32fast::Hasher::new(), vec![0; 1 << 16]);
    while let len @ 1.. = stdout.read(&mut buffer)? {
        crc.update(&buffer[..len]);
    }
    ensure!(child.wait()?.success(), "{words:?} failed");
    Ok(Some(crc.finalize()))
}

fn cells(row: &Row, [ours, theirs]: &[Samples; 2]) -> Vec<String> {
    let ratio = theirs.over(ours);
    let aim = row.aim.map_or("–".into(), |aim| {
        if ratio.median < aim { format!("**{aim}, missed**") } else { aim.to_string() }
    });
    let memory = format!("{} / {}", mebibytes(ours.peak_bytes()), mebibytes(theirs.peak_bytes()));
    vec![
        row.name.clone(),
        row.threads.to_string(),
        seconds(ours.seconds()),
        seconds(theirs.seconds()),
        ratio.to_string(),
        aim,
        memory,
    ]
}

/// Gives every row a round before any has its next. A shared host's load changes over minutes and
/// slows the two sides unequally, so rounds in a row would only measure the load of that minute.
fn race_rows<'a>(
    rows: impl Iterator<Item = &'a Row>,
    library: Option<&Path>,
) -> Result<Vec<(&'a Row, Race<'a, 2>)>> {
    let mut races = Vec::new();
    for row in rows {
        ensure!(
            printed(&row.ours)? == printed(&row.theirs)?,
            "the outputs differ for {}",
            row.name
        );
        let setting = Setting {
            threads: row.threads,
            simd: row.simd.map(String::from),
            library: library.map(PathBuf::from),
        };
        races.push((row, Race::new([&row.ours, &row.theirs], setting, row.agree)));
    }
    for round in 1..=ROUNDS {
        eprintln!("Round {round} of {ROUNDS}");
        races.iter_mut().try_for_each(|(_, race)| race.run_round())?;
    }
    Ok(races)
}

/// The pages that can be made alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Counting,
    Forms,
}

/// Runs every race, or only those of one `page`.
pub fn run(
    library: Option<PathBuf>,
    only: Option<&str>,
    page: Option<Page>,
    folder: &Folder,
) -> Result<()> {
    let library = primesieve::find(library);
    match page {
        Some(Page::Forms) => return forms::run(only, folder),
        Some(Page::Counting) => {}
        None => {
            race_the_sieve(library.clone(), only, folder)?;
            forms::run(only, folder)?;
        }
    }
    match library.as_deref().and_then(primecount::beside) {
        Some(library) => counting::run(&library, only, folder),
        None if page.is_some() => anyhow::bail!("{NO_PRIMECOUNT}\n{HOW_TO_GET}"),
        None => {
            eprintln!("{NO_PRIMECOUNT}\nIts rows are left out.");
            Ok(())
        }
    }
}

fn race_the_sieve(library: Option<PathBuf>, only: Option<&str>, folder: &Folder) -> Result<()> {
    let (binary, scratch) = (build_binary()?, tempfile::tempdir()?);
    let wanted = |name: &str| only.is_none_or(|text| name.contains(text));
    let rows = rows::all(&binary, scratch.path())?;
    let mut peers = Vec::new();
    for (peer, caveat) in SECTIONS {
        match identify(peer, library.as_deref())? {
            Ok(name) => peers.push((peer, name, caveat)),
            Err(how_to_get) => eprintln!("{how_to_get}\nIts rows are left out."),
        }
    }
    let at_hand = |row: &Row| peers.iter().any(|(peer, ..)| *peer == row.peer);
    let rows = rows.iter().filter(|row| at_hand(row) && wanted(&row.name));
    let raced = race_rows(rows, library.as_deref())?;

    let (mut sections, mut bars, mut reference) = (String::new(), Vec::new(), String::new());
    for (peer, name, caveat) in peers {
        let mut table = Vec::new();
        for (row, Race { samples, .. }) in raced.iter().filter(|(row, _)| row.peer == peer) {
            eprintln!("{name} | {}", cells(row, samples).join(" | "));
            table.push(cells(row, samples));
            if row.headline {
                bars.push((row.name.clone(), samples[1].over(&samples[0]).median));
                reference.clone_from(&name);
            }
        }
        let table = page::table(
            &[
                "Work",
                "Threads",
                "Ours",
                "Theirs",
                "Ratio (range)",
                "Aim",
                "Peak MiB, ours / theirs",
            ],
            1,
            table,
        );
        sections += &format!(
            "\n## Against {name}\n\n{}{table}",
            if caveat.is_empty() { String::new() } else { format!("{caveat}\n\n") }
        );
    }
    let mut alone = Vec::new();
    for (name, task, threads, limit) in
        rows::alone(&binary).into_iter().filter(|(name, ..)| wanted(name))
    {
        let [samples] = race([&task], &Setting { threads, ..Setting::default() }, 1, true, false)?;
        alone.push(vec![
            name.into(),
            threads.to_string(),
            seconds(samples.seconds()),
            mebibytes(samples.peak_bytes()),
            limit.into(),
        ]);
        eprintln!("{}", alone[alone.len() - 1].join(" | "));
    }
    if only.is_some() {
        return Ok(());
    }
    let mut picture = "";
    if !bars.is_empty() {
        folder.write("img/peers.svg", chart::bars(&reference, &bars)?)?;
        picture = "\n![primesieve's time over ours](img/peers.svg)\n";
    }
    let (machine, alone) =
        (page::machine(), page::table(&["Work", "Threads", "Time", "Peak MiB", "Limit"], 1, alone));
    folder.write(
        "results.md",
        format!(
            include_str!("results.md"),
            machine = machine,
            rounds = ROUNDS,
            picture = picture,
            sections = sections,
            alone = alone
        ),
    )
}
