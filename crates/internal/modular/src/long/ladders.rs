//! The two halves of the Baillie-PSW test, on one long number.

use super::GoOn;
use super::montgomery::{Modulus, Words};
use num_bigint::BigUint;
use std::mem::swap;
use support::Cancelled;

/// An even number as `odd`·2^`twos`.
#[derive(Debug)]
pub struct Halved {
    pub odd: BigUint,
    pub twos: u64,
}

impl Halved {
    pub fn of(even: BigUint) -> Self {
        let twos = even.trailing_zeros().expect("it is not 0");
        Self { odd: even >> twos, twos }
    }

    /// The bits of the odd part that differ from the bit above.
    pub fn changes(&self) -> BigUint {
        &self.odd ^ (&self.odd >> 1u8)
    }
}

/// Calls `step` with each bit of `exponent`, from the highest.
#[inline(always)]
fn for_each_bit(
    exponent: &BigUint,
    go_on: GoOn<'_>,
    mut step: impl FnMut(bool),
) -> Result<(), Cancelled> {
    let mut bits = (exponent.bits() + 63) % 64 + 1;
    for word in exponent.iter_u64_digits().rev() {
        go_on()?;
        for bit in (0..std::mem::replace(&mut bits, 64)).rev() {
            step(word >> bit & 1 == 1);
        }
    }
    Ok(())
}

/// The residue of 2^`exponent`.
pub fn power_of_two<W: Words>(
    modulus: &Modulus<'_, W>,
    exponent: &BigUint,
    go_on: GoOn<'_>,
) -> Result<W, Cancelled> {
    let (mut first, mut second) = (modulus.residue(1u8), modulus.words(&BigUint::ZERO));
    let (mut power, mut spare) = (&mut first, &mut second);
    for_each_bit(exponent, go_on, |bit| {
        modulus.square(spare, power);
        modulus.double_if(bit, spare);
        swap(&mut power, &mut spare);
    })?;
    Ok(power.clone())
}

/// The verdict of the strong test, where n − 1 is d·2^`twos` and `power` is the residue of 2^d.
pub fn is_strong<W: Words>(
    modulus: &Modulus<'_, W>,
    mut power: W,
    twos: u64,
    go_on: GoOn<'_>,
) -> Result<bool, Cancelled> {
    let (one, mut minus_one) = (modulus.residue(1u8), modulus.words(&BigUint::ZERO));
    modulus.sub(&mut minus_one, &one);
    if power == one {
        return Ok(true);
    }
    let mut spare = one;
    for _ in 1..twos {
        if power == minus_one {
            break;
        }
        go_on()?;
        modulus.square(&mut spare, &power);
        swap(&mut power, &mut spare);
    }
    Ok(power == minus_one)
}

/// The least P ≥ 3 for which P² − 4 is no square modulo `n`; `None` if the search shows that `n` is
/// composite.
pub fn parameter(n: &BigUint) -> Option<u64> {
    /// A square has no parameter, and any other number all but surely has one below this.
    const SUSPECT: u64 = 40;
    // The symbol repeats when n grows by four times its upper number.
    let symbol = |p: u64| {
        let rest = u64::try_from(n % (4 * (p * p - 4))).expect("a remainder by a word");
        crate::jacobi(p * p - 4, rest)
    };
    let ends_search = |&p: &u64| symbol(p) != 1 || p == SUSPECT && n.sqrt().pow(2) == *n;
    (3..).find(ends_search).filter(|&p| symbol(p) == -1)
}

/// The residues of V(k + 1) and V(k), for the odd k with these `changes` and the parameter `p`.
///
/// The ladder holds the term of even and the term of odd subscript. The next even term is the square
/// of the even one less 2, unless the bit of k changes, and the next odd term is their product less P.
pub fn lucas_terms<W: Words>(
    modulus: &Modulus<'_, W>,
    p: u64,
    changes: &BigUint,
    go_on: GoOn<'_>,
) -> Result<[W; 2], Cancelled> {
    let start = [modulus.residue(2u8), modulus.residue(p)];
    let (mut first, mut second) = (start.clone(), start.clone());
    let (mut terms, mut next) = (&mut first, &mut second);
    for_each_bit(changes, go_on, |has_changed| {
        modulus.square(&mut next[0], &terms[usize::from(has_changed)]);
        modulus.mul(&mut next[1], &terms[0], &terms[1]);
        next.iter_mut().zip(&start).for_each(|(term, less)| modulus.sub(term, less));
        swap(&mut terms, &mut next);
    })?;
    Ok(terms.clone())
}

/// The verdict of the extra strong Lucas test, where n + 1 is k·2^`twos`, from its [`lucas_terms`].
pub fn is_extra_strong<W: Words>(
    modulus: &Modulus<'_, W>,
    p: u64,
    [mut even, mut term]: [W; 2],
    twos: u64,
    go_on: GoOn<'_>,
) -> Result<bool, Cancelled> {
    let (two, zero) = (modulus.residue(2u8), modulus.words(&BigUint::ZERO));
    let (mut minus_two, mut spare) = (zero.clone(), zero.clone());
    modulus.sub(&mut minus_two, &two);
    // U(k) is 0 exactly if P·V(k) = 2·V(k + 1).
    modulus.mul(&mut spare, &modulus.residue(p), &term);
    modulus.double_if(true, &mut even);
    if spare == even && (term == two || term == minus_two) {
        return Ok(true);
    }
    for _ in 1..twos {
        if term == zero {
            return Ok(true);
        }
        go_on()?;
        modulus.square(&mut spare, &term);
        modulus.sub(&mut spare, &two);
        swap(&mut term, &mut spare);
    }
    Ok(false)
}
