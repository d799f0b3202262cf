//! The races of the Python package.

use super::row::{Row, e};
use crate::measure::Task;
use crate::measure::installed::{self, HOW_TO_GET};
use crate::measure::script::Interpreter::{PerlUtil, Python};
use crate::random::seed_of_this_run;
use crate::runs::Race;
use anyhow::{Context, Result, ensure};
use std::process::{Command, Stdio};

/// Builds the package as it now is, and installs it beside the peers.
pub fn install() -> Result<()> {
    let mut pip = Command::new(installed::in_venv("pip").context(HOW_TO_GET)?);
    pip.args("install --quiet --disable-pip-version-check --no-deps --force-reinstall".split(' '));
    ensure!(
        pip.arg(crate::root().join("crates/python")).status()?.success(),
        "cannot build the package"
    );
    Ok(())
}

/// The races that `race.py` has for a `suite`, and whose name contains `only`. Its calls are too short for a process each.
pub fn in_one_process(suite: &str, only: &str) -> Result<Vec<Race>> {
    let mut python = Command::new(installed::in_venv("python").context(HOW_TO_GET)?);
    python
        .arg(crate::root().join("crates/python/race.py"))
        .args([suite, &seed_of_this_run().to_string(), only])
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .stderr(Stdio::inherit());
    let output = python.output()?;
    ensure!(output.status.success(), "race.py failed");
    Ok(String::from_utf8(output.stdout)?
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<_, _>>()?)
}

pub fn rows() -> Vec<Row> {
    let ours = |setup: &str, work: &str| Task::script(Python, setup, work);
    let window = ours(
        "import oddprimes",
        "int(oddprimes.totient(range(10**12, 10**12 + 10**7), threads=1)[-1])",
    );
    let by_perl = format!("(euler_phi({}, {}))[-1]", e(12), e(12) + e(7) - 1);
    let setup = "import flint, oddprimes, random\nrandom.seed(2020)\n\
                 numbers = [random.randrange(1, 10**12) for _ in range(100_000)]";
    let singly = ours(setup, "sum(map(oddprimes.totient, numbers))");
    let by_flint = "sum(flint.fmpz(n).euler_phi() for n in numbers)";
    vec![
        Row::scripted("`totient` of 1e7 at 1e12", window, PerlUtil, "", &by_perl).rounds(2),
        Row::scripted(
            "`totient` on 1e5 numbers below 1e12, singly",
            singly,
            Python,
            setup,
            by_flint,
        ),
    ]
}
