"""Prints the notices that must go with a binary of one package: `notices.py PACKAGE`.

Where a crate offers the MIT licence among others, that is the one taken.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile("LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
ALTERNATIVE_TO_MIT = re.compile("APACHE|UNLICENSE|ZLIB|LLVM", re.IGNORECASE)


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--quiet", "--locked", "--all-features"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked_crates(package: str) -> set[tuple[str, str]]:
    """The name and version of each crate that is compiled into the package on some platform."""
    edges = ["--edges", "normal,no-proc-macro", "--target", "all"]
    lines = cargo("tree", "--package", package, "--prefix", "none", *edges).splitlines()
    return {(name, version[1:]) for name, version, *_ in map(str.split, lines)}


def licence_texts(folder: Path) -> list[str]:
    files = [file for file in sorted(folder.iterdir()) if LICENCE_FILE.search(file.name)]
    if any("MIT" in file.name.upper() for file in files):
        files = [file for file in files if not ALTERNATIVE_TO_MIT.search(file.name)]
    return [file.read_text(encoding="utf-8").strip() for file in files if file.is_file()]


def main(package: str) -> None:
    linked = linked_crates(package)
    crates_by_text: dict[str, set[str]] = defaultdict(set)
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if crate["source"] and (crate["name"], crate["version"]) in linked:
            stated = f"Its authors license it under {crate['license']}, and ship no text of that."
            for text in licence_texts(Path(crate["manifest_path"]).parent) or [stated]:
                crates_by_text[text].add(crate["name"])
    print(f"A binary of {package} contains code from these crates, under the terms below each.")
    for names, text in sorted((sorted(names), text) for text, names in crates_by_text.items()):
        print(f"\n{'=' * 80}\n{', '.join(names)}\n{'=' * 80}\n\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
