//! One long modulus that all the lanes share, with another residue in each.
//!
//! Each operation is a call, which costs little beside a product. So the code that uses them is compiled
//! once for all lengths. Residues keep the bounds of [`Rows`]: a product is below 2n, and a sum or a
//! difference of two products below 4n.

use super::lanes::{MOST_BITS_IN_LANES, limbs_for};
use super::spread::{number_of_limbs, write_limbs};
use crate::inverse;
use crate::lanes::{Lanes, WIDTH, rows::Rows};
use num_bigint::BigUint;
use std::cell::RefCell;

type Limbs<C> = [<C as Lanes>::Vector];
type Product<C> = fn(&SharedModulus<C>, &mut Limbs<C>, &Limbs<C>, &Limbs<C>);

/// An odd modulus, and the memory of its residues.
#[expect(missing_debug_implementations, reason = "vectors have none")]
pub struct SharedModulus<C: Lanes> {
    pub number: BigUint,
    cpu: C,
    limb: u32,
    n: Vec<C::Vector>,
    /// The limbs of 2n, each with as much added as any limb can take away.
    loaned: Vec<C::Vector>,
    minus_inverse: C::Vector,
    /// The code for this length: that of a product, and that of a square.
    products: [Product<C>; 2],
    sum: RefCell<Vec<C::Vector>>,
    spare: RefCell<Vec<Vec<C::Vector>>>,
}

/// A residue in each lane. Its memory goes back to the modulus, since an allocation takes as long as a short product.
#[expect(missing_debug_implementations, reason = "vectors have none")]
pub struct Residues<'a, C: Lanes> {
    limbs: Vec<C::Vector>,
    modulus: &'a SharedModulus<C>,
}

impl<C: Lanes> Drop for Residues<'_, C> {
    #[inline]
    fn drop(&mut self) {
        self.modulus.spare.borrow_mut().push(std::mem::take(&mut self.limbs));
    }
}

impl<C: Lanes> Clone for Residues<'_, C> {
    fn clone(&self) -> Self {
        self.modulus.written(|out| out.copy_from_slice(&self.limbs))
    }
}

impl<C: Lanes> SharedModulus<C> {
    pub fn new(cpu: C, number: &BigUint) -> Self {
        assert!(number.bits() <= MOST_BITS_IN_LANES);
        let (limb, len) = limbs_for::<C>(number.bits());
        let in_each_lane = |x: &BigUint, added: u64| {
            let mut limbs = vec![0; len];
            write_limbs(&mut limbs, limb, x.iter_u64_digits());
            Vec::from_iter(limbs.into_iter().map(|limb| cpu.splat(limb + added)))
        };
        let products = match len {
            3 if C::IS_WIDE => Self::products::<3, 1>(),
            4 if C::IS_WIDE => Self::products::<4, 1>(),
            5 if C::IS_WIDE => Self::products::<5, 5>(),
            6 if C::IS_WIDE => Self::products::<6, 1>(),
            8 if C::IS_WIDE => Self::products::<8, 4>(),
            10 if C::IS_WIDE => Self::products::<10, 5>(),
            _ => Self::products::<0, 4>(),
        };
        let lowest = number.iter_u64_digits().next().expect("it is odd");
        Self {
            number: number.clone(),
            cpu,
            limb,
            n: in_each_lane(number, 0),
            loaned: in_each_lane(&(number << 1u8), (1 << limb) - 1),
            minus_inverse: cpu.splat(inverse(lowest).wrapping_neg()),
            products,
            sum: vec![cpu.splat(0); 2 * len].into(),
            spare: RefCell::default(),
        }
    }

    fn products<const L: usize, const ROWS: usize>() -> [Product<C>; 2] {
        [Self::product::<false, L, ROWS>, Self::product::<true, L, ROWS>]
    }

    /// The numbers have `L` limbs, and then stay in registers; or any number if that is 0.
    fn product<const IS_SQUARE: bool, const L: usize, const ROWS: usize>(
        &self,
        out: &mut Limbs<C>,
        a: &Limbs<C>,
        b: &Limbs<C>,
    ) {
        self.cpu.run(
            #[inline(always)]
            || {
                let rows = Rows::<C, ROWS> { cpu: self.cpu, narrow_limb: self.limb };
                let (len, zero) = (if L > 0 { L } else { out.len() }, self.cpu.splat(0));
                let (mut short, mut long) = ([[zero; L]; 2], self.sum.borrow_mut());
                let sum = if L > 0 { short.as_flattened_mut() } else { &mut long[..2 * len] };
                sum.fill(zero);
                match IS_SQUARE {
                    true => rows.write_square(sum, &a[..len]),
                    false => rows.add_product(sum, &a[..len], &b[..len]),
                }
                rows.reduce(sum, &self.n[..len], self.minus_inverse);
                let mut carry = zero;
                for (out, &word) in out[..len].iter_mut().zip(&sum[len..]) {
                    *out = rows.carried(word, &mut carry);
                }
            },
        );
    }

