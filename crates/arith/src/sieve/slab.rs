//! The primes of one slab: the stored ones, and the hits of the large ones on each piece.

use super::plan::Plan;
use oddindex::Index;
use strand::cost::marks;
use support::{Cancelled, Progress, span::Span, threads};

/// An odd prime, ready for exact division.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    pub index: Index,
    /// The prime's inverse modulo 2^64. A multiple times this is its quotient, and any other number
    /// times this is above `most_quotient`.
    pub inverse: u64,
    pub most_quotient: u64,
}

impl Stored {
    /// How many numbers lie from `low` > 0 to the prime's next multiple.
    #[inline(always)]
    pub fn first_multiple(&self, low: u64) -> usize {
        // The paper's families hold the odd multiples. An even one lies halfway between two.
        let (first, p) = (Index::at_least(low), self.index.number());
        let to_odd = first.number() - low + 2 * first.distance_to_multiple(self.index);
        (if to_odd >= p { to_odd - p } else { to_odd }) as usize
    }
}

/// A multiple of a large prime.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    /// The multiple's place in its piece.
    pub place: u32,
    pub p: u32,
}

pub(crate) struct Slab {
    pub(super) plan: Plan,
    pub span: Span,
    stored: Vec<Stored>,
    /// For each ascending run of large primes, its hits on each piece.
    hits: Vec<Vec<Vec<Hit>>>,
}

impl Slab {
    /// The primes for `span`, which is one of the slabs of `plan`. `go_on` is asked now and then.
    pub fn new(
        plan: Plan,
        span: Span,
        go_on: impl Fn() -> Result<(), Cancelled> + Sync,
    ) -> Result<Self, Cancelled> {
        let store = |p: u64| Stored {
            index: Index::at_least(p),
            inverse: diophantine::inverse_mod_2_64(p).expect("an odd prime"),
            most_quotient: u64::MAX / p,
        };
        let depth = plan.depth.min(span.high.isqrt());
        let stored = wheel::primes(3..=plan.stored.min(depth)).map(store).collect();
        let mut slab = Self { plan, span, stored, hits: Vec::new() };
        let Some(large) = Span::of(plan.stored.max(2) + 1..=depth) else { return Ok(slab) };
        let runs = runs(large, if plan.threads > 1 { 4 * plan.threads } else { 1 }, span.width());
        let mut hits = vec![Ok(Vec::new()); runs.len()];
        threads::for_each(plan.threads > 1, &mut hits, |run, hits| {
            *hits = slab.find_hits(runs[run], &go_on)
        });
        slab.hits = hits.into_iter().collect::<Result<_, _>>()?;
        Ok(slab)
    }

    pub fn piece_count(&self) -> usize {
        self.span.width().div_ceil(self.plan.piece_width) as usize
    }

    /// The numbers of the piece at `place`.
    pub fn piece(&self, place: usize) -> Span {
        Span { low: self.span.low + place as u64 * self.plan.piece_width, ..self.span }
            .first(self.plan.piece_width)
    }

    /// Those of the stored primes that `piece` needs.
    pub(super) fn stored_for(&self, piece: Span) -> &[Stored] {
        let root = piece.high.isqrt();
        &self.stored[..self.stored.partition_point(|prime| prime.index.number() <= root)]
    }

    /// The hits on the piece at `place`, by ascending prime.
    pub(super) fn hits(&self, place: usize) -> impl Iterator<Item = Hit> {
        self.hits.iter().flat_map(move |run| &run[place]).copied()
    }

    /// Reports the piece at `place` as done, and says whether to go on.
    pub fn report(&self, place: usize, progress: &Progress) -> Result<(), Cancelled> {
        support::advance(progress, self.piece(place).width())
    }

    /// The hits of the odd `primes` on each piece.
    fn find_hits(
        &self,
        primes: Span,
        go_on: &impl Fn() -> Result<(), Cancelled>,
    ) -> Result<Vec<Vec<Hit>>, Cancelled> {
        let (low, width, piece_bits) =
            (self.span.low, self.span.width(), self.plan.piece_width.ilog2());
        let expected = width.min(self.plan.piece_width) as f64 * marks(primes.low, primes.high);
        let room = (expected + 4.0 * expected.sqrt()) as usize;
        let mut hits: Vec<Vec<Hit>> =
            (0..self.piece_count()).map(|_| Vec::with_capacity(room)).collect();
        wheel::try_for_each_tile(primes, |base, offsets| {
            for p in offsets.iter().map(|&offset| base + u64::from(offset)) {
                let mut place = p - 1 - (low - 1) % p;
                while place < width {
                    let hit =
                        Hit { place: (place & (self.plan.piece_width - 1)) as u32, p: p as u32 };
                    hits[(place >> piece_bits) as usize].push(hit);
                    place += p;
                }
            }
            go_on()
        })?;
        Ok(hits)
    }
}

/// Cuts the `primes` into about `count` ascending runs that take about as long as each other, on a
/// slab of that `width`. The small primes have most of the hits, and the large ones are the most.
fn runs(primes: Span, count: usize, width: u64) -> Vec<Span> {
    let cost =
        |up_to: u64| strand::cost::primes_to(up_to) + width as f64 * marks(primes.low, up_to);
    let share = (cost(primes.high) - cost(primes.low)) / count as f64;
    let run_from = |rest: Span| {
        let ends = std::iter::successors(Some(rest.low), |end| Some(end + end / 32 + 1));
        let mut ends = ends.take_while(|&end| end < rest.high);
        Span {
            high: ends
                .find(|&end| count > 1 && cost(end) >= cost(rest.low) + share)
                .unwrap_or(rest.high),
            ..rest
        }
    };
    std::iter::successors(Some(run_from(primes)), |run| primes.above(run.high).map(run_from))
        .collect()
}
