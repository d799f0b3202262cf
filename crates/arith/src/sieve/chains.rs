//! The rule for whole factorisations, which notes each prime power as a link of its number's chain.

use super::piece::Values;
use super::rules::Rule;
use crate::factored::Factored;

#[derive(Clone, Copy, Default)]
struct Link {
    p: u64,
    exponent: u32,
    /// The place of the link with the number's next smaller prime, or 0 for none.
    before: u32,
}

/// The place of a number's last link, or 0 for none, and how many links it has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Chain {
    last: u32,
    len: u32,
}

/// The links of one block.
pub(crate) struct Chains {
    /// The first belongs to no number. Nor do those whose value the sieve has dropped.
    links: Vec<Link>,
    /// Where each link goes among the block's powers. The place 0 takes those of no number.
    targets: Vec<u32>,
}

impl Default for Chains {
    fn default() -> Self {
        Self { links: vec![Link::default()], targets: Vec::new() }
    }
}

impl Rule for Chains {
    type Word = u64;
    type Value = Chain;

    fn at_one() -> Chain {
        Chain::default()
    }

    #[inline(always)]
    fn times(&mut self, chain: Chain, p: u64, exponent: u32) -> Chain {
        let last = self.links.len() as u32;
        self.links.push(Link { p, exponent, before: chain.last });
        Chain { last, len: chain.len + 1 }
    }
}

impl Chains {
    /// Moves the factors of the numbers of `block` to `factored`, whose first `used` powers are taken.
    /// Returns how many are taken then.
    ///
    /// Following each chain would mispredict its end. So each last link is told where it goes, and one
    /// pass back over all the links tells the link before each.
    pub fn unwind(
        &mut self,
        block: Values<'_, Chain>,
        factored: &mut Factored,
        used: usize,
    ) -> usize {
        let Self { links, targets } = self;
        let room = 1 + block.values.iter().map(|chain| chain.len as usize).sum::<usize>();
        // The number 1 has no factors, but its 2 is written like any other.
        factored.powers.resize(factored.powers.len().max(used + room + 1), (0, 0));
        let (powers, mut place, mut start) = (&mut factored.powers[used..], block.place, 1);
        let step = block.step();
        targets.clear();
        targets.resize(links.len(), 0);
        for chain in block.values {
            let end = start + chain.len as usize;
            // The numbers share their link for 2. An odd number's least prime will overwrite this.
            powers[start] = (2, block.twos);
            targets[chain.last as usize] = end as u32 - 1;
            factored.runs[place] = (used + start, used + end);
            (place, start) = (place.wrapping_add(step), end);
        }
        for (place, link) in links.iter().enumerate().skip(1).rev() {
            let target = targets[place];
            powers[target as usize] = (link.p, link.exponent);
            let before = &mut targets[link.before as usize];
            *before = target.saturating_sub(1).max(*before);
        }
        links.truncate(1);
        used + room
    }
}
