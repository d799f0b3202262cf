//! The three quadratic forms, and the classes of y that each x needs.
//!
//! This is Table 3-1 made finer: modulo 60, which also leaves out the multiples of 5.

use oddindex::{Family, Index};

/// n = a·x² ± y², for the n in some classes modulo 60 (Proposition 3-1).
pub(crate) struct Form {
    pub a: u64,
    pub subtracts: bool,
    /// The family of all its n, which agree modulo 4.
    pub family: Family,
    /// By x and y modulo 30.
    walks: [[Walk; 30]; 30],
}

pub(crate) static FORMS: [Form; 3] =
    [Form::new(4, false, 4, 1), Form::new(3, false, 12, 7), Form::new(3, true, 12, 11)];

/// The way through the useful y, for one x.
#[derive(Clone, Copy)]
pub(crate) struct Walk {
    /// Half of each step of one period, four bits each, the next one lowest.
    steps: u64,
    /// Where the period's last step stands in `steps`.
    top: u8,
    /// From the y that was asked for to the first useful one.
    pub skip: u8,
}

impl Walk {
    /// Whether no y is useful with this x.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.steps == 0
    }

    /// Half the step to the next useful y.
    #[inline(always)]
    pub fn half_step(&mut self) -> u64 {
        let half = self.steps & 15;
        self.steps = self.steps >> 4 | half << self.top;
        half
    }
}

impl Form {
    /// The form for the n that are `residue` modulo `modulus` and coprime to 15.
    const fn new(a: u64, subtracts: bool, modulus: u64, residue: u64) -> Self {
        let mut walks = [[Walk { steps: 0, top: 0, skip: 0 }; 30]; 30];
        let mut x = 0;
        while x < 30 {
            let (mut useful, mut y) = (0u128, 0);
            while y < 90 {
                let n = a * x * x + if subtracts { 59 } else { 1 } * y * y;
                useful |= ((n % modulus == residue && !n.is_multiple_of(3) && !n.is_multiple_of(5))
                    as u128)
                    << y;
                y += 1;
            }
            while y > 60 && useful != 0 {
                y -= 1;
                let walk = &mut walks[x as usize][y as usize - 60];
                walk.skip = (useful >> (y - 60)).trailing_zeros() as u8;
                let (mut ahead, mut gone) = (useful >> (y - 60 + walk.skip as u64), 0);
                while gone < 30 {
                    let step = (ahead >> 1).trailing_zeros() + 1;
                    walk.steps |= (step as u64 / 2) << walk.top;
                    (ahead, gone, walk.top) = (ahead >> step, gone + step, walk.top + 4);
                }
                walk.top -= 4;
            }
            x += 1;
        }
        Self { a, subtracts, family: Family::of(Index::at_least(modulus + residue)), walks }
    }

    /// The walk from `y` on.
    #[inline(always)]
    pub fn walk(&self, x: u64, y: u64) -> Walk {
        self.walks[(x % 30) as usize][(y % 30) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The printed cells, for y from 0 to 11: `a` is 4x² + y², `b` is 3x² + y², `c` is 3x² − y².
    /// The printed rows 6 to 11 repeat these.
    const TABLE_3_1: [&str; 6] = [
        "- ac - - - ac - ac - - - ac",
        "- a bc a bc a - a bc a bc a",
        "- ac - a - ac - ac - a - ac",
        "- a bc - bc a - a bc - bc a",
        "- ac - a - ac - ac - a - ac",
        "- a bc a bc a - a bc a bc a",
    ];

    /// A walk visits the y of the printed cells, but for those whose n is a multiple of 5.
    #[test]
    fn remark_3_1_and_table_3_1() {
        for (form, name) in FORMS.iter().zip(['a', 'b', 'c']) {
            for (x, start) in (0..60).flat_map(|x| (0..30).map(move |start| (x, start))) {
                let cells: Vec<&str> = TABLE_3_1[x as usize % 6].split(' ').collect();
                let n = |y: u64| form.a * x * x + if form.subtracts { 59 } else { 1 } * y * y;
                let printed = (start..150)
                    .filter(|&y| cells[y as usize % 12].contains(name) && n(y) % 5 != 0);
                let (mut walk, mut walked) = (form.walk(x, start), Vec::new());
                let mut y = start + u64::from(walk.skip);
                while !walk.is_empty() && y < 150 {
                    assert_eq!(Index::of(n(y) + 4).map(Family::of), Ok(form.family));
                    walked.push(y);
                    y += 2 * walk.half_step();
                }
                assert_eq!(walked, printed.collect::<Vec<_>>(), "{name} at x = {x}");
            }
        }
    }
}
