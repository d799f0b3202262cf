//! The smallest primes, laid down as periodic patterns.

use super::{bit::at_level, bits::Lines, overlay::Overlay};
use crate::plan::{LINE, STEP};
use diophantine::Normalizer;
use oddindex::Index;
use support::simd::Simd;

/// Patterns combined in one pass over a block.
const PASS: usize = 14;

/// The multiples of one or a few primes, as bytes.
#[derive(Clone, Copy, Debug)]
struct Pattern {
    /// Where it starts in the store, on a line. It has `period + STEP + LINE` bytes there.
    start: usize,
    /// A multiple of the primes' product, and at least `STEP`.
    period: usize,
    /// For a wheel whose rows are bytes, that is, eight of the real one's.
    normalizer: Normalizer,
    /// Its row of c = −1.
    back: u64,
}

/// The patterns of all the dense primes.
#[derive(Debug)]
pub(crate) struct Patterns {
    store: Lines,
    patterns: Vec<Pattern>,
}

/// How far into each pattern a strand has come.
#[derive(Debug, Default)]
pub(crate) struct Phases(Vec<usize>);

/// Splits ascending `primes` into sets with a product of at most `most_bytes`, where possible. The
/// largest go with the smallest, which keeps the sum of the products low.
fn sets(mut primes: &[u32], most_bytes: u64) -> Vec<Vec<u32>> {
    let mut sets = Vec::new();
    while let Some(&largest) = primes.split_off_last() {
        let (mut set, mut product) = (vec![largest], u64::from(largest));
        while let Some(&p) = primes.first().filter(|&&p| product * u64::from(p) <= most_bytes) {
            (product, primes) = (product * u64::from(p), &primes[1..]);
            set.push(p);
        }
        sets.push(set);
    }
    sets
}

impl Patterns {
    /// Primes share a pattern while their product is at most `most_bytes`.
    pub fn new(primes: &[u32], most_bytes: u64, wheel_period: u64) -> Self {
        let (sets, mut end) = (sets(primes, most_bytes), 0);
        let pattern = |set: &Vec<u32>| {
            let product: u64 = set.iter().copied().map(u64::from).product();
            let (start, period) = (end, STEP.next_multiple_of(product as usize));
            end += (period + STEP + LINE).next_multiple_of(LINE);
            let normalizer =
                Normalizer::new(8 * wheel_period, product).expect("no wheel prime is dense");
            Pattern { start, period, normalizer, back: normalizer.row(product - 1) }
        };
        let patterns: Vec<Pattern> = sets.iter().map(pattern).collect();
        let mut store = Lines::default();
        store.resize(end);
        for (pattern, set) in patterns.iter().zip(sets) {
            let bytes = &mut store.get_mut()[pattern.start..][..pattern.period + STEP];
            for p in set.into_iter().map(|p| p as usize) {
                for row in (0..8 * p).step_by(p) {
                    bytes[row / 8..].iter_mut().step_by(p).for_each(|byte| *byte |= 1 << (row % 8));
                }
            }
        }
        Self { store, patterns }
    }

    /// Sets the phases for a strand whose row 0 has the index `first`.
    pub fn start(&self, first: u64, phases: &mut Phases) {
        phases.0.clear();
        phases.0.extend(self.patterns.iter().map(|Pattern { normalizer, back, .. }| {
            // The first multiple is the row of c bytes ahead, so the phase is the row of −c.
            let c = first + normalizer.modulus() - Index::at_least(normalizer.modulus()).get();
            normalizer.multiply(*back, c) as usize
        }));
    }

    /// Marks the first `bytes` of `strand`, and up to a `STEP` beyond. Earlier marks stay only if
    /// `keep`. If `bytes` is a whole number of `STEP`s, the phases are left right for the next block.
    pub fn mark(
        &self,
        simd: Simd,
        strand: &mut [u8],
        bytes: usize,
        phases: &mut Phases,
        keep: bool,
    ) {
        // Eight vectors are in flight at each level.
        let block = &mut strand[..bytes.next_multiple_of(128 << simd.level() as usize)];
        if phases.0.is_empty() && !keep {
            block.fill(0);
        }
        for (pass, (patterns, phases)) in
            self.patterns.chunks(PASS).zip(phases.0.chunks_mut(PASS)).enumerate()
        {
            let keep = keep || pass > 0;
            // SAFETY: `simd` proves its level.
            at_level!(simd, Level => unsafe { self.pass::<Level>(block, patterns, phases, keep) });
        }
    }

    /// # Safety
    ///
    /// The CPU must have the instructions of `L`.
    #[inline(always)]
    unsafe fn pass<L: Overlay>(
        &self,
        block: &mut [u8],
        patterns: &[Pattern],
        phases: &mut [usize],
        keep: bool,
    ) {
        assert!(patterns.iter().zip(&*phases).all(|(pattern, &phase)| phase < pattern.period));
        let (store, step) = (self.store.get().as_ptr(), size_of::<L::Sum>());
        for bytes in block.chunks_exact_mut(step) {
            let place = bytes.as_mut_ptr().cast::<L::Sum>();
            // SAFETY: `bytes` is as long as a sum, for which any bytes will do. The phase stays
            // below the period, and the store has a step and a line beyond each pattern's period.
            unsafe {
                let mut sum = if keep { place.read_unaligned() } else { std::mem::zeroed() };
                for (pattern, phase) in patterns.iter().zip(phases.iter_mut()) {
                    L::overlay(&mut sum, store.add(pattern.start), *phase);
                    let next = *phase + step;
                    *phase = next.min(next.wrapping_sub(pattern.period));
                }
                place.write_unaligned(sum);
            }
        }
    }
}
