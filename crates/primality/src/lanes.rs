//! Trial division on whole vectors of `u64` or `u128`.

use crate::screen;
use modular::Word;
use modular::lanes::{LIMB, WIDTH, WideLanes, joined};

/// Vectors that run in step, so that their multiplications overlap.
const SCREEN: usize = 4;

/// For trial division a `u128` is cut into three parts. The second and the third start at these bits.
const PART_STARTS: [u32; 2] = [48, 88];

/// For each trial divisor p and each of those starts s, 2^s mod p.
const WEIGHTS: [[u64; 2]; screen::PRIMES.len()] = {
    let (mut weights, mut i) = ([[0; 2]; _], 0);
    while i < 2 * weights.len() {
        let prime = screen::PRIMES[i / 2];
        assert!(prime < 1 << (LIMB - 40), "a part of 40 bits times its weight fits in a limb");
        weights[i / 2][i % 2] = ((1u128 << PART_STARTS[i % 2]) % prime as u128) as u64;
        i += 1;
    }
    weights
};

/// The numbers that none of the odd primes from place `START` to place `END` divides.
pub fn screen<W: Word, const START: usize, const END: usize>(
    cpu: impl WideLanes,
    numbers: [W; SCREEN * WIDTH],
) -> u32 {
    let [middle, top] = PART_STARTS;
    let mut parts = [[0; SCREEN * WIDTH]; 3];
    for (lane, n) in numbers.into_iter().map(W::into).enumerate() {
        parts[0][lane] = if W::BITS == 64 { n as u64 } else { (n % (1 << middle)) as u64 };
        parts[1][lane] = ((n % (1 << top)) >> middle) as u64;
        parts[2][lane] = (n >> top) as u64;
    }
    joined(&cpu.run(
        #[inline(always)]
        || {
            let mut passed = [u8::MAX; SCREEN];
            for (&(inverse, most), weights) in
                screen::TESTS[START..END].iter().zip(&WEIGHTS[START..])
            {
                for (v, passed) in passed.iter_mut().enumerate() {
                    // This word is the same as the number modulo the prime.
                    let mut word = cpu.vector(parts[0].as_chunks().0[v]);
                    for (part, &weight) in parts[1..].iter().zip(weights).filter(|_| W::BITS > 64) {
                        word =
                            cpu.add_low(word, cpu.vector(part.as_chunks().0[v]), cpu.splat(weight));
                    }
                    *passed &= cpu.above(cpu.mul(word, cpu.splat(inverse)), cpu.splat(most));
                }
            }
            passed
        },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use modular::lanes::{WIDE_MODEL, bits, native};
    use testkit::{Wide, check};

    fn compare<W: Word>(numbers: [W; SCREEN * WIDTH]) {
        let is_rough = |n: W| screen::PRIMES[3..].iter().all(|&p| n % p.into() != W::ZERO);
        let found = [
            Some(screen::<W, 3, 128>(WIDE_MODEL, numbers)),
            native().map(|cpu| screen::<W, 3, 128>(cpu, numbers)),
        ];
        assert!(found.into_iter().flatten().all(|found| found == bits(numbers.map(is_rough))));
    }

    #[test]
    fn the_lanes_find_the_divisors_that_plain_division_does() {
        fn property(Wide(n): Wide) {
            let numbers = core::array::from_fn(|lane| n.wrapping_sub(lane as u128));
            compare(numbers);
            compare(numbers.map(|n| n as u64));
        }
        check(3_000, property as fn(_));
    }
}
