//! A list of numbers, stored in a type that is no wider than they need.

#[cfg(feature = "big")]
use big::Natural;
use std::{borrow::Cow, ops::Range};
use support::{OutOfMemory, memory::Claim};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Numbers<'a> {
    Narrow(Cow<'a, [u64]>),
    Wide(Cow<'a, [u128]>),
    #[cfg(feature = "big")]
    Large(Cow<'a, [Natural]>),
}

/// Evaluates `$body` on the `$list` of whichever type, with `$same` as the variant for that type.
macro_rules! of_any_type {
    ($numbers:expr, $list:ident, $same:pat => $body:expr) => {
        match $numbers {
            Numbers::Narrow($list) => {
                let $same = Numbers::Narrow;
                $body
            }
            Numbers::Wide($list) => {
                let $same = Numbers::Wide;
                $body
            }
            #[cfg(feature = "big")]
            Numbers::Large($list) => {
                let $same = Numbers::Large;
                $body
            }
        }
    };
}

impl Numbers<'_> {
    /// No numbers yet, in the type for those up to `highest`.
    pub fn up_to(highest: u128) -> Self {
        if highest <= u64::MAX.into() {
            Self::Narrow(Cow::default())
        } else {
            Self::Wide(Cow::default())
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        of_any_type!(self, list, _ => list.len())
    }

    pub fn slice(&self, places: Range<usize>) -> Numbers<'_> {
        of_any_type!(self, list, same => same(list[places].into()))
    }

    /// The numbers in one of the two slices, unless they are stored as large ones. The other is empty.
    #[inline]
    pub fn slices(&self) -> (&[u64], &[u128]) {
        match self {
            Self::Narrow(list) => (list, &[]),
            Self::Wide(list) => (&[], list),
            #[cfg(feature = "big")]
            Self::Large(_) => (&[], &[]),
        }
    }

    /// The numbers of those slices.
    #[inline]
    pub fn short(&self) -> impl DoubleEndedIterator<Item = u128> + Clone + '_ {
        let (narrow, wide) = self.slices();
        narrow.iter().map(|&n| n.into()).chain(wide.iter().copied())
    }

    /// Makes room for `more` numbers, and has `claim` cover the room that is not written yet.
    pub fn make_room(&mut self, more: u64, claim: &mut Claim) -> Result<(), OutOfMemory> {
        of_any_type!(self, list, _ => claim.make_room(list.to_mut(), more))
    }

    /// Appends `more`, in a wider type if they are stored in one.
    pub fn append(&mut self, more: &Numbers<'_>, claim: &mut Claim) -> Result<(), OutOfMemory> {
        let wider = match (&*self, more) {
            (Self::Narrow(_), Numbers::Wide(_)) => Some(Self::Wide(Cow::default())),
            #[cfg(feature = "big")]
            (Self::Narrow(_) | Self::Wide(_), Numbers::Large(_)) => {
                Some(Self::Large(Cow::default()))
            }
            _ => None,
        };
        if let Some(wider) = wider {
            let before = std::mem::replace(self, wider);
            self.append(&before, claim)?;
        }
        self.make_room(more.len() as u64, claim)?;
        match self {
            Self::Narrow(list) => list.to_mut().extend(more.slices().0),
            Self::Wide(list) => list.to_mut().extend(more.short()),
            #[cfg(feature = "big")]
            Self::Large(list) => list.to_mut().extend(more.naturals()),
        }
        Ok(())
    }
}

#[cfg(feature = "big")]
impl Numbers<'_> {
    /// The `numbers`, in the least type that holds them.
    pub fn of_naturals(numbers: Vec<Natural>) -> Self {
        let short: Option<Vec<u128>> = numbers.iter().map(Natural::to_u128).collect();
        short.map_or(Self::Large(numbers.into()), Self::of_short)
    }

    /// The same for `numbers` below 2^128.
    pub fn of_short(numbers: Vec<u128>) -> Self {
        match numbers.iter().fold(0, |all, n| all | n >> 64) {
            0 => Self::Narrow(numbers.iter().map(|&n| n as u64).collect()),
            _ => Self::Wide(numbers.into()),
        }
    }

    /// The numbers, if they are stored as large ones.
    pub fn large(&self) -> &[Natural] {
        if let Self::Large(list) = self { list } else { &[] }
    }

    #[inline]
    pub fn naturals(&self) -> impl DoubleEndedIterator<Item = Natural> + '_ {
        self.short().map(Natural::from).chain(self.large().iter().cloned())
    }

    #[inline(always)]
    pub fn natural(&self, place: usize) -> Natural {
        match self {
            Self::Narrow(list) => u128::from(list[place]).into(),
            Self::Wide(list) => list[place].into(),
            Self::Large(list) => list[place].clone(),
        }
    }
}

impl Default for Numbers<'_> {
    fn default() -> Self {
        Self::up_to(0)
    }
}
