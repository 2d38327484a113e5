"""Times other programs beside fieldproof, at equal accuracy and on one thread, and prints a table.

Standard input has the times of our library, as benches/race.rs prints them. The races against programs can do
without: give them `< /dev/null`. FIELDPROOF_PROGRAM names our program, if it is not target/release/fieldproof.
"""

import argparse
import json
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from contest import Entry, Race, best_entry

RACES = {
    "motor": "motor.race",
    "team-7": "devices.team_7",
    "team-13": "devices.team_13",
    "coax": "coax.race",
    "converter": "converter.race",
    "cutoffs": "cutoffs.race",
    "magnets": "magnets.race",
    "loop-field": "fields.loop",
    "block-field": "fields.block",
}
"""Each is imported when it is run, so that a race needs only its own peer."""
HEADINGS = ["Work", "Peer", "Its error", "Its time", "Our set-up", "Our error", "Our time", "Ratio", "Library's ratio"]


def cost(entry: Entry, race: Race) -> str:
    scale, unit = (1, "s") if entry.seconds >= 1 else (1e3, "ms") if entry.seconds >= 1e-3 else (1e6, "µs")
    return f"{entry.seconds * scale:.3g} {unit}" + (f", {entry.memory / 1e6:.0f} MB" if race.shows_memory else "")


def ratio(peer: Entry, own: Entry | None) -> str:
    return f"{float(f'{peer.seconds / own.seconds:.2g}'):g}" if own else ""


def row(work: str, race: Race, library_line: dict[str, Any] | None) -> list[str]:
    library = Entry("library", library_line["seconds"], race.error(library_line["values"])) if library_line else None
    if library and not library.error <= race.own_accuracy:
        sys.exit(f"{work}: our library's error is {library.error}, above {race.own_accuracy}")
    own = best_entry(race, [race.own_ladder], race.own_accuracy) if race.own_ladder else library
    if not own:
        sys.exit(f"{work} is a race between libraries: give it the output of `cargo bench --bench race`")
    peer = best_entry(race, race.ladders, race.accuracy)
    sides = [f"{race.peer}, {peer.setup}", f"{peer.error:.1e}", cost(peer, race), own.setup, f"{own.error:.1e}"]
    return [work, *sides, cost(own, race), ratio(peer, own), ratio(peer, library)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("works", nargs="*", metavar="WORK", help=f"any of {', '.join(RACES)}; all if none is named")
    works = parser.parse_args().works or list(RACES)
    if unknown := [work for work in works if work not in RACES]:
        parser.error(f"there is no race {unknown[0]}; the races are {', '.join(RACES)}")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    library = {} if sys.stdin.isatty() else {line["work"]: line for line in map(json.loads, sys.stdin)}
    print(f"| {' | '.join(HEADINGS)} |\n|{'---|' * len(HEADINGS)}")
    for work in works:
        print(f"{work}:", file=sys.stderr)
        module, function = RACES[work].split(".")
        with tempfile.TemporaryDirectory() as folder:
            race = getattr(import_module(module), function)(Path(folder))
            print(f"| {' | '.join(row(work, race, library.get(work)))} |", flush=True)


if __name__ == "__main__":
    main()
