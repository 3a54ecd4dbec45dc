"""What the sections share: running drivers, timing calls, checking results and writing tables."""

import ctypes
import json
import re
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
REPEATS = 5
PATIENCE = 1.5  # Seconds, after which a measurement is not repeated.

Figures = dict[str, Any]
T = TypeVar("T")


class Unavailable(Exception):
    """A section cannot run here, so its table is left as it is."""


@dataclass
class Bench:
    scratch: Path
    quick: bool = False
    large: bool = False
    headlines: dict[str, list[str]] = field(default_factory=dict)

    def size(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def repeat(self, work: Callable[[], T], most: int = REPEATS, least: int = 1) -> list[T]:
        deadline, results = time.monotonic() + PATIENCE, [work()]
        while len(results) < self.size(most, 1) and (len(results) < least or time.monotonic() < deadline):
            results.append(work())
        return results

    def drive(self, driver: str, *arguments: object, least: int = 1) -> Figures:
        """The figures of a driver's fastest run."""
        runs = self.repeat(lambda: run(driver, *arguments), least=least)
        return min(runs, key=lambda figures: figures["seconds"])

    def in_turns(self, *commands: tuple[Any, ...], rounds: int) -> list[Figures]:
        """The same for several drivers. They take turns, so that a slow spell hits them all."""
        runs = [[run(*command) for command in commands] for _ in range(self.size(rounds, 1))]
        return [min(own, key=lambda figures: figures["seconds"]) for own in zip(*runs)]

    def seconds(self, *works: Callable[[], object], most: int = REPEATS) -> list[float]:
        """The least time of each piece of work. They take turns."""
        return [min(times) for times in zip(*self.repeat(lambda: [timed(work)[0] for work in works], most))]

    def headline(self, key: str, work: str, **ratios: float) -> None:
        """A row for the README. The keywords name the peers."""
        beside = ", ".join(f"**{times(ratio)}** times {peer}" for peer, ratio in ratios.items())
        self.headlines[key] = [work, beside]


def run(driver: str, *arguments: object) -> Any:
    return json.loads(subprocess.check_output([BUILD / "bench" / driver, *map(str, arguments)]))


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def peak_mib() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def memory_of(work: Callable[[], object]) -> float:
    """How far the work raises this process's peak, in MiB."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = peak_mib()
    work()
    return peak_mib() - before


def agree(what: str, ours: float, theirs: float, tolerance: float = 0) -> None:
    if not abs(ours - theirs) <= tolerance:
        raise SystemExit(f"{what}: the results differ, {ours} and {theirs}.")


def digits(value: float) -> str:
    """Three significant digits, or the whole number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def times(ratio: float) -> str:
    return f"{ratio:.1f}"


def cost(figures: Figures) -> str:
    return f"{digits(figures['seconds'])} s, {figures['mib']:,.0f} MiB"


def gain(slower: Figures, faster: Figures, name: str = "seconds") -> str:
    return times(slower[name] / faster[name]) if faster[name] else ""


def growth(small: Figures, large: Figures, size: str = "elements") -> list[str]:
    """The factors in time and memory, scaled to exactly ten times the size."""
    scale = 10 * small[size] / large[size]
    return [times(scale * large[name] / small[name]) if small[name] else "" for name in ("seconds", "mib")]


def line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells) + " |\n"


def table(heading: Sequence[str], rows: Sequence[Sequence[object]], words: int = 1) -> str:
    """Markdown, with all but the first `words` columns set to the right."""
    assert all(len(row) == len(heading) for row in rows)
    rule = "|" + "---|" * words + "--:|" * (len(heading) - words) + "\n"
    return line(heading) + rule + "".join(map(line, rows))


class Place:
    """The text between <!-- bench: NAME --> and <!-- end -->, in the one page that has it."""

    def __init__(self, name: str) -> None:
        self.pattern = re.compile(f"(?<=<!-- bench: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
        pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        pages = [page for page in pages if self.pattern.search(page.read_text("utf-8"))]
        if len(pages) != 1:
            raise SystemExit(f"One page must have the marker <!-- bench: {name} -->, and {len(pages)} do.")
        self.page = pages[0]

    def read(self) -> str:
        return self.pattern.findall(self.page.read_text("utf-8"))[0].strip() + "\n"

    def write(self, text: str) -> None:
        self.page.write_text(self.pattern.sub(lambda _: f"\n{text}\n", self.page.read_text("utf-8")), "utf-8")
