//! The peers that are driven by a script: PARI/GP, two Perl modules, and Python.

use super::installed;
use super::samples::Sample;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Interpreter {
    Gp,
    /// With Math::Prime::Util::GMP.
    Perl,
    /// With Math::Prime::Util itself.
    PerlUtil,
    /// With our package and python-flint.
    Python,
}

impl Interpreter {
    /// The name of the peer that it drives.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gp => "PARI/GP",
            Self::Perl => "Math::Prime::Util::GMP",
            Self::PerlUtil => "Math::Prime::Util",
            Self::Python => "python-flint",
        }
    }

    pub fn version(self) -> Result<String> {
        self.run(match self {
            Self::Gp => "v = version(); print(v[1], \".\", v[2], \".\", v[3]);\n",
            Self::Perl => "print $Math::Prime::Util::GMP::VERSION;",
            Self::PerlUtil => "print $Math::Prime::Util::VERSION;",
            Self::Python => "import flint; print(flint.__version__)",
        })
    }

    /// What `script` prints.
    pub fn run(self, script: &str) -> Result<String> {
        let (program, options) = match self {
            Self::Gp => (
                "gp",
                ["--quiet", "--fast", "--stacksize=256M", "--default", "nbthreads=1"].as_slice(),
            ),
            Self::Perl => {
                ("perl", ["-MMath::Prime::Util::GMP=:all", "-MTime::HiRes=time"].as_slice())
            }
            Self::PerlUtil => {
                ("perl", ["-MMath::Prime::Util=:all", "-MTime::HiRes=time"].as_slice())
            }
            Self::Python => ("python3", ["-"].as_slice()),
        };
        // The peers' folder has a Perl of its own, without the modules.
        let mut command = Command::new(if program == "perl" {
            program.into()
        } else {
            installed::program(program)
        });
        command.args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().with_context(|| format!("cannot start {program}"))?;
        let mut input = child.stdin.take().context("piped")?;
        let output = std::thread::scope(|scope| {
            scope.spawn(move || input.write_all(script.as_bytes()));
            child.wait_with_output()
        })?;
        // GP goes on after an error, and ends with the status 0.
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success() && complaint.is_empty(), "{program} failed: {complaint}");
        Ok(String::from_utf8(output.stdout)?.trim_end().into())
    }

    /// Runs `setup`, and then times the expression `work` by the interpreter's own clock, which
    /// leaves its start-up out.
    pub fn sample(self, setup: &str, work: &str) -> Result<Sample> {
        let printed = self.run(&match self {
            Self::Gp => format!(
                "{setup}\nclock = getwalltime(); answer = {work}; print(answer % 2^64, \" \", (getwalltime() - clock) / 1000.);\n"
            ),
            Self::Python => format!(
                "from time import perf_counter as now\n{setup}\nclock = now(); answer = {work}; print(answer, now() - clock)\n"
            ),
            Self::Perl | Self::PerlUtil => format!("{setup}\nmy $clock = time; my $answer = {work}; print \"$answer \", time - $clock;"),
        })?;
        let (answer, seconds) =
            printed.split_once(' ').with_context(|| format!("no answer in {printed:?}"))?;
        Ok(Sample {
            answer: answer.parse()?,
            seconds: seconds.parse()?,
            cpu_seconds: None,
            peak_bytes: None,
        })
    }
}
