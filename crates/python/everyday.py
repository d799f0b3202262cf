"""The everyday calls of the package, each with every peer that gives the same answer.

Inputs are drawn afresh for each run, in the shapes that people bring. A peer's answer stays in its
own types while it is timed.
"""

import importlib
import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import oddprimes as op

Call = Callable[[Any], Any]


class Race(NamedTuple):
    name: str
    # Each side is called once on each of these.
    inputs: Sequence[Any]
    ours: Call
    # By the name under which pip knows each peer.
    rivals: dict[str, Call]
    # What makes an answer of any side comparable.
    plain: Call = int


def peer(name: str) -> Any:
    return importlib.import_module(name)


def ints(numbers: Iterable[Any]) -> list[int]:
    return [int(n) for n in numbers]


def powers(factors: Any) -> list[list[int]]:
    """The pairs of a prime and its exponent, from a dict, a list, or PARI's two columns."""
    if not isinstance(factors, dict | list):
        factors = list(zip(*factors, strict=True))
    return sorted(map(ints, factors.items() if isinstance(factors, dict) else factors))


def each_of(call: Call, numbers: list[int], _: object) -> list[Any]:
    return list(map(call, numbers))


class Draws(random.Random):
    def number(self, bits: int) -> int:
        return self.getrandbits(bits - 1) | 1 << bits - 1

    def numbers(self, bits: int, count: int = 200) -> list[int]:
        return [self.number(bits) for _ in range(count)]

    def primes(self, bits: int, count: int = 200) -> list[int]:
        return [op.prev_prime(n) for n in self.numbers(bits, count)]

    def near(self, size: float, count: int = 20) -> list[int]:
        return [int(size * self.uniform(0.8, 1.2)) for _ in range(count)]


