//! Many tests at once. One test waits on its own chain of multiplications; several fill the gaps.

use crate::{fermat, lucas, montgomery::Modulus, screen};

/// Numbers taken through the stages together. A position in a chunk fits in a byte.
const CHUNK: usize = 256;

/// Whether each of `numbers` is prime, in order, at several times the throughput of
/// [`is_prime`](crate::is_prime). It uses AVX-512 where the CPU has it; being without `std`, it
/// does not read `ODDPRIMES_SIMD`.
///
/// ```
/// # use primality::*;
/// let verdicts = is_prime_batch(&[91, 97, (1 << 61) - 1]);
/// assert!(verdicts.eq([false, true, true]));
/// ```
pub fn is_prime_batch(numbers: &[u64]) -> Verdicts<'_> {
    Verdicts { untested: numbers, ready: 0..0, verdicts: [false; CHUNK], vectors: true }
}

/// The iterator that [`is_prime_batch`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Verdicts<'a> {
    untested: &'a [u64],
    ready: core::ops::Range<usize>,
    verdicts: [bool; CHUNK],
    vectors: bool,
}

impl Verdicts<'_> {
    /// For the other oddprimes crates, which know the cap on vector instructions.
    #[doc(hidden)]
    pub fn allow_avx512(self, vectors: bool) -> Self {
        Self { vectors, ..self }
    }
}

impl Iterator for Verdicts<'_> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        if self.ready.is_empty() && !self.untested.is_empty() {
            let (chunk, rest) = self.untested.split_at(self.untested.len().min(CHUNK));
            self.verdicts = test_chunk(chunk, self.vectors);
            (self.untested, self.ready) = (rest, 0..chunk.len());
        }
        self.ready.next().map(|position| self.verdicts[position])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.ready.len() + self.untested.len();
        (left, Some(left))
    }
}

impl ExactSizeIterator for Verdicts<'_> {}
impl core::iter::FusedIterator for Verdicts<'_> {}

fn test_chunk(numbers: &[u64], vectors: bool) -> [bool; CHUNK] {
    let mut verdicts = [false; CHUNK];
    let mut open = Open { numbers: [0; CHUNK], positions: [0; CHUNK], len: 0 };
    let mut len = 0;
    for (position, &n) in numbers.iter().enumerate() {
        if screen::is_small(n) {
            verdicts[position] = screen::screen(n) == Some(true);
        } else {
            (open.numbers[len % CHUNK], open.positions[len % CHUNK]) = (n, position as u8);
            len += n as usize % 2;
        }
    }
    open.len = len;
    keep_primes(&mut open, vectors);
    for &position in &open.positions[..open.len] {
        verdicts[usize::from(position)] = true;
    }
    verdicts
}

/// Trial division stops early if its first divisors find nothing, as with numbers from a sieve.
#[allow(unused_variables, reason = "not every target has vectors")]
fn keep_primes(open: &mut Open, vectors: bool) {
    let before = open.len;
    // Fewer than a vector of numbers would leave too many lanes idle.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(ifma) = crate::ifma::Ifma::detect().filter(|_| vectors && open.len >= 8) {
        open.retain(|numbers| ifma.screen::<0, 16>(numbers));
        if open.len < before {
            open.retain(|numbers| ifma.screen::<16, 96>(numbers));
        }
        open.retain(|numbers| ifma.fermat(numbers));
        return open.retain(|numbers| ifma.lucas(numbers));
    }
    open.retain_each(|n| !screen::divides::<0, 6>(n));
    if open.len < before {
        open.retain_each(|n| !screen::divides::<6, 24>(n));
        open.retain_each(|n| !screen::divides::<24, 56>(n));
    }
    open.retain::<4>(|numbers| bits(fermat::passes(numbers.map(Modulus::new))));
    open.retain::<2>(|numbers| bits(lucas::passes(numbers.map(Modulus::new))));
}

/// The numbers that have passed every stage so far, with their places in the chunk.
struct Open {
    numbers: [u64; CHUNK],
    positions: [u8; CHUNK],
    len: usize,
}

impl Open {
    #[inline(always)]
    fn copy(&mut self, from: usize, to: usize) {
        self.numbers[to % CHUNK] = self.numbers[from % CHUNK];
        self.positions[to % CHUNK] = self.positions[from % CHUNK];
    }

    /// Keeps those that pass `test`, without a branch.
    #[inline(always)]
    fn retain_each(&mut self, test: impl Fn(u64) -> bool) {
        let mut kept = 0;
        for i in 0..self.len {
            let passed = test(self.numbers[i % CHUNK]);
            self.copy(i, kept);
            kept += usize::from(passed);
        }
        self.len = kept;
    }

    /// Keeps those that pass `test`, whose bit i is the verdict on lane i. A short last group is
    /// filled with repeats.
    #[inline(always)]
    fn retain<const LANES: usize>(&mut self, test: impl Fn([u64; LANES]) -> u32) {
        let (len, mut kept) = (self.len, 0);
        for start in (0..len).step_by(LANES) {
            let rest = &self.numbers[start..len];
            let padded = || core::array::from_fn(|lane| rest[lane.min(rest.len() - 1)]);
            let mut passed = test(rest.first_chunk().copied().unwrap_or_else(padded));
            passed &= u32::MAX >> (32 - LANES.min(len - start));
            while passed != 0 {
                self.copy(start + passed.trailing_zeros() as usize, kept);
                (kept, passed) = (kept + 1, passed & (passed - 1));
            }
        }
        self.len = kept;
    }
}

/// The verdicts as bits, the first lowest.
#[inline(always)]
pub(crate) fn bits<const LANES: usize>(verdicts: [bool; LANES]) -> u32 {
    verdicts.iter().rev().fold(0, |bits, &verdict| 2 * bits + u32::from(verdict))
}
