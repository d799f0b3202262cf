//! One table of questions, through the library and through the command. Python's tests ask it too.

use super::*;
use oddprimes::{Error, Forms, Pattern, Progress, Query};
use std::collections::BTreeMap;

struct Question {
    answer: &'static str,
    start: u128,
    stop: Option<u128>,
    options: BTreeMap<&'static str, &'static str>,
    expected: &'static str,
}

fn questions() -> Vec<Question> {
    let question = |line: &'static str| {
        let [answer, start, stop, options, expected] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let options =
            options.split_whitespace().map(|word| word.split_once('=').unwrap_or((word, "")));
        let (start, stop) = (start.parse().unwrap(), stop.parse().ok());
        Question { answer, start, stop, options: options.collect(), expected }
    };
    let questions: Vec<Question> =
        include_str!("questions.tsv").lines().skip(1).map(question).collect();
    assert!(questions.len() > 40);
    questions
}

impl Question {
    fn number(&self, name: &str) -> Option<u128> {
        self.options.get(name)?.parse().ok()
    }

    fn forms(&self) -> Option<impl Iterator<Item = (u128, i128)>> {
        let pairs = self.options.get("forms")?.split(',').map(|form| form.split_once(':').unwrap());
        Some(pairs.map(|(a, b)| (a.parse().unwrap(), b.parse().unwrap())))
    }

    fn query(&self) -> Result<Query, Error> {
        let range = self.start..=self.stop.unwrap_or(u128::MAX);
        let query = if let Some((modulus, residue)) = self.number("mod").zip(self.number("residue"))
        {
            Query::class(range, modulus, residue)?
        } else if let Some(k) = self.number("k") {
            Query::tuplets(range, &Pattern::tuplet(k as usize)?)
        } else if let Some(offsets) = self.options.get("pattern") {
            let offsets: Vec<u64> =
                offsets.split(',').map(|offset| offset.parse().unwrap()).collect();
            Query::offsets(range, &offsets)?
        } else if let Some(forms) = self.forms() {
            Query::solutions(range, &Forms::new(forms)?)?
        } else if let Some(size) = self.number("gaps") {
            Query::gaps(range, size as u64)
        } else if self.options.contains_key("gaps") {
            Query::record_gaps(range)
        } else {
            Query::primes(range)
        };
        Ok(query.proved(self.options.contains_key("prove")))
    }

    fn by_the_library(&self) -> Result<Vec<Vec<u128>>, Error> {
        let (query, progress) = (self.query()?, &Progress::new());
        Ok(match self.answer {
            "count" => vec![vec![query.count(progress)?]],
            "nth" => vec![Vec::from_iter(query.nth(self.number("n").unwrap(), progress)?)],
            "sum" => vec![vec![query.sum(progress)?]],
            "classes" => {
                let counts = query.count_classes(self.number("mod").unwrap(), progress)?;
                counts.iter().map(|(residue, count)| vec![residue.into(), count]).collect()
            }
            _ => {
                let numbers: Vec<u128> = query.list(progress)?.numbers().collect();
                numbers.chunks(query.columns()).map(Vec::from).collect()
            }
        })
    }

    fn arguments(&self) -> String {
        let Some(stop) = self.stop else {
            let prove = if self.options.contains_key("prove") { " --prove" } else { "" };
            return format!("nth {} --after {}{prove}", self.options["n"], self.start - 1);
        };
        let command = match (self.answer, self.forms()) {
            ("count", Some(_)) => "search --count",
            ("list", Some(_)) => "search",
            ("list", None) if self.options.contains_key("gaps") => "gaps",
            ("list", None) => "list",
            ("sum", _) => "sum",
            _ => "count",
        };
        let flags = self.options.iter().map(|(&name, value)| match (name, *value) {
            ("gaps", "records") => String::new(),
            ("gaps", size) => format!(" --min {size}"),
            ("k", k) => format!(" -k {k}"),
            ("forms", _) => {
                self.forms().unwrap().map(|(a, b)| format!(" --form {a}n{b:+}")).collect()
            }
            _ => format!(" --{name} {value}"),
        });
        format!("{command} {} {stop}{}", self.start, flags.collect::<String>())
    }
}

#[test]
fn the_library_answers_the_table() {
    let line = |row: &Vec<u128>| row.iter().map(u128::to_string).collect::<Vec<_>>().join(" ");
    for question in questions() {
        let (name, expected) = (question.arguments(), question.expected);
        match (question.by_the_library(), expected.strip_prefix("refused: ")) {
            (Err(error), Some(words)) => {
                assert!(error.to_string().contains(words), "{name}: {error}")
            }
            (rows, _) => assert_eq!(
                rows.unwrap().iter().map(line).collect::<Vec<_>>().join("|"),
                expected,
                "{name}"
            ),
        }
    }
}

#[test]
fn the_command_answers_the_table() {
    // An emulator would take minutes over the widest count.
    let is_emulated = std::env::var_os("ODDPRIMES_TEST_RUNNER").is_some();
    let is_long = |question: &Question| question.stop == Some(10u128.pow(15));
    for question in questions().iter().filter(|question| !(is_emulated && is_long(question))) {
        let arguments = question.arguments();
        match question.expected.strip_prefix("refused: ") {
            Some(words) => assert_fails(run(&arguments), &[words]),
            None => assert_eq!(
                printed(&arguments).lines().collect::<Vec<_>>().join("|"),
                question.expected,
                "{arguments}"
            ),
        }
    }
}