    #[inline(always)]
    fn written(&self, write: impl FnOnce(&mut Limbs<C>)) -> Residues<'_, C> {
        let mut limbs = self.spare.borrow_mut().pop().unwrap_or_else(|| self.n.clone());
        write(&mut limbs);
        Residues { limbs, modulus: self }
    }

    /// The word that is given for each lane, without any scale. The modulus must be larger.
    pub fn small(&self, of_lane: impl Fn(usize) -> u64) -> Residues<'_, C> {
        let mut words: [u64; WIDTH] = std::array::from_fn(of_lane);
        self.written(|out| {
            for limb in out {
                *limb = self.cpu.load(&words.map(|word| word % (1 << self.limb)));
                words = words.map(|word| word >> self.limb);
            }
        })
    }

    #[inline]
    pub fn mul(&self, a: &Residues<'_, C>, b: &Residues<'_, C>) -> Residues<'_, C> {
        self.written(|out| self.products[0](self, out, &a.limbs, &b.limbs))
    }

    #[inline]
    pub fn square(&self, a: &Residues<'_, C>) -> Residues<'_, C> {
        self.written(|out| self.products[1](self, out, &a.limbs, &a.limbs))
    }

    /// a + b, or a + 2n − b if that is to `SUBTRACT`.
    pub fn add<const SUBTRACT: bool>(
        &self,
        a: &Residues<'_, C>,
        b: &Residues<'_, C>,
    ) -> Residues<'_, C> {
        let (cpu, rows) = (self.cpu, Rows::<C, 1> { cpu: self.cpu, narrow_limb: self.limb });
        self.written(|out| {
            cpu.run(
                #[inline(always)]
                || {
                    // With this 1, the loans add up to R, which leaves as the last carry.
                    let mut carry = cpu.splat(SUBTRACT.into());
                    let terms = a.limbs.iter().zip(&b.limbs).zip(&self.loaned);
                    for (out, ((&a, &b), &loaned)) in out.iter_mut().zip(terms) {
                        let added = if SUBTRACT { cpu.sub(loaned, b) } else { b };
                        *out = rows.carried(cpu.add(a, added), &mut carry);
                    }
                },
            )
        })
    }

    /// The number in each lane, with its scale.
    pub fn numbers(&self, a: &Residues<'_, C>) -> Vec<BigUint> {
        let mut rows = vec![[0; WIDTH]; a.limbs.len()];
        rows.iter_mut().zip(&a.limbs).for_each(|(row, &limb)| self.cpu.store(row, limb));
        (0..C::WIDTH)
            .map(|lane| number_of_limbs(rows.iter().map(|row| row[lane]), self.limb))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::{NARROW_MODEL, WIDE_MODEL, native, native_narrow};

    /// Follows a chain of all the operations, on the largest factors that are allowed.
    fn assert_as_num_bigint<C: Lanes>(cpu: C, n: &BigUint) {
        let m = SharedModulus::new(cpu, n);
        let (mut a, mut b) = (m.small(|lane| u64::MAX >> lane), m.small(|lane| lane as u64));
        for _ in 0..8 {
            let (sum, difference) = (m.add::<false>(&a, &b), m.add::<true>(&a, &b));
            let (product, square) = (m.mul(&sum, &difference), m.square(&difference));
            let [x, y, products, squares] = [&a, &b, &product, &square].map(|each| m.numbers(each));
            for lane in 0..C::WIDTH {
                let (sum, difference) = (&x[lane] + &y[lane], &x[lane] + n * 2u8 - &y[lane]);
                for (found, factor) in [(&products[lane], &sum), (&squares[lane], &difference)] {
                    assert!(*found < n * 2u8, "{n}");
                    assert_eq!(
                        (found << (m.limb as usize * m.n.len())) % n,
                        factor * &difference % n
                    );
                }
            }
            (a, b) = (product, square);
        }
    }

    #[test]
    fn each_length_agrees_with_num_bigint_up_to_its_last_bit() {
        let ends =
            (3..=13).chain([21, 64]).flat_map(|len| [52 * len - 4, 52 * len - 3, 29 * len + 83]);
        for bits in ends {
            let random = testkit::big::random_number(bits, bits) | BigUint::from(1u8);
            for n in [random, (BigUint::from(1u8) << bits) - 1u8] {
                assert_as_num_bigint(WIDE_MODEL, &n);
                assert_as_num_bigint(NARROW_MODEL, &n);
                native().inspect(|&cpu| assert_as_num_bigint(cpu, &n));
                native_narrow().inspect(|&cpu| assert_as_num_bigint(cpu, &n));
            }
        }
    }
}
