//! From the options of a command to its query, and from that query's refusal back to the options.

use crate::args::{Filter, Part};
use anyhow::{Result, anyhow};
use oddprimes::big::{Natural, Query};
use oddprimes::{Algorithm, Error};
use std::ops::{Bound, RangeBounds};

impl Filter {
    /// The query for the primes or tuplets of `range` that pass this filter.
    pub fn query(&self, range: impl RangeBounds<Natural>) -> Result<Query> {
        let query =
            match (&self.tuplet, &self.pattern, self.modulus.as_ref().zip(self.residue.as_ref())) {
                (Some(pattern), ..) => Query::tuplets(range, pattern),
                (_, Some(offsets), _) => Query::offsets(range, offsets)?,
                (.., Some((modulus, residue))) => Query::class(range, modulus, residue)?,
                _ => Query::primes(range),
            };
        Ok(query.algorithm(self.algorithm))
    }

    /// `error`, with the part that `-a` has in it, if it came from a query on `range`.
    pub fn explain(&self, error: anyhow::Error, range: impl RangeBounds<Natural>) -> anyhow::Error {
        match (error.downcast_ref(), self.algorithm, range.end_bound()) {
            (Some(Error::Unsuited { .. }), ..) => anyhow!("{error}: leave out -a, or use -a wheel"),
            (_, Algorithm::Auto | Algorithm::Wheel, _) => error,
            (Some(Error::OutOfMemory(_)), algorithm, Bound::Included(end)) => {
                error.context(format!("{algorithm} up to {}", end.abridged()))
            }
            (Some(Error::OutOfMemory(_)), algorithm, _) => error.context(algorithm),
            _ => error,
        }
    }
}

impl Part {
    /// This part of `query`.
    pub fn of(&self, query: Query) -> Result<Query> {
        let query = query.proved(self.prove);
        Ok(match self.shard {
            Some(shard) => query.shard(shard.index(), shard.count())?,
            None => query,
        })
    }
}
