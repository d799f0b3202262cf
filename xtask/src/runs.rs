//! The stored rounds of every measurement, from which the pages are made.
//!
//! A run of one suite at one SIMD level is the file `data/LEVEL/SUITE.jsonl`. Its first line tells
//! where and what was measured, and each further line is a race.

use crate::measure::Samples;
use crate::page::{self, Folder};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::process::Command;
use support::simd::{Level, Simd};

/// Where and when a run was measured.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Origin {
    pub machine: String,
    pub level: String,
    pub commit: String,
    /// What follows `cargo xtask` to make the run again.
    pub command: String,
}

impl Origin {
    /// This machine and this checkout. Call it before the measuring, which may take an hour.
    pub fn here(command: String) -> Self {
        let git = |arguments: &str| {
            let mut git = Command::new("git");
            let output = git.args(arguments.split(' ')).current_dir(crate::root()).output().ok()?;
            output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
        };
        let mut commit: String = git("rev-parse --short=7 HEAD").unwrap_or("unknown".into());
        let changes: Option<String> = git("status --porcelain crates xtask Cargo.toml Cargo.lock");
        if changes.is_some_and(|changes| !changes.is_empty()) {
            commit += " with changes";
        }
        let is_capped = Simd::supported().last() != Some(Simd::best());
        Self {
            machine: page::machine() + if is_capped { ", capped by `ODDPRIMES_SIMD`" } else { "" },
            level: Simd::best().level().name().into(),
            commit,
            command,
        }
    }

    /// The level as people write it.
    pub fn level_title(&self) -> &str {
        match self.level.as_str() {
            "avx512" => "AVX-512",
            "avx2" => "AVX2",
            other => other,
        }
    }
}

/// What a side is to a race.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Ours,
    Peer,
    /// Another path or question of ours.
    Own,
}

/// One program's rounds on one number of threads.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Side {
    pub role: Role,
    pub name: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub version: String,
    pub threads: usize,
    #[serde(flatten)]
    pub samples: Samples,
}

impl Side {
    pub fn ours(threads: usize, samples: Samples) -> Self {
        Self {
            role: Role::Ours,
            name: "oddprimes".into(),
            version: String::new(),
            threads,
            samples,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Race {
    pub work: String,
    pub sides: Vec<Side>,
}

impl Race {
    pub fn ours(&self, threads: usize) -> Option<&Samples> {
        let is_wanted = |side: &&Side| side.role == Role::Ours && side.threads == threads;
        self.sides.iter().find(is_wanted).map(|side| &side.samples)
    }

    /// The fastest other side among those that had at most so many `threads`.
    pub fn best_rival(&self, threads: usize) -> Option<&Side> {
        let rivals = self.sides.iter().filter(|side| side.role != Role::Ours);
        let fitting = rivals.filter(|side| side.threads <= threads);
        fitting.min_by(|a, b| a.samples.seconds().total_cmp(&b.samples.seconds()))
    }

    /// The fewest threads that ours ran on.
    pub fn least_threads(&self) -> usize {
        let ours = self.sides.iter().filter(|side| side.role == Role::Ours);
        ours.map(|side| side.threads).min().unwrap_or(1)
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    pub origin: Origin,
    pub races: Vec<Race>,
}

impl Run {
    /// Replaces the run of this `suite` at this run's level, and no other.
    pub fn store(&self, suite: &str, folder: &Folder) -> Result<()> {
        let mut lines = serde_json::to_string(&self.origin)? + "\n";
        for race in &self.races {
            lines += &(serde_json::to_string(race)? + "\n");
        }
        folder.write(&file(&self.origin.level, suite), &lines)
    }

    /// The stored runs of a `suite`, from the narrowest level to the widest.
    pub fn load(suite: &str, folder: &Folder) -> Result<Vec<Self>> {
        let files = Level::ALL.into_iter().map(|level| file(level.name(), suite));
        let mut runs = Vec::new();
        for name in files {
            if let Some(text) = folder.read(&name)? {
                runs.push(Self::parse(&text).with_context(|| format!("{name} is damaged"))?);
            }
        }
        Ok(runs)
    }

    fn parse(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        let origin = serde_json::from_str(lines.next().context("it is empty")?)?;
        let races: Vec<Race> = lines.map(serde_json::from_str).collect::<Result<_, _>>()?;
        for race in &races {
            let has_rounds = race.sides.iter().all(|side| !side.samples.seconds.is_empty());
            let has_ours = race.ours(race.least_threads()).is_some();
            ensure!(has_rounds && has_ours, "a side of \"{}\" has no rounds", race.work);
        }
        Ok(Self { origin, races })
    }

    pub fn race(&self, work: &str) -> Option<&Race> {
        self.races.iter().find(|race| race.work == work)
    }
}

fn file(level: &str, suite: &str) -> String {
    format!("data/{level}/{suite}.jsonl")
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// A run of one race, in which ours takes a second on one thread.
    pub fn run(level: &str, work: &str, rivals: &[(&str, usize, f64)]) -> Run {
        let samples = |seconds| Samples { seconds: vec![seconds], ..Samples::default() };
        let rival = |&(name, threads, seconds): &(&str, usize, f64)| Side {
            role: Role::Peer,
            name: name.into(),
            version: "1.0".into(),
            threads,
            samples: samples(seconds),
        };
        let sides = [Side::ours(1, samples(1.0))].into_iter().chain(rivals.iter().map(rival));
        let [machine, level, commit, command] = ["a CPU", level, "abc", "peers"].map(String::from);
        let races = vec![Race { work: work.into(), sides: sides.collect() }];
        Run { origin: Origin { machine, level, commit, command }, races }
    }

    #[test]
    fn a_run_replaces_only_its_own_level() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = Folder::new(scratch.path().into()).unwrap();
        for (level, work) in [("avx512", "wide"), ("avx2", "old"), ("avx2", "new")] {
            run(level, work, &[]).store("sieve", &folder).unwrap();
        }
        let runs = Run::load("sieve", &folder).unwrap();
        assert_eq!(runs.iter().map(|run| &*run.races[0].work).collect::<Vec<_>>(), ["new", "wide"]);
    }

    #[test]
    fn the_best_rival_is_the_fastest_that_had_no_more_threads() {
        let run = run("avx2", "work", &[("a", 1, 3.0), ("b", 1, 2.0), ("a", 2, 1.5)]);
        let best = [1, 2].map(|threads| &*run.races[0].best_rival(threads).unwrap().name);
        assert_eq!(best, ["b", "a"]);
    }

    #[test]
    fn damaged_data_is_refused() {
        let origin = serde_json::to_string(&run("avx2", "", &[]).origin).unwrap();
        for races in ["{\"work\":\"cut", "{\"work\":\"a\",\"sides\":[]}"] {
            assert!(Run::parse(&format!("{origin}\n{races}")).is_err(), "{races}");
        }
    }
}
