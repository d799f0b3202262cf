//! Putting a slab's solutions in order.
//!
//! They are found spoke by spoke, but ascend row by row. So the spokes are sorted, and each piece
//! is then sorted by row with a counting sort, which keeps the spokes of a row in order. Where the strands
//! themselves were kept, they are read across instead, a tile at a time.

use super::harvest::{Harvest, List};
use crate::plan::Plan;
use crate::tuning::{self, TILE_SPOKES};
use std::ops::Range;
use strand::{Decoder, Simd, TILE_ROWS, Tile};

/// Some solutions on one spoke: which list holds their rows, and where.
#[derive(Debug)]
struct Run {
    spoke: u64,
    list: usize,
    places: Range<usize>,
}

/// All the solutions of a slab.
#[derive(Debug)]
pub(crate) struct Found {
    pub start: u128,
    period: u64,
    lists: Vec<Vec<u32>>,
    runs: Vec<Run>,
    /// In place of the runs: the spokes, ascending, each with its strand.
    strands: Vec<(u64, Vec<u8>)>,
    decoder: Option<Box<Decoder<TILE_SPOKES>>>,
    simd: Simd,
    rows_per_piece: u32,
    pub pieces: Range<u32>,
}

impl Found {
    pub fn new(plan: &Plan, mut harvests: Vec<Harvest>) -> Self {
        let count: u64 = harvests.iter().map(|harvest| harvest.count).sum();
        let mut strands: Vec<(u64, Vec<u8>)> =
            harvests.iter_mut().flat_map(|harvest| harvest.strands.drain(..)).collect();
        strands.sort_unstable_by_key(|&(spoke, _)| spoke);
        let lists: Vec<List> = harvests.into_iter().flat_map(|harvest| harvest.lists).collect();
        let mut runs = Vec::new();
        for (list, List { rows, spokes }) in lists.iter().enumerate() {
            let ends = spokes.iter().skip(1).map(|&(_, start)| start).chain([rows.len()]);
            let run = |(&(spoke, start), end)| Run { spoke, list, places: start..end };
            runs.extend(spokes.iter().zip(ends).map(run));
        }
        runs.sort_unstable_by_key(|run| run.spoke);
        let rows = plan.rows_of(0);
        let rows_per_piece = (rows * tuning::PIECE_SOLUTIONS / count.max(1))
            .clamp(1, rows.min(tuning::PIECE_ROWS))
            .next_multiple_of(if strands.is_empty() { 1 } else { TILE_ROWS as u64 });
        Self {
            start: plan.span.low,
            period: plan.wheel.period,
            lists: lists.into_iter().map(|list| list.rows).collect(),
            runs,
            decoder: (!strands.is_empty()).then(|| {
                let spoke = |place: usize| strands.get(place).map_or(0, |&(spoke, _)| spoke as u8);
                Box::new(Decoder::new(std::array::from_fn(spoke), plan.wheel.period as u8))
            }),
            strands,
            simd: plan.host.simd,
            rows_per_piece: rows_per_piece as u32,
            pieces: 0..if count > 0 { rows.div_ceil(rows_per_piece) as u32 } else { 0 },
        }
    }

    /// Appends the solutions of one `piece` to `results`, ascending, each as the `value` of its distance
    /// from the slab's start.
    pub fn append<N>(&self, piece: u32, results: &mut Vec<N>, value: impl Fn(u64) -> N) {
        let first_row = piece * self.rows_per_piece;
        let Some(decoder) = &self.decoder else {
            return results.extend(self.sorted(first_row).into_iter().map(value));
        };
        self.read_across(decoder, first_row, |start, offsets| {
            self.simd.run(
                #[inline(always)]
                || results.extend(offsets.iter().map(|&offset| value(start + u64::from(offset)))),
            );
        });
    }

    /// Calls `visit` for each tile of the piece that starts at `first_row`, with the tile's distance from
    /// the slab's start, and its solutions' distances from there.
    fn read_across(
        &self,
        decoder: &Decoder<TILE_SPOKES>,
        first_row: u32,
        mut visit: impl FnMut(u64, &[u16]),
    ) {
        let (first_byte, bytes) = (first_row as usize / 8, self.rows_per_piece as usize / 8);
        let (mut piece, mut offsets) = (vec![u8::MAX; TILE_SPOKES * bytes], Vec::new());
        for (copy, (_, strand)) in piece.chunks_mut(bytes).zip(&self.strands) {
            let part = &strand[first_byte..strand.len().min(first_byte + bytes)];
            copy[..part.len()].copy_from_slice(part);
        }
        for start in (0..bytes).step_by(TILE_ROWS / 8) {
            let tile = Tile::new(&piece[start..], bytes).expect("a piece is made of whole tiles");
            offsets.clear();
            decoder.append_unmarked(self.simd, tile, &mut offsets);
            visit(8 * (first_byte + start) as u64 * self.period, &offsets);
        }
    }

    /// The distances in the piece that starts at `first_row`, from the runs.
    fn sorted(&self, first_row: u32) -> Vec<u64> {
        // First how many solutions each row has, and then where its next one goes.
        let mut places = vec![0u32; self.rows_per_piece as usize];
        let count_in_piece = |run: &Run| {
            let rows = from_row(&self.lists[run.list][run.places.clone()], first_row);
            let count = |row: &&u32| {
                places.get_mut((**row - first_row) as usize).map(|count| *count += 1).is_some()
            };
            (run.spoke, &rows[..rows.iter().take_while(count).count()])
        };
        let runs: Vec<(u64, &[u32])> = self.runs.iter().map(count_in_piece).collect();
        let count =
            places.iter_mut().fold(0, |before, place| before + std::mem::replace(place, before));
        let mut distances = vec![0; count as usize];
        for (spoke, rows) in runs {
            for &row in rows {
                let place = &mut places[(row - first_row) as usize];
                distances[*place as usize] = spoke + u64::from(row) * self.period;
                *place += 1;
            }
        }
        distances
    }
}

/// The ascending `rows` from `first` on, or none if they all lie before it.
///
/// They have left the caches, but are spread evenly. So the search starts at a guess, and widens.
fn from_row(rows: &[u32], first: u32) -> &[u32] {
    let (lowest, highest) = (rows[0], rows[rows.len() - 1]);
    if first <= lowest || first > highest {
        return if first <= lowest { rows } else { &[] };
    }
    let guess = (u64::from(first - lowest) * (rows.len() as u64 - 1) / u64::from(highest - lowest))
        as usize;
    let around = |reach: usize| guess.saturating_sub(reach)..(guess + reach).min(rows.len() - 1);
    let holds = |near: &Range<usize>| rows[near.start] < first && first <= rows[near.end];
    let near = (6..).map(|bits| around(1 << bits)).find(holds).expect("the whole list holds it");
    &rows[near.start + rows[near].partition_point(|&row| row < first)..]
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn the_guided_search_is_right_on_uneven_rows_too() {
        fn property(gaps: Vec<Magnitude<12>>, repeats: u8, Magnitude(first): Magnitude<20>) {
            let gaps =
                gaps.iter().flat_map(|gap| std::iter::repeat_n(gap.0 as u32 + 1, repeats.into()));
            let rows: Vec<u32> = gaps
                .chain([1])
                .scan(0, |row, gap| Some(std::mem::replace(row, *row + gap)))
                .collect();
            assert_eq!(
                from_row(&rows, first as u32),
                &rows[rows.partition_point(|&row| row < first as u32)..]
            );
        }
        check(1_000, property as fn(_, _, _));
    }
}
