//! Every path that has been released. A path that is lost stops this file from compiling.
//!
//! `.ci/api` compares the crates with their releases, but cannot follow an item into another crate.
//! So the items that are defined elsewhere than they were released have their signatures here too.

#![allow(unused_imports)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};

mod paths {
    use oddprimes::{
        Algorithm, Cancelled, Error, Factors, Form, Forms, FormsError, Number, OutOfMemory,
        Pattern, PatternError, PrimeTable, Primes, Progress, Search, Solutions, Tuplet, Tuplets,
        UnknownAlgorithm, Verdicts, collect_primes, collect_primes_with, count, count_classes,
        count_classes_with, count_tuplets, count_tuplets_with, count_with, divisors, factorize,
        for_each_slice, for_each_tuplet, for_each_tuplet_with, is_prime, is_prime_batch,
        map_slices, next_prime, nth_prime, nth_prime_after, nth_prime_after_with, nth_prime_bounds,
        nth_prime_estimate, prev_prime, prime_count_bounds, prime_count_estimate, primes,
        primes_in_class, search, tuplets,
    };
    #[cfg(feature = "parallel")]
    use oddprimes::{par_primes, wheel::par_primes as _};
}

mod wide_paths {
    use oddprimes::wide::{
        Factors, Verdicts, count, count_classes, count_classes_with, count_with, factorize,
        is_prime, is_probable_prime, is_probable_prime_batch, next_prime, nth_prime_after,
        nth_prime_after_with, prev_prime, primes, primes_in_class, search, tuplet_starts,
    };
}

mod atkin_paths {
    use oddprimes::atkin::{
        Cancelled, OutOfMemory, Primes, Progress, count, count_with, paper::index_sieve_of_atkin,
        paper::sieve_of_atkin, primes,
    };
}

mod counting_paths {
    use oddprimes::counting::{
        Cancelled, OutOfMemory, Progress, check_memory, count, count_with, nth_prime,
        nth_prime_after, nth_prime_after_with,
    };
}

mod diophantine_paths {
    use oddprimes::diophantine::{
        Normalizer, NormalizerError, Solution, inverse_mod_2_64, unit_rows,
    };
}

mod factor_paths {
    use factor::{Factors, divisors, factorize};
}

mod factor_wide_paths {
    use factor::wide::{Factors, factorize, is_prime, next_prime, prev_prime};
}

mod forms_paths {
    use oddprimes::forms::{
        Cancelled, Form, Forms, FormsError, Number, Pattern, PatternError, Progress, Search,
        Solutions, count_classes, count_classes_with, primes_in_class, search, tuplet_starts,
    };
}

mod forms_wide_paths {
    use oddprimes::forms::wide::{
        count_classes, count_classes_with, primes, primes_in_class, search, tuplet_starts,
    };
}

mod oddindex_paths {
    use oddprimes::oddindex::{Family, Index, IndexError};
}

mod primality_paths {
    use primality::{Verdicts, is_prime, is_prime_batch, next_prime, prev_prime};
}

mod primality_wide_paths {
    use primality::wide::{Verdicts, is_probable_prime, is_probable_prime_batch};
}

mod strand_paths {
    use strand::{
        Decoder, Error, FirstRows, Layout, Listed, Primes, Rows, Scratch, Simd, Stencil, Stencils,
        TILE_ROWS, Tiers, Tile, append_unmarked, count_unmarked, keep_only,
    };
}

mod support_paths {
    use support::{Cancelled, OutOfMemory, Progress};
}

#[cfg(feature = "survey")]
mod survey_paths {
    use oddprimes::survey::{
        Cancelled, FORMAT, Flaw, Gap, GapSize, MergeError, Outcome, PartError, Problems, Progress,
        Select, Shard, ShardError, Summary, for_each_gap, for_each_gap_with, merge, summarize,
        summarize_with, write_part, write_part_with,
    };
}

#[cfg(feature = "survey")]
mod survey_wide_paths {
    use oddprimes::survey::wide::{Gap, for_each_gap, for_each_gap_with};
}

#[cfg(feature = "survey")]
mod wide_gaps_paths {
    use oddprimes::wide::{Gap, for_each_gap, for_each_gap_with};
}

mod trialdiv_paths {
    use oddprimes::trialdiv::{
        Cancelled, OutOfMemory, Primes, Progress, count, count_with, is_prime,
        paper::index_prime_enumeration, paper::prime_enumeration, primes, smallest_factor,
        smallest_factor_up_to,
    };
}

mod wheel_paths {
    use oddprimes::wheel::{
        Cancelled, Index, IndexWheel, OutOfMemory, Pattern, PatternError, PrimeTable, Primes,
        Progress, Tuplet, Tuplets, WheelError, collect_primes, collect_primes_with, count,
        count_tuplets, count_tuplets_with, count_with, for_each_slice, for_each_tuplet,
        for_each_tuplet_with, map_slices, nth_prime, nth_prime_after, nth_prime_after_with,
        nth_prime_bounds, nth_prime_estimate, paper::Deflation, paper::index_wheel_sieve,
        paper::wheel_sieve_reference, prime_count_bounds, prime_count_estimate, primes, tuplets,
    };
}

fn is_plain_data<T: Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn is_an_error<T: std::error::Error + Send + Sync + 'static>() {}

