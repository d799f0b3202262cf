//! The binary, run as people and scripts run it.

mod commands;
#[cfg(target_os = "linux")]
mod endings;
mod files;
mod forms;
mod questions;

use std::io::Write;
use std::process::{Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_oddprimes");

/// The binary under test. `ODDPRIMES_TEST_RUNNER` and `ODDPRIMES_TEST_BINARY` name an emulator,
/// with its options, and a build for another platform.
fn program() -> Command {
    let binary = std::env::var("ODDPRIMES_TEST_BINARY").unwrap_or(BINARY.into());
    let runner = std::env::var("ODDPRIMES_TEST_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().chain([&*binary]);
    let mut program = Command::new(words.next().unwrap());
    program.args(words);
    program
}

fn command(arguments: &str) -> Command {
    let mut command = program();
    command
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn finish(command: &mut Command, input: &[u8]) -> (i32, String, String) {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code().unwrap(), text(&output.stdout), text(&output.stderr))
}

fn run(arguments: &str) -> (i32, String, String) {
    finish(&mut command(arguments), b"")
}

/// The output of a run that must succeed silently.
fn printed(arguments: &str) -> String {
    let (status, stdout, stderr) = run(arguments);
    assert_eq!((status, &*stderr), (0, ""), "{arguments}");
    stdout
}

fn assert_fails((status, stdout, stderr): (i32, String, String), words: &[&str]) {
    assert_eq!((status, &*stdout, stderr.lines().count()), (2, "", 1), "{stderr}");
    assert!(words.iter().all(|word| stderr.contains(word)), "{stderr}");
}

fn lines(numbers: impl IntoIterator<Item = u64>) -> String {
    numbers.into_iter().map(|n| format!("{n}\n")).collect()
}
