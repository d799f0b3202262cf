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

/// The digits of each number below 10,000, one in each byte, the first one lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut digits, mut n) = ([0; _], 1);
    while n < digits.len() {
        digits[n] = digits[n / 10] >> 8 | (n as u32 % 10) << 24;
        n += 1;
    }
    digits
};

/// The same for an `n` of up to eight digits.
#[inline(always)]
fn eight_digits(n: u32) -> u64 {
    u64::from(FOUR_DIGITS[n as usize / 10_000]) | u64::from(FOUR_DIGITS[n as usize % 10_000]) << 32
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
