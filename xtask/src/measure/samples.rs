//! What surrounds a timing, what it gives, and the medians of several.

use serde::{Deserialize, Serialize};

/// The state of the memory that a task will ask for.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub enum Pages {
    #[default]
    AsFound,
    /// Nothing has run for a while.
    Cold,
    /// The same task has just run in the same process.
    Warm,
}

/// What surrounds a task.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Setting {
    pub threads: usize,
    pub simd: Option<String>,
    pub pages: Pages,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub answer: u64,
    pub seconds: f64,
    /// Both are of the whole process, where the system tells.
    pub cpu_seconds: Option<f64>,
    pub peak_bytes: Option<u64>,
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// The samples of one task, a round each. CPU time and memory are empty where the system tells none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Samples {
    pub seconds: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cpu_seconds: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub peak_bytes: Vec<u64>,
    /// The answer of the last round.
    #[serde(skip)]
    pub answer: u64,
}

impl Samples {
    pub fn push(&mut self, sample: Sample) {
        let in_nanoseconds = |seconds: f64| (seconds * 1e9).round() / 1e9;
        self.seconds.push(in_nanoseconds(sample.seconds));
        self.cpu_seconds.extend(sample.cpu_seconds.map(in_nanoseconds));
        self.peak_bytes.extend(sample.peak_bytes);
        self.answer = sample.answer;
    }

    pub fn seconds(&self) -> f64 {
        median(self.seconds.iter().copied())
    }

    pub fn cpu_seconds(&self) -> Option<f64> {
        (!self.cpu_seconds.is_empty()).then(|| median(self.cpu_seconds.iter().copied()))
    }

    pub fn peak_bytes(&self) -> Option<u64> {
        self.peak_bytes.iter().copied().max()
    }

    /// This task's time over the `other`'s, round by round.
    pub fn over(&self, other: &Self) -> Ratio {
        let ratios = self.seconds.iter().zip(&other.seconds).map(|(a, b)| a / b);
        Ratio {
            median: median(ratios.clone()),
            least: ratios.clone().fold(f64::MAX, f64::min),
            most: ratios.fold(0.0, f64::max),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    pub median: f64,
    pub least: f64,
    pub most: f64,
}

impl Ratio {
    /// For a table of their time over ours: bold if we lose.
    pub fn marked(self) -> String {
        if self.median < 1.0 { format!("**{self}**") } else { self.to_string() }
    }
}

impl std::fmt::Display for Ratio {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [median, least, most] = [self.median, self.least, self.most].map(crate::page::figure);
        write!(f, "{median} ({least}–{most})")
    }
}
