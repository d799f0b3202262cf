//! The classes of one modulus, and the arithmetic on counts of them.

use crate::sweep::Ring;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

/// The classes that are coprime to a modulus below 2^14. A *class* is its place among those. The
/// place after the last is the *void* class of all other numbers, whose counts are thrown away.
#[derive(Debug, PartialEq)]
pub(crate) struct Group {
    pub modulus: u64,
    /// 2^64 over the modulus, rounded up. A number times this, wrapped, is the fraction that its
    /// residue is of the modulus.
    fraction: u64,
    /// The residue of each class, and the class of each residue.
    pub residues: Vec<u16>,
    classes: Vec<u16>,
}

impl Group {
    pub fn new(modulus: u64) -> Self {
        assert!((1..1 << 14).contains(&modulus));
        let is_coprime = |&residue: &u16| diophantine::gcd(residue.into(), modulus.into()) == 1;
        let residues: Vec<u16> = (0..modulus as u16).filter(is_coprime).collect();
        let mut classes = vec![residues.len() as u16; modulus as usize];
        for (class, &residue) in residues.iter().enumerate() {
            classes[usize::from(residue)] = class as u16;
        }
        Self { modulus, fraction: (u64::MAX / modulus).wrapping_add(1), residues, classes }
    }

    /// How many classes there are, which is also the void class.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.residues.len()
    }

    /// The residue of `n`.
    #[inline(always)]
    pub fn reduce(&self, n: u64) -> u64 {
        if n < 1 << 48 { self.residue_at(self.fraction.wrapping_mul(n)) } else { n % self.modulus }
    }

    /// The residue that is this `fraction` of the modulus. It is exact for a number below 2^50.
    #[inline(always)]
    fn residue_at(&self, fraction: u64) -> u64 {
        ((u128::from(fraction) * u128::from(self.modulus)) >> 64) as u64
    }

    /// The function that gives the class of `factor` times a number below 2^36.
    #[inline(always)]
    pub fn times(&self, factor: u64) -> impl Fn(u64) -> usize + Copy {
        let (fraction, classes) =
            (self.fraction.wrapping_mul(self.reduce(factor)), &self.classes[..]);
        let modulus = classes.len() as u128;
        move |n| classes[((u128::from(fraction.wrapping_mul(n)) * modulus) >> 64) as usize].into()
    }
}

/// The weight of a group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classes<'a>(pub &'a Group);

/// A count for each class, modulo 2^64.
#[derive(Clone, Debug)]
pub(crate) struct Counts<'a> {
    group: &'a Group,
    /// The last is that of the void class, which spares the loops a branch.
    counts: Box<[u64]>,
}

impl<'a> Counts<'a> {
    pub fn zero(group: &'a Group) -> Self {
        Self { group, counts: vec![0; group.len() + 1].into() }
    }

    /// The pairs (residue, count).
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (u64, u64)> {
        self.group
            .residues
            .iter()
            .zip(&self.counts)
            .map(|(&residue, &count)| (residue.into(), count))
    }

    #[inline(always)]
    pub fn add_to(&mut self, class: usize, count: u64) {
        self.counts[class] = self.counts[class].wrapping_add(count);
    }

    /// Adds `times`·f(`n`)·`other`.
    #[inline(always)]
    pub fn add_product(&mut self, n: u64, times: u64, other: &Self) {
        let (class_of, counts) = (self.group.times(n), self.as_mut());
        for (residue, count) in other.iter() {
            let sum = &mut counts[class_of(residue)];
            *sum = sum.wrapping_add(count.wrapping_mul(times));
        }
    }

    fn combine(&mut self, other: &Self, operation: fn(u64, u64) -> u64) {
        for (count, &other) in self.counts.iter_mut().zip(&other.counts) {
            *count = operation(*count, other);
        }
    }
}

impl Ring for Counts<'_> {}

/// The counts by class. A hot loop borrows them once, since it would reload a field after each store.
impl AsMut<[u64]> for Counts<'_> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        &mut self.counts
    }
}

impl PartialEq for Counts<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl AddAssign for Counts<'_> {
    fn add_assign(&mut self, other: Self) {
        self.combine(&other, u64::wrapping_add);
    }
}

impl SubAssign for Counts<'_> {
    fn sub_assign(&mut self, other: Self) {
        self.combine(&other, u64::wrapping_sub);
    }
}

impl Add for Counts<'_> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Sub for Counts<'_> {
    type Output = Self;

    fn sub(mut self, other: Self) -> Self {
        self -= other;
        self
    }
}

impl Mul for Counts<'_> {
    type Output = Self;

    /// It takes less time if many counts of `self` are 0.
    fn mul(self, other: Self) -> Self {
        let mut product = Self::zero(self.group);
        for (residue, count) in self.iter().filter(|&(_, count)| count != 0) {
            product.add_product(residue, count, &other);
        }
        product
    }
}
