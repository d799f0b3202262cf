//! One table of questions, through the library and through the command. Python's tests ask it too.

use super::*;
use oddprimes::big::{Form, Integers, Natural, Query};
use oddprimes::{Error, Function, Pattern, Progress, Task};
use std::collections::BTreeMap;

struct Question {
    answer: &'static str,
    start: Natural,
    stop: Option<Natural>,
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

    fn forms(&self) -> Option<impl Iterator<Item = (Natural, i128)>> {
        let pairs = self.options.get("forms")?.split(',').map(|form| form.split_once(':').unwrap());
        Some(pairs.map(|(a, b)| (a.parse().unwrap(), b.parse().unwrap())))
    }

    fn range(&self) -> std::ops::RangeInclusive<Natural> {
        self.start.clone()..=self.stop.clone().unwrap()
    }

    fn query(&self) -> Result<Query, Error> {
        let range = self.range();
        let query = if let Some((modulus, residue)) = self.number("mod").zip(self.number("residue"))
        {
            Query::class(range, &modulus.into(), &residue.into())?
        } else if let Some(k) = self.number("k") {
            Query::tuplets(range, &Pattern::tuplet(k as usize)?)
        } else if let Some(offsets) = self.options.get("pattern") {
            let offsets: Vec<u64> =
                offsets.split(',').map(|offset| offset.parse().unwrap()).collect();
            Query::offsets(range, &offsets)?
        } else if let Some(forms) = self.forms() {
            let form = |(a, b): (Natural, i128)| {
                if b < 0 { Form::minus(a, b.unsigned_abs()) } else { Form::plus(a, b as u128) }
            };
            Query::solutions(range, &Vec::from_iter(forms.map(form)))?
        } else if let Some(size) = self.number("gaps") {
            Query::gaps(range, size as u64)
        } else if self.options.contains_key("gaps") {
            Query::record_gaps(range)
        } else {
            Query::primes(range)
        };
        Ok(query.proved(self.options.contains_key("prove")))
    }

    fn by_the_library(&self) -> Result<Vec<String>, Error> {
        let progress = &Progress::new();
        if let Ok(function) = self.answer.parse() {
            return Integers::range(self.range()).each(Task::Factor, progress, |part, place| {
                Ok(format!("{} {}", part.number(place), part.value(place, function)?))
            });
        }
        Ok(match self.answer {
            "count" => vec![self.query()?.count(progress)?.to_string()],
            "sum" => vec![self.query()?.sum(progress)?.to_string()],
            "nth" => {
                let query = oddprimes::Query::primes(self.start.to_u128().unwrap()..)
                    .proved(self.options.contains_key("prove"));
                Vec::from_iter(
                    query.nth(self.number("n").unwrap(), progress)?.map(|p| p.to_string()),
                )
            }
            "classes" => {
                let counts = self.query()?.count_classes(self.number("mod").unwrap(), progress)?;
                counts.iter().map(|(residue, count)| format!("{residue} {count}")).collect()
            }
            _ => {
                let rows = self.query()?.list(progress)?;
                let numbers = Vec::from_iter(rows.iter().map(|n| n.to_string()));
                numbers.chunks(rows.columns()).map(|row| row.join(" ")).collect()
            }
        })
    }

    fn arguments(&self) -> String {
        let Some(stop) = &self.stop else {
            let prove = if self.options.contains_key("prove") { " --prove" } else { "" };
            return format!(
                "nth {} --after {}{prove}",
                self.options["n"],
                self.start.checked_sub(1).unwrap()
            );
        };
        if self.answer.parse::<Function>().is_ok() {
            return format!("values {} --range {} {stop}", self.answer, self.start);
        }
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
    for question in questions() {
        let (name, expected) = (question.arguments(), question.expected);
        match (question.by_the_library(), expected.strip_prefix("refused: ")) {
            (Err(error), Some(words)) => {
                assert!(error.to_string().contains(words), "{name}: {error}")
            }
            (rows, _) => assert_eq!(rows.unwrap().join("|"), expected, "{name}"),
        }
    }
}

#[test]
fn the_command_answers_the_table() {
    // An emulator would take minutes over the widest count.
    let is_emulated = std::env::var_os("ODDPRIMES_TEST_RUNNER").is_some();
    let is_long = |question: &Question| question.stop == Some(10u128.pow(15).into());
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
