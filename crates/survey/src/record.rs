//! What the file of a survey's part holds. Its fields and their order are fixed by the format.

use crate::json::{self, GapRow};
use crate::tally::{EDGE, GAP_LIMIT, Occurrences, Tally};
use parts::{Decimal, Part, Record};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use support::span::{Span, WideSpan};

/// A range and the number of its parts. Parts merge only if their jobs are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Job {
    pub parts: u32,
    pub span: Option<Span>,
}

impl Job {
    /// The numbers of one part.
    pub fn span_of(self, index: u32) -> Option<Span> {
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

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Body {
    start: Option<Decimal>,
    stop: Option<Decimal>,
    index: u32,
    parts: u32,
    count: Decimal,
    sum: Decimal<u128>,
    head: Vec<Decimal>,
    tail: Vec<Decimal>,
    tuplets: BTreeMap<u8, Decimal>,
    gaps: Vec<GapRow>,
}

impl Record for Body {
    const KIND: &str = "survey";
    type Job = Job;
    type Work = Tally;

    fn part_count(job: &Job) -> u32 {
        job.parts
    }

    /// Figures that are possible cannot overflow when they are joined.
    fn into_part(self) -> Option<Part<Self>> {
        let span = self.start.zip(self.stop).and_then(|(start, stop)| Span::of(start.0..=stop.0));
        let job = Job { span, parts: self.parts };
        let own = (self.index < self.parts).then(|| job.span_of(self.index))?;
        let numbers = |list: &[Decimal]| list.iter().map(|n| n.0).collect::<Vec<u64>>();
        let mut tally = Tally {
            count: self.count.0,
            sum: self.sum.0,
            head: numbers(&self.head),
            tail: numbers(&self.tail),
            ..Tally::default()
        };
        for (k, count) in (2..).zip(&mut tally.tuplets) {
            *count = self.tuplets.get(&k).filter(|count| count.0 <= tally.count)?.0;
        }
        let is_edge = |edge: &[u64]| {
            let inside = |p: &u64| own.is_some_and(|own| (own.low..=own.high).contains(p));
            edge.len() as u64 == tally.count.min(EDGE as u64)
                && edge.is_sorted_by(|a, b| a < b)
                && edge.iter().all(inside)
        };
        let gaps: u128 = self.gaps.iter().map(|row| u128::from(row.count.0)).sum();
        let possible = tally.count <= own.map_or(0, |own| own.width() / 2 + 2)
            && tally.sum <= u128::from(tally.count) << 64
            && is_edge(&tally.head)
            && is_edge(&tally.tail)
            && gaps == tally.count.saturating_sub(1).into()
            && self.gaps.iter().all(|row| row.size < GAP_LIMIT)
            && own.is_none_or(|own| {
                let first = tally.head.first().map_or(own.high, |&first| first);
                first - own.low < GAP_LIMIT
                    && tally.tail.last().is_none_or(|last| own.high - last < GAP_LIMIT)
            });
        possible.then(|| {
            self.gaps.iter().for_each(|row| {
                tally.add_gaps(row.size, Occurrences { count: row.count.0, first: row.first.0 })
            });
            Part { job, index: self.index, work: tally }
        })
    }
}

impl Body {
    pub fn new(job: Job, index: u32, tally: &Tally) -> Self {
        let decimals = |list: &[u64]| list.iter().copied().map(Decimal).collect();
        Self {
            start: job.span.map(|span| Decimal(span.low)),
            stop: job.span.map(|span| Decimal(span.high)),
            index,
            parts: job.parts,
            count: Decimal(tally.count),
            sum: Decimal(tally.sum),
            head: decimals(&tally.head),
            tail: decimals(&tally.tail),
            tuplets: json::tuplet_counts(tally),
            gaps: json::gap_rows(tally),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn impossible_figures_are_refused() {
        let job = Job { span: Span::of(0..=1_000_000), parts: 2 };
        let honest = crate::summarize(job.span_of(1).unwrap()).tally;
        let read = |tally: Tally| Body::new(job, 1, &tally).into_part().map(|part| part.work);
        assert_eq!(read(honest.clone()).unwrap(), honest);
        for forged in [
            Tally { count: u64::MAX, ..honest.clone() },
            Tally { sum: u128::MAX, ..honest.clone() },
            Tally { head: vec![2, 3, 5, 7, 11], ..honest.clone() },
            Tally { tuplets: [u64::MAX; 5], ..honest.clone() },
            Tally::default(),
        ] {
            assert_eq!(read(forged), None);
        }
    }
}
