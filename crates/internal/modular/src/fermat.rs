//! The strong probable-prime test to base 2.
//!
//! It raises 1/2, which passes exactly when 2 does. A Montgomery product with R/2^j divides
//! by 2^j, so a window of the exponent needs no table.

use crate::{Modulus, Word};
use core::hint::select_unpredictable;

/// Exponent bits taken at a time.
pub(crate) const WINDOW: u32 = 6;

/// A power of 1/2 on its way to the odd part of n − 1.
#[derive(Clone, Copy)]
pub(crate) struct Power<W> {
    pub modulus: Modulus<W>,
    pub exponent: W,
    pub value: W,
}

impl<W: Word> Power<W> {
    #[inline(always)]
    pub fn new(modulus: Modulus<W>) -> Self {
        let even = modulus.n - W::ONE;
        Self { modulus, exponent: even >> even.trailing_zeros(), value: modulus.one }
    }

    #[inline(always)]
    pub fn square(&mut self) {
        self.value = self.modulus.mul(self.value, self.value);
    }

    /// Takes in the window of the exponent that starts at bit `shift`.
    #[inline(always)]
    pub fn take_window(&mut self, shift: u32) {
        let digit = (self.exponent >> shift).low() as u32 % (1 << WINDOW);
        let halved = self.modulus.mul(self.value, W::ONE.rotate_right(digit));
        self.value = select_unpredictable(digit == 0, self.value, halved);
    }
}

/// Tests several numbers in step, so that their multiplications overlap.
#[inline(always)]
pub fn passes<W: Word, const LANES: usize>(moduli: [Modulus<W>; LANES]) -> [bool; LANES] {
    let mut powers = moduli.map(Power::new);
    let top = powers.iter().fold(W::ONE, |all, power| all | power.exponent).ilog2() / WINDOW;
    powers.iter_mut().for_each(|power| power.take_window(top * WINDOW));
    for window in (0..top).rev() {
        for _ in 0..WINDOW {
            powers.iter_mut().for_each(Power::square);
        }
        powers.iter_mut().for_each(|power| power.take_window(window * WINDOW));
    }
    powers.map(|power| power.modulus.ends_strong(power.value))
}
