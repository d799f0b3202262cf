"""Runs the examples of some pages, and compares what they print: `examples.py PAGE...`.

A `console` block has commands after `$ `, each with its output. A `python` block is a doctest, or
else a program whose output is the `text` block after it. Pictures go to the current folder.
"""

import contextlib
import doctest
import io
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def compare(example: str, printed: str, expected: str) -> None:
    if printed != expected:
        raise SystemExit(f"{example}\nprinted:\n{printed}\nand not:\n{expected}")


def run_console(block: str) -> None:
    for command, expected in COMMAND.findall(block):
        ran = subprocess.run(command, shell=True, check=True, stdout=subprocess.PIPE, text=True)
        compare(command, ran.stdout, expected)


def run_python(block: str, expected: str, names: dict[str, object]) -> None:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        if block.startswith(">>>"):
            # It prints only its failures.
            test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
            doctest.DocTestRunner(verbose=False).run(test)
        else:
            exec(block, names)
    compare(block, printed.getvalue(), expected)


def run_page(page: Path) -> None:
    text, examples = page.read_text(encoding="utf-8"), 0
    blocks = BLOCK.findall(text)
    names: dict[str, object] = {}
    for (language, block), following in zip(blocks, [*blocks[1:], ("", "")], strict=True):
        if language == "console":
            run_console(block)
        elif language == "python":
            run_python(block, following[1] if following[0] == "text" else "", names)
        examples += language in ("console", "python")
    if examples == 0:
        raise SystemExit(f"{page} has no examples")
    for picture in re.findall(r"\(img/(\w+\.png)\)", text):
        if not Path(picture).is_file():
            raise SystemExit(f"{page} shows {picture}, which no example drew")
    print(f"{page.name}: {examples} examples run")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        run_page(Path(name))
