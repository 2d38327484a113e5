"""Plants a seeded sample of physics faults in the solvers, and reports which of them `verify` catches.

All the faults go into one scratch build, each behind a switch, so that the sample costs one compilation.
"""

import argparse
import json
import math
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest
from pathlib import Path

import labels
from sites import KINDS, Site, find, plant

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/faults"
NAME = "fieldproof-faults"
PROGRAM = ROOT / "target/release" / NAME
# The compiler rejects the sites that hold no real or complex number, so more are tried than are needed.
CANDIDATES_PER_FAULT = 4

Faults = dict[int, Site]


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def first_of_each_group(sites: list[Site], count: int, seed: int) -> list[Site]:
    """Within a group, the kinds take turns."""
    groups: dict[str, dict[str, list[Site]]] = defaultdict(lambda: {kind: [] for kind in KINDS})
    for site in sorted(sites, key=lambda site: site.rank(seed)):
        groups[site.group][site.kind].append(site)
    turns = ([site for turn in zip_longest(*kinds.values()) for site in turn if site] for kinds in groups.values())
    return sorted((site for group in turns for site in group[:count]), key=lambda site: (site.path, site.start))


def copy_workspace() -> None:
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in ("src", "crates", "benches", "tests", "reference-data", "reports"):
        shutil.copytree(ROOT / folder, COPY / folder, copy_function=shutil.copy)
    for name in ("build.rs", "Cargo.lock", "README.md"):
        shutil.copy(ROOT / name, COPY)
    # With another name and version the copy shares the built dependencies, and replaces nothing.
    manifest = (ROOT / "Cargo.toml").read_text()
    version = tomllib.loads(manifest)["workspace"]["package"]["version"]
    for old, new in [
        ('name = "fieldproof"', f'name = "{NAME}"'),
        ("\nfieldproof = {", f"\n{NAME} = {{"),
        ("[lib]", '[lib]\nname = "fieldproof"'),
        (f'\nversion = "{version}"', f'\nversion = "{version}-faults"'),
        (f'"={version}"', f'"={version}-faults"'),
    ]:
        manifest = manifest.replace(old, new)
    (COPY / "Cargo.toml").write_text(manifest)
    shutil.copy(Path(__file__).with_name("fault.rs"), COPY / "crates/core/src")
    with (COPY / "crates/core/src/lib.rs").open("a") as library:
        library.write("extern crate self as fieldproof_core;\npub mod fault;\n")


def compile_with(faults: Faults, paths: set[str], verb: str) -> set[int]:
    """Plants the faults and compiles. Gives those that the compiler rejects."""
    spans: dict[str, dict[int, range]] = {}
    for path in paths:
        own = [(number, site) for number, site in faults.items() if site.path == path]
        source, spans[path] = plant((ROOT / path).read_bytes(), own)
        (COPY / path).write_bytes(source)
    command = ["cargo", verb, "--release", "--offline", "--message-format=json", f"--target-dir={ROOT / 'target'}"]
    done = subprocess.run(command, cwd=COPY, capture_output=True, text=True, check=False)
    messages = [json.loads(line).get("message") or {} for line in done.stdout.splitlines()]
    errors = [message for message in messages if message.get("level") == "error" and message["spans"]]

    rejected = set()
    for span in (span for error in errors for span in error["spans"] if span["is_primary"]):
        own_spans = spans.get(span["file_name"], {})
        around = [
            n
            for n, wrapper in own_spans.items()
            if wrapper.start <= span["byte_start"] < span["byte_end"] < wrapper.stop
        ]
        near = [n for n in own_spans if span["line_start"] - 3 <= faults[n].line <= span["line_end"]]
        rejected.update([min(around, key=lambda n: len(own_spans[n]))] if around else near)
    if done.returncode != 0 and not rejected:
        sys.exit("".join(error["rendered"] for error in errors) + done.stderr)
    return rejected


def draw(per_group: int, seed: int, only: list[str], everywhere: bool) -> Faults:
    sites = [site for site in find(ROOT, everywhere) if not only or site.group in only]
    if not sites:
        sys.exit("there is no such model's folder, and it is not `exact`, `fem`, `magnetism` or `numerics`")
    faults = dict(enumerate(first_of_each_group(sites, CANDIDATES_PER_FAULT * per_group, seed), 1))
    paths = {site.path for site in faults.values()}
    copy_workspace()
    say(f"checking the types of {len(faults)} of {len(sites)} sites")
    while rejected := compile_with(faults, paths, "check"):
        faults = {number: site for number, site in faults.items() if number not in rejected}
    return dict(enumerate(first_of_each_group(list(faults.values()), per_group, seed), 1))


def build(faults: Faults) -> None:
    say(f"building with {len(faults)} faults")
    copy_workspace()
    if compile_with(faults, {site.path for site in faults.values()}, "build"):
        sys.exit("the sample does not compile")


