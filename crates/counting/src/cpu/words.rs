//! Vectors of 64-bit words, over which the kernels of the sum and of the classes are written once.

/// The numbers that the bits of a byte stand for, on the wheel 30.
pub(crate) const RESIDUES: [u32; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// For each byte, the sum of the [`RESIDUES`] of its set bits.
pub(super) const RESIDUE_SUMS: [u8; 256] = {
    let (mut sums, mut byte) = ([0; 256], 1usize);
    while byte < sums.len() {
        sums[byte] = sums[byte & (byte - 1)] + RESIDUES[byte.trailing_zeros() as usize] as u8;
        byte += 1;
    }
    sums
};

/// [`RESIDUE_SUMS`] for each value of a byte's lower half, and of its upper half.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
pub(super) const HALF_SUMS: [[u8; 16]; 2] = {
    let (mut sums, mut half) = ([[0; 16]; 2], 0);
    while half < 16 {
        (sums[0][half], sums[1][half]) = (RESIDUE_SUMS[half], RESIDUE_SUMS[half << 4]);
        half += 1;
    }
    sums
};

/// Each step works on all the *lanes* of a vector apart. Sums wrap.
pub(crate) trait Words: Copy + Sync {
    type Vector: Copy;
    const LANES: usize;

    /// The vector that has `word(lane)` in each lane.
    fn vector(self, word: impl FnMut(usize) -> u64) -> Self::Vector;

    fn lane(self, vector: Self::Vector, lane: usize) -> u64;

    /// The sum over the lanes.
    fn across(self, vector: Self::Vector) -> u64;

    /// `word` in every lane.
    fn splat(self, word: u64) -> Self::Vector;

    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The product of two words that are below 2^32.
    fn times(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// (`a` + `b`) mod `modulus`, where both are below the modulus, and that is below 2^31.
    fn plus_modulo(self, a: Self::Vector, b: Self::Vector, modulus: Self::Vector) -> Self::Vector;

    /// `words` shifted down by 32 places.
    fn upper_half(self, words: Self::Vector) -> Self::Vector;

    /// `words` with the bits of `cleared` unset.
    fn without(self, words: Self::Vector, cleared: Self::Vector) -> Self::Vector;

    /// `words` shifted up by `places`. A shift of 64 or more clears a word.
    fn shifted(self, words: Self::Vector, places: Self::Vector) -> Self::Vector;

    /// How many bits are set.
    fn ones(self, words: Self::Vector) -> Self::Vector;

    /// The sum of the numbers that the set bits stand for. A word's byte i stands for 30·i plus each
    /// of the [`RESIDUES`].
    fn offsets(self, words: Self::Vector) -> Self::Vector;
}

#[cfg(test)]
mod tests {
    use super::*;
    use support::simd::Simd;

    fn check<W: Words>(cpu: W, seed: u64) {
        let words: Vec<u64> = testkit::random(seed).take(W::LANES).collect();
        let of = |word: fn(u64) -> u64| cpu.vector(|lane| word(words[lane]));
        let (whole, low, high) = (of(|w| w), of(|w| w % 71), of(|w| (w >> 32) % 71));
        let offset = |bit: u64| 30 * (bit / 8) + u64::from(RESIDUES[bit as usize % 8]);
        for (lane, &w) in words.iter().enumerate() {
            let (a, b) = (w % 71, (w >> 32) % 71);
            let pairs = [
                (cpu.plus(whole, cpu.splat(seed)), w.wrapping_add(seed)),
                (cpu.times(of(|w| w >> 32), low), (w >> 32) * a),
                (cpu.plus_modulo(low, high, cpu.splat(71)), (a + b) % 71),
                (cpu.upper_half(whole), w >> 32),
                (cpu.without(whole, low), w & !a),
                (cpu.shifted(whole, low), (u128::from(w) << a) as u64),
                (cpu.ones(whole), w.count_ones().into()),
                (cpu.offsets(whole), (0..64).filter(|bit| w >> bit & 1 == 1).map(offset).sum()),
                (cpu.offsets(cpu.splat(!0)), (0..64).map(offset).sum()),
            ];
            assert_eq!(pairs.map(|pair| cpu.lane(pair.0, lane)), pairs.map(|pair| pair.1));
        }
        assert_eq!(cpu.across(low), words.iter().map(|w| w % 71).sum::<u64>());
    }

    #[test]
    fn every_step_is_its_definition_at_every_level() {
        for (simd, seed) in Simd::supported().flat_map(|simd| (0..500).map(move |n| (simd, n))) {
            support::match_cpu!(simd, cpu => check(cpu, seed));
        }
    }
}
