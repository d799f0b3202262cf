//! The sweep of A and C. Each segment gets a table of π, and then the leaves that fall in it.
//!
//! Written plainly, it is this loop:
//!
//! ```text
//! for each segment of the positions 0 to √x:
//!     counts = for each number of the segment, how many of the segment's primes are at most it
//!     for each level p, with t = x/p:
//!         for each prime multiplier q of the level whose position t/q is in the segment:
//!             sum = sum + found + counts[t/q]                       this adds π(t/q)
//!     found = found + the primes of the segment
//! ```

use super::levels::{Primes, Swept};
use super::lookup::{Lookup, Room};
use crate::parameters::Parameters;
use crate::pi_table::PiTable;
use crate::roots::cube_root;
use crate::sweep::{self, Meter, Partial, Tally};
use std::ops::Range;
use support::{Cancelled, span::Span};

/// The stretches of the positions up to √x.
pub(crate) fn stretches(parameters: &Parameters) -> Vec<Range<u64>> {
    let end = parameters.x.isqrt() + 1;
    // Threads need stretches much shorter than y, around which most leaves lie.
    let shortest =
        parameters.easy_segment_numbers.min((parameters.y / 4).max(1).next_multiple_of(64));
    sweep::stretches(0..end, shortest, parameters.fineness)
}

/// About the share of the sweep's time that lies below `position`.
fn share_below(&Parameters { x, y, .. }: &Parameters, position: u64) -> f64 {
    let grown = |position: u64| position as f64 / (position + y) as f64;
    grown(position) / grown(x.isqrt() + 1)
}

pub(crate) fn sweep(
    lookup: &Lookup<'_>,
    stretch: Range<u64>,
    meter: Meter<'_>,
) -> Result<Partial, Cancelled> {
    let mut sweeper = Sweeper::new(lookup, stretch.clone(), meter);
    wheel::try_for_each_tile(
        Span { low: stretch.start, high: stretch.end - 1 },
        |base, mut offsets| {
            loop {
                let inside = offsets
                    .partition_point(|&offset| base + u64::from(offset) < sweeper.segment.end);
                sweeper.counts.insert(base, &offsets[..inside]);
                offsets = &offsets[inside..];
                if offsets.is_empty() {
                    return Ok(());
                }
                sweeper.end_segment()?;
            }
        },
    )?;
    while !sweeper.segment.is_empty() {
        sweeper.end_segment()?;
    }
    Ok(Partial { sum: sweeper.sum, tallies: vec![sweeper.tally] })
}

struct Sweeper<'a> {
    lookup: &'a Lookup<'a>,
    meter: Meter<'a>,
    stretch_end: u64,
    /// The segment whose primes are being gathered in `counts`.
    segment: Range<u64>,
    counts: PiTable,
    room: Room,
    sum: u64,
    tally: Tally,
}

impl<'a> Sweeper<'a> {
    fn new(lookup: &'a Lookup<'a>, stretch: Range<u64>, meter: Meter<'a>) -> Self {
        let (counts, room, tally) = Default::default();
        let mut sweeper = Self {
            lookup,
            meter,
            stretch_end: stretch.end,
            segment: stretch.clone(),
            counts,
            room,
            sum: 0,
            tally,
        };
        sweeper.start_segment(stretch.start);
        sweeper
    }

    fn start_segment(&mut self, low: u64) {
        self.segment = low..self.stretch_end.min(low + self.lookup.parameters.easy_segment_numbers);
        self.counts.reset(low, self.segment.end - low);
    }

    /// Adds the segment's leaves, and starts the next.
    fn end_segment(&mut self) -> Result<(), Cancelled> {
        let (parameters, Range { start, end }) = (self.lookup.parameters, self.segment.clone());
        parameters.simd.run(
            #[inline(always)]
            || self.add_levels(),
        )?;
        self.start_segment(end);
        self.meter.report(share_below(parameters, end) - share_below(parameters, start))
    }

    #[inline(always)]
    fn add_levels(&mut self) -> Result<(), Cancelled> {
        let (Lookup { parameters, tables, .. }, Range { start, end }) =
            (self.lookup, self.segment.clone());
        let (x, x_star, found) = (parameters.x, parameters.x_star(), self.counts.finish());
        // A multiplier is above its level, so a position is below x/p², or below y if reflected. In
        // C it is also below p², and in A at least √t.
        let root = x.checked_div(start).map_or(u64::MAX, u64::isqrt);
        let c_above = if start < parameters.y { 0 } else { start.isqrt() };
        let of_c =
            tables.between(c_above, if start < parameters.y { x_star } else { x_star.min(root) });
        let of_a = tables.between(x_star.max(x / end / end), cube_root(x).min(root));
        for place in (of_c.start.max(parameters.k())..of_c.end).chain(of_a) {
            let p = u64::from(tables.primes[place]);
            self.add_level(if p <= x_star {
                Swept::of_c(parameters, p)
            } else {
                Swept::of_a(parameters, p)
            });
            self.meter.check()?;
        }
        self.tally.found += found;
        Ok(())
    }

    #[inline(always)]
    fn add_level(&mut self, Swept { t, sets }: Swept) {
        // t/q is in the segment exactly when t/end < q ≤ t/start.
        let (above, up_to) =
            (t / self.segment.end, t.checked_div(self.segment.start).unwrap_or(u64::MAX));
        for ((low, high), times) in with_multiplicity(sets) {
            let places = self.lookup.tables.between(low.max(above), high.min(up_to));
            let leaves = places.len() as u64;
            let sum = self.lookup.sum(&self.counts, t, places, &mut self.room)
                + leaves * self.tally.found;
            self.sum = self.sum.wrapping_add(times * sum);
            self.tally.weight += times * leaves;
        }
    }
}

/// Two sets of primes as three that do not overlap, with how often each is in them.
#[inline(always)]
fn with_multiplicity([first, second]: [Primes; 2]) -> [(Primes, u64); 3] {
    let both = (first.0.max(second.0), first.1.min(second.1));
    if both.0 >= both.1 {
        return [(first, 1), (both, 2), (second, 1)];
    }
    [((first.0.min(second.0), both.0), 1), (both, 2), ((both.1, first.1.max(second.1)), 1)]
}
