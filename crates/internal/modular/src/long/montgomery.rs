//! Arithmetic modulo an odd number of L words, on residues scaled by R = 2^(64·L).
//!
//! A product is made column by column, from the lowest. Column k of a·b + q·n is
//!
//! ```text
//! the carry + Σ a[i]·b[k − i] + Σ q[i]·n[k − i]
//! ```
//!
//! In each of the lower L columns, `q[k]` is chosen to clear the lowest word. The upper L columns are
//! then a·b/R modulo n. A column's sum stays in three registers, so nothing is stored on the way.
//!
//! From some thousand bits on, the products are made in lanes instead, with the scale that suits those.

use super::{best_kernels, spread::Spread};
use crate::inverse;
use num_bigint::BigUint;
use std::hint::select_unpredictable;
use support::hints::opaque;

/// The words of a number, the lowest first: an array, whose loops are unrolled, or a vector.
pub trait Words: Clone + PartialEq + AsRef<[u64]> + AsMut<[u64]> + Send + Sync {
    const IS_SHORT: bool;

    /// The number 0, with room for `len` words.
    fn zero(len: usize) -> Self;
}

impl<const L: usize> Words for [u64; L] {
    const IS_SHORT: bool = true;

    fn zero(_: usize) -> Self {
        [0; L]
    }
}

impl Words for Vec<u64> {
    const IS_SHORT: bool = false;

    fn zero(len: usize) -> Self {
        vec![0; len]
    }
}

/// Evaluates `$body` with `$modulus` as the fastest kind of [`Modulus`] for the number `$n`. The
/// body is compiled for each length of array, so a long one may name fewer lengths.
#[macro_export]
macro_rules! with_modulus {
    ($n:expr, $modulus:ident => $body:expr) => {
        $crate::with_modulus!($n, $modulus => $body, 3 4 5 6 8)
    };
    ($n:expr, $modulus:ident => $body:expr, $($len:literal)*) => {
        match $n.bits().div_ceil(64) {
            $(len if len <= $len => {
                let $modulus = &$crate::long::montgomery::Modulus::<[u64; $len]>::new($n);
                $body
            })*
            _ => {
                let $modulus = &$crate::long::montgomery::Modulus::<Vec<u64>>::new($n);
                $body
            }
        }
    };
}

/// An odd modulus above 1. Residues passed in must be below it, and those returned are.
#[expect(missing_debug_implementations, reason = "the kernels have none")]
pub struct Modulus<'a, W> {
    pub number: &'a BigUint,
    n: W,
    minus_inverse: u64,
    spread: Option<Spread<'a>>,
}

impl<'a, W: Words> Modulus<'a, W> {
    pub fn new(number: &'a BigUint) -> Self {
        Self::with(
            number,
            best_kernels()
                .filter(|_| !W::IS_SHORT)
                .and_then(|kernels| Spread::if_faster(kernels, number)),
        )
    }

    pub(super) fn with(number: &'a BigUint, spread: Option<Spread<'a>>) -> Self {
        let n: W = words_of(number, number.iter_u64_digits().len());
        Self { number, minus_inverse: inverse(n.as_ref()[0]).wrapping_neg(), n, spread }
    }

    /// The words of `x`, which is below the modulus, without any scale.
    pub fn words(&self, x: &BigUint) -> W {
        words_of(x, self.n.as_ref().len())
    }

    /// The residue that stands for `x`.
    pub fn residue(&self, x: impl Into<BigUint>) -> W {
        let scale_bits =
            self.spread.as_ref().map_or(64 * self.n.as_ref().len(), |spread| spread.scale_bits);
        self.words(&((x.into() << scale_bits) % self.number))
    }

    /// Sets `out` to a·b.
    #[inline(never)]
    pub fn mul(&self, out: &mut W, a: &W, b: &W) {
        self.product::<false>(out, a, b);
    }

    /// Sets `out` to a².
    #[inline(never)]
    pub fn square(&self, out: &mut W, a: &W) {
        self.product::<true>(out, a, a);
    }

    /// Adds `b` to `a`.
    #[inline]
    pub fn add(&self, a: &mut W, b: &W) {
        let carry = add(a.as_mut(), b.as_ref(), u64::MAX);
        self.bring_below(a, carry);
    }

    /// Subtracts `b` from `a`.
    #[inline]
    pub fn sub(&self, a: &mut W, b: &W) {
        let borrow = subtract(a.as_mut(), b.as_ref());
        if W::IS_SHORT || borrow {
            add(a.as_mut(), self.n.as_ref(), u64::from(borrow).wrapping_neg());
        }
    }

    /// Doubles `a` if it `should`. A short number would lose more by a branch than by the work.
    #[inline]
    pub fn double_if(&self, should: bool, a: &mut W) {
        if W::IS_SHORT || should {
            let (shift, mut carry) = (u32::from(should), 0);
            for word in a.as_mut() {
                (*word, carry) = (*word << shift | carry, *word >> 63 & u64::from(shift));
            }
            self.bring_below(a, carry != 0);
        }
    }