def fewer_for(bits: int) -> int:
    return max(4, 30_000 // max(bits, 150) ** 2 * 100, 8_000 // bits // 4)


def testing(draws: Draws) -> Iterator[Race]:
    gmpy2, fmpz = peer("gmpy2"), peer("flint").fmpz
    rivals = {"gmpy2": gmpy2.is_prime, "python-flint": lambda n: fmpz(n).is_probable_prime()}
    proving = {"python-flint": lambda n: fmpz(n).is_prime()}
    for bits in [10, 30, 60, 100, 150, 450, 1_100, 3_000]:
        count, small = fewer_for(bits), draws.choices([2, 3, 5, 7, 11, 13, 17, 19, 23], k=200)
        shapes = {
            "primes": draws.primes(bits, count),
            "numbers with a factor up to 23": [p * draws.number(bits - 3) for p in small],
            "products of two primes": [
                p * op.prev_prime(p) for p in draws.primes(bits // 2, count)
            ],
        }
        for shape, numbers in shapes.items():
            # Our answer is proved below 2**128.
            against = proving if (shape, bits) == ("primes", 100) else rivals
            yield Race(f"`is_prime` of {shape}, {bits} bits", numbers, op.is_prime, against)
    mersenne = [2 ** op.next_prime(e) - 1 for e in draws.near(4_000, 2)]
    yield Race("`is_prime` of 2^p - 1, about 4000 bits", mersenne, op.is_prime, rivals)
    for length, bits in [(10, 16), (1_000, 16), (1_000, 60), (100_000, 30), (300, 256)]:
        numbers = draws.numbers(bits, length)
        kinds: dict[str, Any] = {"a list": numbers, "an array": np.array(numbers)}
        for kind in list(kinds)[: 2 if bits < 64 else 1]:
            each: dict[str, Call] = {"gmpy2": partial(each_of, gmpy2.is_prime, numbers)}
            name = f"`is_prime` of {kind} of {length} numbers of {bits} bits"
            yield Race(name, [kinds[kind]], op.is_prime, each, ints)


def searching(draws: Draws) -> Iterator[Race]:
    gmpy2, pari = peer("gmpy2"), peer("cypari").pari
    system = random.SystemRandom()
    proved = pari("n -> until(isprime(n), n = nextprime(n + 1)); n")
    in_class = pari("n -> forprimestep(p = n + 1, oo, Mod(1, 1024), return(p))")
    for bits in [10, 30, 60, 100, 256, 1_024]:
        numbers = draws.numbers(bits, fewer_for(bits) * 3)
        after = {"gmpy2": gmpy2.next_prime, "cypari": lambda n: pari.nextprime(n + 1)}
        after = {"cypari": proved} if bits == 100 else after
        yield Race(f"`next_prime`, {bits} bits", numbers, op.next_prime, after)
        if bits == 100:
            continue
        yield Race(
            f"`prev_prime`, {bits} bits", numbers, op.prev_prime, {"gmpy2": gmpy2.prev_prime}
        )

        def stepping(n: int) -> int:
            found: int = next(filter(gmpy2.is_prime, itertools.count(n + 1 + -n % 1_024, 1_024)))
            return found

        name, rivals = (
            f"`next_prime` in a class, {bits} bits",
            {"gmpy2": stepping, "cypari": in_class},
        )
        yield Race(name, numbers, lambda n: op.next_prime(n, mod=1_024, residue=1), rivals)
        name = f"the first of `iter_primes`, {bits} bits"
        yield Race(name, numbers, lambda n: next(op.iter_primes(n + 1)), after)
        drawn: dict[str, Call] = {"gmpy2": lambda bits: gmpy2.next_prime(system.getrandbits(bits))}
        name, sizes = f"`random_prime`, {bits} bits", [bits] * len(numbers) * 3
        yield Race(name, sizes, op.random_prime, drawn, gmpy2.is_prime)
    numbers = draws.numbers(40, 1_000)
    each: dict[str, Call] = {"gmpy2": lambda n: list(map(gmpy2.next_prime, n))}
    name = "`next_prime` of a list of 1000 numbers of 40 bits"
    yield Race(name, [numbers], op.next_prime, each, ints)


def factoring(draws: Draws) -> Iterator[Race]:
    fmpz, pari = peer("flint").fmpz, peer("cypari").pari
    rivals = {"python-flint": lambda n: fmpz(n).factor(), "cypari": pari.factor}
    shapes = {f"numbers of {bits} bits": draws.numbers(bits) for bits in [10, 30, 60, 100]}
    shapes |= {
        f"factorials near {n}!": list(map(math.factorial, draws.near(n))) for n in [25, 100, 1_000]
    }
    shapes |= {
        "powers of 6 to 30, near the 1000th": [
            draws.randint(6, 30) ** e for e in draws.near(1_000)
        ],
        "binomial coefficients near 20000": [math.comb(n, n // 2) for n in draws.near(20_000, 3)],
        "primes of 20 bits to about the 40th": [
            op.next_prime(2**20 + e) ** e for e in draws.near(40)
        ],
        "products of ten primes of 20 bits": [math.prod(draws.primes(20, 10)) for _ in range(20)],
        "products of five primes of 32 bits": [math.prod(draws.primes(32, 5)) for _ in range(10)],
    }
    for shape, numbers in shapes.items():
        yield Race(f"`factorize` of {shape}", numbers, op.factorize, rivals, powers)
    probable = {"cypari": pari.factor}
    numbers = [p * draws.number(24) for p in draws.primes(500, 10)]
    yield Race(
        "`factorize` of 24 bits times a prime of 500", numbers, op.factorize, probable, powers
    )
    many: dict[str, Sequence[int]] = {
        "a list": draws.numbers(30, 1_000),
        "a range": range(1, 10_000),
    }
    for name, several in many.items():
        yield Race(
            f"`factorize` of {name} of {len(several)} numbers",
            [several],
            op.factorize,
            {"python-flint": lambda numbers: [fmpz(n).factor() for n in numbers]},
            lambda answers: list(map(powers, answers)),
        )


def functions(draws: Draws) -> Iterator[Race]:
    fmpz, pari = peer("flint").fmpz, peer("cypari").pari
    table: dict[str, dict[str, Call]] = {
        "totient": {"python-flint": lambda n: fmpz(n).euler_phi(), "cypari": pari.eulerphi},
        "mobius": {"python-flint": lambda n: fmpz(n).moebius_mu(), "cypari": pari.moebius},
        "divisor_sum": {"python-flint": lambda n: fmpz(n).divisor_sigma(1), "cypari": pari.sigma},
        "divisor_count": {
            "python-flint": lambda n: fmpz(n).divisor_sigma(0),
            "cypari": pari.numdiv,
        },
        "omega": {"cypari": pari.omega},
    }
    shapes = {f"numbers of {bits} bits": draws.numbers(bits) for bits in [16, 60]}
    shapes["factorials near 200!"] = list(map(math.factorial, draws.near(200)))
    for (name, rivals), (shape, numbers) in itertools.product(table.items(), shapes.items()):
        yield Race(f"`{name}` of {shape}", numbers, getattr(op, name), rivals)
    for bits in [62, 100, 140]:
        squares = [draws.choice([4, 9, 25]) * n for n in draws.numbers(bits - 4)]
        yield Race(
            f"`mobius` of multiples of 4, 9 or 25, {bits} bits", squares, op.mobius, table["mobius"]
        )
        least = {"cypari": pari("n -> forprime(p = 2, , if(n % p == 0, return(p)))")}
        multiples = [draws.choice([3, 7, 31]) * (n | 1) for n in draws.numbers(bits - 5)]
        yield Race(
            f"`least_factor` of multiples of 3, 7 or 31, {bits} bits",
            multiples,
            op.least_factor,
            least,
        )
    shapes = {
        "numbers of 20 bits": draws.numbers(20),
        "20! and 25!": [math.factorial(n) for n in [20, 25]],
    }
    for shape, numbers in shapes.items():
        listed: dict[str, Call] = {"cypari": lambda n: ints(pari.divisors(n))}
        yield Race(f"`divisors` of {shape}", numbers, op.divisors, listed, ints)
    for bits in [30, 60]:
        rooted: dict[str, Call] = {"cypari": lambda p: pari.znprimroot(p).lift()}
        yield Race(f"`primitive_root`, {bits} bits", draws.primes(bits), op.primitive_root, rooted)
    for stop in [100, 100_000]:
        yield Race(
            f"`totient` of a range of {stop}",
            draws.near(stop, 3),
            lambda n: op.totient(range(1, n)),
            {
                "cypari": pari(
                    "n -> my(v = vectorsmall(n - 1));"
                    "forfactored(k = 1, n - 1, v[k[1]] = eulerphi(k)); v"
                )
            },
            ints,
        )


def by_numpy(stop: int) -> Any:
    """Whether each number below `stop` is prime, by the usual sieve."""
    is_prime = np.ones(stop, dtype=bool)
    is_prime[:2] = False
    for p in range(2, math.isqrt(stop) + 1):
        if is_prime[p]:
            is_prime[p * p :: p] = False
    return is_prime


def sophie_germain(stop: int) -> Any:
    is_prime = by_numpy(2 * stop)
    return np.flatnonzero(is_prime[:stop] & is_prime[1::2])


def ranges(draws: Draws) -> Iterator[Race]:
    sieve, arrays = peer("primesieve"), peer("primesieve.numpy")
    counter, pari = peer("primecountpy"), peer("cypari").pari
    for power in [2, 4, 6, 8]:
        stops, near = draws.near(10**power, 20 if power < 6 else 2), f"near 1e{power}"

        def race(
            name: str,
            ours: Call,
            rivals: dict[str, Call],
            plain: Call = int,
            stops: list[int] = stops,
        ) -> Race:
            return Race(name, stops, ours, rivals, plain)

        def listed(n: int) -> Any:
            return arrays.primes(n - 1)

        yield race(f"`primes` to {near}", op.primes, {"primesieve": listed}, np.sum)
        counts = {"primesieve": sieve.count_primes, "primecountpy": counter.prime_pi}
        yield race(f"`prime_pi` {near}", op.prime_pi, counts)
        yield race(f"`nth_prime` {near}", op.nth_prime, {"primecountpy": counter.nth_prime})
        yield race(
            f"`sum_primes` to {near}", op.sum_primes, {"primesieve": lambda n: listed(n).sum()}
        )
        twins: dict[str, Call] = {"primesieve": lambda n: sieve.count_twins(n - 1)}
        yield race(f"`count` of twins to {near}", lambda n: op.count(n, k=2), twins)
        yield race(
            f"`primes` 1 mod 4 to {near}",
            lambda n: op.primes(n, mod=4, residue=1),
            {"primesieve": lambda n: (all := listed(n))[all & 3 == 1]},
            np.sum,
        )
        yield race(
            f"`search` for Sophie Germain primes to {near}",
            lambda n: op.search(n, forms=[(1, 0), (2, 1)]),
            {"numpy": sophie_germain},
            np.sum,
        )
        yield race(
            f"the largest of `gaps` to {near}",
            lambda n: op.gaps(n)[-1, 0],
            {"primesieve": lambda n: np.diff(listed(n)).max()},
        )
    for power, width in itertools.product([9, 12, 18], [100, 10_000]):
        rivals: dict[str, Call] = {"cypari": pari.primes}
        if power < 18:
            rivals["primesieve"] = lambda ends: arrays.primes(*ends)
        windows = [[start, start + width - 1] for start in draws.near(10**power)]
        name = f"`primes` in a window of {width} near 1e{power}"
        yield Race(name, windows, lambda ends: op.primes(ends[0], ends[1] + 1), rivals, ints)
    for count in [10, 1_000]:
        yield Race(
            f"the first {count} of `iter_primes`",
            [count],
            lambda n: list(itertools.islice(op.iter_primes(), n)),
            {
                "primesieve": lambda n: list(
                    itertools.islice(iter(sieve.Iterator().next_prime, 0), n)
                )
            },
            ints,
        )


def races(seed: int) -> Iterator[Race]:
    for group in [testing, searching, factoring, functions, ranges]:
        yield from group(Draws(seed))
