//! Reading marked strands: one at a time, or several side by side.

pub(crate) mod decoder;
pub(crate) mod single;
pub(crate) mod tile;
mod transpose;
