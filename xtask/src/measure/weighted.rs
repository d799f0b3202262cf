//! The timed work on sums, on classes, and on counts past 2^64.

use anyhow::Result;
use oddprimes::counting::{self, parts};
use oddprimes::{Progress, forms};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// Work on the classes gives their total, and other answers are taken modulo 2^64.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Weighted {
    Pi(u128),
    Sum(u64),
    Classes {
        x: u64,
        modulus: u64,
    },
    /// The classes of a window by the sieves: all at once, or by asking for each `in_turn`.
    Sieved {
        low: u64,
        high: u64,
        modulus: u64,
        in_turn: bool,
    },
    /// Writes one part of π(`x`) into a folder.
    Part {
        x: u128,
        index: u32,
        parts: u32,
        folder: PathBuf,
    },
}

impl Weighted {
    pub fn run(&self) -> Result<u64> {
        let progress = &Progress::new();
        Ok(match *self {
            Self::Pi(x) => counting::count_wide(..=x, progress)? as u64,
            Self::Sum(x) => counting::sum(..=x, progress)? as u64,
            Self::Classes { x, modulus } => {
                counting::count_classes(..=x, modulus, progress)?.iter().sum()
            }
            Self::Sieved { low, high, modulus, in_turn: false } => {
                forms::count_classes(low..=high, modulus)?.iter().sum()
            }
            Self::Sieved { low, high, modulus, in_turn: true } => {
                let count = |residue: u64| {
                    Ok(forms::primes_in_class(low..=high, modulus, residue)?.count())
                };
                (0..modulus).map(count).sum::<Result<u64>>()?
            }
            Self::Part { x, index, parts, ref folder } => {
                parts::write_part(x, parts::Shard::new(index, parts)?, folder, progress)?;
                0
            }
        })
    }
}