    /// The words of q wait in `out`. Each has had its last use when a word of the result replaces it.
    #[inline(always)]
    fn product<const IS_SQUARE: bool>(&self, out: &mut W, a: &W, b: &W) {
        if let Some(spread) = self.spread.as_ref().filter(|_| !W::IS_SHORT) {
            return match spread.product(
                out.as_mut(),
                a.as_ref(),
                (!IS_SQUARE).then_some(b.as_ref()),
            ) {
                ..0 => _ = add(out.as_mut(), self.n.as_ref(), u64::MAX),
                above => self.bring_below(out, above > 0),
            };
        }
        let (n, mut sum) = (self.n.as_ref(), Sum::default());
        let len = n.len();
        let (q, a, b) = (&mut out.as_mut()[..len], &a.as_ref()[..len], &b.as_ref()[..len]);
        for_each_place::<W>(
            0..len,
            #[inline(always)]
            |k| {
                sum.add(Sum::of_column::<IS_SQUARE>(&a[..=k], &b[..=k]));
                sum.add_products(&q[..k], &n[1..=k]);
                q[k] = (sum.low as u64).wrapping_mul(self.minus_inverse);
                sum.add_product(q[k], n[0]);
                sum.take_word();
            },
        );
        for_each_place::<W>(
            1..len,
            #[inline(always)]
            |k| {
                sum.add(Sum::of_column::<IS_SQUARE>(&a[k..], &b[k..]));
                sum.add_products(&q[k..], &n[k..]);
                q[k - 1] = sum.take_word();
            },
        );
        q[len - 1] = sum.take_word();
        self.bring_below(out, sum.low != 0);
    }

    /// Reduces `x` + `carry`·R, which is below twice the modulus.
    #[inline(always)]
    fn bring_below(&self, x: &mut W, carry: bool) {
        if W::IS_SHORT {
            let mut less = x.clone();
            let is_below = subtract(less.as_mut(), self.n.as_ref()) & !carry;
            for (word, &less) in x.as_mut().iter_mut().zip(less.as_ref()) {
                *word = select_unpredictable(is_below, *word, less);
            }
        } else if carry || x.as_ref().iter().rev().ge(self.n.as_ref().iter().rev()) {
            subtract(x.as_mut(), self.n.as_ref());
        }
    }
}

/// Calls `step` for each of the `places`. For a short number the calls are written out, since the
/// compiler unrolls a loop only if the loops inside it have a fixed length.
#[inline(always)]
fn for_each_place<W: Words>(places: std::ops::Range<usize>, mut step: impl FnMut(usize)) {
    macro_rules! written_out {
        ($($place:literal)*) => {$(if places.contains(&$place) { step($place) })*};
    }
    if const { W::IS_SHORT } {
        const { assert!(size_of::<W>() <= size_of::<[u64; 8]>()) };
        written_out!(0 1 2 3 4 5 6 7);
    } else {
        for place in places {
            step(place);
        }
    }
}

/// The sum of a column, which is `high`·2^128 + `low`.
#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    high: u64,
}

impl Sum {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        let (low, carry) = self.low.overflowing_add(other.low);
        *self = Self { low, high: self.high.wrapping_add(other.high).wrapping_add(carry.into()) };
    }

    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        self.add(Self { low: u128::from(a).wrapping_mul(b.into()), high: 0 });
        // Left to itself, the compiler gathers the carries apart, with more instructions.
        self.high = opaque(self.high);
    }

    /// Adds the products of the words of `a` with those of `b` in reverse, four at a time.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64]) {
        let ((a_fours, a_rest), (b_rest, b_fours)) =
            (a.as_chunks::<4>(), b[..a.len()].as_rchunks::<4>());
        for (a, b) in a_fours.iter().zip(b_fours.iter().rev()) {
            for i in 0..4 {
                self.add_product(a[i], b[3 - i]);
            }
        }
        for i in 0..3 {
            if i < a_rest.len() {
                self.add_product(a_rest[i], b_rest[a_rest.len() - 1 - i]);
            }
        }
    }

    /// The sum of those same products. In a square, each product of two different words is made once.
    #[inline(always)]
    fn of_column<const IS_SQUARE: bool>(a: &[u64], b: &[u64]) -> Self {
        let (mut sum, half) = (Self::default(), a.len() / 2);
        if IS_SQUARE {
            sum.add_products(&a[..half], &a[a.len() - half..]);
            sum.add(sum);
            if a.len() % 2 == 1 {
                sum.add_product(a[half], a[half]);
            }
        } else {
            sum.add_products(a, b);
        }
        sum
    }

    /// Removes the lowest word, which leaves the carry to the next column.
    #[inline(always)]
    fn take_word(&mut self) -> u64 {
        let word = self.low as u64;
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        word
    }
}

/// Adds to `x` the bits of `y` that are in `mask`, and returns the carry.
#[inline(always)]
fn add(x: &mut [u64], y: &[u64], mask: u64) -> bool {
    x.iter_mut().zip(y).fold(false, |carry, (x, &y)| {
        let (sum, first) = x.overflowing_add(y & mask);
        let (sum, second) = sum.overflowing_add(carry.into());
        *x = sum;
        first | second
    })
}

/// Subtracts `y` from `x`, and returns the borrow.
#[inline(always)]
fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    x.iter_mut().zip(y).fold(false, |borrow, (x, &y)| {
        let (difference, first) = x.overflowing_sub(y);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        *x = difference;
        first | second
    })
}

fn words_of<W: Words>(x: &BigUint, len: usize) -> W {
    let mut words = W::zero(len);
    words.as_mut().iter_mut().zip(x.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
    words
}

/// The number with these `words`, the lowest first.
pub fn number_of(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}
