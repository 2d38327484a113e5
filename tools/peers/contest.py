"""What the races share: each side's set-ups, and the search for its fastest that is accurate enough."""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("FIELDPROOF_PROGRAM", str(ROOT / "target/release/fieldproof"))
REPEATS, MOST_SECONDS = 5, 5

Values = list[float]
Setup = tuple[str, Callable[[], Values]]

finished_programs: list[tuple[float, int]] = []
"""The CPU time and the peak memory, in bytes, of each program that `run` has started."""


@dataclass(frozen=True)
class Race:
    peer: str
    accuracy: float
    """What the peer must reach."""
    own_accuracy: float
    error: Callable[[Values], float]
    ladders: list[Iterable[Setup]]
    """Each is one way to set the peer up, from cheap to costly."""
    own_ladder: list[Setup]
    """The same work by our command line or our Python package. It is empty where only the libraries race."""
    shows_memory: bool = False
    """A program's peak includes that of this script, so it is shown only for large work."""


@dataclass(frozen=True)
class Entry:
    setup: str
    seconds: float
    error: float
    memory: int = 0


def cpu_seconds() -> float:
    """Of this process, and of the programs that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measured(work: Callable[[], Values]) -> tuple[Values, float, int]:
    """The results, the CPU time and the peak memory: those of the programs that the work starts, if it starts any."""
    finished_programs.clear()
    start = cpu_seconds()
    values = work()
    seconds, memory = zip(*finished_programs or [(cpu_seconds() - start, 0)], strict=True)
    return values, sum(seconds), max(memory)


def best_entry(race: Race, ladders: Iterable[Iterable[Setup]], accuracy: float) -> Entry:
    """The fastest of the first set-ups on each ladder that reach the accuracy. The search itself is not counted."""
    entries = []
    for ladder in ladders:
        for name, work in ladder:
            values, seconds, memory = measured(work)
            error, times = race.error(values), [seconds]
            print(f"  {name}: error {error:.1e} in {seconds:.3g} s", file=sys.stderr)
            if error <= accuracy:
                while len(times) < REPEATS and sum(times) < MOST_SECONDS:
                    times.append(measured(work)[1])
                entries.append(Entry(name, statistics.median(times), error, memory))
                break
    if not entries:
        sys.exit(f"no set-up reaches {accuracy}")
    return min(entries, key=lambda entry: entry.seconds)


def run(command: list[str], folder: Path) -> str:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as complaints:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=complaints)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        finished_programs.append((usage.ru_utime + usage.ru_stime, memory))
        output.seek(0)
        complaints.seek(0)
        if process.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{output.read()}{complaints.read()}")
        return output.read()


def solve(arguments: list[str], folder: Path = ROOT) -> dict[str, Any]:
    return dict(json.loads(run([PROGRAM, "solve", *arguments, "--json", "--jobs", "1"], folder)))


def outputs(arguments: str) -> dict[str, Any]:
    answer: dict[str, Any] = solve(arguments.split())["outputs"]
    return answer


def own_command(arguments: str, output: str) -> list[Setup]:
    """A ladder of one run, at our defaults."""
    return [("defaults", lambda: [outputs(arguments)[output]])]


def worst_relative(references: Values) -> Callable[[Values], float]:
    return lambda values: max(abs(value / exact - 1) for value, exact in zip(values, references, strict=True))
