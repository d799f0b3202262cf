//! Elliptic curves on a long number: their rising bounds, and both stages.
//!
//! The curves are numbered from 0, and a number gets them in that order. Those of one *level* have the same
//! bounds, and share a plan. Each level's bounds are twice the last one's.

use crate::ecm::{Curve, Point, PointOf, suyama};
use crate::ring::{Ring, Shared};
use crate::small_primes::odd_primes;
use ::big::{BigUint, GoOn};
use modular::lanes::{WIDTH, native, native_narrow};
use modular::long::{Kernels, MOST_BITS_IN_LANES, best_kernels, shared::SharedModulus};
use modular::with_modulus;
use num_integer::Integer;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use support::{AtomicU64, Cancelled, OnceBox, lanes::SetBits, threads};

/// The levels with bounds of their own. The last suits factors of 45 digits, and is repeated without end.
const LEVELS: usize = 17;

/// Stage two reaches this many times as far as stage one.
const STAGE_TWO: u64 = 100;

/// The giant steps that are brought to one denominator together.
const BLOCK: usize = 128;

/// Some consecutive curves with the same bounds.
#[derive(Clone, Debug)]
pub(super) struct Level {
    place: usize,
    pub curves: Range<u64>,
}

impl Level {
    /// All the levels, in order. Each gets the curves after which higher bounds are the better buy.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..).scan(0, |end, place: usize| {
            let level = Self { place: place.min(LEVELS - 1), curves: *end..*end };
            let vectors = ((level.bound() as f64).powf(0.65) / 80.0).ceil() as u64;
            // An even number of vectors keeps two threads busy to the end.
            *end += WIDTH as u64 * if vectors > 1 { vectors.next_multiple_of(2) } else { 1 };
            Some(Self { curves: level.curves.start..*end, ..level })
        })
    }

    /// The bound of stage one. It is also the measure of a curve's work.
    pub fn bound(&self) -> u64 {
        125 << self.place
    }

    /// About the digits of the factors that these bounds suit.
    pub fn digits(&self) -> u64 {
        (2.0 + (self.bound() as f64).ln().powf(1.62) / 2.05) as u64
    }

    /// The parameters of one of the curves. The first of a long level is singular: its group is that of the
    /// units, so it does the work of Pollard's p − 1 method.
    fn parameters(&self, curve: u64) -> [u64; 3] {
        let is_long = self.curves.end - self.curves.start > 2 * WIDTH as u64;
        if is_long && curve == self.curves.start { [4, 1, 0] } else { suyama(6 + curve) }
    }
}

/// What all the curves of a level do.
struct Plan {
    bound: u64,
    /// Each odd prime of stage one, as often as it is applied, as the two numbers that start its chain.
    chains: Vec<[u32; 2]>,
    /// The giant step, and the numbers below half of it that are coprime to it.
    giant: u64,
    babies: Vec<u64>,
    /// For each multiple of the giant step from 1 on, a bit for each baby that is the distance to a prime of stage two.
    pairs: Vec<u64>,
}

