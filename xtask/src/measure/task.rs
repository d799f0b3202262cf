//! What gets timed. Each task gives a number that its rivals must match.

use super::{samples::Setting, script::Interpreter};
use crate::random::Inputs;
use anyhow::{Context, Result, ensure};
use num_bigint::BigUint;
use std::hint::black_box;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;

/// In the arguments of a program, this stands for its number of threads.
pub const THREADS: &str = "{threads}";

/// The part of a task that is timed.
pub type Run = Box<dyn Fn() -> Result<u64>>;

/// What does the rest of a task, and returns that part.
type Prepare = Rc<dyn Fn(&Setting) -> Result<Run>>;

#[derive(Clone)]
pub enum Task {
    /// Work in this program, or in a library that it loads.
    Code(Prepare),
    /// A peer's expression, which its own interpreter times after the script that `setup` makes.
    Script { interpreter: Interpreter, setup: Rc<dyn Fn() -> String>, work: String },
    /// A process, with its output discarded. Its standard input is a file with the text of `input`.
    Program { words: Vec<String>, input: Rc<dyn Fn() -> String> },
}

impl Task {
    pub fn new(run: impl Fn() -> Result<u64> + Clone + 'static) -> Self {
        Self::after(|_| Ok(()), move |()| run())
    }

    /// The task to `run` on what `prepare` makes beforehand.
    pub fn after<T: 'static>(
        prepare: impl Fn(&Setting) -> Result<T> + 'static,
        run: impl Fn(&T) -> Result<u64> + Clone + 'static,
    ) -> Self {
        Self::Code(Rc::new(move |setting| {
            let (prepared, run) = (prepare(setting)?, run.clone());
            Ok(Box::new(move || black_box(&run)(black_box(&prepared))))
        }))
    }

    /// The sum modulo 2^64 of the `answer` for each of the `inputs`.
    pub fn each<N: TryFrom<BigUint> + 'static>(
        inputs: Inputs,
        answer: impl Fn(&N) -> u64 + Clone + 'static,
    ) -> Self {
        Self::each_by(|| Ok(()), inputs, move |(), n| answer(n))
    }

    /// The same, by a library that is loaded first.
    pub fn each_by<Library: 'static, N: TryFrom<BigUint> + 'static>(
        load: fn() -> Result<Library>,
        inputs: Inputs,
        answer: impl Fn(&Library, &N) -> u64 + Clone + 'static,
    ) -> Self {
        Self::after(
            move |_| Ok((load()?, inputs.numbers())),
            move |(library, numbers)| {
                Ok(numbers.iter().map(|n| answer(library, n)).fold(0, u64::wrapping_add))
            },
        )
    }

    pub fn script(interpreter: Interpreter, setup: &str, work: &str) -> Self {
        let setup = setup.to_owned();
        Self::Script { interpreter, setup: Rc::new(move || setup.clone()), work: work.into() }
    }

    /// The sum of a `term` of PARI/GP, in which n is each of the `inputs`.
    pub fn each_by_gp(inputs: Inputs, term: &str) -> Self {
        let setup = Rc::new(move || format!("v = {:?};", inputs.numbers::<BigUint>()));
        let work = format!("sum(i = 1, #v, my(n = v[i]); {term})");
        Self::Script { interpreter: Interpreter::Gp, setup, work }
    }

    pub fn program(program: &str, arguments: &str, input: impl Fn() -> String + 'static) -> Self {
        let words = [program].into_iter().chain(arguments.split_whitespace());
        Self::Program { words: words.map(String::from).collect(), input: Rc::new(input) }
    }

    /// Does what is not to be timed, and returns what is.
    pub(super) fn prepare(&self, setting: &Setting) -> Result<Run> {
        let (words, input) = match self {
            Self::Code(prepare) => return prepare(setting),
            Self::Script { .. } => unreachable!("a script times itself"),
            Self::Program { words, input } => (words.clone(), file_with(&input())?),
        };
        let threads = setting.threads;
        Ok(Box::new(move || {
            let status = command(&words, threads, input.path())?.stdout(Stdio::null()).status()?;
            ensure!(status.success(), "{words:?} failed");
            Ok(0)
        }))
    }

    /// The CRC of what a program prints. Timed runs discard their output, so it is compared apart.
    pub fn checksum_of_output(&self, threads: usize) -> Result<Option<u32>> {
        let Self::Program { words, input } = self else { return Ok(None) };
        let input = file_with(&input())?;
        let mut child = command(words, threads, input.path())?.stdout(Stdio::piped()).spawn()?;
        let mut stdout = child.stdout.take().context("piped")?;
        let (mut crc, mut buffer) = (crc32fast::Hasher::new(), vec![0; 1 << 16]);
        while let len @ 1.. = stdout.read(&mut buffer)? {
            crc.update(&buffer[..len]);
        }
        ensure!(child.wait()?.success(), "{words:?} failed");
        Ok(Some(crc.finalize()))
    }
}

fn file_with(text: &str) -> Result<tempfile::NamedTempFile> {
    let file = tempfile::NamedTempFile::new()?;
    Ok(std::fs::write(&file, text).map(|()| file)?)
}

fn command(words: &[String], threads: usize, input: &Path) -> Result<Command> {
    let mut command = Command::new(&words[0]);
    command.args(words[1..].iter().map(|word| word.replace(THREADS, &threads.to_string())));
    command.stdin(std::fs::File::open(input)?);
    Ok(command)
}
