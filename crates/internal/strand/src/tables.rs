//! Tables that turn a byte's set bits into a list, so that nothing branches on the bits.

/// For each byte, one value for each of its set bits, lowest first, and then zeros.
pub(crate) type ByteTable = [[u8; 8]; 256];

/// For each byte, the positions of its set bits.
pub(crate) static SET_BITS: ByteTable = pick([0, 1, 2, 3, 4, 5, 6, 7]);

/// [`SET_BITS`] in 32-bit lanes. The compiler widens bytes badly when left to itself.
pub(crate) static WIDE_SET_BITS: [[u32; 8]; 256] = {
    let (mut table, mut entry) = ([[0; 8]; 256], 0);
    while entry < 8 * 256 {
        table[entry / 8][entry % 8] = SET_BITS[entry / 8][entry % 8] as u32;
        entry += 1;
    }
    table
};

/// For each byte, how many bits are set. Not every CPU has an instruction for this.
pub(crate) static BIT_COUNTS: [u8; 256] = {
    let (mut counts, mut byte) = ([0; 256], 0);
    while byte < 256 {
        counts[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    counts
};

/// The table in which bit i stands for `values[i]`.
const fn pick(values: [u8; 8]) -> ByteTable {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut bits, mut slot) = (byte, 0);
        while bits != 0 {
            table[byte][slot] = values[bits.trailing_zeros() as usize];
            (bits, slot) = (bits & (bits - 1), slot + 1);
        }
        byte += 1;
    }
    table
}

/// What each bit of a word stands for, in the two forms that the levels read.
#[derive(Clone)]
pub(crate) struct WordTable {
    pub by_bit: [u8; 64],
    pub by_byte: [ByteTable; 8],
}

impl WordTable {
    pub const fn new(by_bit: [u8; 64]) -> Self {
        let (mut by_byte, mut byte) = ([[[0; 8]; 256]; 8], 0);
        while byte < 8 {
            by_byte[byte] = pick(by_bit.as_chunks().0[byte]);
            byte += 1;
        }
        Self { by_bit, by_byte }
    }
}
