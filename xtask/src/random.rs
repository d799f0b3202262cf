//! The seeded numbers that benchmarks and comparisons run on.

/// An endless, repeatable stream of uniform numbers.
pub fn random(seed: u64) -> impl Iterator<Item = u64> {
    let mut source = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || source.u64(..))
}
