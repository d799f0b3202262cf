//! Appending numbers in decimal.
//!
//! A line of `factor` is mostly short numbers of unforeseeable length. These are written without a
//! branch on that length.

use oddprimes::big::Natural;

/// The numbers whose digits fit in a word.
const SHORT_BELOW: u32 = 100_000_000;

/// Appends the `prefix`, which has at most one byte, and the digits of `n`.
#[inline(always)]
pub fn push(text: &mut Vec<u8>, prefix: &[u8], n: Natural) {
    let Some(short) = n.to_u128().filter(|&n| n < SHORT_BELOW.into()) else {
        text.extend_from_slice(prefix);
        return match n.to_u128() {
            Some(n) => push_long(text, n),
            None => push_large(text, n),
        };
    };
    let digits = eight_digits(short as u32);
    // The last digit stays even if it is 0.
    let leading_zeros = (digits | 1 << 56).trailing_zeros() / 8;
    let len = text.len() + prefix.len() + 8 - leading_zeros as usize;
    let characters = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
    let mut bytes = [prefix.first().copied().unwrap_or(0); 9];
    bytes[prefix.len()..][..8].copy_from_slice(&characters.to_le_bytes());
    text.extend_from_slice(&bytes[..prefix.len() + 8]);
    text.truncate(len);
}

#[cold]
fn push_large(text: &mut Vec<u8>, n: Natural) {
    text.extend(n.to_string().as_bytes());
}

fn push_long(text: &mut Vec<u8>, n: u128) {
    let mut digits = itoa::Buffer::new();
    text.extend_from_slice(match u64::try_from(n) {
        Ok(n) => digits.format(n).as_bytes(),
        Err(_) => digits.format(n).as_bytes(),
    });
}

/// The digits of `n`, one in each byte, the first one lowest. The word is split into halves of four
/// digits, then quarters of two, and then bytes; each step divides all of its parts at once.
#[inline(always)]
fn eight_digits(n: u32) -> u64 {
    let halves = u64::from(n / 10_000) | u64::from(n % 10_000) << 32;
    let hundreds = (halves * (1u64 << 20).div_ceil(100)) >> 20 & 0x7F_0000_007F;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * (1u64 << 10).div_ceil(10)) >> 10 & 0xF_000F_000F_000F;
    tens | (quarters - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The halves do not touch, so every value of each is every case.
    #[test]
    fn digits_are_what_display_gives() {
        let halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_000 + 9_999]);
        let powers = (0..39).flat_map(|digits| [10u128.pow(digits) - 1, 10u128.pow(digits)]);
        for n in halves.chain(powers).chain([u64::MAX.into(), 1 << 64, u128::MAX]) {
            let mut text = b"so".to_vec();
            push(&mut text, b" ", n.into());
            push(&mut text, b"", n.into());
            assert_eq!(text, format!("so {n}{n}").as_bytes());
        }
    }
}
