//! How a range is cut and how deep it is sieved, and about what that costs.

use strand::cost::primes_to;
use support::span::Span;

/// The cycles to generate a large prime and find its first multiple in a slab; to start a stored
/// prime on a piece; and to take one number through the sieve.
const PER_LARGE_PRIME: f64 = 25.0;
const PER_START: f64 = 30.0;
const PER_NUMBER: f64 = 25.0;

/// The share of the time of factoring that is left once a shallow sieve has taken the small primes.
const LEFT_TO_FACTOR: f64 = 0.6;

/// Any plan gives the same values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The numbers, none of which is 0.
    pub span: Span,
    /// The primes are stored up to `stored`, and large from there to `depth`.
    pub stored: u64,
    pub depth: u64,
    /// The most numbers in a slab, and in a piece, which is a power of two.
    pub slab_width: u64,
    pub piece_width: u64,
    /// Whether the values from 1 on are kept, and later ones recalled from them. No slab but the first
    /// is then wider than the numbers before it.
    pub recalls: bool,
    /// How many threads share the work.
    pub threads: usize,
}

impl Plan {
    /// The fastest plan on one thread.
    pub fn new(span: Span) -> Self {
        // Wider pieces start each stored prime less often, but their cells leave the caches.
        let piece_width: u64 = 1 << 14;
        /// Larger primes miss most pieces, and cost less in lists.
        const STORED: u64 = 1 << 14;
        /// A slab's hits take up to 8 bytes for each number.
        const WIDEST_SLAB: u64 = 20 << 20;
        let (root, width) = (span.high.isqrt(), span.width());
        // A window far narrower than its root does not repay the primes up to that.
        let is_deep = primes_to(root) * PER_LARGE_PRIME < LEFT_TO_FACTOR * factoring_cycles(span);
        let depth = if is_deep { root } else { root.min(width.saturating_mul(200)) };
        // A wider slab spreads the cost of the large primes over more numbers. Equal ones leave no stub.
        let widest = (depth / 6).clamp(16 * piece_width, WIDEST_SLAB.max(16 * piece_width));
        let slab_width = width.div_ceil(width.div_ceil(widest)).next_multiple_of(piece_width);
        Self {
            span,
            stored: depth.min(STORED),
            depth,
            slab_width,
            piece_width,
            recalls: false,
            threads: 1,
        }
    }

    /// The fastest plan on one thread that recalls values of `value_bytes` each, from 1 to `high`.
    pub fn recalling(high: u64, value_bytes: usize) -> Self {
        const PIECE_BYTES: usize = 1 << 18;
        let (depth, piece_width) = (high.isqrt(), (PIECE_BYTES / value_bytes) as u64);
        let span = Span { low: 1, high };
        Self {
            span,
            stored: depth,
            depth,
            slab_width: high,
            piece_width,
            recalls: true,
            threads: 1,
        }
    }

    /// The same plan on the current pool, unless the job is too small for threads, and within the free
    /// memory.
    pub fn on_the_pool(self) -> Self {
        let is_small = self.cycles() < strand::planning::SMALL_JOB_CYCLES;
        let threads = if is_small { 1 } else { support::threads::available() };
        // Without large primes a slab holds nothing, so it can be as wide as the threads want.
        let least =
            if self.depth == self.stored { 8 * threads as u64 * self.piece_width } else { 0 };
        // The hits may take half of the free memory.
        let hit_bytes = if self.depth == self.stored { 0 } else { 8 * self.slab_width };
        let most = match support::memory::ensure(2 * hit_bytes) {
            Ok(()) => u64::MAX,
            Err(_) => (support::memory::available() / 16 + 1).next_multiple_of(self.piece_width),
        };
        Self { threads, slab_width: self.slab_width.max(least).min(most), ..self }
    }

    /// The slabs, ascending.
    pub fn slabs(self) -> impl Iterator<Item = Span> {
        /// Recalling is slower than dividing, until it has this many values.
        const RECALLS_FROM: u64 = 256;
        let slab_of = move |rest: Span| match self.recalls {
            true => rest.first(self.slab_width.min(RECALLS_FROM.max(rest.low))),
            false => rest.first(self.slab_width),
        };
        let next = move |slab: &Span| self.span.above(slab.high).map(slab_of);
        std::iter::successors(Some(slab_of(self.span)), next)
    }

    fn cycles(&self) -> f64 {
        let width = self.span.width();
        let pieces = width.div_ceil(self.piece_width) as f64;
        let large =
            primes_to(self.depth) * width.div_ceil(self.slab_width) as f64 * PER_LARGE_PRIME;
        let is_deep = self.depth == self.span.high.isqrt();
        let left = if is_deep { 0.0 } else { LEFT_TO_FACTOR * factoring_cycles(self.span) };
        large + pieces * primes_to(self.stored) * PER_START + width as f64 * PER_NUMBER + left
    }
}

/// About the cycles that one thread takes to sieve the numbers of `span`.
pub fn sieving_cycles(span: Span) -> f64 {
    /// Setting up the primes and the buffers.
    const PER_JOB: f64 = 8_000.0;
    PER_JOB + Plan::new(span).cycles()
}

/// About the cycles that one thread takes to factor the numbers of `span` one by one.
pub fn factoring_cycles(span: Span) -> f64 {
    // Below 2^32 it is trial division. The time then doubles every three bits, and from 2^40 every eight.
    let each = match span.high.max(1).ilog2() {
        ..32 => 100.0 + span.high.isqrt() as f64 / 200.0,
        bits @ ..40 => 450.0 * (f64::from(bits - 32) / 3.0).exp2(),
        bits => 2_800.0 * (f64::from(bits - 40) / 8.0).exp2(),
    };
    each * span.width() as f64
}
