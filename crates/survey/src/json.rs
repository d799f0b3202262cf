//! The JSON of a summary. Its fields and their order are fixed by the format version.

use crate::summary::Summary;
use crate::tally::Tally;
use parts::Decimal;
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;

/// The format version of the summaries and parts that this release writes.
pub const FORMAT: u64 = parts::FORMAT;

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GapRow {
    pub size: u64,
    pub count: Decimal,
    pub first: Decimal,
}

pub(crate) fn gap_rows(tally: &Tally) -> Vec<GapRow> {
    tally
        .gap_sizes()
        .map(|(size, gaps)| GapRow { size, count: Decimal(gaps.count), first: Decimal(gaps.first) })
        .collect()
}

pub(crate) fn tuplet_counts(tally: &Tally) -> BTreeMap<u8, Decimal> {
    (2..).zip(tally.tuplets.map(Decimal)).collect()
}

/// Indented, with a final newline.
fn pretty(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("only strings, numbers and lists") + "\n"
}

#[derive(Serialize)]
struct Document {
    format: u64,
    start: Option<Decimal>,
    stop: Option<Decimal>,
    count: Decimal,
    sum: Decimal<u128>,
    first: Option<Decimal>,
    last: Option<Decimal>,
    tuplets: BTreeMap<u8, Decimal>,
    gaps: Vec<GapRow>,
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let document = Document {
            format: FORMAT,
            start: self.span.map(|span| Decimal(span.low)),
            stop: self.span.map(|span| Decimal(span.high)),
            count: Decimal(self.count()),
            sum: Decimal(self.sum()),
            first: self.first().map(Decimal),
            last: self.last().map(Decimal),
            tuplets: tuplet_counts(&self.tally),
            gaps: gap_rows(&self.tally),
        };
        document.serialize(serializer)
    }
}

impl Summary {
    /// The document that `oddprimes survey` prints. Integers that can pass 2^53 are strings.
    ///
    /// ```
    /// assert!(survey::summarize(..=100).to_json().contains(r#""sum": "1060""#));
    /// ```
    pub fn to_json(&self) -> String {
        pretty(self)
    }
}