impl Plan {
    fn of(level: &Level, go_on: GoOn<'_>) -> Result<&'static Self, Cancelled> {
        static PLANS: [OnceBox<Plan>; LEVELS] = [const { OnceBox::new() }; LEVELS];
        PLANS[level.place].get_or_try_init(|| Self::new(level.bound(), go_on).map(Box::new))
    }

    fn new(bound: u64, go_on: GoOn<'_>) -> Result<Self, Cancelled> {
        let mut chains = Vec::new();
        for p in odd_primes().take_while(|&p| p <= bound) {
            go_on()?;
            chains.extend(std::iter::repeat_n(short_chain(p as u32), bound.ilog(p) as usize));
        }
        // With such a step, the babies and the giants take about equally long to make.
        let reach = STAGE_TWO * bound;
        let mut steps = [420, 840, 2_310, 4_620, 9_240].into_iter();
        let giant = steps.rfind(|step| step * step <= 7 * reach).unwrap_or(210);
        let babies = Vec::from_iter((1..giant / 2).filter(|&baby| baby.gcd(&giant) == 1));
        let (is_wanted, mut pairs) = (|n: u64| n > bound && primality::is_prime(n), Vec::new());
        for centre in (giant..reach + giant / 2).step_by(giant as usize) {
            go_on()?;
            let bit = |&baby: &u64| u64::from(is_wanted(centre - baby) || is_wanted(centre + baby));
            pairs.extend(
                babies
                    .chunks(64)
                    .map(|word| word.iter().rfold(0, |bits, baby| 2 * bits + bit(baby))),
            );
        }
        Ok(Self { bound, chains, giant, babies, pairs })
    }
}

/// The d and e with 2d + e = `p` that subtracting the less from the greater soonest brings to 1 and 1. A ratio
/// near the golden one keeps the first half of the steps from repeating.
fn short_chain(p: u32) -> [u32; 2] {
    let (golden, reach) = ((f64::from(p) * 0.381_966_011_25) as u32, p.ilog2());
    let (mut best, mut least) = ([1, p - 2], p);
    for d in golden.saturating_sub(reach).max(1)..=(golden + reach).min(p / 2) {
        let (mut a, mut b, mut steps) = (d, p - 2 * d, 0);
        while a != b && steps < least.min(8 * reach) {
            (a, b, steps) = (a.abs_diff(b), a.min(b), steps + 1);
        }
        if a == b && steps < least {
            (best, least) = ([d, p - 2 * d], steps);
        }
    }
    best
}

fn kernels(n: &BigUint) -> Option<&'static dyn Kernels> {
    best_kernels().filter(|_| n.bits() <= MOST_BITS_IN_LANES)
}

/// How many curves run at once on `n`.
pub(super) fn lanes(n: &BigUint) -> u64 {
    kernels(n).map_or(1, Kernels::width) as u64
}

/// The first of some `curves` of a `level` that finds a proper divisor of `n`, and that divisor. The curves
/// start and end at whole vectors. `report` is told of the work that is done.
pub(super) fn first_divisor(
    n: &BigUint,
    (level, curves): (&Level, Range<u64>),
    go_on: GoOn<'_>,
    report: &(dyn Fn(u64) + Sync),
) -> Result<Option<(u64, BigUint)>, Cancelled> {
    let (plan, lanes) = (Plan::of(level, go_on)?, lanes(n));
    let (least, found) = (AtomicU64::new(u64::MAX), Mutex::new(Vec::new()));
    let work = |(): &mut (), task: u64| {
        // Earlier curves go on after a find, so that the answer does not depend on the threads.
        let first = curves.start + task * lanes;
        let is_wanted = || least.load(Relaxed) > first && go_on().is_ok();
        let attempt = Attempt { plan, level, first, go_on: &is_wanted };
        if let Some(divisor) = is_wanted().then(|| attempt.run(n)).flatten() {
            least.fetch_min(first, Relaxed);
            found.lock().expect("no holder panics").push((first, divisor));
        }
        report(lanes * plan.bound);
        go_on().map(|()| 0)
    };
    let outcome =
        threads::sum_with_state(true, (curves.end - curves.start) / lanes, || (), work, drop);
    let found = found.into_inner().expect("no holder panics").into_iter().min();
    found.map_or(outcome.map(|_| None), |found| Ok(Some(found)))
}

/// As many curves as a ring serves, from the `first` on.
struct Attempt<'a> {
    plan: &'a Plan,
    level: &'a Level,
    first: u64,
    go_on: &'a dyn Fn() -> bool,
}

