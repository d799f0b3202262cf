"""The table of questions that the library and the command answer too."""

from pathlib import Path

import pytest

import oddprimes

TABLE = Path(__file__).parents[2] / "cli" / "tests" / "cli" / "questions.tsv"
ROWS = [line.split("\t") for line in TABLE.read_text(encoding="utf-8").splitlines()[1:]]


def keywords_of(options):
    def value(name, text):
        if name == "forms":
            return [tuple(map(int, form.split(":"))) for form in text.split(",")]
        if name == "pattern":
            return list(map(int, text.split(",")))
        return {"": True, "records": None}[text] if not text.isdigit() else int(text)

    pairs = (option.partition("=") for option in options.split())
    return {name: value(name, text) for name, _, text in pairs}


def rows_for(answer, start, stop, keywords):
    if answer == "nth":
        return [[oddprimes.nth_prime(keywords.pop("n"), after=int(start) - 1, **keywords)]]
    ends = int(start), int(stop) + 1
    if answer == "classes":
        return oddprimes.count(*ends, **keywords).items()
    if answer == "sum":
        return [[oddprimes.sum_primes(*ends, **keywords)]]
    if answer == "count":
        return [[oddprimes.count(*ends, **keywords)]]
    if answer != "list":
        values = getattr(oddprimes, answer.replace("-", "_"))(range(*ends))
        return zip(range(*ends), values.tolist(), strict=True)
    if "gaps" in keywords:
        return oddprimes.gaps(*ends, min=keywords.pop("gaps"), **keywords).tolist()
    if "k" in keywords or "pattern" in keywords:
        return oddprimes.tuplets(*ends, **keywords).tolist()
    function = oddprimes.search if "forms" in keywords else oddprimes.primes
    return [[n] for n in function(*ends, **keywords).tolist()]


@pytest.mark.parametrize(("answer", "start", "stop", "options", "expected"), ROWS)
def test_the_table_of_questions(answer, start, stop, options, expected):
    if expected.startswith("refused: "):
        with pytest.raises((ValueError, OverflowError), match=expected.removeprefix("refused: ")):
            rows_for(answer, start, stop, keywords_of(options))
    else:
        rows = rows_for(answer, start, stop, keywords_of(options))
        assert "|".join(" ".join(map(str, row)) for row in rows) == expected
