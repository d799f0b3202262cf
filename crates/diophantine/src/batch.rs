//! The normalizers of one period and many moduli.

use crate::{Normalizer, NormalizerError, inverse_mod_2_64};
use alloc::{vec, vec::Vec};

/// Up to this period, a quotient is remembered for each residue: 4 MiB at most.
const LONGEST_REMEMBERED: u64 = 1 << 20;

/// For each modulus p, its unit row: the m in `0..p` with 1 + m·period = y·p.
///
/// The quotient y depends only on p modulo the period, and m = (y·p − 1)/period. So with a short
/// period, Euclid's algorithm runs once for each residue, and not once for each modulus.
///
/// ```
/// assert_eq!(diophantine::unit_rows(15, &[7, 11, 37]), Ok(vec![6, 8, 32]));
/// ```
///
/// # Errors
///
/// That of [`Normalizer::new`], for the first modulus that it refuses.
pub fn unit_rows(period: u64, moduli: &[u32]) -> Result<Vec<u32>, NormalizerError> {
    let solve = |modulus: u32| Ok(Normalizer::new(period, modulus.into())?.solve(1));
    if !(1..=LONGEST_REMEMBERED).contains(&period) {
        return moduli.iter().map(|&modulus| Ok(solve(modulus)?.row as u32)).collect();
    }
    // The division by the period is exact, so a shift and a multiplication do it.
    let twos = period.trailing_zeros();
    let inverse = inverse_mod_2_64(period >> twos).expect("the odd part is odd");
    // p·`scale` is the fraction of p/period times 2^64, and that times the period is the residue.
    let scale = (u64::MAX / period).wrapping_add(1);

    // No quotient is 0, so that stands for one not yet known.
    let mut quotients = vec![0u32; period as usize];
    let mut rows = vec![0; moduli.len()];
    for (row, &modulus) in rows.iter_mut().zip(moduli) {
        let residue = (u128::from(scale.wrapping_mul(modulus.into())) * u128::from(period)) >> 64;
        let quotient = &mut quotients[residue as usize];
        if *quotient == 0 || modulus == 0 {
            *quotient = solve(modulus)?.quotient as u32;
        }
        let multiple = u64::from(*quotient) * u64::from(modulus) - 1;
        *row = (multiple >> twos).wrapping_mul(inverse) as u32;
    }
    Ok(rows)
}
