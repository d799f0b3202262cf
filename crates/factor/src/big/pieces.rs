//! A number above 2^128 as its primes so far and the pieces that are left, and the order in which those are worked on.

use super::effort::{Effort, Outcome};
use super::special::{self, divide_out};
use ::big::{BigUint, Natural};
use std::collections::BTreeMap;
use support::Cancelled;

/// Trial division goes this far at first, and then as far as it would before any test.
pub(super) const LEAST_DEPTH: u64 = 1 << 10;

/// It goes this far, but ends at 2^20, before curves are tried on a piece of that many `bits`.
pub(super) fn last_depth(bits: u64) -> u64 {
    bits.pow(2).min(primality::table::LIMIT)
}

/// Above this length a test takes far longer than the look for algebraic factors, which then comes first.
const FORM_FIRST_BITS: u64 = 1_000;

/// What is known of a piece.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Untested,
    Composite,
    /// It is composite, and of no special form.
    Plain,
}

/// A factor that is still to be worked on. From 2^128 on, it has no factor up to `LEAST_DEPTH`.
pub(super) struct Piece {
    pub number: BigUint,
    pub exponent: u32,
    /// How far trial division has gone, and how many curves have found nothing in it.
    divided_to: u64,
    curves: u64,
    stage: Stage,
}

impl Piece {
    pub fn is_composite(&self) -> bool {
        self.stage > Stage::Untested
    }

    /// A divisor of this one, in which as many `curves` find nothing.
    fn part(&self, number: BigUint, curves: u64) -> Self {
        Self { number, curves, stage: Stage::Untested, ..*self }
    }
}

/// A number as the product of primes, of open pieces, and of the pieces that were given up.
pub(super) struct Pieces<'a> {
    /// The number, until its algebraic factors have been looked for.
    whole: Option<&'a Natural>,
    primes: BTreeMap<Natural, u32>,
    open: Vec<Piece>,
    hard: Vec<Piece>,
    ends_at_square: bool,
    effort: Effort<'a>,
}

impl<'a> Pieces<'a> {
    pub fn new(
        n: &'a Natural,
        ends_at_square: bool,
        effort: Effort<'a>,
    ) -> Result<Self, Cancelled> {
        let (primes, open, hard) = Default::default();
        let mut pieces = Self { whole: Some(n), primes, open, hard, ends_at_square, effort };
        let whole = Piece {
            number: n.big().into_owned(),
            exponent: 1,
            divided_to: 1,
            curves: 0,
            stage: Stage::Untested,
        };
        pieces.divide(whole, LEAST_DEPTH).map(|()| pieces)
    }

    /// Works until no piece is open, or returns false once a square ends the work. The piece that has had the least
    /// work goes next, so that a hard one hides nothing when the time is up.
    pub fn refine_all(&mut self) -> Result<bool, Cancelled> {
        while !(self.ends_at_square && self.has_square()) {
            self.open.sort_unstable_by(|a, b| {
                (b.stage, b.curves, &b.number).cmp(&(a.stage, a.curves, &a.number))
            });
            let Some(piece) = self.open.pop() else { return Ok(true) };
            self.refine(piece)?;
        }
        Ok(false)
    }

    /// The primes, ascending, and the pieces that were given up.
    pub fn into_parts(self) -> (Vec<(Natural, u32)>, Vec<Piece>) {
        (self.primes.into_iter().collect(), self.hard)
    }

    fn has_square(&self) -> bool {
        let pieces = self.open.iter().chain(&self.hard).filter(|piece| piece.number.bits() > 1);
        pieces
            .map(|piece| piece.exponent)
            .chain(self.primes.values().copied())
            .any(|exponent| exponent > 1)
    }

