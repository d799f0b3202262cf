//! GMP's test and its next prime.

#![allow(unsafe_code)]

use anyhow::Result;
use libloading::Library;
use num_bigint::BigUint;
use std::ffi::{CStr, c_char, c_int};

/// `mpz_t`, on a platform whose limbs have 64 bits.
#[repr(C)]
struct Integer {
    room: c_int,
    len: c_int,
    limbs: *const u64,
}

pub struct Gmp {
    library: Library,
    init: unsafe extern "C" fn(*mut Integer),
    clear: unsafe extern "C" fn(*mut Integer),
    probab_prime_p: unsafe extern "C" fn(*const Integer, c_int) -> c_int,
    nextprime: unsafe extern "C" fn(*mut Integer, *const Integer),
}

/// A number that GMP may only read, as `mpz_roinit_n` makes it.
fn borrowed(limbs: &[u64]) -> Integer {
    Integer { room: 0, len: limbs.len() as c_int, limbs: limbs.as_ptr() }
}

/// The limbs of a number, which are made before the timing.
pub struct Limbs(Vec<u64>);

impl From<BigUint> for Limbs {
    fn from(n: BigUint) -> Self {
        Self(n.to_u64_digits())
    }
}

impl Gmp {
    pub fn load() -> Result<Self> {
        let library = super::installed::library("gmp")?;
        anyhow::ensure!(usize::BITS == 64, "GMP is raced only where its limbs have 64 bits");
        // SAFETY: the signatures are those of gmp.h, and the functions are kept with their library.
        unsafe {
            Ok(Self {
                init: *library.get(b"__gmpz_init")?,
                clear: *library.get(b"__gmpz_clear")?,
                probab_prime_p: *library.get(b"__gmpz_probab_prime_p")?,
                nextprime: *library.get(b"__gmpz_nextprime")?,
                library,
            })
        }
    }

    /// Its name and version.
    pub fn version(&self) -> Result<String> {
        // SAFETY: gmp.h declares the symbol as a pointer to a static string.
        let version = unsafe {
            CStr::from_ptr(**self.library.get::<*const *const c_char>(b"__gmp_version")?)
        };
        Ok(version.to_string_lossy().into())
    }

    /// The Baillie-PSW test. Asked for up to 24 rounds, GMP adds no others.
    pub fn is_probable_prime(&self, Limbs(limbs): &Limbs) -> bool {
        // SAFETY: it only reads the number, whose limbs outlive the call.
        unsafe { (self.probab_prime_p)(&borrowed(limbs), 24) != 0 }
    }

    /// The lowest word of the next prime after a number.
    pub fn next_prime(&self, Limbs(limbs): &Limbs) -> u64 {
        let mut prime = borrowed(&[]);
        // SAFETY: `prime` is set up before it is written, and read before it is freed. A prime has a limb.
        unsafe {
            (self.init)(&mut prime);
            (self.nextprime)(&mut prime, &borrowed(limbs));
            let lowest = *prime.limbs;
            (self.clear)(&mut prime);
            lowest
        }
    }
}
