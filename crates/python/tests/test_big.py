"""Numbers from 2**128 on, against sympy and gmpy2."""

import itertools
import math

import gmpy2
import numpy as np
import pytest
import sympy

import oddprimes as op

TOP = 2**128


def primes_between(start, stop):
    return [n for n in range(start, stop) if gmpy2.is_prime(n)]


def test_verdicts_and_neighbours():
    numbers = [97, TOP - 159, TOP, TOP + 51, 2**255 - 19, 2**256 + 1, 2**1279 - 1]
    assert [op.is_prime(n) for n in numbers] == [gmpy2.is_prime(n) for n in numbers]
    assert op.is_prime(numbers).tolist() == [gmpy2.is_prime(n) for n in numbers]
    assert op.is_prime(range(TOP - 200, TOP + 200)).sum() == len(
        primes_between(TOP - 200, TOP + 200)
    )
    assert [op.next_prime(n) for n in numbers] == [gmpy2.next_prime(n) for n in numbers]
    assert op.prev_prime(numbers).tolist() == [sympy.prevprime(n) for n in numbers]
    assert op.next_prime([3, TOP - 159]).tolist() == [5, TOP + 51]
    assert op.next_prime(0, mod=2**200, residue=1) == next(
        n for n in itertools.count(1, 2**200) if gmpy2.is_prime(n)
    )
    assert op.is_prime(gmpy2.mpz(2) ** 521 - 1)
    assert op.random_prime(600, seed=1) == op.random_prime(600, seed=1)
    assert gmpy2.is_prime(prime := op.random_prime(256)) and prime.bit_length() == 256


def test_factors_and_functions():
    numbers = [12, TOP + 1, 10**50, 12 * (TOP + 51) ** 2]
    factors = [{2: 2, 3: 1}, {59649589127497217: 1, 5704689200685129054721: 1}, {2: 50, 5: 50}]
    factors.append({2: 2, 3: 1, TOP + 51: 2})
    assert op.factorize(numbers) == [op.factorize(n) for n in numbers] == factors
    totients = [math.prod(p ** (e - 1) * (p - 1) for p, e in f.items()) for f in factors]
    assert op.totient(numbers).tolist() == [op.totient(n) for n in numbers] == totients
    assert op.mobius(TOP + 51) == -1 and op.omega(numbers).dtype == np.int64
    assert op.divisors(10**50) == sympy.divisors(10**50)
    # Python reads no int of this length from text.
    assert op.divisor_sum(2**262143) == 2**262144 - 1


HARD = int(gmpy2.next_prime(3**120) * gmpy2.next_prime(5**90))


@pytest.mark.parametrize("function", [op.factorize, op.totient, op.divisors])
def test_a_number_beyond_reach_tells_what_was_found(function):
    with pytest.raises(ValueError, match="cannot be factored in full.*timeout=") as raised:
        function(20 * HARD, timeout=0.01)
    assert isinstance(raised.value, op.FactorError)
    assert (raised.value.factors, raised.value.rest) == ({2: 2, 5: 1}, HARD)
    assert raised.value.done is None
    assert function(TOP + 1, timeout=float("inf")) == function(TOP + 1)
    assert function(360, timeout=0) == function(360)
    for timeout in [-1, float("nan")]:
        with pytest.raises(ValueError, match="timeout"):
            function(12, timeout=timeout)


def test_an_unfinished_number_keeps_the_other_answers():
    numbers = [[12, 3 * HARD], [HARD, 2 * TOP]]
    with pytest.raises(op.FactorError) as raised:
        op.factorize(numbers, timeout=0.01)
    assert raised.value.done == [[{2: 2, 3: 1}, None], [None, {2: 129}]]
    assert raised.value.factors == {3: 1}
    with pytest.raises(op.FactorError) as raised:
        op.omega(numbers, timeout=0.01)
    assert raised.value.done.tolist() == [[2, None], [None, 1]]


@pytest.mark.parametrize("start", [TOP - 2000, 10**60])
def test_ranges(start):
    stop = start + 5000
    primes = primes_between(start, stop)
    assert op.primes(start, stop).tolist() == primes == list(op.iter_primes(start, stop))
    assert list(op.iter_primes(start, stop, reverse=True)) == primes[::-1]
    assert op.count(start, stop) == len(primes)
    assert op.count(start, stop, mod=4)[1] == op.count(start, stop, mod=4, residue=1)
    pairs = [[p, p + 210] for p in primes if p + 210 in primes]
    assert op.tuplets(start, stop, pattern=[0, 210]).tolist() == pairs
    gaps = [[q - p, p, q] for p, q in itertools.pairwise(primes) if q - p >= 200]
    assert op.gaps(start, stop, min=200).tolist() == gaps


def test_large_forms_have_small_solutions():
    a = int(sympy.primorial(211, nth=False))
    expected = [n for n in range(300) if gmpy2.is_prime(a * n + 1)]
    found = op.search(300, forms=[(a, 1)])
    assert (found.dtype, found.tolist()) == (np.int64, expected)
    assert op.search(0, forms=[(a, 1)], first=3, dtype="i2").tolist() == expected[:3]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: op.primes(2**200, 2**200 + 9, prove=True), ValueError, "proved only below"),
        (lambda: op.primes(2**200, 2**200 + 9, dtype=int), OverflowError, "holds numbers below"),
        (lambda: op.totient([2**200], dtype=int), OverflowError, "holds numbers below"),
        (lambda: op.primes(2**200, 2**201), MemoryError, "memory"),
        (lambda: op.count(2**200), ValueError, "out of reach"),
        (lambda: op.divisors(math.factorial(300)), MemoryError, "memory"),
        (lambda: op.factorize(1 << 10**8), OverflowError, r"below 2\*\*262144"),
        (lambda: op.prime_pi(TOP), OverflowError, r"below 2\*\*128"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_an_iterator_without_a_stop_passes_2_128():
    primes = op.iter_primes(TOP - 170)
    assert [next(primes), next(primes)] == [TOP - 159, TOP + 51]
    assert list(op.iter_primes(mod=4, residue=2)) == [2]
    assert next(op.iter_primes(TOP)) == TOP + 51
