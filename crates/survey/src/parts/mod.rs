//! A survey in parts: one file each, in one folder.

pub(crate) mod merge;
pub(crate) mod record;
pub(crate) mod write;

use support::span::{Span, WideSpan};

/// Which of a survey's equal parts: `index` of `count`, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// The index is not below the count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no part {index} of {count}: parts are counted from 0")]
#[non_exhaustive]
pub struct ShardError {
    /// The index given.
    pub index: u32,
    /// The count given.
    pub count: u32,
}

impl Shard {
    /// Part `index` of `count`.
    ///
    /// ```
    /// assert!(survey::Shard::new(0, 8).is_ok() && survey::Shard::new(8, 8).is_err());
    /// ```
    pub fn new(index: u32, count: u32) -> Result<Self, ShardError> {
        if index < count { Ok(Self { index, count }) } else { Err(ShardError { index, count }) }
    }

    /// Which part this is.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }
}

/// A range and the number of its parts. Parts merge only if their jobs are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Job {
    span: Option<Span>,
    parts: u32,
}

impl Job {
    /// The numbers of one part.
    fn span_of(self, index: u32) -> Option<Span> {
        WideSpan::from(self.span?).part(index, self.parts)?.narrow_part()
    }
}

impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.span {
            Some(Span { low, high }) => write!(f, "{low} to {high} in {} parts", self.parts),
            None => write!(f, "an empty range in {} parts", self.parts),
        }
    }
}

fn file_name(index: u32) -> String {
    format!("part-{index}.json")
}

/// The index that a file's name claims, if it is a part's name.
fn index_in(name: &str) -> Option<u32> {
    let index = name.strip_prefix("part-")?.strip_suffix(".json")?.parse().ok()?;
    (file_name(index) == name).then_some(index)
}
