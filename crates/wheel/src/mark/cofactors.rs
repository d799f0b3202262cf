//! The layout of the rolled tier's table of cofactors.
//!
//! A prime's hits on one spoke are p rows apart, so their cofactors are one row apart on some other
//! spoke. The table has one strand for each residue of the index, from the wheel's row 0, and those
//! cofactors are then consecutive bits. Residues that are no spoke stay empty: they take room, but
//! save looking a spoke up.

use crate::wheels::Wheel;
use strand::Simd;
use support::lanes::{NEAREST_F32_LIMIT, nearest_f32};

/// Below this many rows, the float quotient of an index by the period is off by less than a half.
const MOST_ROWS: u64 = NEAREST_F32_LIMIT / 2;

/// The size of a table of cofactors.
#[derive(Clone, Copy, Debug)]
pub(super) struct CofactorLayout {
    period: u32,
    strand_bytes: u32,
}

impl CofactorLayout {
    /// The table of the cofactors up to `top`; `None` if they are too many for 32-bit arithmetic.
    pub fn new(wheel: Wheel, top: u64) -> Option<Self> {
        // A prime that misses a block still looks at the cofactor of its next hit, one row on.
        let strand_bytes = (top / wheel.row_width() + 2).div_ceil(8);
        let fits = strand_bytes <= MOST_ROWS / 8 && 8 * strand_bytes * wheel.period() < 1 << 31;
        fits.then_some(Self { period: wheel.period() as u32, strand_bytes: strand_bytes as u32 })
    }

    pub fn strand_bytes(self) -> usize {
        self.strand_bytes as usize
    }

    pub fn bytes(self) -> u64 {
        u64::from(self.strand_bytes) * u64::from(self.period)
    }

    /// For each prime, writes the bit of the cofactor of its hit `rows[i]` rows after the index
    /// `first`. `inverses` are those of the primes modulo 2^32.
    pub fn find_bits(
        self,
        simd: Simd,
        first: u64,
        [primes, inverses, rows]: [&[u32]; 3],
        bits: &mut [u32],
    ) {
        let lanes = bits.iter_mut().zip(primes).zip(inverses).zip(rows);
        simd.run(
            #[inline(always)]
            move || {
                for (((bit, &p), &inverse), &row) in lanes {
                    let hit = (first as u32).wrapping_add(row.wrapping_mul(self.period));
                    // `Index::times` gives p·(2j + 3) the index p·j + 3(p − 1)/2. Solving for j is
                    // an exact division, which arithmetic modulo 2^32 can do.
                    *bit = self.bit_of(hit.wrapping_sub(3 * (p / 2)).wrapping_mul(inverse));
                }
            },
        );
    }

    /// The bit of the cofactor that has this `index`.
    #[inline(always)]
    fn bit_of(self, index: u32) -> u32 {
        // This is the cofactor's row or the next, and in that case the residue comes out negative.
        let row = nearest_f32(index as i32 as f32 * (1.0 / self.period as f32));
        let residue = index.wrapping_sub(row.wrapping_mul(self.period));
        let minus_one_if_next = (residue as i32 >> 31) as u32;
        let residue = residue.wrapping_add(minus_one_if_next & self.period);
        residue
            .wrapping_mul(8 * self.strand_bytes)
            .wrapping_add(row)
            .wrapping_add(minus_one_if_next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use oddindex::Index;
    use testkit::{Magnitude, check, primes_from};

    #[test]
    fn a_bit_is_that_of_the_cofactor_that_oddindex_multiplies_by() {
        fn property(
            p: Magnitude<23>,
            cofactor: Magnitude<31>,
            row: Magnitude<23>,
            order: u8,
            at_top: bool,
        ) {
            let wheel = Wheel::all().cycle().nth(order.into()).unwrap();
            let rows = (MOST_ROWS - 8).min(((1 << 31) - 1) / wheel.period() - 16);
            let (period, last) = (wheel.period(), rows * wheel.period() - 1);
            let cofactor = if at_top { last - cofactor.0 % last } else { cofactor.0 % last };
            let layout = CofactorLayout::new(wheel, 2 * last + 3).unwrap();
            let p = primes_from(p.0.max(19), 1)[0];
            let hit = Index::at_least(p.into()).times(Index::new(cofactor).unwrap()).unwrap().get();
            let row = row.0.min(hit / period);
            let inverse = diophantine::inverse_mod_2_64(p.into()).unwrap() as u32;
            let expected = cofactor % period * 8 * layout.strand_bytes() as u64 + cofactor / period;
            for simd in Simd::supported() {
                let (mut bits, lanes) =
                    ([0; 40], [p, inverse, row as u32].map(|value| [value; 40]));
                let lanes = lanes.each_ref().map(|lane| &lane[..]);
                layout.find_bits(simd, hit - row * period, lanes, &mut bits);
                assert_eq!(bits, [expected as u32; 40], "{simd:?}");
            }
        }
        check(20_000, property as fn(_, _, _, _, _));
    }

    #[test]
    fn tables_beyond_32_bit_arithmetic_are_refused() {
        let largest = Wheel::all().last().unwrap();
        assert!(CofactorLayout::new(Wheel::OF_210, 210 * MOST_ROWS).is_none());
        assert!(CofactorLayout::new(largest, 1 << 32).is_none());
        assert!(CofactorLayout::new(largest, u64::MAX).is_none());
    }
}
