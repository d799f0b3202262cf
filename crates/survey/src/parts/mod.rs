//! A survey in parts: one file each, in one folder.

pub(crate) mod merge;
pub(crate) mod record;
pub(crate) mod write;

use support::span::{Span, WideSpan};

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
