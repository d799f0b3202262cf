from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

__all__ = [
    "FactorError",
    "__version__",
    "big_omega",
    "count",
    "divisor_count",
    "divisor_sum",
    "divisors",
    "factorize",
    "gaps",
    "is_prime",
    "iter_primes",
    "largest_factor",
    "least_factor",
    "mobius",
    "next_prime",
    "nth_prime",
    "omega",
    "prev_prime",
    "prime_pi",
    "primes",
    "primitive_root",
    "random_prime",
    "search",
    "sum_primes",
    "totient",
    "tuplets",
]

__version__: str

class FactorError(ValueError):
    factors: dict[int, int]
    rest: int
    done: Any

_Number: TypeAlias = SupportsIndex | float
_Several: TypeAlias = NDArray[Any] | list[Any] | tuple[Any, ...] | range
_Forms: TypeAlias = Iterable[Iterable[_Number]]
# The dtype depends on the arguments.
_Numbers: TypeAlias = NDArray[Any]

@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number,
    residue: None = None,
    prove: bool = False,
    threads: _Number | None = None,
) -> dict[int, int]: ...
@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number,
    residue: _Number,
    prove: bool = False,
    threads: _Number | None = None,
) -> int: ...
@overload
def count(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: None = None,
    residue: None = None,
    k: _Number | None = None,
    pattern: Iterable[_Number] | None = None,
    forms: _Forms | None = None,
    prove: bool = False,
    threads: _Number | None = None,
) -> int: ...
def sum_primes(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number | None = None,
    residue: _Number | None = None,
    prove: bool = False,
    threads: _Number | None = None,
) -> int: ...
def primes(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    mod: _Number | None = None,
    residue: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def iter_primes(
    start: _Number = 0,
    stop: _Number | None = None,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    reverse: bool = False,
    prove: bool = False,
) -> Iterator[int]: ...
def tuplets(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    k: _Number | None = None,
    pattern: Iterable[_Number] | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def search(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    forms: _Forms,
    first: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def gaps(
    *range: _Number,
    start: _Number | None = None,
    stop: _Number | None = None,
    min: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
def divisors(n: _Number, /, *, timeout: float | None = None) -> list[int]: ...
def primitive_root(n: _Number, /) -> int | None: ...
def random_prime(bits: _Number, *, seed: _Number | None = None) -> int: ...

# An array has __index__ too, so it must be matched first.
@overload
def is_prime(  # type: ignore[overload-overlap]
    n: _Several, /, *, threads: _Number | None = None
) -> NDArray[np.bool_]: ...
@overload
def is_prime(n: _Number, /, *, threads: _Number | None = None) -> bool: ...
@overload
def factorize(  # type: ignore[overload-overlap]
    n: _Several, /, *, threads: _Number | None = None, timeout: float | None = None
) -> list[Any]: ...
@overload
def factorize(
    n: _Number, /, *, threads: _Number | None = None, timeout: float | None = None
) -> dict[int, int]: ...
@overload
def prime_pi(  # type: ignore[overload-overlap]
    x: _Several,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
@overload
def prime_pi(
    x: _Number,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> int: ...
@overload
def nth_prime(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    after: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
@overload
def nth_prime(
    n: _Number,
    /,
    *,
    after: _Number | None = None,
    prove: bool = False,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> int: ...
@overload
def next_prime(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
@overload
def next_prime(
    n: _Number,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> int: ...
@overload
def prev_prime(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> _Numbers: ...
@overload
def prev_prime(
    n: _Number,
    /,
    *,
    mod: _Number | None = None,
    residue: _Number | None = None,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
) -> int: ...
@overload
def totient(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def totient(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def mobius(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def mobius(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def divisor_count(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def divisor_count(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def divisor_sum(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def divisor_sum(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def least_factor(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def least_factor(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def largest_factor(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def largest_factor(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def omega(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def omega(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
@overload
def big_omega(  # type: ignore[overload-overlap]
    n: _Several,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> _Numbers: ...
@overload
def big_omega(
    n: _Number,
    /,
    *,
    dtype: DTypeLike | None = None,
    threads: _Number | None = None,
    timeout: float | None = None,
) -> int: ...
