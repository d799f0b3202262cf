"""Every released name, with the keywords that it takes."""

import inspect

import pytest

import oddprimes

KEYWORDS = {
    "count": "mod residue k pattern forms prove threads",
    "factorize": "",
    "gaps": "min prove threads",
    "is_prime": "threads",
    "iter_primes": "start stop mod residue prove",
    "next_prime": "",
    "nth_prime": "after threads",
    "prev_prime": "",
    "prime_pi": "threads",
    "primes": "mod residue prove threads",
    "search": "forms prove threads",
    "tuplets": "k pattern prove threads",
}


@pytest.mark.parametrize(("name", "keywords"), KEYWORDS.items())
def test_a_released_function_keeps_its_keywords(name, keywords):
    parameters = inspect.signature(getattr(oddprimes, name)).parameters.values()
    by_name = (inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    assert {p.name for p in parameters if p.kind in by_name} >= set(keywords.split())
    assert name in oddprimes.__all__


def test_the_version_is_a_string():
    assert oddprimes.__version__.count(".") == 2
