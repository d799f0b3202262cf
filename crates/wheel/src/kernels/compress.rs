//! Keeping the rows that fall inside a block, without a branch.

use super::{bit::Portable, sparse::GROUP};

/// One way to do it.
pub(super) trait Compress {
    /// Writes the `values` whose row is below `limit` to the start of `out`, and junk after them;
    /// returns how many.
    ///
    /// # Safety
    ///
    /// The CPU must have the implementor's instructions. Rows and `limit` must be below 2^31.
    unsafe fn below(
        rows: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize;
}

impl Compress for Portable {
    #[inline(always)]
    unsafe fn below(
        rows: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize {
        let mut kept = 0;
        for (&row, &value) in rows.iter().zip(values) {
            out[kept] = value;
            kept += usize::from(row < limit);
        }
        kept
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Compress, GROUP};
    use crate::kernels::bit::{Avx2, Avx512};
    use crate::kernels::decode::SET_BITS;
    use std::arch::x86_64::*;

    impl Compress for Avx2 {
        #[inline(always)]
        unsafe fn below(
            rows: &[u32; GROUP],
            limit: u32,
            values: &[u32; GROUP],
            out: &mut [u32; GROUP],
        ) -> usize {
            let mut kept = 0;
            for (half, values) in rows.as_chunks::<8>().0.iter().zip(values.as_chunks::<8>().0) {
                // SAFETY: the caller vouches for AVX2. Each load is of a whole array, and the
                // store of eight lanes starts at most eight into the sixteen of `out`.
                unsafe {
                    let half = _mm256_loadu_si256(half.as_ptr().cast());
                    let inside = _mm256_cmpgt_epi32(_mm256_set1_epi32(limit as i32), half);
                    let mask = _mm256_movemask_ps(_mm256_castsi256_ps(inside)) as usize;
                    let lanes =
                        _mm256_cvtepu8_epi32(_mm_loadl_epi64(SET_BITS[mask].as_ptr().cast()));
                    let packed = _mm256_permutevar8x32_epi32(
                        _mm256_loadu_si256(values.as_ptr().cast()),
                        lanes,
                    );
                    _mm256_storeu_si256(out.as_mut_ptr().add(kept).cast(), packed);
                    kept += mask.count_ones() as usize;
                }
            }
            kept
        }
    }

    impl Compress for Avx512 {
        #[inline(always)]
        unsafe fn below(
            rows: &[u32; GROUP],
            limit: u32,
            values: &[u32; GROUP],
            out: &mut [u32; GROUP],
        ) -> usize {
            // SAFETY: the caller vouches for AVX-512, and each array is one vector long.
            unsafe {
                let rows = _mm512_loadu_si512(rows.as_ptr().cast());
                let inside = _mm512_cmplt_epu32_mask(rows, _mm512_set1_epi32(limit as i32));
                // The merging form: the zeroing one can wait for its destination's old value.
                let values = _mm512_loadu_si512(values.as_ptr().cast());
                let packed = _mm512_mask_compress_epi32(values, inside, values);
                _mm512_storeu_si512(out.as_mut_ptr().cast(), packed);
                inside.count_ones() as usize
            }
        }
    }
}
