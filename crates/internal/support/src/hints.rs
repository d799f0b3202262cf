//! Steering the compiler and the caches. Nothing here changes a value.

#![allow(unsafe_code)]

/// Returns `value`, which the compiler must hold in an ordinary register and cannot see into.
///
/// That keeps a scalar loop from being vectorised, or its sums from being rearranged.
#[inline(always)]
#[allow(unused_mut)]
pub fn opaque(mut value: u64) -> u64 {
    // SAFETY: the assembly is only a comment.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

/// Hints that the cache line of `items[position]` is needed soon. Any position will do.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn prefetch<T>(items: &[T], position: usize) {
    // SAFETY: SSE is part of x86-64, and a prefetch reads nothing, wherever it points.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(position).cast());
    }
}
