//! What the file of a count's part holds. Its fields and their order are fixed by the format.

use super::cuts::{Job, SWEPT};
use crate::quantity::MOST_X;
use crate::sweep::{Partial, Tally};
use parts::{Decimal, Part, Record};
use serde::{Deserialize, Serialize};
use std::num::Wrapping;

pub(super) type Value = Wrapping<u64>;

/// What one part has found.
pub(super) struct Work {
    /// Φ₀ and the closed forms in part 0, and otherwise 0.
    pub unswept: Value,
    /// The results of the part's pieces.
    pub pieces: Vec<Partial<Value>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Body {
    x: Decimal<u128>,
    index: u32,
    parts: u32,
    unswept: Decimal<i64>,
    pieces: Vec<StoredPiece>,
}

/// The two lists are numbers with a space between them, since D's may have 80,000 each.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPiece {
    sum: Decimal<i64>,
    found: String,
    factors: String,
}

impl Body {
    pub fn new(Job { x, parts }: Job, index: u32, work: &Work) -> Self {
        let stored = |piece: &Partial<Value>| {
            // Zeros at a list's end are left out.
            let list = |field: fn(&Tally<Value>) -> Value| {
                let len = piece
                    .tallies
                    .iter()
                    .rposition(|tally| field(tally).0 != 0)
                    .map_or(0, |last| last + 1);
                let numbers =
                    piece.tallies[..len].iter().map(|tally| (field(tally).0 as i64).to_string());
                numbers.collect::<Vec<String>>().join(" ")
            };
            StoredPiece {
                sum: Decimal(piece.sum.0 as i64),
                found: list(|tally| tally.found),
                factors: list(|tally| tally.factor),
            }
        };
        let (unswept, pieces) =
            (Decimal(work.unswept.0 as i64), work.pieces.iter().map(stored).collect());
        Self { x: Decimal(x), index, parts, unswept, pieces }
    }
}

impl StoredPiece {
    fn read(&self) -> Option<Partial<Value>> {
        let numbers = |list: &str| -> Option<Vec<Value>> {
            list.split_whitespace()
                .map(|number| Some(Wrapping(number.parse::<i64>().ok()? as u64)))
                .collect()
        };
        let (found, factors) = (numbers(&self.found)?, numbers(&self.factors)?);
        let at = |list: &[Value], place: usize| list.get(place).copied().unwrap_or_default();
        let tally = |place: usize| Tally { found: at(&found, place), factor: at(&factors, place) };
        Some(Partial {
            sum: Wrapping(self.sum.0 as u64),
            tallies: (0..found.len().max(factors.len())).map(tally).collect(),
        })
    }
}

impl Record for Body {
    const KIND: &str = super::KIND;
    type Job = Job;
    type Work = Work;

    fn part_count(job: &Job) -> u32 {
        job.parts
    }

    fn into_part(self) -> Option<Part<Self>> {
        let job = Job { x: self.x.0, parts: self.parts };
        let all_rounds: u32 = SWEPT.iter().map(|&(_, rounds, _)| rounds).sum();
        let is_possible =
            job.x <= MOST_X && self.index < job.parts && self.pieces.len() == all_rounds as usize;
        let pieces = self
            .pieces
            .iter()
            .map(StoredPiece::read)
            .collect::<Option<_>>()
            .filter(|_| is_possible)?;
        Some(Part {
            job,
            index: self.index,
            work: Work { unswept: Wrapping(self.unswept.0 as u64), pieces },
        })
    }
}
