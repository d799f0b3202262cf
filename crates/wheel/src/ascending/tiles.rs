//! A sieved slab as a row of tiles.

use crate::mark::Slab;
use crate::plan::Plan;
use crate::tuning::{ODD_TILE_BYTES, TILES_PER_PIECE};
use crate::wheels::{NUMBERS_210, Wheel};
use oddindex::Index;
use std::ops::Range;
use strand::{Buffer, Decoder, TILE_ROWS, Tile};
use support::span::Span;

const SPOKES_210: usize = NUMBERS_210.len();

static DECODER_210: Decoder<SPOKES_210> =
    Decoder::new(NUMBERS_210, Wheel::OF_210.row_width() as u8);

// A tile's numbers are 16-bit offsets from its base.
const _: () = assert!(Index::from_u32(8 * ODD_TILE_BYTES as u32).number() <= u16::MAX as u64);

/// A slab on the wheel 2 or 210, read a tile at a time.
#[derive(Debug)]
pub(crate) struct Tiles(Slab);

impl Tiles {
    pub fn new(slab: Slab) -> Self {
        assert!([Wheel::OF_2, Wheel::OF_210].contains(&slab.plan.wheel));
        Self(slab)
    }

    pub fn plan(&self) -> &Plan {
        &self.0.plan
    }

    /// The slab's memory, for the next one.
    pub fn into_buffer(self) -> Buffer {
        self.0.strands
    }

    pub fn contains(&self, n: u64) -> bool {
        (self.plan().span.low..=self.plan().span.high).contains(&n)
    }

    /// The bytes of each strand in a tile.
    fn tile_bytes(&self) -> usize {
        if self.plan().wheel == Wheel::OF_2 { ODD_TILE_BYTES } else { TILE_ROWS / 8 }
    }

    /// The bytes of each strand that `tiles` cover.
    fn bytes_of(&self, tiles: Range<usize>) -> Range<usize> {
        let end = self.plan().layout.strand_bytes().min(tiles.end * self.tile_bytes());
        tiles.start * self.tile_bytes()..end
    }

    /// The numbers in a tile.
    fn tile_width(&self) -> u64 {
        8 * self.tile_bytes() as u64 * self.plan().wheel.row_width()
    }

    /// What a tile's offsets are counted from. Its numbers start two above that.
    fn base(&self, tile: usize) -> u64 {
        2 * self.plan().base_index().get() + tile as u64 * self.tile_width()
    }

    /// The tile that holds `n`.
    pub fn tile_of(&self, n: u64) -> usize {
        ((n.saturating_sub(2) - self.base(0)) / self.tile_width()) as usize
    }

    /// How many tiles there are.
    pub fn len(&self) -> usize {
        self.tile_of(self.plan().span.high) + 1
    }

    /// The tiles of each piece, ascending.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let len = self.len();
        (0..len).step_by(TILES_PER_PIECE).map(move |start| start..len.min(start + TILES_PER_PIECE))
    }

    /// The slab's numbers in `tile`.
    pub fn span_of(&self, tile: usize) -> Span {
        let (Span { low, high }, base) = (self.plan().span, self.base(tile));
        Span {
            low: if tile == 0 { low } else { base + 2 },
            high: high.min(base.saturating_add(self.tile_width() + 1)),
        }
    }

    /// The survivors in `tiles`.
    pub fn count(&self, tiles: Range<usize>) -> u64 {
        self.0.count(self.bytes_of(tiles))
    }

    /// Replaces `offsets` with those of the survivors in `tile`, and returns their base.
    pub fn decode(&self, tile: usize, offsets: &mut Vec<u16>) -> u64 {
        let simd = self.plan().simd;
        offsets.clear();
        if let Some(rows) = self.on_210(tile) {
            DECODER_210.append_unmarked(simd, rows, offsets);
        } else {
            let strand = &self.0.strands[self.bytes_of(tile..tile + 1)];
            strand::append_unmarked(simd, strand, offsets).expect("a tile is short enough");
            // On the wheel 2, a row is an index.
            offsets
                .iter_mut()
                .for_each(|row| *row = Index::from_u32((*row).into()).number() as u16);
        }
        if self.0.has_two && tile == 0 {
            offsets.insert(0, 2);
        }
        self.base(tile)
    }

    /// The rows of `tile`, if the slab is on the wheel 210.
    pub fn on_210(&self, tile: usize) -> Option<Tile<'_, SPOKES_210>> {
        (self.plan().wheel == Wheel::OF_210).then(|| {
            let strands = &self.0.strands[tile * self.tile_bytes()..];
            Tile::new(strands, self.plan().layout.padded_bytes()).expect("a tile of this slab")
        })
    }
}
