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
    /// By x modulo 30.
    pub classes: [Class; 30],
}

pub(crate) static FORMS: [Form; 3] =
    [Form::new(4, false, 4, 1), Form::new(3, false, 12, 7), Form::new(3, true, 12, 11)];

/// The useful y that are handled at once. A *run* is the whole periods among them.
pub(crate) const RUN: usize = 24;

/// The most useful y in a period.
const MOST_USEFUL: usize = 12;

/// The y that are useful with one class of x. They repeat modulo 30.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    /// How many lie below each number up to 30.
    below: [u8; 31],
    /// The first of them, ascending.
    ys: [u32; MOST_USEFUL + RUN],
}

impl Class {
    /// Whether no y is useful.
    pub fn is_empty(&self) -> bool {
        self.below[30] == 0
    }

    /// How many useful y lie below `y`.
    #[inline(always)]
    pub fn rank(&self, y: u64) -> u64 {
        y / 30 * u64::from(self.below[30]) + u64::from(self.below[(y % 30) as usize])
    }

    /// The next useful y from `y` on, as a base and offsets from it.
    #[inline(always)]
    pub fn run_from(&self, y: u64) -> (u64, &[u32; RUN]) {
        let offsets = self.ys[self.below[(y % 30) as usize].into()..].first_chunk();
        (y / 30 * 30, offsets.expect("a run after each y of the first period"))
    }

    /// The y in a run, and the distance from its base to the next one's. The class is not empty.
    pub fn run_size(&self) -> (usize, u32) {
        let useful = usize::from(self.below[30]);
        (RUN / useful * useful, (RUN / useful * 30) as u32)
    }
}

impl Form {
    /// The form for the n that are `residue` modulo `modulus` and coprime to 15.
    const fn new(a: u64, subtracts: bool, modulus: u64, residue: u64) -> Self {
        let mut classes = [Class { below: [0; _], ys: [0; _] }; 30];
        let mut x = 0;
        while x < 30 {
            let (class, mut found, mut y) = (&mut classes[x as usize], 0, 0);
            while y < 30 {
                let n = a * x * x + if subtracts { 59 } else { 1 } * y * y;
                if n % modulus == residue && !n.is_multiple_of(3) && !n.is_multiple_of(5) {
                    class.ys[found] = y as u32;
                    found += 1;
                }
                y += 1;
                class.below[y as usize] = found as u8;
            }
            assert!(found <= MOST_USEFUL);
            let mut place = found;
            while found > 0 && place < class.ys.len() {
                class.ys[place] = class.ys[place - found] + 30;
                place += 1;
            }
            x += 1;
        }
        Self { a, subtracts, family: Family::of(Index::at_least(modulus + residue)), classes }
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

    /// The runs hold the y of the printed cells, but for those whose n is a multiple of 5.
    #[test]
    fn remark_3_1_and_table_3_1() {
        for (form, name) in FORMS.iter().zip(['a', 'b', 'c']) {
            for (x, start) in (0..60).flat_map(|x| (0..30).map(move |start| (x, start))) {
                let cells: Vec<&str> = TABLE_3_1[x as usize % 6].split(' ').collect();
                let n = |y: u64| form.a * x * x + if form.subtracts { 59 } else { 1 } * y * y;
                let printed = (start..150)
                    .filter(|&y| cells[y as usize % 12].contains(name) && n(y) % 5 != 0);
                let (printed, class) = (Vec::from_iter(printed), &form.classes[x as usize % 30]);
                assert_eq!(class.rank(150) - class.rank(start), printed.len() as u64);
                if !class.is_empty() {
                    let ((base, offsets), (len, width)) = (class.run_from(start), class.run_size());
                    let run = |base: u64| offsets[..len].iter().map(move |&y| base + u64::from(y));
                    let listed = (base..150).step_by(width as usize).flat_map(run);
                    assert!(listed.filter(|&y| y < 150).eq(printed.clone()), "{name} at x = {x}");
                }
                for y in printed {
                    assert_eq!(Index::of(n(y) + 4).map(Family::of), Ok(form.family));
                }
            }
        }
    }
}
