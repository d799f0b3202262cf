//! The `oddprimes` command.

mod args;
mod commands;
mod decimal;
mod encode;
mod output;
mod question;
mod system;
mod usage;
mod work;

use anyhow::{Result, ensure};
use std::io::{self, Write};
use std::{process::ExitCode, time::Instant};
use support::simd::{Level, VARIABLE};

/// How a command ended. The worst of several wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Success = 0,
    NotPrime = 1,
    Failure = 2,
}

fn main() -> ExitCode {
    let status = run().unwrap_or_else(|error| {
        // A reader that has seen enough is no fault.
        if error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        {
            return Status::Success;
        }
        note(format_args!("{error:#}"));
        Status::Failure
    });
    system::end_if_interrupted();
    ExitCode::from(status as u8)
}

fn run() -> Result<Status> {
    system::prepare();
    system::share_a_limited_heap();
    let Some(cli) = usage::parse()? else { return Ok(Status::Success) };
    if let Some(name) = std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
        let [others @ .., last] = Level::ALL.map(Level::name);
        ensure!(
            name.to_str().and_then(Level::named).is_some(),
            "{VARIABLE} is {name:?}, but must be {} or {last}",
            others.join(", ")
        );
    }
    let clock = Instant::now();
    let status = commands::run(cli.command, cli.threads, !cli.no_progress)?;
    if cli.time {
        note(format_args!("{:.3} seconds", clock.elapsed().as_secs_f64()));
    }
    Ok(status)
}

/// Writes one line to standard error. If that fails, there is nowhere left to say so.
fn note(message: impl std::fmt::Display) {
    _ = io::stderr().write_all(format!("oddprimes: {message}\n").as_bytes());
}
