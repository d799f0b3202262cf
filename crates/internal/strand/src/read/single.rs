//! Trimming, counting and listing one strand.

#![allow(unsafe_code)]

use crate::cpu::write_byte;
use crate::error::Error;
use crate::tables::SET_BITS;
use crate::tuning::SCANNED_FROM_ROWS;
use std::ops::Range;
use support::{lanes::SetBits, simd::Simd};

/// Marks every row of `strand` that is not in `rows`.
pub fn keep_only(strand: &mut [u8], rows: Range<usize>) {
    let (before, rest) = strand.split_at_mut(strand.len().min(rows.start / 8));
    before.fill(0xFF);
    if let Some(edge) = rest.first_mut() {
        *edge |= !(0xFF << (rows.start % 8));
    }
    if let Some([edge, after @ ..]) = strand.get_mut(rows.end / 8..) {
        *edge |= 0xFF << (rows.end % 8);
        after.fill(0xFF);
    }
}

/// The number of unmarked rows in `strand`.
#[inline]
pub fn count_unmarked(simd: Simd, strand: &[u8]) -> u64 {
    let (words, bytes) = strand.as_chunks::<8>();
    let in_words: u64 = simd.run(
        #[inline(always)]
        || words.iter().map(|&word| u64::from(u64::from_le_bytes(word).count_zeros())).sum(),
    );
    in_words + bytes.iter().map(|byte| u64::from(byte.count_zeros())).sum::<u64>()
}

/// Appends the unmarked rows of `strand` to `rows`, ascending.
///
/// # Errors
///
/// If the strand has more than 2^16 rows. List a longer one in parts.
pub fn append_unmarked(simd: Simd, strand: &[u8], rows: &mut Vec<u16>) -> Result<(), Error> {
    if strand.len() > 1 << 13 {
        return Err(Error::Rows { rows: 8 * strand.len() as u64, most: 1 << 16 });
    }
    rows.reserve(8 * strand.len());
    simd.run(
        #[inline(always)]
        || {
            let (start, mut len, mut base) = (rows.as_mut_ptr(), rows.len(), [0u16; 8]);
            for &byte in strand {
                // SAFETY: eight slots were reserved for each byte.
                len += unsafe { write_byte(start.add(len), &SET_BITS, !byte, base) };
                base = base.map(|base| base.wrapping_add(8));
            }
            // SAFETY: every slot up to `len` was written.
            unsafe { rows.set_len(len) };
        },
    );
    Ok(())
}

/// Replaces `rows` with the unmarked rows of `words`, ascending. Unlike [`append_unmarked`], it
/// passes quickly over a strand in which they are few.
///
/// # Errors
///
/// If there are more than 2^16 rows.
pub fn list_unmarked(simd: Simd, words: &[[u8; 8]], rows: &mut Vec<u16>) -> Result<(), Error> {
    rows.clear();
    let strand = words.as_flattened();
    let all_rows = 8 * strand.len() as u64;
    if all_rows > 1 << 16 || count_unmarked(simd, strand) * SCANNED_FROM_ROWS > all_rows {
        return append_unmarked(simd, strand, rows);
    }
    simd.run(
        #[inline(always)]
        || {
            for (stretch, words) in words.chunks(64).enumerate() {
                let is_open = |(place, word): (usize, &[u8; 8])| {
                    u64::from(u64::from_le_bytes(*word) != u64::MAX) << place
                };
                let open = words.iter().enumerate().map(is_open).fold(0, |all, bit| all | bit);
                for place in SetBits(open) {
                    let start = 64 * (64 * stretch + place);
                    let unmarked = SetBits(!u64::from_le_bytes(words[place]));
                    unmarked.for_each(|bit| rows.push((start + bit) as u16));
                }
            }
        },
    );
    Ok(())
}
