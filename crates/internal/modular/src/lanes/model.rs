//! The lanes in plain Rust.

use super::{LIMB, LIMB_MASK, Lanes, WIDTH};
use core::array::from_fn;

/// Does what the instructions do, one word at a time. It is for tests.
#[derive(Clone, Copy, Debug)]
pub struct Model;

type Words = [u64; WIDTH];

fn product(a: u64, b: u64) -> u128 {
    u128::from(a & LIMB_MASK) * u128::from(b & LIMB_MASK)
}

fn mask(is_set: impl Fn(usize) -> bool) -> u8 {
    (0..WIDTH).map(|lane| u8::from(is_set(lane)) << lane).sum()
}

impl Lanes for Model {
    type Vector = Words;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn vector(self, words: Words) -> Words {
        words
    }

    fn words(self, vector: Words) -> Words {
        vector
    }

    #[inline(never)]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(never)]
    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(never)]
    fn mul(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(never)]
    fn add_low(self, sum: Words, a: Words, b: Words) -> Words {
        from_fn(|i| sum[i].wrapping_add(product(a[i], b[i]) as u64 & LIMB_MASK))
    }

    #[inline(never)]
    fn add_high(self, sum: Words, a: Words, b: Words) -> Words {
        from_fn(|i| sum[i].wrapping_add((product(a[i], b[i]) >> LIMB) as u64))
    }

    #[inline(never)]
    fn low_limb(self, a: Words) -> Words {
        from_fn(|i| a[i] & LIMB_MASK)
    }

    #[inline(never)]
    fn carry(self, a: Words) -> Words {
        from_fn(|i| a[i] >> LIMB)
    }

    #[inline(never)]
    fn raised(self, a: Words) -> Words {
        from_fn(|i| a[i] << LIMB)
    }

    #[inline(never)]
    fn select(self, mask: u8, set: Words, clear: Words) -> Words {
        from_fn(|i| if mask >> i & 1 == 1 { set[i] } else { clear[i] })
    }

    #[inline(never)]
    fn permute(self, a: Words, places: Words) -> Words {
        places.map(|place| a[place as usize % WIDTH])
    }

    #[inline(never)]
    fn equal(self, a: Words, b: Words) -> u8 {
        mask(|i| a[i] == b[i])
    }

    #[inline(never)]
    fn above(self, a: Words, b: Words) -> u8 {
        mask(|i| a[i] > b[i])
    }

    #[inline(never)]
    fn has_any(self, a: Words, bits: u64) -> u8 {
        mask(|i| a[i] & bits != 0)
    }
}
