//! The two enumerators of §2.4 as printed, to be read beside the paper.
//!
//! They differ in nothing but numbers against indices. Comments that start with "Erratum" mark
//! departures from the printed text. For speed, use the crate's root.

mod indices;
mod numbers;

pub use indices::index_prime_enumeration;
pub use numbers::prime_enumeration;

/// What a LocalTest keeps for one family, and updates by reference.
struct Reach {
    /// ΔA, ΔB, ΔA′ or ΔB′, as far as the paper's i_root.
    deltas: Vec<i64>,
    /// The reference point of the last prime in use: the paper's Cap.
    cap: u64,
}

/// The Δ-recurrences cannot overflow below any limit whose primes fit in memory.
const FITS: &str = "the list of primes fits in memory";
