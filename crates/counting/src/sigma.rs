//! Σ: the parts of the formula that have a closed form, or one lookup for each level.

use crate::parameters::Parameters;
use crate::roots::cube_root;
use crate::tables::Tables;

/// Σ₀ + … + Σ₆, given π(√x). The letters are Gourdon's.
pub(crate) fn sigma(parameters: &Parameters, tables: &Tables, pi_of_root: u64) -> u64 {
    let Parameters { x, y, .. } = *parameters;
    let (x_star, cube_root, w) = (parameters.x_star(), cube_root(x), (x / y).isqrt());
    // The largest product is e², below 2^56, so the halves and sixths are taken of true values.
    let pi = |n: u64| tables.pi(n) as i64;
    let (a, b, c, d, e) = (pi(y), pi(cube_root), pi(w), pi(x_star), pi_of_root as i64);
    let sum = |above: u64, up_to: u64, term: &dyn Fn(u64) -> i64| -> i64 {
        tables.primes_between(above, up_to).map(term).sum()
    };
    let parts = [
        a - 1 + e * (e - 1) / 2 - a * (a - 1) / 2,
        (a - b) * (a - b - 1) / 2,
        a * (b - c - c * (c - 3) / 2 + d * (d - 3) / 2),
        b * (b - 1) * (2 * b - 1) / 6 - b - d * (d - 1) * (2 * d - 1) / 6 + d,
        a * sum(x_star, w, &|p| pi(x / p / y)),
        sum(w, cube_root, &|p| pi(x / p / p)),
        -sum(x_star, cube_root, &|p| pi((x / p).isqrt()).pow(2)),
    ];
    parts.iter().sum::<i64>() as u64
}
