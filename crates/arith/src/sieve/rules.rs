//! What the sieve needs to know of each function. A new one is a few lines here.

/// How a value is built up from a number's prime powers, which come in ascending order.
pub(crate) trait Rule: Default + Send {
    type Value: Copy + Default + Send;

    /// The value at 1.
    const AT_ONE: Self::Value;

    /// From this many factors 2 on, no odd prime changes the value.
    const SETTLED_BY_TWOS: u32 = u32::MAX;

    /// The value at n·p^e, given the `value` at an n whose primes are all below `p`. It is also
    /// called with a `p` of 1, and that result is dropped.
    fn times(&mut self, value: Self::Value, p: u64, e: u32) -> Self::Value;
}

macro_rules! rules {
    ($($name:ident: $type:ty = $one:literal $(, settled by $twos:literal)?, |$value:pat_param, $p:pat_param, $e:pat_param| $times:expr;)*) => {$(
        #[derive(Default)]
        pub(crate) struct $name;

        impl Rule for $name {
            type Value = $type;
            const AT_ONE: $type = $one;
            $(const SETTLED_BY_TWOS: u32 = $twos;)?

            #[inline(always)]
            fn times(&mut self, $value: $type, $p: u64, $e: u32) -> $type {
                $times
            }
        }
    )*};
}

rules! {
    Totient: u64 = 1, |value, p, e| value * ((p - 1) * p.pow(e - 1));
    Mobius: i8 = 1, settled by 2, |value, _, e| if e == 1 { -value } else { 0 };
    DivisorCount: u32 = 1, |value, _, e| value * (e + 1);
    DivisorSum: i128 = 1, |value, p, e| value * (0..e).fold(1, |sum, _| sum * i128::from(p) + 1);
    LeastFactor: u64 = 1, settled by 1, |value, p, _| std::hint::select_unpredictable(value == 1, p, value);
    LargestFactor: u64 = 1, |_, p, _| p;
    Omega: u8 = 0, |value, _, _| value + 1;
    BigOmega: u8 = 0, |value, _, e| value + e as u8;
}

/// The rule for whole factorisations. A value is the place of a number's last link, or 0 for none.
pub(crate) struct Chains {
    /// Each is a prime, its exponent, and the place of the link before it. The first is unused.
    pub links: Vec<(u64, u32, u32)>,
}

impl Default for Chains {
    fn default() -> Self {
        Self { links: vec![(0, 0, 0)] }
    }
}

impl Rule for Chains {
    type Value = u32;
    const AT_ONE: u32 = 0;

    #[inline(always)]
    fn times(&mut self, before: u32, p: u64, e: u32) -> u32 {
        self.links.push((p, e, before));
        self.links.len() as u32 - 1
    }
}
