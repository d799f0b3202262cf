//! Where the sieving primes first hit a slab.
//!
//! Let a form have the value v at the slab's start, and the wheel the period M. On the spoke 0, the
//! prime p hits the rows m with v + m·aM = y·p, which is the paper's equation for c = v and the
//! period aM. On the spoke s, c is a·s more. That moves the row by s times the unit row of the
//! period M, whatever the form.

use crate::{plan::Plan, system::System};
use diophantine::{Normalizer, unit_rows};
use std::ops::Range;
use strand::{FirstRows, Rows, Simd, rule};
use support::span::Span;

/// For each entry of a list of primes or of stencils, what gives its first row on any spoke.
#[derive(Debug, Default)]
pub(super) struct Moving {
    pub unit_rows: Vec<u32>,
    pub origins: Vec<u32>,
}

/// The primes of `span`, which lies below 2^30, that are not on the plan's wheel.
pub(super) fn sieving_primes(span: Option<Span>, plan: &Plan) -> Vec<u32> {
    let mut primes = Vec::new();
    if let Some(span) = span.and_then(|span| span.above(plan.wheel.last_prime.max(2))) {
        let expected = strand::cost::primes_to(span.high) - strand::cost::primes_to(span.low);
        primes.reserve((expected * 1.05) as usize + strand::LINE);
        wheel::append_primes(span, &mut primes, |_| {});
    }
    primes
}

/// Lists each of `primes` once for every form that it can divide, with its first rows.
pub(super) fn hits(system: &System, mut primes: Vec<u32>, plan: &Plan) -> (Vec<u32>, Moving) {
    /// Removing more primes than this from a list takes longer than a copy.
    const MOST_REMOVED: usize = 32;
    let (simd, forms) = (plan.host.simd, system.words(plan.span.low));
    let mut of_wheel = unit_rows(plan.wheel.period, &primes).expect("none is on the wheel");
    // For each form: its origins, and the positions of the primes that divide its multiplier.
    let mut by_form: Vec<(Vec<u32>, Vec<usize>)> = Vec::new();
    for alike in forms.chunk_by(|[a, _], [b, _]| a == b) {
        let (mut units, missing) = unit_rows_where_coprime(simd, &alike[0][0], &primes);
        rule::combine(simd, &mut units, &of_wheel, &primes);
        for [_, value] in alike {
            by_form.push((rule::multiples(simd, value, &primes, &units), missing.clone()));
        }
    }
    // The lists of a lone form are the longest, and need no copy.
    if let [(origins, missing)] = &mut by_form[..]
        && missing.len() <= MOST_REMOVED
    {
        for &at in missing.iter().rev() {
            [&mut primes, &mut of_wheel, origins].into_iter().for_each(|list| _ = list.remove(at));
        }
        return (primes, Moving { unit_rows: of_wheel, origins: std::mem::take(origins) });
    }
    // The spare room lets `strand` fill the last group without moving the list.
    let room = || Vec::with_capacity(forms.len() * primes.len() + strand::LINE);
    let (mut listed, mut unit_rows, mut origins) = (room(), room(), room());
    for (at, (&p, &unit)) in primes.iter().zip(&of_wheel).enumerate() {
        for (of_form, _) in
            by_form.iter().filter(|(_, missing)| missing.binary_search(&at).is_err())
        {
            listed.push(p);
            unit_rows.push(unit);
            origins.push(of_form[at]);
        }
    }
    (listed, Moving { unit_rows, origins })
}

/// The unit rows of the period with these `words`, and the positions of the primes that divide it and
/// so have none.
fn unit_rows_where_coprime(simd: Simd, words: &[u64], primes: &[u32]) -> (Vec<u32>, Vec<usize>) {
    let period = if words[1..].iter().all(|&word| word == 0) { words[0] } else { u64::MAX };
    let (smaller, larger) = primes.split_at(primes.partition_point(|&p| u64::from(p) <= period));
    let residues = rule::multiples(simd, words, smaller, &vec![1; smaller.len()]);
    let (mut units, mut missing) = (Vec::with_capacity(primes.len()), Vec::new());
    for (at, (&p, residue)) in smaller.iter().zip(residues).enumerate() {
        let normalizer = Normalizer::new(residue.into(), p.into());
        missing.extend(normalizer.is_err().then_some(at));
        units.push(normalizer.map_or(0, |normalizer| normalizer.row(1) as u32));
    }
    if !larger.is_empty() {
        units.extend(unit_rows(period, larger).expect("primes above the period"));
    }
    (units, missing)
}

/// The first rows on one spoke.
pub(super) struct OnSpoke<'a> {
    pub stencils: &'a Moving,
    pub primes: &'a Moving,
    pub spoke: u64,
}

impl FirstRows for OnSpoke<'_> {
    fn of_stencils(&self, rows: &mut Rows<'_>) {
        rows.fill_moved(self.spoke, &self.stencils.unit_rows, &self.stencils.origins);
    }

    fn of_primes(&self, positions: Range<usize>, rows: &mut Rows<'_>) {
        let Moving { unit_rows, origins } = self.primes;
        rows.fill_moved(self.spoke, &unit_rows[positions.clone()], &origins[positions]);
    }
}
