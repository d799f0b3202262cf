//! The smallest primes, laid down as periodic patterns.

use crate::plan::STEP;
use diophantine::Normalizer;
use oddindex::Index;
use support::simd::{Level, Simd};

/// Patterns combined in one pass over a block.
const PASS: usize = 8;

/// The multiples of one or a few primes, as bytes.
#[derive(Clone, Copy, Debug)]
struct Pattern {
    /// Where it starts in the store. It has `period + STEP` bytes there.
    start: usize,
    /// A multiple of the primes' product, and at least `STEP`.
    period: usize,
    /// For a wheel whose rows are bytes, that is, eight of the real one's.
    normalizer: Normalizer,
    /// Its row of c = −1.
    back: u64,
    /// How many primes this pattern and the earlier ones hold.
    primes: usize,
}

/// The patterns of all the dense primes.
#[derive(Debug)]
pub(crate) struct Patterns {
    store: Vec<u8>,
    patterns: Vec<Pattern>,
}

/// How far into each pattern a strand has come.
#[derive(Debug, Default)]
pub(crate) struct Phases(Vec<usize>);

impl Patterns {
    /// Neighbouring primes share a pattern while their product is at most `most_bytes`.
    pub fn new(mut primes: &[u32], most_bytes: u64, wheel_period: u64) -> Self {
        let (mut store, mut patterns) = (Vec::new(), Vec::new());
        let all = primes.len();
        while let Some(&first) = primes.first() {
            let (mut product, mut taken) = (u64::from(first), 1);
            while let Some(&p) =
                primes.get(taken).filter(|&&p| product * u64::from(p) <= most_bytes)
            {
                (product, taken) = (product * u64::from(p), taken + 1);
            }
            let (start, period) = (store.len(), STEP.next_multiple_of(product as usize));
            store.resize(start + period + STEP, 0);
            for &p in &primes[..taken] {
                let bytes = &mut store[start..];
                for bit in 0..8 {
                    let row = bit * p as usize;
                    bytes[row / 8..]
                        .iter_mut()
                        .step_by(p as usize)
                        .for_each(|byte| *byte |= 1 << (row % 8));
                }
            }
            let normalizer =
                Normalizer::new(8 * wheel_period, product).expect("no wheel prime is dense");
            primes = &primes[taken..];
            patterns.push(Pattern {
                start,
                period,
                normalizer,
                back: normalizer.row(product - 1),
                primes: all - primes.len(),
            });
        }
        Self { store, patterns }
    }

    /// How many patterns hold only the first `primes` primes, and how many primes they hold.
    pub fn within(&self, primes: usize) -> (usize, usize) {
        let patterns = self.patterns.partition_point(|pattern| pattern.primes <= primes);
        (patterns, self.patterns[..patterns].last().map_or(0, |pattern| pattern.primes))
    }

    /// Sets the phases of the first `count` patterns, for a strand whose row 0 has the index
    /// `first`. Only those patterns are then marked.
    pub fn start(&self, count: usize, first: u64, phases: &mut Phases) {
        phases.0.clear();
        phases.0.extend(self.patterns[..count].iter().map(
            |Pattern { normalizer, back, .. }| {
                // The first multiple is the row of c bytes ahead, so the phase is the row of −c.
                let c = first + normalizer.modulus() - Index::at_least(normalizer.modulus()).get();
                normalizer.multiply(*back, c) as usize
            },
        ));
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
            match simd.level() {
                Level::Portable => simd.run(
                    #[inline(always)]
                    || self.pass::<16>(block, patterns, phases, keep),
                ),
                Level::Avx2 => simd.run(
                    #[inline(always)]
                    || self.pass::<32>(block, patterns, phases, keep),
                ),
                Level::Avx512 => simd.run(
                    #[inline(always)]
                    || self.pass::<64>(block, patterns, phases, keep),
                ),
            }
        }
    }

    #[inline(always)]
    fn pass<const WORDS: usize>(
        &self,
        block: &mut [u8],
        patterns: &[Pattern],
        phases: &mut [usize],
        keep: bool,
    ) {
        assert!(patterns.iter().zip(&*phases).all(|(pattern, &phase)| phase < pattern.period));
        for words in block.as_chunks_mut::<8>().0.as_chunks_mut::<WORDS>().0 {
            let mut sum = [0; WORDS];
            if keep {
                for i in 0..WORDS {
                    sum[i] = u64::from_ne_bytes(words[i]);
                }
            }
            for (pattern, phase) in patterns.iter().zip(phases.iter_mut()) {
                for (i, sum) in sum.iter_mut().enumerate() {
                    // SAFETY: the phase stays below the period, and the store has `STEP` bytes,
                    // at least `8 * WORDS`, beyond each pattern's period.
                    *sum |= unsafe {
                        self.store
                            .as_ptr()
                            .add(pattern.start + *phase + 8 * i)
                            .cast::<u64>()
                            .read_unaligned()
                    };
                }
                let next = *phase + 8 * WORDS;
                *phase = next.min(next.wrapping_sub(pattern.period));
            }
            for i in 0..WORDS {
                words[i] = sum[i].to_ne_bytes();
            }
        }
    }
}
