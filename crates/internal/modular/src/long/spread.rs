//! Montgomery's product for one long modulus, with the limbs spread over the lanes.
//!
//! With L limbs, R = x^L and T = a·b, it is (T + q·n)/R, where q = −T/n modulo R. Only the low half of the product
//! that gives q is needed. The low half of q·n cancels that of T, so its top two columns tell what it carries.
//!
//! A modulus k·B^z ± 1, where B is 2^64 and k is short, is *folded* instead, and R is a power of B. The next z words
//! of q are then ∓ the lowest z of what is left, and q·n is little more than k·q moved up by z words.

use super::Kernels;
use super::karatsuba::{self, Part, Product};
use super::montgomery::number_of;
use crate::Word;
use num_bigint::BigUint;
use std::cell::RefCell;

/// The columns below the middle of q·n that are made. The modulus is kept moved up by as many limbs.
const GUARD: usize = 2;

/// The most words in the k of a modulus that is folded.
const MOST_FOLDED: u64 = 4;

enum Reduction {
    /// The limbs of n, moved up, and of −1/n modulo R.
    General { raised: Vec<u64>, minus_inverse: Vec<u64> },
    /// n is `k`·B^`zeros` + 1 if it `is_above`, and otherwise − 1.
    Folded { k: Vec<u64>, zeros: usize, is_above: bool },
}

pub(super) struct Spread<'a> {
    kernels: &'a dyn Kernels,
    limb: u32,
    len: usize,
    most_blocks: usize,
    reduction: Reduction,
    /// R is 2 to this power.
    pub scale_bits: usize,
    memory: RefCell<Vec<u64>>,
}

impl<'a> Spread<'a> {
    /// The arithmetic for an odd `n`, if that is faster than on words.
    pub fn if_faster(kernels: &'a dyn Kernels, n: &BigUint) -> Option<Self> {
        let (from_bits, most_blocks) = if kernels.is_wide() { (1_000, 12) } else { (1_400, 8) };
        (n.bits() >= from_bits).then(|| Self::new(kernels, n, most_blocks))
    }

    /// Products of more than `most_blocks` are split.
    pub fn new(kernels: &'a dyn Kernels, n: &BigUint, most_blocks: usize) -> Self {
        let (limb, len) = limbs_for(kernels, n.bits(), most_blocks);
        let limbs = |number: BigUint| {
            let mut limbs = vec![0; len];
            write_limbs(&mut limbs, limb, number.iter_u64_digits());
            limbs
        };
        let (is_above, even) = if n.bit(1) { (false, n + 1u8) } else { (true, n - 1u8) };
        let zeros = even.trailing_zeros().map_or(0, |bits| bits / 64) as usize;
        let (k, bits) = (even >> (64 * zeros), limb as usize * len);
        let (reduction, scale_bits) = if zeros > 0 && k.bits() <= 64 * MOST_FOLDED {
            (
                Reduction::Folded { k: k.to_u64_digits(), zeros, is_above },
                64 * n.iter_u64_digits().len(),
            )
        } else {
            let [raised, minus_inverse] =
                [n << (GUARD * limb as usize), minus_inverse(n, bits as u64)].map(limbs);
            (Reduction::General { raised, minus_inverse }, bits)
        };
        let memory = RefCell::new(vec![0; 8 + 6 * len + karatsuba::scratch_len(len)]);
        Self { kernels, limb, len, most_blocks, reduction, scale_bits, memory }
    }

