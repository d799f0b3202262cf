//! The sweep of E. Each segment gets a table of its primes, and then the leaves that fall in it.
//!
//! Written plainly, it is this loop:
//!
//! ```text
//! for each segment of the positions 0 to √x:
//!     totals = for each number of the segment, the weight of the segment's primes up to it
//!     for each level p, with t = x/p:
//!         for each swept multiplier m of the level whose position t/m is in the segment:
//!             sum = sum − μ(m)·f(p·m)·(found + totals[t/m])         the bracket is F(t/m)
//!     found = found + the weight of the segment's primes
//! ```

use super::levels::{Level, Primes};
use super::lookup::Lookup;
use crate::parameters::{LAST_BEFORE_LEVELS, Parameters};
use crate::pi_table::PiTable;
use crate::roots::{cube_root, divide, quotient, square_root};
use crate::sweep::{self, Meter, Partial};
use crate::tuning::BATCH;
use crate::weight::{EasyKernel, Weight};
use std::ops::Range;
use support::{Cancelled, span::Span};

pub(crate) fn positions(parameters: &Parameters) -> Range<u64> {
    0..square_root(parameters.x) + 1
}

/// The stretches of a `piece` that starts at a multiple of 64.
pub(crate) fn stretches(parameters: &Parameters, piece: Range<u64>) -> Vec<Range<u64>> {
    // Threads need stretches much shorter than y, around which most leaves lie.
    let shortest = parameters.easy_segment_numbers.min((parameters.y / 4).next_multiple_of(64));
    sweep::stretches(piece, shortest, parameters.fineness)
}

/// About the share of the sweep's time that lies below `position`.
fn share_below(parameters: &Parameters, position: u64) -> f64 {
    let grown = |position: u64| position as f64 / (position + parameters.y) as f64;
    grown(position) / grown(positions(parameters).end)
}

pub(crate) fn sweep<W: Weight>(
    weight: W,
    lookup: Lookup<'_>,
    stretch: Range<u64>,
    meter: Meter<'_>,
) -> Result<Partial<W::Value>, Cancelled> {
    assert!(stretch.start.is_multiple_of(64), "a table of π starts at a whole entry");
    let mut sweeper = Sweeper::<W> {
        lookup,
        meter,
        stretch_end: stretch.end,
        segment: stretch.clone(),
        counts: PiTable::default(),
        room: [0; _],
        kernel: W::Easy::new(weight),
        partial: Partial::closed(weight.zero()),
    };
    sweeper.start_segment(stretch.start);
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
    Ok(sweeper.partial)
}

struct Sweeper<'a, W: Weight> {
    lookup: Lookup<'a>,
    meter: Meter<'a>,
    stretch_end: u64,
    /// The segment whose primes are being gathered in `counts`.
    segment: Range<u64>,
    counts: PiTable,
    /// The positions of one batch.
    room: [u32; BATCH],
    kernel: W::Easy,
    /// What the earlier segments of the stretch gave.
    partial: Partial<W::Value>,
}

impl<W: Weight> Sweeper<'_, W> {
    fn start_segment(&mut self, low: u64) {
        self.segment = low..self.stretch_end.min(low + self.lookup.parameters.easy_segment_numbers);
        self.counts.reset(low, self.segment.end - low);
    }

    /// Adds the segment's leaves, and starts the next.
    fn end_segment(&mut self) -> Result<(), Cancelled> {
        let (parameters, Range { start, end }) = (self.lookup.parameters, self.segment.clone());
        parameters.simd.run(
            #[inline(always)]
            || {
                self.counts.finish();
                self.kernel.start(&self.counts);
            },
        );
        self.add_prime_multipliers()?;
        self.add_products()?;
        self.partial.append(self.kernel.finish(&self.counts));
        self.start_segment(end);
        self.meter.report(share_below(parameters, end) - share_below(parameters, start))
    }

    fn add_prime_multipliers(&mut self) -> Result<(), Cancelled> {
        let (Lookup { parameters, tables, .. }, Range { start, end }) =
            (self.lookup, self.segment.clone());
        // A position lies from √t to x/p². It is below p² too, or below y if it is reflected.
        let Parameters { x, y, .. } = *parameters;
        let above = quotient(divide(x, end), end).max(if start < y { 0 } else { start.isqrt() });
        let up_to = cube_root(x).min(if start == 0 { y } else { square_root(divide(x, start)) });
        for p in tables.primes_between(above.max(LAST_BEFORE_LEVELS), up_to) {
            let level = Level::new(parameters, p);
            let inside = self.inside(level.t);
            for (primes, times) in level.swept() {
                self.add_leaves(level.t, common(primes, inside), p, times);
            }
            self.meter.check()?;
        }
        Ok(())
    }

    /// Adds the leaves whose multiplier is a prime r times a larger one.
    fn add_products(&mut self) -> Result<(), Cancelled> {
        let (Lookup { parameters, tables, .. }, Range { start, end }) =
            (self.lookup, self.segment.clone());
        // A position is at least t/y, and below p².
        let Parameters { x, y, .. } = *parameters;
        let above = quotient(divide(x, y), end).max(start.isqrt());
        for p in tables.primes_between(above.max(LAST_BEFORE_LEVELS), y.isqrt()) {
            let level = Level::new(parameters, p);
            let (above, up_to) = self.inside(level.t);
            for r in tables.primes_between(p, y.min(up_to).isqrt()) {
                let partners = common(level.partners(r, y), (above / r, up_to / r));
                self.add_leaves(divide(level.t, r), partners, p * r, -1);
            }
            self.meter.check()?;
        }
        Ok(())
    }

    /// The m for which `t`/m is in the segment: those above the first number, and up to the second.
    fn inside(&self, t: u128) -> (u64, u64) {
        (quotient(t, self.segment.end), quotient(t, self.segment.start))
    }

    /// Adds `times`·f(`divisor`·r)·F(`t`/r) for each of the `primes` r.
    #[inline(always)]
    fn add_leaves(&mut self, t: u128, (above, up_to): Primes, divisor: u64, times: i64) {
        let places = self.lookup.tables.between(above, up_to);
        if places.is_empty() {
            return;
        }
        self.lookup.parameters.simd.run(
            #[inline(always)]
            || {
                for start in places.clone().step_by(BATCH) {
                    let batch = start..places.end.min(start + BATCH);
                    let (room, primes) =
                        (&mut self.room[..batch.len()], &self.lookup.tables.primes[batch.clone()]);
                    self.lookup.find_positions(t, self.segment.start, batch, room);
                    self.kernel.add(&self.counts, room, primes, divisor, times);
                }
            },
        );
    }
}

/// The primes that are in both sets.
fn common(one: Primes, other: Primes) -> Primes {
    (one.0.max(other.0), one.1.min(other.1))
}
