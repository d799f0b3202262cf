//! What the sieve needs to know of each function. A new one is a line here.

use crate::function::Function;
use std::hint::select_unpredictable;
use std::marker::PhantomData;

/// What a number is stored in. Below 2^32, the narrower type lets twice as many fit in a cache.
pub(crate) trait Word:
    Copy + Default + Send + Into<u64> + Into<i128> + TryFrom<i128> + 'static
{
    /// `n`, which must fit.
    fn of(n: u64) -> Self;

    #[inline(always)]
    fn get(self) -> u64 {
        self.into()
    }
}

impl Word for u32 {
    #[inline(always)]
    fn of(n: u64) -> Self {
        n as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn of(n: u64) -> Self {
        n
    }
}

/// How a value is built up from a number's prime powers.
pub(crate) trait Rule: Default + Send {
    type Word: Word;
    type Value: Copy + Default + Send;

    /// The value at 1, from which the number at `place` in its piece starts.
    fn at_one(place: usize) -> Self::Value;

    /// The value at n·p^e, given the `value` at an n that `p` does not divide. It is also
    /// called with a `p` that is 1, composite or a divisor of n, and that result is dropped.
    fn times(&mut self, value: Self::Value, p: u64, e: u32) -> Self::Value;
}

/// Something that can be made for any rule.
pub(crate) trait WithRule {
    type Output;

    fn with<R: Rule<Value: Into<i128> + TryFrom<i128>> + 'static>() -> Self::Output;
}

macro_rules! rules {
    ($($name:ident: $type:ty = $one:expr, |$value:pat_param, $p:pat_param, $e:pat_param| $times:expr;)*) => {
        /// What `Maker` makes for the rule of `function`.
        pub(crate) fn of<W: Word, Maker: WithRule>(function: Function) -> Maker::Output {
            match function {
                $(Function::$name => Maker::with::<$name<W>>(),)*
            }
        }
    $(
        #[derive(Default)]
        pub(crate) struct $name<W>(PhantomData<W>);

        impl<W: Word> Rule for $name<W> {
            type Word = W;
            type Value = $type;

            fn at_one(_: usize) -> $type {
                $one
            }

            #[inline(always)]
            fn times(&mut self, $value: $type, $p: u64, $e: u32) -> $type {
                $times
            }
        }
    )*};
}

rules! {
    Totient: W = W::of(1), |value, p, e| W::of(value.get() * ((p - 1) * p.pow(e - 1)));
    Mobius: i8 = 1, |value, _, e| if e == 1 { -value } else { 0 };
    DivisorCount: u32 = 1, |value, _, e| value * (e + 1);
    DivisorSum: i128 = 1, |value, p, e| value * (0..e).fold(1, |sum, _| sum * i128::from(p) + 1);
    LeastFactor: W = W::of(1), |value, p, _| W::of(select_unpredictable(value.get() == 1, p, p.min(value.get())));
    LargestFactor: W = W::of(1), |value, p, _| W::of(p.max(value.get()));
    Omega: u8 = 0, |value, _, _| value + 1;
    BigOmega: u8 = 0, |value, _, e| value + e as u8;
}
