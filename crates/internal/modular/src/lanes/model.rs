//! The lanes in plain Rust.

use super::{EightLanes, LIMB, LIMB_MASK, Lanes, WIDTH, WideLanes};
use core::array::from_fn;

/// Does what the instructions do, one word at a time. It is for tests.
#[derive(Clone, Copy, Debug)]
pub struct Model<const LANES: usize = WIDTH>;

pub const WIDE_MODEL: Model = Model;
pub const NARROW_MODEL: Model<4> = Model;

fn wide_product(a: u64, b: u64) -> u128 {
    u128::from(a & LIMB_MASK) * u128::from(b & LIMB_MASK)
}

fn mask(is_set: impl Fn(usize) -> bool) -> u8 {
    (0..WIDTH).map(|lane| u8::from(is_set(lane)) << lane).sum()
}

/// Writes methods that each give the word in the lane `$i` by an expression. Inlined, they would take minutes to
/// compile.
macro_rules! by_lane {
    ($i:ident; $($name:ident($($argument:ident),*) = $word:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, $($argument: Self::Vector),*) -> Self::Vector {
            from_fn(|$i| $word)
        }
    )*};
}

impl<const LANES: usize> Lanes for Model<LANES> {
    type Vector = [u64; LANES];

    const WIDTH: usize = LANES;
    const IS_WIDE: bool = LANES == WIDTH;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn load(self, words: &[u64]) -> Self::Vector {
        from_fn(|i| words[i])
    }

    fn store(self, words: &mut [u64], vector: Self::Vector) {
        words[..LANES].copy_from_slice(&vector);
    }

    by_lane! { i;
        add(a, b) = a[i].wrapping_add(b[i]);
        sub(a, b) = a[i].wrapping_sub(b[i]);
        and(a, b) = a[i] & b[i];
        shift_up(a, bits) = a[i] << bits[i];
        shift_down(a, bits) = a[i] >> bits[i];
        add_low(sum, a, b) = sum[i].wrapping_add(match Self::IS_WIDE {
            true => wide_product(a[i], b[i]) as u64 & LIMB_MASK,
            false => u64::from(a[i] as u32) * u64::from(b[i] as u32),
        });
        add_high(sum, a, b) = sum[i].wrapping_add(match Self::IS_WIDE {
            true => (wide_product(a[i], b[i]) >> LIMB) as u64,
            false => 0,
        });
    }
}

impl WideLanes for Model {
    by_lane! { i; mul(a, b) = a[i].wrapping_mul(b[i]); }

    #[inline(never)]
    fn above(self, a: Self::Vector, b: Self::Vector) -> u8 {
        mask(|i| a[i] > b[i])
    }
}

impl EightLanes for Model {
    #[inline(never)]
    fn select(self, mask: u8, set: Self::Vector, clear: Self::Vector) -> Self::Vector {
        from_fn(|i| if mask >> i & 1 == 1 { set[i] } else { clear[i] })
    }

    #[inline(never)]
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u8 {
        mask(|i| a[i] == b[i])
    }

    #[inline(never)]
    fn has_bit(self, a: Self::Vector, bit: u32) -> u8 {
        mask(|i| a[i] >> bit & 1 == 1)
    }
}
