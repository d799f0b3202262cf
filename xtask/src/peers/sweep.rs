//! `cargo xtask sweep`: counting windows of every start and width, to find cliffs.

use super::{row, sieve};
use crate::measure::{primesieve, task::Use};
use crate::page::{Folder, number};
use crate::runs::{Origin, Run};
use anyhow::Result;
use std::path::PathBuf;

const ROUNDS: usize = 4;

pub fn run(library: Option<PathBuf>, widest: u32, folder: &Folder) -> Result<()> {
    let (origin, library) =
        (Origin::here(format!("sweep --widest {widest}")), primesieve::find(library));
    super::Peer::Primesieve.version(library.as_deref())?;
    let starts = [0].into_iter().chain((6..=18).step_by(2).map(row::e)).chain([18 * row::e(18)]);
    let mut rows = Vec::new();
    for start in starts {
        for width in (3..=widest).map(row::e) {
            let work = format!("{} at {}", number(width), number(start));
            rows.push(
                sieve::window(&work, Use::Count(1), start, width).rounds(ROUNDS).all_also_on_two(),
            );
        }
    }
    Run { origin, races: row::race("sweep", rows, library.as_deref())? }.store("sweep", folder)
}