def verify(case: str, environment: dict[str, str], cpu_seconds: float | None = None) -> int | None:
    """The exit status, or None at the limit. The limit is on CPU time, so that a busy machine changes no outcome."""
    limited = ["sh", "-c", f'ulimit -S -t {math.ceil(cpu_seconds)} && exec "$@"', "sh"] if cpu_seconds else []
    with tempfile.TemporaryDirectory(dir=COPY) as out:
        command = [*limited, str(PROGRAM), "verify", case, "--jobs", "1", "--out", out]
        status = subprocess.run(command, cwd=COPY, env=os.environ | environment, capture_output=True).returncode
        return None if status == -signal.SIGXCPU else status


def children_cpu_seconds() -> float:
    return os.times().children_user + os.times().children_system


def survey() -> list[tuple[float, str, set[int]]]:
    """Each case's time and the faults that it reaches, the quickest first."""
    cases, trace = [], COPY / "trace.txt"
    for case in sorted(file.parent.name for file in (COPY / "reference-data").glob("*/*/case.toml")):
        trace.write_text("")
        start = children_cpu_seconds()
        if verify(case, {"FAULT_TRACE": str(trace)}) != 0:
            sys.exit(f"{case} does not hold even without a fault")
        cases.append((children_cpu_seconds() - start, case, set(map(int, trace.read_text().split()))))
    return sorted(cases)


def fate(number: int, cases: list[tuple[float, str, set[int]]]) -> str:
    """Only exit status 1 is a catch."""
    outcome = "no case reaches it"
    for seconds, case, _ in (entry for entry in cases if number in entry[2]):
        status = verify(case, {"FAULT": str(number)}, 20 + 10 * seconds)
        if status == 1:
            return "caught"
        if status != 0 or outcome == "no case reaches it":
            outcome = "survived" if status == 0 else "timed out" if status is None else f"exit status {status}"
    return outcome


def score(numbers: list[int], fates: dict[int, str]) -> str:
    caught = sum(fates[number] == "caught" for number in numbers)
    return f"{caught} of {len(numbers)}" + (f" ({100 * caught / len(numbers):.1f} %)" if numbers else "")


def report(faults: Faults, fates: dict[int, str], seed: int, labelled: dict[int, str]) -> str:
    lines = [f"Seed {seed}: `verify` caught {score(list(faults), fates)}."]
    if labelled:
        rest = [number for number in faults if number not in labelled]
        lines.append(f"Without the {len(labelled)} that are labelled as no fault, it caught {score(rest, fates)}.")
    missed = {number: site for number, site in faults.items() if fates[number] != "caught"}
    lines += ["", "| Kind | Planted | Caught |", "|---|---|---|"]
    planted, escaped = (Counter(site.kind for site in sites.values()) for sites in (faults, missed))
    lines += [f"| {kind} | {planted[kind]} | {planted[kind] - escaped[kind]} |" for kind in KINDS]
    lines += ["", "| Survivor | Kind | Expression | Outcome | Label |", "|---|---|---|---|---|"]
    for number, site in missed.items():
        text, outcome = site.text[:80].replace("|", "\\|"), f"{fates[number]} (FAULT={number})"
        lines.append(f"| {site.path}:{site.line} | {site.kind} | `{text}` | {outcome} | {labelled.get(number, '')} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "only", nargs="*", help="folders of models, or exact, fem, magnetism or numerics; all if none is named"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=5, choices=range(1, 101), metavar="N", help="faults in each")
    parser.add_argument("--everywhere", action="store_true", help="also in the code that not-physics.toml lists")
    parser.add_argument("--list", type=Path, metavar="FILE", help="only write the sample as a table, to be labelled")
    parser.add_argument("--labels", type=Path, metavar="FILE", help="that table, with the changes that are no fault")
    arguments = parser.parse_args()
    if arguments.list and arguments.list.exists():
        sys.exit(f"{arguments.list} exists, and may hold labels: name another file")
    known = labels.read(arguments.labels) if arguments.labels else {}

    faults = draw(arguments.each, arguments.seed, arguments.only, arguments.everywhere)
    if arguments.list:
        labels.write(arguments.list, list(faults.values()))
        return
    build(faults)
    say("running each case without a fault")
    cases, fates = survey(), {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (number, site), outcome in zip(faults.items(), pool.map(lambda n: fate(n, cases), faults), strict=True):
            fates[number] = outcome
            say(f"{number}/{len(faults)} {site.path}:{site.line} {site.kind}: {outcome}")
    labelled = {number: known[site.identity] for number, site in faults.items() if site.identity in known}
    print(report(faults, fates, arguments.seed, labelled))


if __name__ == "__main__":
    main()
