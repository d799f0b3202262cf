//! Two narrow vectors as eight lanes.

use super::{EightLanes, Lanes, WIDTH};
use core::array::from_fn;

/// The lanes of `C`, which are four, twice over.
#[derive(Clone, Copy, Debug)]
pub struct Doubled<C>(pub C);

/// Writes methods that do the same to both halves.
macro_rules! in_both {
    ($($name:ident($($argument:ident),*);)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::Vector),*) -> Self::Vector {
            [self.0.$name($($argument[0]),*), self.0.$name($($argument[1]),*)]
        }
    )*};
}

impl<C: Lanes> Lanes for Doubled<C> {
    type Vector = [C::Vector; 2];

    const WIDTH: usize = WIDTH;
    const IS_WIDE: bool = false;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        const { assert!(2 * C::WIDTH == WIDTH && !C::IS_WIDE) };
        self.0.run(kernel)
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> Self::Vector {
        [self.0.load(words), self.0.load(&words[C::WIDTH..])]
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], [low, high]: Self::Vector) {
        self.0.store(words, low);
        self.0.store(&mut words[C::WIDTH..], high);
    }

    #[inline(always)]
    fn signs(self, [low, high]: Self::Vector) -> u8 {
        self.0.signs(low) | self.0.signs(high) << C::WIDTH
    }

    in_both! { add(a, b); sub(a, b); and(a, b); shift_up(a, bits); shift_down(a, bits); add_low(sum, a, b); }
}

impl<C: Lanes> EightLanes for Doubled<C> {
    /// A column of up to four limbs, doubled, then fits its word.
    const LIMB: u32 = 29;

    #[inline(always)]
    fn select(self, mask: u8, set: Self::Vector, clear: Self::Vector) -> Self::Vector {
        let bits =
            self.shift_down(self.splat(mask.into()), self.vector(from_fn(|lane| lane as u64)));
        let all_or_none = self.sub(self.splat(0), self.and(bits, self.splat(1)));
        self.add(clear, self.and(self.sub(set, clear), all_or_none))
    }

    /// Of a − b and b − a, one is negative unless they are 0.
    #[inline(always)]
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u8 {
        !(self.signs(self.sub(a, b)) | self.signs(self.sub(b, a)))
    }

    #[inline(always)]
    fn has_bit(self, a: Self::Vector, bit: u32) -> u8 {
        self.signs(self.shift_up(a, self.splat((63 - bit).into())))
    }
}
