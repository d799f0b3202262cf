//! Index wheels (§4.2), and the turn that makes each from the one before.

use diophantine::Normalizer;
use oddindex::Index;
use support::{OutOfMemory, memory};

/// The index wheel W′_q (Definition 4-2): the indices, in one period, of the odd numbers that
/// none of the first q odd primes divides.
///
/// Every such index is `spoke + row · period`.
///
/// ```
/// let wheel = wheel::IndexWheel::new(2)?;
/// assert_eq!(wheel.period(), 15);
/// assert!(wheel.spokes().map(|spoke| spoke.get()).eq([2, 4, 5, 7, 8, 10, 13, 14]));
/// assert_eq!(wheel.turn()?.spokes().len(), 48);
/// # Ok::<(), wheel::WheelError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct IndexWheel {
    order: usize,
    period: u32,
    spokes: Vec<Spoke>,
}

/// An index in a wheel's row 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spoke(u32);

impl Spoke {
    pub fn index(self) -> Index {
        Index::from_u32(self.0)
    }

    /// The value of the index whose number is an even `offset` larger. It may lie beyond row 0.
    pub fn plus_numbers(self, offset: u64) -> u64 {
        u64::from(self.0) + offset / 2
    }
}

/// Why a wheel cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WheelError {
    /// The order is above [`IndexWheel::MAX_ORDER`].
    #[error("a wheel of order {0} is too large; the largest order is {max}", max = IndexWheel::MAX_ORDER)]
    OrderTooLarge(usize),
    /// The spokes do not fit in memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

impl IndexWheel {
    /// The largest order. That wheel has a billion spokes, in 4 GB.
    pub const MAX_ORDER: usize = 9;

    /// The wheel W′_q of this `order` q, turned from W′₀ = {0}.
    ///
    /// # Errors
    ///
    /// If the order is above [`MAX_ORDER`](Self::MAX_ORDER), or the spokes do not fit in memory.
    pub fn new(order: usize) -> Result<Self, WheelError> {
        if order > Self::MAX_ORDER {
            return Err(WheelError::OrderTooLarge(order));
        }
        (0..order)
            .try_fold(Self { order: 0, period: 1, spokes: vec![Spoke(0)] }, |wheel, _| wheel.turn())
    }

    /// The next wheel (Proposition 4-2-1): each spoke is repeated on p rows, but for the one row
    /// on which the normalizer finds a multiple of the next prime p.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn turn(&self) -> Result<Self, WheelError> {
        if self.order == Self::MAX_ORDER {
            return Err(WheelError::OrderTooLarge(self.order + 1));
        }
        let prime = self.next_prime() as u32;
        let struck = Normalizer::new(self.period(), prime.into())
            .and_then(|normalizer| normalizer.table())
            .expect("the next prime is small and no factor of the period");
        let mut spokes =
            memory::try_with_capacity(self.spokes.len() as u64 * u64::from(prime - 1))?;
        for row in 0..prime {
            let kept = |spoke: &&Spoke| {
                struck[((spoke.0 - self.spokes[0].0) % prime) as usize] != u64::from(row)
            };
            let moved = |spoke: &Spoke| Spoke(spoke.0 + row * self.period);
            spokes.extend(self.spokes.iter().filter(kept).map(moved));
        }
        Ok(Self { order: self.order + 1, period: self.period * prime, spokes })
    }

    /// The order q: how many odd primes the wheel has taken out.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The period Π′_q, the product of those primes. It spans twice as many numbers.
    pub fn period(&self) -> u64 {
        self.period.into()
    }

    /// The smallest prime still on the wheel, p_(q+1): the first spoke (Remark 4-2-1).
    pub fn next_prime(&self) -> u64 {
        self.spokes[0].index().number()
    }

    /// The spokes, ascending.
    pub fn spokes(
        &self,
    ) -> impl ExactSizeIterator<Item = Index> + DoubleEndedIterator + Clone + '_ {
        self.spokes.iter().map(|spoke| spoke.index())
    }

    /// Whether `index` is on a spoke, in any row.
    pub fn contains(&self, index: Index) -> bool {
        self.has_spoke(index.get())
    }

    pub(crate) fn has_spoke(&self, index: u64) -> bool {
        self.spokes.binary_search(&Spoke((index % self.period()) as u32)).is_ok()
    }

    pub(crate) fn spoke_list(&self) -> &[Spoke] {
        &self.spokes
    }
}

impl std::fmt::Debug for IndexWheel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { order, period, .. } = self;
        f.debug_struct("IndexWheel")
            .field("order", order)
            .field("period", period)
            .finish_non_exhaustive()
    }
}
