"""Races the package against its peers on one thread, for `cargo xtask peers`.

Its arguments are the suite, a seed, and some text. It runs the races whose name contains that text,
and prints the rounds of each as a line of JSON.
"""

import collections
import importlib.metadata
import json
import os
import random
import statistics
import sys
import time
from collections.abc import Iterator

import numpy as np

import everyday
import oddprimes
from everyday import Call, Race, peer

ROUNDS = 8

# A shorter call is repeated for this many seconds.
REPEAT_FOR = 0.03


def races() -> Iterator[Race]:
    gmpy2, primecountpy, primesieve = map(peer, ["gmpy2", "primecountpy", "primesieve"])
    for power in [1, 3, 6, 9]:
        theirs = {"primesieve": peer("primesieve.numpy").primes}
        name = f"`primes(1e{power})`"
        yield Race(name, [10**power], lambda n: oddprimes.primes(n, threads=1), theirs, len)

    def our_sum(stop: int) -> int:
        total = 0
        for prime in oddprimes.iter_primes():
            if prime > stop:
                break
            total += prime
        return total

    def their_sum(stop: int) -> int:
        total, next_prime = 0, primesieve.Iterator().next_prime
        while (prime := next_prime()) <= stop:
            total += prime
        return total

    yield Race("a loop over the primes to 1e8", [10**8], our_sum, {"primesieve": their_sum})

    def testing(name: str, numbers: list[int]) -> Iterator[Race]:
        array = np.array(numbers, dtype=np.uint64)
        ways: dict[str, Call] = {
            "singly": lambda _: sum(map(oddprimes.is_prime, numbers)),
            "as an array": lambda _: np.count_nonzero(oddprimes.is_prime(array, threads=1)),
        }
        theirs: dict[str, Call] = {"gmpy2": lambda _: sum(map(gmpy2.is_prime, numbers))}
        for way, ours in ways.items():
            yield Race(f"`is_prime` on {name}, {way}", [None], ours, theirs)

    source = random.Random(2020)
    odd = [source.getrandbits(64) | 1 for _ in range(100_000)]
    yield from testing("0 to 99,999", list(range(100_000)))
    yield from testing("1e5 odd numbers of 64 bits", odd)
    yield from testing("1e4 primes of 64 bits", [oddprimes.prev_prime(n) for n in odd[:10_000]])

    def asking(function: str, power: int) -> Race:
        ours, theirs = (
            getattr(oddprimes, function),
            {"primecountpy": getattr(primecountpy, function)},
        )
        return Race(f"`{function}(1e{power})`", [10**power], lambda n: ours(n, threads=1), theirs)

    yield from (asking("prime_pi", power) for power in [3, 6, 7, 8, 10, 15])
    yield from (asking("nth_prime", power) for power in [3, 6, 9])


def seconds_for(call: Call, race: Race) -> float:
    """The time of one call, as the mean over the inputs."""
    times: list[float] = []
    end = time.perf_counter() + REPEAT_FOR
    while (started := time.perf_counter()) < end or not times:
        collections.deque(map(call, race.inputs), maxlen=0)
        times.append(time.perf_counter() - started)
    return statistics.median(times) / len(race.inputs)


def side(name: str, seconds: list[float]) -> dict[str, object]:
    role, version = (
        ("ours", "") if name == "oddprimes" else ("peer", importlib.metadata.version(name))
    )
    name = "Python's primesieve" if name == "primesieve" else name
    rounded = [float(f"{each:.4g}") for each in seconds]
    return {"role": role, "name": name, "version": version, "threads": 1, "seconds": rounded}


def run(race: Race) -> dict[str, object]:
    calls = race.rivals | {"oddprimes": race.ours}
    answers = [[race.plain(call(each)) for each in race.inputs] for call in calls.values()]
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ for {race.name}")
    times: dict[str, list[float]] = {name: [] for name in calls}
    turns = list(calls)
    for _ in range(ROUNDS):
        for name in turns:
            times[name].append(seconds_for(calls[name], race))
        turns.reverse()
    return {"work": race.name, "sides": [side(*each) for each in times.items()]}


def main(suite: str, seed: str, only: str) -> None:
    # primecount reads this when it is loaded. Calls that are given no `threads` see one core.
    os.environ["OMP_NUM_THREADS"] = "1"
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    peer("primesieve").set_num_threads(1)
    peer("cypari").pari.allocatemem(1 << 28, silent=True)
    for race in everyday.races(int(seed)) if suite == "everyday" else races():
        if only in race.name:
            print(json.dumps(run(race)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
