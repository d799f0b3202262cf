//! The lanes of NEON, with its multiplier of 32 bits. A vector is two registers, so that one instruction gathers
//! the low halves of its words for both.

#![allow(unsafe_code)]

use super::{Lanes, instructions};
use core::arch::aarch64::*;

/// Every CPU of the target has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neon;

type Pair = [uint64x2_t; 2];

impl Lanes for Neon {
    type Vector = Pair;

    const WIDTH: usize = 4;
    const IS_WIDE: bool = false;

    #[inline(never)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    instructions! {
        load(words: &[u64]) -> Pair = [vld1q_u64(words[..2].as_ptr()), vld1q_u64(words[2..4].as_ptr())];
        store(words: &mut [u64], vector: Pair) -> () = vst1q_u64_x2(words[..4].as_mut_ptr(), uint64x2x2_t(vector[0], vector[1]));
        add(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vaddq_u64(a[i], b[i]));
        sub(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vsubq_u64(a[i], b[i]));
        and(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vandq_u64(a[i], b[i]));
        shift_up(a: Pair, bits: Pair) -> Pair = [0, 1].map(|i| vshlq_u64(a[i], vreinterpretq_s64_u64(bits[i])));
        shift_down(a: Pair, bits: Pair) -> Pair = [0, 1].map(|i| vshlq_u64(a[i], vnegq_s64(vreinterpretq_s64_u64(bits[i]))));
        add_low(sum: Pair, a: Pair, b: Pair) -> Pair = {
            let [a, b] = [a, b].map(|pair| vuzp1q_u32(vreinterpretq_u32_u64(pair[0]), vreinterpretq_u32_u64(pair[1])));
            [vmlal_u32(sum[0], vget_low_u32(a), vget_low_u32(b)), vmlal_high_u32(sum[1], a, b)]
        };
    }
}
