"""What counts as a number, and what is refused."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy

import oddprimes as op


@pytest.mark.parametrize(
    "hundred", [100, 1e2, np.float64(100), np.int8(100), np.uint64(100), sympy.Integer(100)]
)
def test_kinds_of_numbers(hundred):
    assert op.count(hundred) == op.prime_pi(hundred) == 25
    assert op.is_prime(hundred) is False
    assert op.factorize(hundred) == {2: 2, 5: 2}
    assert op.count(1e6, threads=hundred) == 78_498


def test_negative_numbers_are_not_prime():
    assert [op.is_prime(n) for n in (-2, -7.0, np.int64(-3), -(10**50))] == [False] * 4
    assert op.next_prime(-(10**50)) == 2
    assert op.primes(-(10**50), 4).tolist() == [2, 3]


def test_the_largest_exact_float():
    assert op.next_prime(2.0**53 - 1) == sympy.nextprime(2**53 - 1)


REFUSED = [
    (lambda: op.count("100"), TypeError, "stop must be an integer, not str"),
    (lambda: op.count(5, None), TypeError, "stop must be an integer, not NoneType"),
    (lambda: op.count(Fraction(4)), TypeError, "not Fraction"),
    (lambda: op.count(), TypeError, "0 positional"),
    (lambda: op.primes(1, 10, 2), TypeError, "3 positional"),
    (lambda: op.count(2.5, 9), ValueError, "start = 2.5 is not a whole number"),
    (lambda: op.count(float("nan")), ValueError, "not a whole number"),
    (lambda: op.count(float("inf")), ValueError, "not a whole number"),
    (lambda: op.prime_pi(2.0**53), ValueError, "use an int"),
    (lambda: op.is_prime(2**128), OverflowError, r"n must be below 2\*\*128"),
    (lambda: op.is_prime(10**5000), OverflowError, "below"),
    (lambda: op.is_prime([3, 2**128]), OverflowError, "each number"),
    (lambda: op.is_prime(np.array([2.5])), ValueError, "not a whole number"),
    (lambda: op.is_prime(np.array(["7"])), TypeError, "not str"),
    (lambda: op.is_prime([[2], [3, 5]]), TypeError, "not list"),
    (lambda: op.is_prime(np.broadcast_to(7, 2**55)), MemoryError, "not enough memory"),
    (lambda: op.is_prime(range(2**55)), MemoryError, "not enough memory"),
    (lambda: op.count(10**30), ValueError, "out of reach"),
    (lambda: op.count(10**30, mod=4), ValueError, "out of reach"),
    (lambda: op.count(10**30, prove=True), ValueError, "out of reach"),
    (lambda: op.primes(10**18), MemoryError, "not enough memory"),
    (lambda: op.primes(10**30), MemoryError, "not enough memory"),
    (lambda: op.primes(10**18, mod=4, residue=1), MemoryError, "not enough memory"),
    (lambda: op.count(9, threads=0), ValueError, "threads must be at least 1"),
    (lambda: op.count(9, mod=0), ValueError, "mod must be at least 1"),
    (lambda: op.count(9, mod=10**8), ValueError, "modulus up to"),
    (lambda: op.count(9, residue=1), ValueError, "residue needs mod"),
    (lambda: op.primes(9, mod=4), ValueError, "mod needs residue"),
    (lambda: op.iter_primes(mod=4, residue=4), ValueError, "below the modulus"),
    (lambda: op.primes(9, mod=4, residue=-1), ValueError, "residue must be at least 0"),
    (lambda: op.count(9, mod=4, k=2), ValueError, "only one of"),
    (lambda: op.tuplets(9, k=13), ValueError, "from 2 to 12"),
    (lambda: op.tuplets(9, k=2, pattern=[0, 2]), ValueError, "not both"),
    (lambda: op.tuplets(9, pattern=range(65)), ValueError, "not admissible"),
    (lambda: op.tuplets(9, pattern=itertools.count()), ValueError, "at most 10000"),
    (lambda: op.tuplets(9, pattern=[0, 2**64]), OverflowError, "an offset"),
    (lambda: op.tuplets(9, pattern=2), TypeError, "pattern must be a sequence"),
    (lambda: op.search(9, forms=[]), ValueError, "at least one form"),
    (lambda: op.search(9, forms=[(0, 3)]), ValueError, "at least 1"),
    (lambda: op.search(9, forms=[(1,)]), ValueError, "a pair"),
    (lambda: op.search(9, forms=(2, 1)), TypeError, "a form"),
    (lambda: op.search(-1, 9, forms=[(1, 9)]), ValueError, "start must be at least 0"),
    (lambda: op.search(9, forms=[(2**127, 1)]), OverflowError, "from n = 2 on"),
    (lambda: op.gaps(9, min=-1), ValueError, "min must be at least 0"),
    (lambda: op.factorize(0), ValueError, "n must be at least 1"),
    (lambda: op.factorize(-6), ValueError, "n must be at least 1"),
    (lambda: op.nth_prime(0), ValueError, "n must be at least 1"),
    (lambda: op.nth_prime(10**18), OverflowError, "fewer than"),
    (lambda: op.prev_prime(2), ValueError, "no prime below"),
    (lambda: op.next_prime(2**128 - 159), OverflowError, "no prime above"),
]


@pytest.mark.parametrize(("call", "error", "message"), REFUSED)
def test_refusals_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
