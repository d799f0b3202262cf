//! One of the equal parts of a job.

/// Which of a job's equal parts: `index` of `count`, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// The index is not below the count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no part {index} of {count}: parts are counted from 0")]
#[non_exhaustive]
pub struct ShardError {
    /// The index given.
    pub index: u32,
    /// The count given.
    pub count: u32,
}

impl Shard {
    /// Part `index` of `count`.
    ///
    /// ```
    /// # use support::Shard;
    /// assert!(Shard::new(0, 8).is_ok() && Shard::new(8, 8).is_err());
    /// ```
    pub fn new(index: u32, count: u32) -> Result<Self, ShardError> {
        if index < count { Ok(Self { index, count }) } else { Err(ShardError { index, count }) }
    }

    /// Which part this is.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }
}
