//! Ascending output: slabs are held whole, and transposed and decoded a tile at a time.

mod cursor;
mod pipeline;
mod source;
mod tiles;

pub(crate) use cursor::Cursor;
pub(crate) use pipeline::pipeline;
pub(crate) use source::SlabSource;
pub use source::try_for_each_tile;
pub(crate) use tiles::Tiles;
