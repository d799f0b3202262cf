//! What is known of a run of consecutive primes, in a form that joins with the next run's.

use std::iter::FusedIterator;
use support::simd::Simd;

/// From first to last member, in the tuplets of 2 to 6 primes. Their members are consecutive.
const DIAMETERS: [u64; 5] = [2, 6, 8, 12, 16];

/// Primes kept from each end: a tuplet that crosses a seam has at most this many on one side.
pub(crate) const EDGE: usize = DIAMETERS.len();

/// More than any gap below 2^64, of which the largest is 1,550.
pub(crate) const GAP_LIMIT: u64 = 1 << 12;

/// How often one size of gap occurs, and the prime before the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Occurrences {
    pub count: u64,
    pub first: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub count: u64,
    pub sum: u128,
    pub head: Vec<u64>,
    pub tail: Vec<u64>,
    pub tuplets: [u64; EDGE],
    /// By half the size, as far as the largest that occurs. The gap from 2 to 3 is at 0.
    pub gaps: Vec<Occurrences>,
}

/// The tuplets of each size among consecutive `primes`.
#[inline(always)]
fn tuplets(primes: &[u64]) -> [u64; EDGE] {
    let mut counts = [0; EDGE];
    for (i, diameter) in DIAMETERS.into_iter().enumerate() {
        // 3, 5, 7, 11 has a quadruplet's diameter but not its pattern.
        let firsts = &primes[if i == 0 { 0 } else { primes.partition_point(|&p| p < 5) }..];
        let lasts = firsts.get(i + 1..).unwrap_or_default();
        counts[i] =
            firsts.iter().zip(lasts).map(|(first, last)| u64::from(last - first == diameter)).sum();
    }
    counts
}

impl Tally {
    /// The tally of fewer than 2^32 consecutive `primes`.
    pub fn of(primes: &[u64]) -> Self {
        Simd::best().run(
            #[inline(always)]
            || {
                let (high, low) = primes
                    .iter()
                    .fold((0, 0), |(high, low), p| (high + (p >> 32), low + (p & 0xFFFF_FFFF)));
                let mut tally = Self {
                    count: primes.len() as u64,
                    sum: (u128::from(high) << 32) + u128::from(low),
                    head: primes[..primes.len().min(EDGE)].to_vec(),
                    tail: primes[primes.len().saturating_sub(EDGE)..].to_vec(),
                    tuplets: tuplets(primes),
                    gaps: Vec::new(),
                };
                primes.windows(2).for_each(|pair| {
                    tally.add_gaps(pair[1] - pair[0], Occurrences { count: 1, first: pair[0] })
                });
                tally
            },
        )
    }

    /// Adds gaps that lie after all those added before.
    #[inline(always)]
    pub fn add_gaps(&mut self, size: u64, later: Occurrences) {
        let place = (size / 2) as usize;
        if place >= self.gaps.len() {
            self.gaps.resize(place + 1, Occurrences::default());
        }
        let known = &mut self.gaps[place];
        if known.count == 0 {
            known.first = later.first;
        }
        known.count += later.count;
    }

    /// The sizes that occur, ascending.
    pub fn gap_sizes(
        &self,
    ) -> impl DoubleEndedIterator<Item = (u64, Occurrences)> + FusedIterator + Clone + '_ {
        let occurring = self.gaps.iter().enumerate().filter(|(_, gaps)| gaps.count > 0);
        occurring.map(|(half, &gaps)| (u64::max(2 * half as u64, 1), gaps))
    }

    /// Joins the tally of the primes that come next.
    pub fn append(&mut self, next: &Self) {
        if let (Some(&lower), Some(&upper)) = (self.tail.last(), next.head.first()) {
            self.add_gaps(upper - lower, Occurrences { count: 1, first: lower });
        }
        next.gap_sizes().for_each(|(size, gaps)| self.add_gaps(size, gaps));
        let (across, before, after) = (
            tuplets(&[&self.tail[..], &next.head].concat()),
            tuplets(&self.tail),
            tuplets(&next.head),
        );
        for k in 0..EDGE {
            self.tuplets[k] += next.tuplets[k] + across[k] - before[k] - after[k];
        }
        self.count += next.count;
        self.sum += next.sum;
        self.head.extend(&next.head);
        self.head.truncate(EDGE);
        self.tail.extend(&next.tail);
        self.tail.drain(..self.tail.len().saturating_sub(EDGE));
    }
}
