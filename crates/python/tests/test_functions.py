"""The functions of numbers, and arrays of questions, against sympy."""

import random

import numpy as np
import pytest
import sympy

import oddprimes as op

BY_SYMPY = {
    op.totient: sympy.totient,
    op.mobius: sympy.mobius,
    op.divisor_count: sympy.divisor_count,
    op.divisor_sum: sympy.divisor_sigma,
    op.least_factor: lambda n: min(sympy.primefactors(n), default=1),
    op.largest_factor: lambda n: max(sympy.primefactors(n), default=1),
    op.omega: sympy.primenu,
    op.big_omega: sympy.primeomega,
}


@pytest.mark.parametrize(("function", "plain"), BY_SYMPY.items())
def test_each_function_of_numbers_ranges_and_arrays(function, plain):
    edges = [range(2**64 - 3, 2**64 + 2), [5**55, 2**128 - 1, 2**127], range(90, 3, -7), range(0)]
    for numbers in [range(400), range(2**32 - 200, 2**32 + 200), *edges]:
        expected = [int(plain(n)) if n else 0 for n in numbers]
        assert [function(n) for n in numbers] == function(numbers).tolist() == expected
    square = np.arange(10**6, 10**6 + 90_000).reshape(300, 300)
    assert function(square).dtype == np.int64
    assert (function(square.T, threads=1) == function(square).T).all()


def test_the_types_of_values():
    assert op.totient([2**63]).dtype == op.divisor_sum([2**60]).dtype == object
    assert op.mobius([2**100]).dtype == op.divisor_count([2**100]).dtype == np.int64
    for dtype in ["i1", ">i2", "i4", int, object]:
        values = op.mobius(range(5), dtype=dtype)
        assert values.dtype == np.dtype(dtype) and values.tolist() == [0, 1, -1, -1, 0]
    for dtype in ["u1", "u2", "u4", "u8"]:
        assert op.totient(range(256), dtype=dtype)[251] == 250
    assert op.omega(np.ma.array([6, -1], mask=[0, 1])).tolist() == [2, None]


def test_factors_divisors_and_roots():
    for numbers in [range(1, 3_000), range(10**12, 10**12 + 1_000), [2**64 + 13, 12, 12], []]:
        assert op.factorize(numbers) == [sympy.factorint(n) for n in numbers]
    assert op.factorize(np.array([[4], [6]])) == [[{2: 2}], [{2: 1, 3: 1}]]
    for n in [*range(2, 200), 2**89 - 1, 2 * 3**50, 6**40]:
        assert op.divisors(n) == sympy.divisors(n)
        assert op.primitive_root(n) == sympy.primitive_root(n)


def test_arrays_of_questions_in_any_order():
    source = random.Random(24)
    points = np.array([source.getrandbits(source.randint(2, 28)) + 6 for _ in range(60)] * 2)
    in_class = {"mod": 4, "residue": 1}
    for function, options in [
        (op.prime_pi, {}),
        (op.prime_pi, in_class),
        (op.nth_prime, {}),
        (op.nth_prime, {"after": 10**6}),
        (op.next_prime, {}),
        (op.prev_prime, {}),
        (op.next_prime, in_class),
        (op.prev_prime, in_class),
    ]:
        answers = function(points.reshape(2, 3, 20), **options)
        assert answers.dtype == np.int64 and answers.shape == (2, 3, 20)
        assert answers.ravel().tolist() == [function(n, **options) for n in points]
    assert op.prime_pi(np.array([-1.5, 6.9, 7.0]), dtype="u1").tolist() == [0, 3, 4]
    assert op.prime_pi(range(-2, 4)).tolist() == [0, 0, 0, 0, 1, 2]
    assert op.next_prime([2**63]).tolist() == [2**63 + 29] and op.nth_prime([]).shape == (0,)


def test_random_primes():
    assert op.random_prime(20, seed=2020) == 934429
    one, other = op.random_prime(128), op.random_prime(128)
    assert one != other and one.bit_length() == 128 and sympy.isprime(one)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: op.totient(-1), ValueError, "n must be at least 0"),
        (lambda: op.totient(range(-1, 9)), ValueError, "each number must be at least 0"),
        (lambda: op.totient(np.array([3, -1])), ValueError, "each number must be at least 0"),
        (lambda: op.totient(range(2**50)), MemoryError, "not enough memory"),
        (lambda: op.totient(range(257), dtype="u1"), OverflowError, r"below 2\*\*8"),
        (lambda: op.mobius(range(2), dtype="u1"), OverflowError, "signed"),
        (lambda: op.factorize(range(9)), ValueError, "at least 1"),
        (lambda: op.factorize(range(1, 2**50)), MemoryError, "not enough memory"),
        (lambda: op.nth_prime([1, 0]), ValueError, "at least 1"),
        (lambda: op.prev_prime([9, 2]), ValueError, "no prime below"),
        (lambda: op.prime_pi([9, 10**30]), ValueError, "out of reach"),
        (lambda: op.divisors(0), ValueError, "at least 1"),
        (lambda: op.random_prime(262145), ValueError, "from 2 to 262144"),
    ],
)
def test_refusals_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "function",
    [
        op.is_prime,
        op.next_prime,
        op.prev_prime,
        op.prime_pi,
        op.nth_prime,
        op.factorize,
        op.totient,
    ],
)
@pytest.mark.parametrize("dtype", [int, float, "f4", object])
def test_an_array_without_dimensions_is_one_number(function, dtype):
    answer = function(np.array(12, dtype))
    assert answer == function(12)
    assert type(answer) is type(function(12))
