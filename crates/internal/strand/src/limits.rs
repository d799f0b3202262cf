//! The sizes that the `unsafe` code relies on. Each reliance is a `const` assertion where it
//! arises.

/// The bytes in a cache line. A block is a whole number of lines.
pub const LINE: usize = 64;

/// The most bytes that any level copies from a stencil at once. If a strand has several blocks,
/// each is a whole number of these.
pub(crate) const STENCIL_STEP: usize = 512;

/// No strand has fewer bytes of slack.
pub const LEAST_SLACK: usize = STENCIL_STEP;

/// The primes in a group.
pub(crate) const GROUP: usize = 16;

/// Every prime is below this.
pub(crate) const PRIMES_BELOW: u32 = 1 << 30;

/// The longest strand.
pub const MOST_STRAND_BYTES: usize = 1 << 24;

/// The longest strand that has a rolled tier.
pub const MOST_ROLLED_BYTES: usize = 1 << 20;

/// The primes that can be rolled.
pub(crate) const ROLLED_PRIMES: std::ops::Range<u32> = 8..1 << 23;

/// The most hits of a rolled prime whose cofactors one load fetches: a word, less a byte for the
/// bits before the first.
pub(crate) const WIDE_HITS: u32 = 56;

/// Up to this many hits, a shorter loop turns cofactors into marks.
pub(crate) const NARROW_HITS: u32 = 24;

/// The most marks that are added to a queue at once.
pub(crate) const QUEUE_ROOM: usize = 64;