impl Attempt<'_> {
    /// A proper divisor of `n`, if these curves find one before they are told to stop.
    fn run(&self, n: &BigUint) -> Option<BigUint> {
        match kernels(n).map(Kernels::is_wide) {
            Some(true) => self.run_in(&&SharedModulus::new(native()?, n)),
            Some(false) => self.run_in(&&SharedModulus::new(native_narrow()?, n)),
            None => with_modulus!(n, ring => self.run_in(ring), 4 6 8),
        }
    }

    fn run_in<R: Ring<Divisor = BigUint>>(&self, ring: &R) -> Option<BigUint> {
        let (curve, mut point) = Curve::new(ring, |lane| self.level.parameters(self.first + lane));
        for chains in self.plan.chains.chunks(4) {
            (self.go_on)().then_some(())?;
            point = chains.iter().fold(point, |point, &chain| along_chain(&curve, point, chain));
        }
        point = (0..=self.plan.bound.ilog2()).fold(point, |point, _| curve.double(&point));
        match ring.shared(&self.stage_two(&curve, &point)?) {
            // Stage one alone may have caught only some of the factors.
            Shared::Everything => ring.shared(&point.z).proper(),
            shared => shared.proper(),
        }
    }

    /// A product that a factor divides if the `point`'s order modulo it is 1, or one more prime. That prime is
    /// g ± b for a giant g and a baby b, and then their multiples of the point have the same x.
    fn stage_two<R: Ring>(&self, curve: &Curve<'_, R>, point: &PointOf<R>) -> Option<R::Residue> {
        let (m, Plan { giant, babies, pairs, .. }) = (curve.ring, self.plan);
        let twice = curve.double(point);
        // A point and its negative have the same x, so 1 stands for −1.
        let odd = progression(curve, [point.clone(), point.clone()], &twice).skip(1);
        let odd = (1..giant / 2).step_by(2).zip(odd).take_while(|_| (self.go_on)());
        let wanted = odd.filter(|(multiple, _)| babies.binary_search(multiple).is_ok());
        let (baby_xs, of_babies) =
            over_one_z(m, wanted.map(|(_, point)| point).collect(), &twice.z);
        let (of_babies, step) = (m.mul(&twice.z, &of_babies), curve.times(point, *giant));
        let mut giants = progression(curve, [step.clone(), curve.double(&step)], &step);
        let (mut product, mut other) = (point.z.clone(), point.z.clone());
        let words = babies.len().div_ceil(64);
        for block in pairs.chunks(BLOCK * words) {
            (self.go_on)().then_some(())?;
            let some = giants.by_ref().take(block.len() / words).collect();
            let (giant_xs, of_giants) = over_one_z(m, some, &of_babies);
            let baby_xs = Vec::from_iter(baby_xs.iter().map(|x| m.mul(x, &of_giants)));
            for (giant_x, row) in giant_xs.iter().zip(block.chunks(words)) {
                for (baby_xs, &bits) in baby_xs.chunks(64).zip(row) {
                    (self.go_on)().then_some(())?;
                    for baby in SetBits(bits) {
                        // Two products take turns, so that neither waits for its last step.
                        let next = m.mul(&product, &m.sub(giant_x, &baby_xs[baby]));
                        product = std::mem::replace(&mut other, next);
                    }
                }
            }
        }
        Some(m.mul(&product, &other))
    }
}

/// The multiple 2d + e of `point`. Each addition keeps d·a + e·b as it is, and knows a − b.
fn along_chain<R: Ring>(
    curve: &Curve<'_, R>,
    point: PointOf<R>,
    [mut d, mut e]: [u32; 2],
) -> PointOf<R> {
    let (mut a, mut b, mut between) = (curve.double(&point), point.clone(), point);
    while d != e {
        if d < e {
            (d, e, a, b) = (e, d, b, a);
        }
        let sum = curve.add(&a, &b, &between);
        (d, between, b) = (d - e, b, sum);
    }
    curve.add(&a, &b, &between)
}

/// The points that go on from the `first` two, which are one `step` apart.
fn progression<'a, R: Ring>(
    curve: &'a Curve<'_, R>,
    first: [PointOf<R>; 2],
    step: &'a PointOf<R>,
) -> impl Iterator<Item = PointOf<R>> + 'a {
    let next =
        |[before, last]: &[PointOf<R>; 2]| Some([last.clone(), curve.add(last, step, before)]);
    std::iter::successors(Some(first), next).map(|[point, _]| point)
}

