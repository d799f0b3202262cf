//! Many tests at once. One test waits on its own chain of multiplications; several fill the gaps.

use crate::{fermat, lucas, montgomery::Modulus, screen};

/// Numbers taken through the stages together. A position in a chunk fits in a byte.
const CHUNK: usize = 256;

/// Whether each of `numbers` is prime, in order, at several times the throughput of
/// [`is_prime`](crate::is_prime). It uses AVX-512 where the CPU has it; being without `std`, it
/// does not read `ODDPRIMES_SIMD`.
///
/// ```
/// let verdicts = primality::is_prime_batch(&[91, 97, (1 << 61) - 1]);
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
    for (position, &n) in numbers.iter().enumerate() {
        if screen::is_small(n) {
            verdicts[position] = screen::screen(n) == Some(true);
        } else {
            open.push_if(n % 2 == 1, n, position as u8);
        }
    }
    let before = open.len;
    open.retain(|[n]| [!screen::divides::<0, 6>(n)]);
    // Numbers that come from a sieve have no small factors to find.
    if open.len < before {
        open.retain(|[n]| [!screen::divides::<6, 24>(n)]);
        open.retain(|[n]| [!screen::divides::<24, 56>(n)]);
    }
    keep_probable_primes(&mut open, vectors);
    for &position in &open.positions[..open.len] {
        verdicts[usize::from(position)] = true;
    }
    verdicts
}

#[allow(unused_variables, reason = "not every target has vectors")]
fn keep_probable_primes(open: &mut Open, vectors: bool) {
    // Fewer than a vector of numbers would leave too many lanes idle.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(ifma) = crate::ifma::Ifma::detect().filter(|_| vectors && open.len >= 8) {
        open.retain(|numbers| ifma.fermat(numbers));
        return open.retain(|numbers| ifma.lucas(numbers));
    }
    open.retain::<4>(|numbers| fermat::passes(numbers.map(Modulus::new)));
    open.retain::<2>(|numbers| lucas::passes(numbers.map(Modulus::new)));
}

/// The numbers that have passed every stage so far, with their places in the chunk.
struct Open {
    numbers: [u64; CHUNK],
    positions: [u8; CHUNK],
    len: usize,
}

impl Open {
    #[inline(always)]
    fn push_if(&mut self, keep: bool, n: u64, position: u8) {
        self.numbers[self.len % CHUNK] = n;
        self.positions[self.len % CHUNK] = position;
        self.len += usize::from(keep);
    }

    /// Keeps those that pass `test`. A short last group is filled with repeats.
    #[inline(always)]
    fn retain<const LANES: usize>(&mut self, test: impl Fn([u64; LANES]) -> [bool; LANES]) {
        let len = core::mem::take(&mut self.len);
        for start in (0..len).step_by(LANES) {
            let group =
                core::array::from_fn(|lane| self.numbers[(start + lane).min(len - 1) % CHUNK]);
            let passed = test(group);
            for lane in 0..LANES.min(len - start) {
                self.push_if(passed[lane], group[lane], self.positions[(start + lane) % CHUNK]);
            }
        }
    }
}
