//! One part's file.

use super::Job;
use crate::json::{self, Decimal, FORMAT, GapRow};
use crate::tally::{EDGE, GAP_LIMIT, Occurrences, Tally};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fs::File, io::Read, path::Path};
use support::span::Span;

/// A part with every size of gap is a tenth of this.
const MOST_BYTES: u64 = 1 << 20;

/// What is wrong with a part's file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The system could not read it.
    #[error("cannot be read: {0}")]
    Unreadable(std::io::Error),
    /// It ends too early.
    #[error("is truncated")]
    Truncated,
    /// It is not a part's JSON, for this reason.
    #[error("is not a survey part: {0}")]
    Malformed(String),
    /// Its contents do not match its checksum, or each other.
    #[error("has been altered: its contents do not check out")]
    Altered,
    /// It has this format version, which a later release wrote.
    #[error("has format {0}, and this release reads up to {FORMAT}: upgrade oddprimes")]
    NewerFormat(u64),
    /// It holds the part of this index, not the one in its name.
    #[error("holds part {0}")]
    Misnamed(u32),
    /// It belongs to another job, as described.
    #[error("is from another job ({0})")]
    OtherJob(String),
}

/// A part, read and checked.
pub(super) struct Part {
    pub job: Job,
    pub index: u32,
    pub tally: Tally,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    format: u64,
    part: Body,
    checksum: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Body {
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

impl Body {
    /// The CRC-32 of the compact JSON, so that white space does not count.
    fn checksum(&self) -> String {
        format!(
            "{:08x}",
            crc32fast::hash(&serde_json::to_vec(self).expect("only strings, numbers and lists"))
        )
    }

    /// The part, unless its figures are impossible. Possible ones cannot overflow when joined.
    fn into_part(self) -> Option<Part> {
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
            Part { job, index: self.index, tally }
        })
    }
}

impl Part {
    pub fn to_json(&self) -> String {
        let Self { job, index, tally } = self;
        let decimals = |list: &[u64]| list.iter().copied().map(Decimal).collect();
        let part = Body {
            start: job.span.map(|span| Decimal(span.low)),
            stop: job.span.map(|span| Decimal(span.high)),
            index: *index,
            parts: job.parts,
            count: Decimal(tally.count),
            sum: Decimal(tally.sum),
            head: decimals(&tally.head),
            tail: decimals(&tally.tail),
            tuplets: json::tuplet_counts(tally),
            gaps: json::gap_rows(tally),
        };
        json::pretty(&Record { format: FORMAT, checksum: part.checksum(), part })
    }

    /// Reads the file that should hold part `index`.
    pub fn read(path: &Path, index: u32) -> Result<Self, Flaw> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
            .map_err(Flaw::Unreadable)?;
        let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
        let flaw = |error: serde_json::Error| match error.is_eof() {
            true => Flaw::Truncated,
            false => Flaw::Malformed(error.to_string().escape_debug().take(120).collect()),
        };
        // The version comes first, since a later format may have other fields.
        match serde_json::from_slice::<Version>(bytes).map_err(flaw)?.format {
            FORMAT => {}
            0 => return Err(Flaw::Altered),
            newer => return Err(Flaw::NewerFormat(newer)),
        }
        let Record { part, checksum, .. } = serde_json::from_slice(bytes).map_err(flaw)?;
        let part = (part.checksum() == checksum)
            .then(|| part.into_part())
            .flatten()
            .ok_or(Flaw::Altered)?;
        if part.index == index { Ok(part) } else { Err(Flaw::Misnamed(part.index)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn impossible_figures_are_refused_even_with_a_right_checksum() {
        let job = Job { span: Span::of(0..=1_000_000), parts: 2 };
        let honest = crate::summarize(job.span_of(1).unwrap()).tally;
        let read = |tally: Tally| {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, Part { job, index: 1, tally }.to_json()).unwrap();
            Part::read(file.path(), 1).map(|part| part.tally)
        };
        assert_eq!(read(honest.clone()).unwrap(), honest);
        for forged in [
            Tally { count: u64::MAX, ..honest.clone() },
            Tally { sum: u128::MAX, ..honest.clone() },
            Tally { head: vec![2, 3, 5, 7, 11], ..honest.clone() },
            Tally { tuplets: [u64::MAX; 5], ..honest.clone() },
            Tally::default(),
        ] {
            assert!(matches!(read(forged), Err(Flaw::Altered)));
        }
    }
}