/// The x/z of each of the `points` times `scale`·Z, and that Z. It is a multiple of every z, so nothing is inverted,
/// and the difference of two such numbers needs no cross product.
fn over_one_z<R: Ring>(
    m: &R,
    mut points: Vec<PointOf<R>>,
    scale: &R::Residue,
) -> (Vec<R::Residue>, R::Residue) {
    let pass = |others: R::Residue, Point { x, z }: &mut PointOf<R>| {
        *x = m.mul(x, &others);
        m.mul(z, &others)
    };
    points.iter_mut().fold(scale.clone(), pass);
    let all = points.iter_mut().rfold(scale.clone(), pass);
    (points.into_iter().map(|point| point.x).collect(), all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use modular::Modulus;
    use modular::lanes::{NARROW_MODEL, WIDE_MODEL};
    use testkit::big::{prime_from, random_number};

    fn attempt<T>(level: &Level, first: u64, run: impl FnOnce(Attempt<'_>) -> T) -> T {
        run(Attempt { plan: Plan::of(level, &|| Ok(())).unwrap(), level, first, go_on: &|| true })
    }

    #[test]
    fn each_chain_is_short_and_gives_what_the_ladder_does() {
        let m = Modulus::new((1u64 << 61) - 1);
        let (curve, point) = Curve::new(&m, |_| suyama(6));
        for p in odd_primes().take(2_000).chain([8_191_991]) {
            let chain = short_chain(p as u32);
            let (found, plain) =
                (along_chain(&curve, point.clone(), chain), curve.times(&point, p));
            assert!(found.z != 0 && m.mul(found.x, plain.z) == m.mul(found.z, plain.x), "{p}");
            assert!(p < 100 || chain[0] > p as u32 / 4, "{p}");
        }
    }

    /// The singular curve's group has the order p − 1, so it is known which primes it must find.
    #[test]
    fn both_stages_find_exactly_the_orders_within_their_bounds() {
        let level =
            Level::all().find(|level| level.parameters(level.curves.start) == [4, 1, 0]).unwrap();
        let (bound, other) = (level.bound(), prime_from(random_number(1, 150)));
        let reach = STAGE_TWO * bound;
        let lasts = [bound - 50, bound, 3 * bound, reach / 3, reach / 2, reach - 100, 1 << 40];
        for last in lasts.map(|from| primality::next_prime(from).unwrap()) {
            let mut candidates = (1..).map(|k| 2 * 81 * 125 * k * last + 1);
            let p = BigUint::from(candidates.find(|&p| primality::is_prime(p)).unwrap());
            let n = &p * &other;
            let found = attempt(
                &level,
                level.curves.start,
                |attempt| with_modulus!(&n, ring => attempt.run_in(ring), 4),
            );
            assert_eq!(found, (last <= reach).then_some(p), "{last}");
        }
    }

    #[test]
    fn long_curves_in_lanes_find_what_single_ones_do() {
        let (level, mut finds) = (Level::all().next().unwrap(), 0);
        for (seed, bits) in (0..).zip([110, 170, 230, 280, 380, 480, 600].repeat(2)) {
            let n = prime_from(random_number(seed, 33)) * prime_from(random_number(seed, bits));
            let single = |first| {
                attempt(&level, first, |attempt| with_modulus!(&n, ring => attempt.run_in(ring), 4))
            };
            let first_of = |curves: u64| (0..curves).find_map(single);
            attempt(&level, 0, |attempt| {
                assert_eq!(attempt.run_in(&&SharedModulus::new(WIDE_MODEL, &n)), first_of(8));
                assert_eq!(attempt.run_in(&&SharedModulus::new(NARROW_MODEL, &n)), first_of(4));
                assert_eq!(attempt.run(&n), first_of(lanes(&n)));
            });
            finds += u32::from(first_of(8).is_some());
        }
        assert!((3..14).contains(&finds), "{finds}");
    }
}
