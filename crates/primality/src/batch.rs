//! Many tests at once. One test waits on its own chain of multiplications; several fill the gaps.

use crate::open::{CHUNK, Open, Tests};
use crate::{lanes, screen, short, table};
use modular::lanes::{LIMB, ladders, native};

/// How a batch is tested.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The tests that a number must pass.
    pub tests: Tests,
    /// The most bits in a factor of a vector multiplier that may be used.
    pub factor_bits: u32,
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
    Verdicts::new(numbers, test_chunk)
}

/// The iterator that [`is_prime_batch`] returns, and its twin for `u128`.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Verdicts<'a, W = u64> {
    untested: &'a [W],
    /// The verdicts on the chunk before those, and the places of the ones that are not read yet.
    verdicts: [bool; CHUNK],
    ready: core::ops::Range<usize>,
    test_chunk: fn(&[W], Options) -> [bool; CHUNK],
    options: Options,
}

#[doc(hidden)]
impl<'a, W> Verdicts<'a, W> {
    pub(crate) fn new(untested: &'a [W], test_chunk: fn(&[W], Options) -> [bool; CHUNK]) -> Self {
        let options = Options { tests: Tests::Both, factor_bits: LIMB };
        Self { untested, verdicts: [false; CHUNK], ready: 0..0, test_chunk, options }
    }

    /// Sets that limit on the lanes. The other oddprimes crates pass on the cap on vector instructions
    /// here.
    pub fn allow_lanes(self, factor_bits: u32) -> Self {
        Self { options: Options { factor_bits, ..self.options }, ..self }
    }

    pub fn by(self, options: Options) -> Self {
        Self { options, ..self }
    }
}

impl<W> Iterator for Verdicts<'_, W> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        if self.ready.is_empty() && !self.untested.is_empty() {
            let (chunk, rest) = self.untested.split_at(self.untested.len().min(CHUNK));
            self.verdicts = (self.test_chunk)(chunk, self.options);
            (self.untested, self.ready) = (rest, 0..chunk.len());
        }
        self.ready.next().map(|position| self.verdicts[position])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.ready.len() + self.untested.len();
        (left, Some(left))
    }

    /// Goes through the verdicts a chunk at a time, which is faster than calling `next`.
    #[inline]
    fn fold<B, F: FnMut(B, bool) -> B>(self, start: B, mut step: F) -> B {
        let Self { untested, verdicts, ready, test_chunk, options } = self;
        let start = verdicts[ready].iter().copied().fold(start, &mut step);
        untested.chunks(CHUNK).fold(start, |so_far, chunk| {
            test_chunk(chunk, options)[..chunk.len()].iter().copied().fold(so_far, &mut step)
        })
    }
}

impl<W> ExactSizeIterator for Verdicts<'_, W> {}
impl<W> core::iter::FusedIterator for Verdicts<'_, W> {}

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
fn keep_primes(open: &mut Open<u64>, Options { tests, factor_bits }: Options) {
    let before = open.len;
    // Fewer than a vector of numbers would leave too many lanes idle.
    if let Some(cpu) = native().filter(|_| factor_bits >= LIMB && open.len >= 8) {
        open.retain(|numbers| lanes::screen::<_, 0, 16>(cpu, numbers));
        if open.len < before {
            open.retain(|numbers| lanes::screen::<_, 16, 96>(cpu, numbers));
        }
        return open.test(
            tests,
            |n| ladders::fermat::<_, _, 24, 3>(cpu, n),
            |n| ladders::lucas::<_, _, 16, 2>(cpu, n),
        );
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
