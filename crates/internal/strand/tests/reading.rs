//! Counting, trimming, transposing and decoding, against loops over single bits.

use strand::*;
use testkit::{Magnitude, check, random};

fn some_bytes(len: usize, fill: u8, seed: u64) -> Vec<u8> {
    let byte = |r: u64| [0, 0xFF, r as u8, (r | r >> 8 | r >> 16) as u8][usize::from(fill % 4)];
    random(seed).take(len).map(byte).collect()
}

fn is_unmarked(strand: &[u8], row: usize) -> bool {
    strand[row / 8] >> (row % 8) & 1 == 0
}

#[test]
fn one_strand_is_trimmed_counted_and_listed() {
    fn property(len: Magnitude<13>, start: Magnitude<17>, end: Magnitude<17>, fill: u8, seed: u64) {
        let (mut strand, kept) =
            (some_bytes(len.0 as usize + 1, fill, seed), start.0 as usize..end.0 as usize);
        let expected =
            (0..8 * strand.len()).filter(|row| kept.contains(row) && is_unmarked(&strand, *row));
        let expected: Vec<u16> = [7].into_iter().chain(expected.map(|row| row as u16)).collect();
        keep_only(&mut strand, kept);
        for simd in Simd::supported() {
            let mut rows = vec![7];
            append_unmarked(simd, &strand, &mut rows).unwrap();
            assert_eq!(rows, expected, "{simd:?}");
            assert_eq!(count_unmarked(simd, &strand), rows.len() as u64 - 1);
        }
    }
    check(300, property as fn(_, _, _, _, _));
}

fn assert_decodes<const STRANDS: usize>(step: u8, fill: u8, seed: u64) {
    let distance = 32 + seed as usize % 100;
    let bytes = some_bytes((STRANDS - 1) * distance + 32, fill, seed);
    let firsts: [u8; STRANDS] = some_bytes(STRANDS, 2, !seed).try_into().unwrap();
    let cells = (0..TILE_ROWS).flat_map(|row| (0..STRANDS).map(move |strand| (row, strand)));
    let (mut words, mut expected) = (vec![0u64; TILE_ROWS], vec![7]);
    for (row, strand) in
        cells.filter(|&(row, strand)| is_unmarked(&bytes[strand * distance..], row))
    {
        words[row] |= 1 << strand;
        expected.push(row as u16 * u16::from(step) + u16::from(firsts[strand]));
    }
    let (tile, decoder) = (Tile::new(&bytes, distance).unwrap(), Decoder::new(firsts, step));
    for simd in Simd::supported() {
        let (mut rows, mut numbers) = (Vec::new(), vec![7]);
        tile.for_each_row(simd, |row| rows.push(row));
        decoder.append_unmarked(simd, tile, &mut numbers);
        assert_eq!((&rows, &numbers), (&words, &expected), "{simd:?}");
    }
}

#[test]
fn tiles_of_any_width_are_transposed_and_decoded() {
    fn property(step: u8, fill: u8, seed: u64) {
        assert_decodes::<1>(step, fill, seed);
        assert_decodes::<13>(step, fill, seed);
        assert_decodes::<48>(step, fill, seed);
        assert_decodes::<64>(step, fill, seed);
    }
    check(60, property as fn(_, _, _));
}

#[test]
fn what_does_not_fit_is_refused() {
    assert_eq!(
        Tile::<3>::new(&[0; 111], 40).err(),
        Some(Error::TooShort { len: 111, needed: 112 })
    );
    assert!(Tile::<3>::new(&[0; 111], usize::MAX).is_err());
    let listed = append_unmarked(Simd::best(), &[0; 8_193], &mut Vec::new());
    assert_eq!(listed, Err(Error::Rows { rows: 65_544, most: 65_536 }));
}

#[test]
fn few_unmarked_rows_are_listed_as_many_are() {
    fn property(words: Magnitude<10>, unmarked: Magnitude<12>, seed: u64) {
        let mut strand = vec![0xFFu8; 8 * (words.0 as usize + 1)];
        let all_rows = 8 * strand.len();
        for row in random(seed).take(unmarked.0 as usize).map(|r| (r % all_rows as u64) as usize) {
            strand[row / 8] &= !(1 << (row % 8));
        }
        let expected = (0..all_rows).filter(|&row| is_unmarked(&strand, row));
        for simd in Simd::supported() {
            let mut rows = vec![7];
            list_unmarked(simd, strand.as_chunks().0, &mut rows).unwrap();
            assert!(rows.into_iter().map(usize::from).eq(expected.clone()), "{simd:?}");
        }
    }
    check(300, property as fn(_, _, _));
    assert!(list_unmarked(Simd::best(), &[[0xFF; 8]; 1_025], &mut Vec::new()).is_err());
}