    /// Sets `out` to the low words of a·b/R modulo n, or of a² without a `b`, and returns what is above them: −1, 0 or 1.
    /// Together they are from −n to 2n.
    pub fn product(&self, out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> i64 {
        let (&Self { kernels, limb, len, most_blocks, .. }, mut memory) =
            (self, self.memory.borrow_mut());
        // A vector that lies across two lines of the cache takes twice as long to load.
        let start = memory.as_ptr().align_offset(64).min(8);
        let (factors, memory) = memory[start..].split_at_mut(2 * len);
        let (sum, memory) = memory.split_at_mut(2 * len);
        let (other, scratch) = memory.split_at_mut(2 * len);
        let mut multiply = |part: Part, out: &mut [u64], a: &[u64], b: &[u64]| {
            kernels.multiply(Product { part, a, b, limb, most_blocks }, out, scratch);
        };
        for (limbs, words) in factors.chunks_mut(len).zip([a].into_iter().chain(b)) {
            write_limbs(limbs, limb, words.iter().copied());
        }
        match b {
            Some(_) => multiply(Part::Whole, sum, &factors[..len], &factors[len..]),
            None => multiply(Part::Square, sum, &factors[..len], &factors[..len]),
        }
        let carry = |columns: &mut [u64]| carry(columns, limb, kernels.is_wide());
        carry(sum);
        match self.reduction {
            Reduction::General { ref raised, ref minus_inverse } => {
                multiply(Part::Low, factors, &sum[..len], minus_inverse);
                carry(&mut factors[..len]);
                multiply(Part::High, other, &factors[..len], raised);
                // What is left out is far below R/2, so rounding gives the exact carry.
                let columns = &mut sum[len - GUARD..];
                columns
                    .iter_mut()
                    .zip(&other[len..])
                    .for_each(|(column, &more)| *column = column.wrapping_add(more));
                columns[GUARD - 1] = columns[GUARD - 1].wrapping_add(1 << (limb - 1));
                carry(columns);
                write_words(out, limb, &sum[len..]) as i64
            }
            Reduction::Folded { ref k, zeros, is_above } => {
                let (words, len) = (&mut other[..2 * out.len() + 1], out.len());
                write_words(words, limb, sum);
                for start in (0..len).step_by(zeros) {
                    let (low, high) = words.split_at_mut(start + zeros);
                    for (place, &times) in k.iter().enumerate() {
                        add_multiple(
                            &mut high[place..],
                            &low[start..len.min(start + zeros)],
                            times,
                            is_above,
                        );
                    }
                }
                out.copy_from_slice(&words[len..2 * len]);
                words[2 * len] as i64
            }
        }
    }
}

/// The bits of a limb, and the limbs, for a modulus of that many `bits`. They leave room to move it up.
pub(super) fn limbs_for(kernels: &dyn Kernels, bits: u64, most_blocks: usize) -> (u32, usize) {
    let longest_limb = if kernels.is_wide() { 52 } else { 29 };
    karatsuba::limbs_for(bits + GUARD as u64 * longest_limb, kernels.is_wide(), most_blocks)
}

/// Adds `times`·`words` to `sum` in two's complement, or subtracts that if it `is_negative`.
fn add_multiple(sum: &mut [u64], words: &[u64], times: u64, is_negative: bool) {
    // x − y is the complement of (the complement of x, plus y).
    let (flip, mut carry) = (u64::from(is_negative).wrapping_neg(), 0);
    for (place, &word) in sum.iter_mut().zip(words.iter().chain(std::iter::repeat(&0))) {
        let (low, high) = word.wide_mul_add(times, *place ^ flip);
        let (low, overflows) = low.overflowing_add(carry);
        (*place, carry) = (low ^ flip, high + u64::from(overflows));
    }
}

/// Makes `columns`, which may be `signed`, into limbs. The carry out of the last is dropped.
fn carry(columns: &mut [u64], limb: u32, signed: bool) {
    let mut carry = 0;
    for column in columns {
        let sum = column.wrapping_add(carry);
        (*column, carry) = (
            sum & ((1 << limb) - 1),
            if signed { (sum as i64 >> limb) as u64 } else { sum >> limb },
        );
    }
}

/// −1/`n` modulo 2^`bits`, by Newton's method.
fn minus_inverse(n: &BigUint, bits: u64) -> BigUint {
    let (mut known, mut x) = (1, BigUint::from(1u8));
    while known < bits {
        known = bits.min(2 * known);
        let mask = (BigUint::from(1u8) << known) - 1u8;
        x = ((((n & &mask) * &x + 2u8) & &mask) * x) & mask;
    }
    x
}

/// Cuts a number's `words` into `limbs` of that many bits.
#[inline]
pub(super) fn write_limbs(limbs: &mut [u64], limb: u32, mut words: impl Iterator<Item = u64>) {
    let (mut waiting, mut bits) = (0u64, 0);
    for place in limbs {
        let mut taken = waiting;
        if bits < limb {
            let word = words.next().unwrap_or(0);
            (taken, waiting, bits) =
                (taken | word << bits, word >> (limb - bits), bits + 64 - limb);
        } else {
            (waiting, bits) = (waiting >> limb, bits - limb);
        }
        *place = taken & ((1 << limb) - 1);
    }
}

/// Joins `limbs` of that many bits into `words`, and returns the word after those.
fn write_words(words: &mut [u64], limb: u32, limbs: &[u64]) -> u64 {
    let (mut waiting, mut bits, mut words) = (0, 0, words.iter_mut());
    for &next in limbs {
        (waiting, bits) = (waiting | next << bits, bits + limb);
        if bits >= 64 {
            let Some(word) = words.next() else { break };
            bits -= 64;
            (*word, waiting) = (waiting, next >> (limb - bits));
        }
    }
    words.for_each(|word| *word = std::mem::take(&mut waiting));
    waiting
}

/// The number with these `limbs` of that many bits.
pub(super) fn number_of_limbs(limbs: impl Iterator<Item = u64>, limb: u32) -> BigUint {
    let limbs: Vec<u64> = limbs.collect();
    let mut words = vec![0; limbs.len()];
    write_words(&mut words, limb, &limbs);
    number_of(&words)
}