#[test]
fn the_functions_that_choose_an_engine_keep_their_signatures() {
    use oddprimes::*;
    type Watched<T> = Result<T, Cancelled>;
    type Visit = fn(Tuplet) -> ControlFlow<u64>;
    let (progress, twins) = (&Progress::new(), &Pattern::tuplet(2).unwrap());
    let first: Visit = |tuplet| ControlFlow::Break(tuplet.first());

    let counts: [u64; 2] = [count(0..100u64), count_tuplets(0..100u64, twins)];
    let watched: [Watched<u64>; 2] =
        [count_with(0..100u64, progress), count_tuplets_with(0..100u64, twins, progress)];
    assert_eq!((counts, watched), ([25, 8], [Ok(25), Ok(8)]));

    let nth: [Option<u64>; 2] = [nth_prime(5u64), nth_prime_after(1u64, 7u64)];
    let watched: Watched<Option<u64>> = nth_prime_after_with(5u64, 0u64, progress);
    assert_eq!((nth, watched), ([Some(11); 2], Ok(Some(11))));

    let mut found: wheel::Tuplets = tuplets(4..100u64, twins);
    let flow: ControlFlow<u64> = for_each_tuplet::<u64>(4..100u64, twins, first);
    let watched: Watched<ControlFlow<u64>> =
        for_each_tuplet_with::<u64>(4..100u64, twins, progress, first);
    assert_eq!((first(found.next().unwrap()), Ok(flow)), (ControlFlow::Break(5), watched));

    let counts: [Result<u64, Error>; 2] =
        [wide::count(0..100u128), wide::count_with(0..100u128, progress)];
    let nth: [Result<Option<u128>, Error>; 2] =
        [wide::nth_prime_after(5u64, 0u128), wide::nth_prime_after_with(5u64, 0u128, progress)];
    assert_eq!((counts, nth), ([Ok(25); 2], [Ok(Some(11)); 2]));

    let batch: for<'a> fn(&'a [u64]) -> primality::Verdicts<'a> = is_prime_batch;
    assert!(batch(&[6, 7]).eq([false, true]));
}

#[test]
fn algorithms_and_errors_keep_their_variants_and_traits() {
    use oddprimes::{Algorithm::*, *};
    fn is_a_choice<T: Default + Display + Hash + std::str::FromStr<Err = UnknownAlgorithm>>() {}
    fn can_be_compared<T: Clone + Eq>() {}
    is_a_choice::<Algorithm>();
    is_plain_data::<(Algorithm, Error)>();
    is_an_error::<Error>();
    is_an_error::<UnknownAlgorithm>();
    can_be_compared::<UnknownAlgorithm>();

    const NAME: &str = Auto.name();
    let released = [
        Auto,
        Wheel,
        Atkin,
        Trialdiv,
        PaperTrialdiv,
        PaperTrialdivIndex,
        PaperAtkin,
        PaperAtkinIndex,
        PaperWheel,
        PaperWheelIndex,
        Gourdon,
    ];
    assert!(Algorithm::ALL.starts_with(&released) && NAME == "auto");
    assert!(released.map(|algorithm| algorithm as usize).into_iter().eq(0..11));

    let counts: [Result<u64, Error>; 2] =
        [Atkin.count(0..9u64), Atkin.count_with(0..9u64, &Progress::new())];
    let primes: Box<dyn Iterator<Item = u64> + Send> = Atkin.primes(0..9u64).unwrap();
    assert_eq!((counts, primes.sum()), ([Ok(4); 2], 17u64));

    let too_large = collect_primes(..).unwrap_err();
    assert_eq!(Error::from(too_large), Error::OutOfMemory(too_large));
    assert_eq!(Error::from(Cancelled), Error::Cancelled(Cancelled));
    assert_eq!(wide::count(..), Err(Error::OutOfReach));
}

#[cfg(feature = "survey")]
#[test]
fn the_parts_of_a_survey_keep_their_types() {
    use oddprimes::survey::*;
    use std::{io, ops::RangeInclusive, path::PathBuf};
    fn is_a_key<T: Hash>() {}
    is_plain_data::<(Shard, ShardError, Outcome)>();
    is_a_key::<(Shard, Outcome)>();
    is_an_error::<ShardError>();
    is_an_error::<Flaw>();
    is_an_error::<PartError>();
    is_an_error::<Problems>();

    let shard = Shard::new(1u32, 3u32).unwrap();
    let ShardError { index, count, .. } = Shard::new(3, 3).unwrap_err();
    assert_eq!([shard.index(), shard.count(), index, count], [1u32, 3, 3, 3]);
    assert_ne!(Outcome::Written, Outcome::Skipped);

    let _: fn(io::Error) -> Flaw = Flaw::Unreadable;
    let _: [fn(String) -> Flaw; 2] = [Flaw::Malformed, Flaw::OtherJob];
    let _: fn(u64) -> Flaw = Flaw::NewerFormat;
    let _: fn(u32) -> Flaw = Flaw::Misnamed;
    let _: [Flaw; 2] = [Flaw::Truncated, Flaw::Altered];
    let _: fn(PathBuf, io::Error) -> PartError = PartError::Io;
    let _: fn(PathBuf, Flaw) -> PartError = PartError::Occupied;
    let _: [fn(Cancelled) -> PartError; 2] = [PartError::Cancelled, PartError::from];
    let _: fn(PathBuf, Box<PartError>) -> PartError = PartError::Kept;
    let _: fn(Problems) -> MergeError = MergeError::Incomplete;
    let _: fn(&Problems) -> String = Problems::missing_list;
    let _: fn(Problems) -> Vec<(String, Flaw)> = |problems| problems.refused;
    let _: fn(Problems) -> Vec<RangeInclusive<u32>> = |problems| problems.missing;
}
