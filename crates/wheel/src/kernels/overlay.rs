//! ORing eight vectors of a pattern, from any byte on, into registers.

use super::bit::Portable;

/// One way to do it.
pub(super) trait Overlay {
    /// Eight vectors, at most a `STEP` in all. Any bytes are a valid value.
    type Sum;

    /// ORs in the bytes from `phase` on.
    ///
    /// # Safety
    ///
    /// `pattern` must be readable up to a line beyond those bytes, and the CPU must have the
    /// implementor's instructions.
    unsafe fn overlay(sum: &mut Self::Sum, pattern: *const u8, phase: usize);
}

/// # Safety
///
/// As many words as `sum` has must be readable at `bytes`.
#[inline(always)]
unsafe fn or_words(sum: &mut [u64], bytes: *const u8) {
    for (i, sum) in sum.iter_mut().enumerate() {
        // SAFETY: the caller's promise.
        *sum |= unsafe { bytes.cast::<u64>().add(i).read_unaligned() };
    }
}

impl Overlay for Portable {
    type Sum = [u64; 16];

    #[inline(always)]
    unsafe fn overlay(sum: &mut Self::Sum, pattern: *const u8, phase: usize) {
        // SAFETY: the caller's promise.
        unsafe { or_words(sum, pattern.add(phase)) }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Overlay, or_words};
    use crate::kernels::bit::{Avx2, Avx512};
    use crate::plan::LINE;
    use std::arch::x86_64::*;

    impl Overlay for Avx2 {
        type Sum = [u64; 32];

        #[inline(always)]
        unsafe fn overlay(sum: &mut Self::Sum, pattern: *const u8, phase: usize) {
            // SAFETY: the caller's promise.
            unsafe { or_words(sum, pattern.add(phase)) }
        }
    }

    /// A load of this width that is not on a line takes two, so whole lines are loaded, and each
    /// vector is cut from a pair.
    impl Overlay for Avx512 {
        type Sum = [__m512i; 8];

        #[inline(always)]
        unsafe fn overlay(sum: &mut Self::Sum, pattern: *const u8, phase: usize) {
            let places: [u8; LINE] = std::array::from_fn(|place| place as u8);
            // SAFETY: the caller vouches for the CPU and for the nine lines, which start at or
            // before `phase`. `places` is one vector long.
            unsafe {
                let lines = pattern.add(phase / LINE * LINE).cast::<__m512i>();
                let places = _mm512_loadu_si512(places.as_ptr().cast());
                let turn = _mm512_add_epi8(places, _mm512_set1_epi8((phase % LINE) as i8));
                let mut line = lines.read_unaligned();
                for (i, sum) in sum.iter_mut().enumerate() {
                    let next = lines.add(i + 1).read_unaligned();
                    *sum = _mm512_or_si512(*sum, _mm512_permutex2var_epi8(line, turn, next));
                    line = next;
                }
            }
        }
    }
}
