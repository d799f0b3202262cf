//! Many tests at once. One test waits on its own chain of multiplications; several fill the gaps.

use crate::lanes::{self, narrow};
use crate::open::{CHUNK, Open, Tests};
use crate::{screen, short, table};

/// How a batch is tested.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub tests: Tests,
    pub avx512: bool,
}

/// Whether each of `numbers` is prime, in order, at up to several times the throughput of
/// [`is_prime`](crate::is_prime). It uses AVX-512 where the CPU has it; being without `std`, it
/// does not read `ODDPRIMES_SIMD`.
///
/// ```
/// # use primality::*;
/// let verdicts = is_prime_batch(&[91, 97, (1 << 61) - 1]);
/// assert!(verdicts.eq([false, true, true]));
/// ```
pub fn is_prime_batch(numbers: &[u64]) -> Verdicts<'_> {
    Verdicts(Batch::new(numbers))
}

/// The iterator that [`is_prime_batch`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Verdicts<'a>(Batch<'a, u64>);

impl Verdicts<'_> {
    /// Allows or forbids AVX-512. The other oddprimes crates pass on the cap on vector instructions
    /// here.
    #[doc(hidden)]
    pub fn allow_avx512(self, avx512: bool) -> Self {
        let options = Options { avx512, ..self.0.options };
        self.by(options)
    }

    #[doc(hidden)]
    pub fn by(self, options: Options) -> Self {
        Self(Batch { options, ..self.0 })
    }
}

impl Iterator for Verdicts<'_> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        self.0.next(test_chunk)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    #[inline]
    fn fold<B, F: FnMut(B, bool) -> B>(self, start: B, step: F) -> B {
        self.0.fold(test_chunk, start, step)
    }
}

impl ExactSizeIterator for Verdicts<'_> {}
impl core::iter::FusedIterator for Verdicts<'_> {}

/// The numbers that wait, and the verdicts on the chunk before them.
#[derive(Clone, Debug)]
pub(crate) struct Batch<'a, W> {
    pub untested: &'a [W],
    pub ready: core::ops::Range<usize>,
    pub verdicts: [bool; CHUNK],
    pub options: Options,
}

impl<'a, W> Batch<'a, W> {
    pub fn new(untested: &'a [W]) -> Self {
        let options = Options { tests: Tests::Both, avx512: true };
        Self { untested, ready: 0..0, verdicts: [false; CHUNK], options }
    }

    #[inline]
    pub fn next(&mut self, test_chunk: fn(&[W], Options) -> [bool; CHUNK]) -> Option<bool> {
        if self.ready.is_empty() && !self.untested.is_empty() {
            let (chunk, rest) = self.untested.split_at(self.untested.len().min(CHUNK));
            self.verdicts = test_chunk(chunk, self.options);
            (self.untested, self.ready) = (rest, 0..chunk.len());
        }
        self.ready.next().map(|position| self.verdicts[position])
    }

    /// Goes through the verdicts a chunk at a time, which is faster than calling `next`.
    #[inline]
    pub fn fold<B>(
        self,
        test_chunk: fn(&[W], Options) -> [bool; CHUNK],
        start: B,
        mut step: impl FnMut(B, bool) -> B,
    ) -> B {
        let Self { untested, ready, verdicts, options } = self;
        let start = verdicts[ready].iter().copied().fold(start, &mut step);
        untested.chunks(CHUNK).fold(start, |so_far, chunk| {
            test_chunk(chunk, options)[..chunk.len()].iter().copied().fold(so_far, &mut step)
        })
    }

    pub fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.ready.len() + self.untested.len();
        (left, Some(left))
    }
}

pub(crate) fn test_chunk(numbers: &[u64], options: Options) -> [bool; CHUNK] {
    let mut verdicts = [false; CHUNK];
    let mut open = Open::new();
    let mut len = 0;
    for (position, &n) in numbers.iter().enumerate() {
        if n < table::LIMIT {
            verdicts[position] = table::is_prime(n);
        } else {
            (open.numbers[len % CHUNK], open.positions[len % CHUNK]) = (n, position as u8);
            len += n as usize % 2;
        }
    }
    open.len = len;
    keep_primes(&mut open, options);
    for &position in &open.positions[..open.len] {
        verdicts[usize::from(position)] = true;
    }
    verdicts
}

/// Trial division stops early if its first divisors find nothing, as with numbers from a sieve.
fn keep_primes(open: &mut Open<u64>, Options { tests, avx512 }: Options) {
    let before = open.len;
    // Fewer than a vector of numbers would leave too many lanes idle.
    if let Some(cpu) = lanes::native().filter(|_| avx512 && open.len >= 8) {
        open.retain(|numbers| narrow::screen::<0, 16>(cpu, numbers));
        if open.len < before {
            open.retain(|numbers| narrow::screen::<16, 96>(cpu, numbers));
        }
        return open.test(tests, |n| narrow::fermat(cpu, n), |n| narrow::lucas(cpu, n));
    }
    open.retain_each(|n| !screen::divides::<0, 6>(n));
    if open.len < before {
        open.retain_each(|n| !screen::divides::<6, 24>(n));
        open.retain_each(|n| !screen::divides::<24, 56>(n));
    }
    if tests == Tests::Both && open.numbers[..open.len].iter().all(|&n| n <= u32::MAX.into()) {
        return open.retain_each(|n| short::passes(n as u32));
    }
    open.test_interleaved::<4, 2>(tests);
}
