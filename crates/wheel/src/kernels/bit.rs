//! Marking one row: the operation that the sieve spends most of its time on.

/// One way to do it.
pub(super) trait SetBit {
    /// Marks `row`. A shift by the row itself gives its mask in a 32-bit word.
    ///
    /// # Safety
    ///
    /// The word that holds the row must be writable from `strand`, and the CPU must have the
    /// implementor's instructions.
    #[inline(always)]
    unsafe fn set(strand: *mut u8, row: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            let word = strand.cast::<u32>().add(row / 32);
            word.write_unaligned(word.read_unaligned() | (1u32 << (row % 32)).to_le());
        }
    }
}

/// The levels, as types.
pub(super) struct Portable;
impl SetBit for Portable {}

#[cfg(target_arch = "x86_64")]
pub(super) struct Avx2;
#[cfg(target_arch = "x86_64")]
pub(super) struct Avx512;

/// The compiler copies the row and shifts the copy, which makes a mark a quarter longer.
#[cfg(target_arch = "x86_64")]
impl SetBit for Avx2 {
    #[inline(always)]
    unsafe fn set(strand: *mut u8, row: usize) {
        // SAFETY: the caller vouches for BMI2 and for the word, the only memory touched.
        unsafe {
            std::arch::asm!(
                "shrx {word}, {row}, {five}",
                "shlx {mask:e}, {one:e}, {row:e}",
                "or dword ptr [{strand} + 4 * {word}], {mask:e}",
                word = out(reg) _,
                mask = out(reg) _,
                row = in(reg) row,
                strand = in(reg) strand,
                five = in(reg) 5u64,
                one = in(reg) 1u32,
                options(nostack),
            );
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl SetBit for Avx512 {
    #[inline(always)]
    unsafe fn set(strand: *mut u8, row: usize) {
        // SAFETY: the caller's promise; this level includes the one below.
        unsafe { Avx2::set(strand, row) }
    }
}

/// Runs `$body` compiled for `$simd`'s level, with `$level` naming that level's type.
macro_rules! at_level {
    ($simd:expr, $level:ident => $body:expr) => {
        match $simd.level() {
            #[cfg(target_arch = "x86_64")]
            support::simd::Level::Avx2 => at_level!(@run $simd, $level = Avx2, $body),
            #[cfg(target_arch = "x86_64")]
            support::simd::Level::Avx512 => at_level!(@run $simd, $level = Avx512, $body),
            _ => at_level!(@run $simd, $level = Portable, $body),
        }
    };
    (@run $simd:expr, $level:ident = $name:ident, $body:expr) => {{
        type $level = $crate::kernels::bit::$name;
        $simd.run(#[inline(always)] || $body)
    }};
}
pub(super) use at_level;

/// `value`, which the compiler must hold in an ordinary register and cannot see into.
#[inline(always)]
#[allow(unused_mut)]
pub(crate) fn opaque(mut value: u64) -> u64 {
    // SAFETY: the assembly is only a comment.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

/// Hints that the line at `address` is needed soon.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(super) fn prefetch<T>(address: *const T) {
    // SAFETY: SSE is part of x86-64, and a prefetch reads nothing, wherever it points.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
}