    /// Takes trial division of `piece` on to `depth`.
    fn divide(&mut self, mut piece: Piece, depth: u64) -> Result<(), Cancelled> {
        let progress = self.effort.progress;
        support::before(
            progress,
            (depth - piece.divided_to) as f64 * (2.0 + piece.number.bits() as f64 / 500.0),
        )?;
        let found = |p: u64, times: u32| {
            *self.primes.entry(u128::from(p).into()).or_default() += times * piece.exponent;
            piece.stage = Stage::Untested;
            !self.ends_at_square || times == 1
        };
        ::big::remove_small_factors(
            &mut piece.number,
            piece.divided_to + 1..=depth,
            &|| support::advance(progress, 0),
            found,
        )?;
        self.open.push(Piece { divided_to: depth, ..piece });
        Ok(())
    }

    /// Takes the cheapest step that `piece` has not had.
    fn refine(&mut self, mut piece: Piece) -> Result<(), Cancelled> {
        let Piece { ref number, exponent, divided_to, stage, .. } = piece;
        let (progress, last_depth) = (self.effort.progress, last_depth(number.bits()));
        let first_depth = ::big::trial_depth(number).min(last_depth);
        support::before(progress, if number.bits() > 64 { f64::INFINITY } else { 0.0 })?;
        if let Ok(wide) = u128::try_from(number) {
            for (p, times) in crate::wide::factorize(wide) {
                self.add_prime(p.into(), exponent * times);
            }
            return Ok(());
        }
        let outcome = match stage {
            Stage::Untested if divided_to < first_depth => return self.divide(piece, first_depth),
            Stage::Composite if divided_to < last_depth => return self.divide(piece, last_depth),
            _ if self.whole.is_some()
                && (piece.is_composite() || number.bits() > FORM_FIRST_BITS) =>
            {
                return self.split_by_form(piece);
            }
            Stage::Untested => return self.test(piece),
            Stage::Composite => {
                piece.stage = Stage::Plain;
                special::close_divisor(&piece.number).map_or(Outcome::NotYet, Outcome::Divisor)
            }
            Stage::Plain => self.effort.step(&piece.number, &mut piece.curves)?,
        };
        match outcome {
            // One curve may have caught several small primes, and only cheaper curves can part those.
            Outcome::Divisor(divisor) => self.open.extend([
                piece.part(&piece.number / &divisor, piece.curves),
                piece.part(divisor, 0),
            ]),
            Outcome::NotYet => self.open.push(piece),
            Outcome::GivenUp => self.hard.push(piece),
        }
        Ok(())
    }

    /// Replaces `piece`, which is the only one, by its algebraic factors.
    fn split_by_form(&mut self, piece: Piece) -> Result<(), Cancelled> {
        let whole = self.whole.take().expect("this is done once").big();
        let go_on = || support::advance(self.effort.progress, 0);
        match special::algebraic_parts(&whole, piece.number.clone(), &go_on)? {
            parts if parts.contains(&piece.number) => self.open.push(piece),
            parts => self.open.extend(parts.into_iter().map(|part| piece.part(part, 0))),
        }
        Ok(())
    }

    /// Finds out whether `piece` is a power, a prime, or another composite.
    fn test(&mut self, piece: Piece) -> Result<(), Cancelled> {
        let go_on = || support::advance(self.effort.progress, 0);
        if let Some((root, times)) = special::as_power(&piece.number, piece.divided_to, &go_on)? {
            self.open.push(Piece { number: root, exponent: piece.exponent * times, ..piece });
            return Ok(());
        }
        match self.effort.test(&piece.number)? {
            Some(true) => self.add_prime(
                Natural::new(piece.number).expect("it divides a natural number"),
                piece.exponent,
            ),
            Some(false) => self.open.push(Piece { stage: Stage::Composite, ..piece }),
            None => self.hard.push(piece),
        }
        Ok(())
    }

    /// Notes a prime, and divides it out of the other pieces, where it would have to be found again.
    fn add_prime(&mut self, p: Natural, mut exponent: u32) {
        let shares_it = |piece: &mut Piece| (&piece.number % &*p.big()).bits() == 0;
        self.open.extend(self.hard.extract_if(.., shares_it));
        for piece in &mut self.open {
            let times = divide_out(&mut piece.number, &p.big());
            exponent += piece.exponent * times;
            piece.stage = if times == 0 { piece.stage } else { Stage::Untested };
        }
        *self.primes.entry(p).or_default() += exponent;
    }
}
