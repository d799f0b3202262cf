//! The programs that ours is raced against, and how to find each.

use crate::measure::installed::{self, HOW_TO_GET};
use crate::measure::{flint::Flint, gmp::Gmp, script::Interpreter};
use crate::measure::{primecount::Primecount, primesieve::Primesieve};
use crate::{page, runs::Role};
use anyhow::{Context, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Primesieve,
    Primecount,
    Flint,
    Gmp,
    Ecm,
    GnuFactor,
    OpenSsl,
    /// One of this program's dependencies.
    Crate(&'static str),
    Script(Interpreter),
    /// A well-known method that is written in this program.
    Textbook(&'static str),
    /// Another path or question of ours.
    Own(&'static str),
}

impl Peer {
    pub fn role(self) -> Role {
        match self {
            Self::Own(_) => Role::Own,
            _ => Role::Peer,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Primesieve => "primesieve",
            Self::Primecount => "primecount",
            Self::Flint => "FLINT",
            Self::Gmp => "GMP",
            Self::Ecm => "GMP-ECM",
            Self::GnuFactor => "GNU factor",
            Self::OpenSsl => "OpenSSL",
            Self::Script(interpreter) => interpreter.name(),
            Self::Crate(name) | Self::Textbook(name) | Self::Own(name) => name,
        }
    }

    /// The installed version, which is empty for our own code. It is an error if there is none.
    pub fn version(self) -> Result<String> {
        let missing = || format!("{} is missing. {HOW_TO_GET}", self.name());
        let of_program = |name: &str| {
            let line = page::version_of(&installed::program(name)).with_context(missing)?;
            Ok(line
                .split(' ')
                .find(|word| word.starts_with(|c: char| c.is_ascii_digit()))
                .unwrap_or_default()
                .into())
        };
        match self {
            Self::Primesieve => Primesieve::load(1)?.version(),
            Self::Primecount => Primecount::load(1)?.version(),
            Self::Flint => Flint::load()?.version(),
            Self::Gmp => Gmp::load()?.version(),
            Self::Ecm => ecm_version().with_context(missing),
            Self::GnuFactor => of_program("factor"),
            Self::OpenSsl => of_program("openssl"),
            Self::Crate(name) => locked_version(name),
            Self::Script(interpreter) => interpreter.version().with_context(missing),
            Self::Textbook(_) | Self::Own(_) => Ok(String::new()),
        }
    }
}

/// GMP-ECM tells its version in the banner of a run, here one on no numbers.
fn ecm_version() -> Option<String> {
    let output = std::process::Command::new(installed::program("ecm")).arg("100").output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).split(' ').nth(1)?.into())
}

fn locked_version(name: &str) -> Result<String> {
    let lock = std::fs::read_to_string(crate::root().join("Cargo.lock"))?;
    let entry = lock.split(&format!("name = \"{name}\"\nversion = \"")).nth(1);
    let version = entry.and_then(|rest| rest.split('"').next());
    Ok(version.with_context(|| format!("Cargo.lock lacks {name}"))?.into())
}
