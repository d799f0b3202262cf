//! Marking strands, kernel by kernel.

use super::runs::{Run, StrandRun};
use super::schedule::Tiers;
use crate::error::Error;
use crate::first_rows::FirstRows;
use crate::kernels::{hits::Hits, overrun, queue::Slots, rolled, sparse, strided};
use crate::stencils::Phases;
use std::ops::Range;

/// One thread's working memory, to be used again from strand to strand.
#[derive(Default)]
pub struct Scratch {
    phases: Phases,
    first_rows: Vec<u32>,
    queues: Queues,
}

/// Each is made when first needed: clearing it takes longer than the smallest jobs do.
#[derive(Default)]
struct Queues {
    slots: Option<Box<Slots>>,
    batch: Option<Box<rolled::Batch>>,
}

/// The stretch of a strand that a run marks.
struct Stretch<'a> {
    bytes: &'a mut [u8],
    /// The strand's byte on which it starts.
    start: usize,
}

impl Tiers {
    /// Overwrites the start of `padded` with a strand in which the hits are marked, and no more.
    ///
    /// # Errors
    ///
    /// If `padded` is shorter than the layout's `padded_bytes`, or a first row is missing or too
    /// large. The strand is then left partly marked.
    pub fn mark(
        &self,
        padded: &mut [u8],
        first_rows: &dyn FirstRows,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.mark_keeping(padded, first_rows, false, scratch)
    }

    /// [`mark`](Self::mark), in which the strand's earlier marks stay if `keep`.
    pub fn mark_keeping(
        &self,
        padded: &mut [u8],
        first_rows: &dyn FirstRows,
        keep: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.mark_unbundled(padded, first_rows, keep, scratch)?;
        self.bundled.iter().try_for_each(|run| self.mark_strand(padded, first_rows, run, scratch))
    }

    /// As [`mark`](Self::mark), for several strands, each with any number of sets of first rows.
    ///
    /// The largest primes are read once for the whole `bundle`, which pays while its strands stay
    /// in cache together.
    ///
    /// # Errors
    ///
    /// As for [`mark`](Self::mark).
    pub fn mark_bundle<Sets: IntoIterator<Item: FirstRows> + Clone>(
        &self,
        bundle: &mut [(&mut [u8], Sets)],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        for (padded, sets) in bundle.iter_mut() {
            let mut is_marked = false;
            for first_rows in sets.clone() {
                self.mark_unbundled(padded, &first_rows, is_marked, scratch)?;
                is_marked = true;
            }
            if !is_marked {
                self.checked(padded)?.fill(0);
            }
        }
        for run in &self.bundled {
            for (padded, sets) in bundle.iter_mut() {
                for first_rows in sets.clone() {
                    self.mark_strand(padded, &first_rows, run, scratch)?;
                }
            }
        }
        Ok(())
    }

    fn checked<'a>(&self, padded: &'a mut [u8]) -> Result<&'a mut [u8], Error> {
        let (len, needed) = (padded.len(), self.layout.padded_bytes());
        padded.get_mut(..needed).ok_or(Error::TooShort { len, needed })
    }

    /// Marks by every tier but the bundled one. Earlier marks stay only if `keep`.
    fn mark_unbundled(
        &self,
        padded: &mut [u8],
        source: &dyn FirstRows,
        keep: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let (simd, ends, bytes) = (self.simd, &self.ends, self.layout.block_bytes());
        let (padded, Scratch { phases, first_rows, queues }) =
            (self.checked(padded)?, &mut *scratch);
        self.stencils.start(simd, source, phases)?;
        let mut hits = Hits::fetch(simd, &self.primes, 0..ends.blocked, source, first_rows)?;
        for (block, &block_end) in self.block_ends.iter().enumerate() {
            if block > 0 {
                hits = hits.move_on(simd, &self.block_shifts);
            }
            let awake = |tier: &Range<usize>| tier.start..block_end.clamp(tier.start, tier.end);
            let starts = self.late_starts.get(block).unwrap_or(&self.starts);
            let (start, rest) = (block * bytes, &mut padded[block * bytes..]);
            self.stencils.mark(simd, rest, bytes, phases, keep);
            strided::mark(simd, rest, bytes, &hits.part(0..ends.strided), &starts.idle_rounds);
            let overrunning = hits.part(awake(&(ends.strided..ends.overrun)));
            overrun::mark(simd, rest, &overrunning, &starts.overrun_trips);
            for run in &self.sparse {
                let stretch = Stretch { bytes: &mut rest[..bytes], start };
                self.mark_run(stretch, run, &hits.part(awake(&run.positions)), source, queues)?;
            }
        }
        self.large.iter().try_for_each(|run| self.mark_strand(padded, source, run, scratch))
    }

    /// Marks a whole strand, whose length was checked, with one run.
    fn mark_strand(
        &self,
        padded: &mut [u8],
        source: &dyn FirstRows,
        StrandRun { run, idle_bytes, shifts }: &StrandRun,
        Scratch { first_rows, queues, .. }: &mut Scratch,
    ) -> Result<(), Error> {
        let mut hits =
            Hits::fetch(self.simd, &self.primes, run.positions.clone(), source, first_rows)?;
        if *idle_bytes > 0 {
            hits = hits.move_on(self.simd, shifts);
        }
        let bytes = &mut padded[*idle_bytes..self.layout.strand_bytes()];
        self.mark_run(Stretch { bytes, start: *idle_bytes }, run, &hits, source, queues)
    }

    /// Calls the kernel of `run` with `hits`, which are its first primes, counted from the
    /// stretch's start.
    fn mark_run(
        &self,
        stretch: Stretch<'_>,
        run: &Run,
        hits: &Hits<'_>,
        source: &dyn FirstRows,
        queues: &mut Queues,
    ) -> Result<(), Error> {
        let slots = queues.slots.get_or_insert_default();
        let Some(table) = self.cofactors.as_ref().filter(|_| run.rolled) else {
            sparse::mark(self.simd, stretch.bytes, hits, slots);
            return Ok(());
        };
        let find = |part: Range<usize>, bits: &mut [u32]| {
            let positions = run.positions.start + part.start..run.positions.start + part.end;
            source.cofactor_bits(positions, 8 * stretch.start as u32, &hits.rows()[part], bits);
        };
        let batch = queues.batch.get_or_insert_default();
        rolled::mark(self.simd, stretch.bytes, hits, table, &find, batch, slots)
    }
}

impl std::fmt::Debug for Scratch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scratch").finish_non_exhaustive()
    }
}
