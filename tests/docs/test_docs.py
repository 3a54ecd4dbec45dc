"""Runs every example in README.md and docs/. Each page has its own scratch copy of docs/examples.

| block                  | what is done with it |
|------------------------|----------------------|
| c, python              | compiled or run as a whole program; a text block right after it is its output |
| console                | each "$ " line is run, and must print the lines below it, if there are any |
| json                   | parsed, and mapped if it is a model |
| after <!-- from: P --> | must occur in the file P, apart from indentation; it is not run |
| after <!-- file: N --> | saved as N; a program is then left for the commands that follow to run |

In output and excerpts "..." stands for anything. A number matches to the digits shown, or within 1e-9.
A command must succeed, unless its output shows an error ("ensmap: ...").
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve()
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
FENCE = re.compile(
    r"(?:^<!-- (from|file): (.+?) -->\s*)?^( *)```(\w*)[^\n]*\n(.*?)^\3```$", re.MULTILINE | re.DOTALL
)
WORD = re.compile(r"\.\.\.|[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?|[^\W\d]+|\S")


@dataclass
class Block:
    line: int
    language: str
    text: str
    source: str = ""
    file: str = ""
    output: str = ""


def blocks_of(page):
    blocks, end = [], 0
    for match in FENCE.finditer(page):
        mark, path, indent, language, text = match.groups()
        text = re.sub(f"(?m)^{indent}", "", text)
        block = Block(page.count("\n", 0, match.start(5)), language, text)
        block.source, block.file = (path if mark == kind else "" for kind in ("from", "file"))
        if language == "text" and not mark and blocks and "\n#" not in page[end : match.start()]:
            blocks[-1].output = text
        blocks.append(block)
        end = match.end()
    return blocks


def same_word(shown, printed):
    if not (shown[-1].isdigit() and printed[-1].isdigit()):
        return shown == printed
    last_digit = 0 if shown.lstrip("+-").isdigit() else 10.0 ** Decimal(shown).as_tuple().exponent
    return abs(float(shown) - float(printed)) <= max(0.51 * last_digit, 1e-9)


def matches(shown, printed):
    words = WORD.findall(printed)
    places = {0}
    for word in WORD.findall(shown):
        if word == "...":
            places = set(range(min(places, default=len(words) + 1), len(words) + 1))
        else:
            places = {place + 1 for place in places if place < len(words) and same_word(word, words[place])}
    return len(words) in places


def run(command, folder, shown=""):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = dict(os.environ, ENSMAP_BUILD=str(BUILD), PATH=path, BASH_ENV=ROOT / "docs/examples/env.sh")
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=300,
    )
    fails = bool(re.search(r"(?m)^ensmap: (?!warning)", shown))
    assert done.returncode in ((1, 2) if fails else (0,)), (
        f"{command}: status {done.returncode}\n{done.stdout}"
    )
    assert not shown.strip() or matches(shown, done.stdout), f"{command} printed\n{done.stdout}\nnot\n{shown}"


def check_excerpt(block):
    source = " ".join((ROOT / block.source).read_text().split())
    text = re.sub(r"(?m)^[-+]", "", block.text) if block.language == "diff" else block.text
    place = 0
    for piece in re.split(r"(?m)^\W*\.\.\.\W*$", text):
        place = source.find(" ".join(piece.split()), place)
        assert place >= 0, f"{block.source} does not hold\n{piece}"


def check(block, folder):
    if block.file:
        (folder / block.file).write_text(block.text)
    if block.source:
        check_excerpt(block)
    elif block.language == "c" and not block.file:
        (folder / "example.c").write_text(block.text)
        run("cc -std=c99 -Wall -Wextra -Werror example.c -o example -lensmap -lm", folder)
        run("./example", folder, block.output)
    elif block.language == "python":
        (folder / "example.py").write_text(block.text)
        run(f"'{sys.executable}' example.py", folder, block.output)
    elif block.language == "console":
        assert block.text.startswith("$ ")
        for command, shown in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block.text):
            run(command, folder, shown)
    elif block.language == "json" and {"ensmap", "mesh"} <= set(json.loads(block.text)):
        (folder / "example.json").write_text(block.text)
        run("ensmap map example.json", folder)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_of_a_page_hold(page, tmp_path):
    folder = shutil.copytree(ROOT / "docs/examples", tmp_path / "examples")
    (folder / "build").symlink_to(BUILD)
    faults = []
    for block in blocks_of(page.read_text()):
        try:
            check(block, folder)
        except (AssertionError, OSError, ValueError) as fault:
            faults.append(f"{page.name}:{block.line}: {fault}")
    assert not faults, "\n\n".join(faults)


def links_of(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)]*)\)", prose):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", FENCE.sub("", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    assert [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links_of(page)
        if not target.exists() or (anchor and anchor not in anchors_of(target))
    ] == []


def test_the_readme_links_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links_of(PAGES[0])}


def test_the_functions_that_the_manual_names_exist():
    sources = [*ROOT.glob("include/ensmap/*.h"), *ROOT.glob("bindings/petsc/ensmap/*.h")]
    known = set(re.findall(r"ensmap_\w+", "".join(path.read_text() for path in sources)))
    named = set(re.findall(r"`(ensmap_[a-z]+_\w+)`", "".join(page.read_text() for page in PAGES)))
    assert named - known == set()


def test_the_manual_has_the_options_of_the_command_and_no_others():
    def options(text):
        return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))

    page = (ROOT / "docs/command-line.md").read_text()
    commands = re.findall(r"(?m)^## ensmap (\w+)", page)
    helps = [subprocess.check_output([BUILD / "bin/ensmap", name, "--help"], text=True) for name in commands]
    assert options(page) - {"--version"} == options("".join(helps))


def test_output_is_compared_to_the_digits_shown():
    assert matches("area 3.14\n...\nresidual 0", "area  3.14159\ntime 2 s\nresidual 2e-16")
    assert not matches("area 3.14", "area 3.15")
    assert not matches("count 3", "count 3.2")
    assert not matches("count 3", "count 3 more")
    assert not matches("a ... c", "a b")
