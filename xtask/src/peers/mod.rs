//! `cargo xtask peers`: the races, and their page.

mod big;
mod chart;
mod counting;
mod forms;
mod functions;
mod headlines;
mod numbers;
mod pools;
mod rows;
pub mod sweep;
mod table;
pub mod verify;
mod verify_big;
pub mod verify_wide;
mod weighted;

use crate::measure::installed::{self, HOW_TO_GET};
use crate::measure::primecount;
use crate::measure::primesieve::{self, Primesieve};
use crate::measure::task::{self, Task};
use crate::measure::{Heat, Setting, race, run_heats};
use crate::page::{self, Folder, mebibytes, seconds};
use anyhow::{Context, Result, ensure};
use rows::{Peer, Row};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const NO_PRIMECOUNT: &str = "libprimecount is missing. It must lie beside libprimesieve.";

/// Each peer with what a reader must know of its table.
const SECTIONS: [(Peer, &str); 4] = [
    (
        Peer::Primesieve,
        "primesieve always chooses its own vector level, and always collects and prints on one thread.\n\
         A *cold* side starts after four idle seconds, and a *warm* one has just done the same work; the\n\
         difference is the host's [huge pages](sieve.md#huge-pages). Printing races `oddprimes list` against\n\
         a process that calls `primesieve_print_primes`, both into `/dev/null`.",
    ),
    (Peer::Primal, ""),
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
        (Peer::Primesieve, Some(path)) => {
            Ok(format!("libprimesieve {}", Primesieve::load(path, 1)?.version()?))
        }
        (Peer::Primesieve, None) => Err(HOW_TO_GET),
        (Peer::Factor, _) => page::version_of(&installed::program("factor")).ok_or(HOW_TO_GET),
        (Peer::Primal, _) => Ok(locked("primal")),
        (Peer::Own, _) => Ok("our own other paths".into()),
    })
}

/// The library's path and name, for the commands that cannot do without it.
fn reference(given: Option<PathBuf>) -> Result<(PathBuf, String)> {
    let path = primesieve::find(given).context(HOW_TO_GET)?;
    let name = identify(Peer::Primesieve, Some(&path))?.map_err(anyhow::Error::msg)?;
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

fn cells(row: &Row, Heat { samples, .. }: &Heat) -> Vec<String> {
    let (ours, theirs) = (&samples[0], &samples[1]);
    let memory = format!("{} / {}", mebibytes(ours.peak_bytes()), mebibytes(theirs.peak_bytes()));
    vec![
        row.name.clone(),
        row.threads.to_string(),
        row.rounds.to_string(),
        seconds(ours.seconds()),
        seconds(theirs.seconds()),
        theirs.over(ours).marked(),
        memory,
    ]
}

fn heat(row: &Row, library: Option<&Path>) -> Result<Heat> {
    ensure!(printed(&row.ours)? == printed(&row.theirs)?, "the outputs differ for {}", row.name);
    let setting = Setting {
        threads: row.threads,
        simd: row.simd.map(String::from),
        library: library.map(PathBuf::from),
        pages: row.pages,
    };
    let sides = [&row.ours, &row.theirs].map(|task| (task.clone(), setting.clone()));
    Ok(Heat::new(&row.name, row.rounds, sides.into(), (!row.agree).into()))
}

/// The pages that can be made alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Sieve,
    Counting,
    Forms,
    Big,
    Functions,
    Numbers,
    Pools,
    Weighted,
}

/// Runs every race, or only those of one `page`.
pub fn run(
    library: Option<PathBuf>,
    only: Option<&str>,
    page: Option<Page>,
    folder: &Folder,
) -> Result<()> {
    let library = primesieve::find(library);
    let is_wanted = |wanted: Page| page.is_none_or(|page| page == wanted);
    if is_wanted(Page::Sieve) {
        race_the_sieve(library.clone(), only, folder)?;
    }
    if is_wanted(Page::Forms) {
        forms::run(only, folder)?;
    }
    if is_wanted(Page::Big) {
        big::run(only, folder)?;
    }
    if is_wanted(Page::Functions) {
        functions::run(only, folder)?;
    }
    if is_wanted(Page::Numbers) {
        numbers::run(only, folder)?;
    }
    if is_wanted(Page::Pools) {
        pools::run(only, folder)?;
    }
    for with_primecount in
        [Page::Counting, Page::Weighted].into_iter().filter(|&page| is_wanted(page))
    {
        match library.as_deref().and_then(primecount::beside) {
            Some(library) if with_primecount == Page::Counting => {
                counting::run(&library, only, folder)?
            }
            Some(library) => weighted::run(&library, only, folder)?,
            None if page.is_some() => anyhow::bail!("{NO_PRIMECOUNT}\n{HOW_TO_GET}"),
            None => eprintln!("{NO_PRIMECOUNT}\nIts rows are left out."),
        }
    }
    if only.is_some() { Ok(()) } else { headlines::draw(folder) }
}

fn race_the_sieve(library: Option<PathBuf>, only: Option<&str>, folder: &Folder) -> Result<()> {
    let (binary, scratch) = (build_binary()?, tempfile::tempdir()?);
    let wanted = |name: &str| only.is_none_or(|text| name.contains(text));
    let rows = rows::all(&binary, library.as_deref(), scratch.path())?;
    let mut peers = Vec::new();
    for (peer, caveat) in SECTIONS {
        match identify(peer, library.as_deref())? {
            Ok(name) => peers.push((peer, name, caveat)),
            Err(how_to_get) => {
                eprintln!("{peer:?} is missing, so its rows are left out. {how_to_get}")
            }
        }
    }
    let at_hand = |row: &Row| peers.iter().any(|(peer, ..)| *peer == row.peer);
    let rows: Vec<&Row> = rows.iter().filter(|row| at_hand(row) && wanted(&row.name)).collect();
    let mut heats =
        rows.iter().map(|row| heat(row, library.as_deref())).collect::<Result<Vec<_>>>()?;
    run_heats("The sieve", &mut heats)?;

    let mut sections = String::new();
    for (peer, name, caveat) in peers {
        let raced = rows.iter().zip(&heats).filter(|(row, _)| row.peer == peer);
        let table: Vec<Vec<String>> = raced.map(|(row, heat)| cells(row, heat)).collect();
        table.iter().for_each(|cells| eprintln!("{name} | {}", cells.join(" | ")));
        let heads = [
            "Work",
            "Threads",
            "Rounds",
            "Ours",
            "Theirs",
            "Ratio (range)",
            "Peak MiB, ours / theirs",
        ];
        let table = page::table(&heads, 1, table);
        sections += &format!(
            "\n## Against {name}\n\n{}{table}",
            if caveat.is_empty() { String::new() } else { format!("{caveat}\n\n") }
        );
    }
    let mut alone = Vec::new();
    for (name, task, threads) in rows::alone(&binary).into_iter().filter(|(name, ..)| wanted(name))
    {
        let [samples] = race([&task], &Setting { threads, ..Setting::default() }, 1, true, false)?;
        alone.push(vec![
            name.into(),
            threads.to_string(),
            seconds(samples.seconds()),
            mebibytes(samples.peak_bytes()),
        ]);
        eprintln!("{}", alone[alone.len() - 1].join(" | "));
    }
    if only.is_some() {
        return Ok(());
    }
    let (machine, alone) =
        (page::machine(), page::table(&["Work", "Threads", "Time", "Peak MiB"], 1, alone));
    folder.write(
        "results.md",
        format!(include_str!("results.md"), machine = machine, sections = sections, alone = alone),
    )
}
