"""Holds fieldproof's reader of Touchstone files to scikit-rf's. It takes the path of the program.

Each file holds a random network. scikit-rf reads and renormalises it, and its distances from the exact line must be
those that `fieldproof check` reports.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import skrf

HERTZ = [2e8, 1.1e9]
RANDOM = np.random.default_rng(1)
SECOND = "[Version] 2.0\n{}\n[Number of Ports] 2\n[Number of Frequencies] 2\n{}\n[Network Data]"
# Each is an ending, the lines before the data, the number of entries, and the lines after each frequency.
TYPED = [
    ("s2p", "# Hz S RI R 75", 4, ""),
    ("s2p", "# hz s db r 12.5", 4, ""),
    ("s2p", "# Hz Z MA R 75", 4, ""),
    ("s2p", "# HZ S MA R 50", 4, "! Gamma ! 1 2 3 4\n! Port Impedance51 9 32 -17\n"),
    ("s2p", "# HZ S MA R 50", 4, "! Port Impedance41 3 0 0\n! 0 0 66 5\n"),
    ("ts", SECOND.format("# Hz S RI R 50", "[Two-Port Data Order] 12_21\n[Reference] 20\n90"), 4, ""),
    ("ts", SECOND.format("# Hz S MA R 50", "[Two-Port Data Order] 12_21\n[Matrix Format] Lower"), 3, ""),
    ("ts", SECOND.format("# Hz S DB R 50", "[Two-Port Data Order] 12_21\n[Matrix Format] Upper"), 3, ""),
    *(("ts", SECOND.format(f"# Hz {kind} RI R 50", "[Two-Port Data Order] 21_12"), 4, "") for kind in "YZGH"),
]


def files(folder: Path) -> Iterator[Path]:
    for number, (ending, head, entries, tail) in enumerate(TYPED):
        rows = (f"{f} {' '.join(map(str, RANDOM.uniform(0.1, 0.9, 2 * entries)))}\n{tail}" for f in HERTZ)
        (path := folder / f"typed-{number}.{ending}").write_text(f"{head}\n{''.join(rows)}")
        yield path
    for waves in ("power", "pseudo", "traveling"):
        matrices = RANDOM.uniform(-0.5, 0.5, (2, 2, 2, 2)) @ [1, 1j]
        impedances = np.array([[40 + 9j, 70 - 20j], [45 - 5j, 60 + 30j]])
        network = skrf.Network(f=HERTZ, f_unit="hz", s=matrices, z0=impedances, s_def=waves)
        network.write_touchstone(str(folder / waves), write_z0=True)
        yield folder / f"{waves}.s2p"


def fieldproof(*arguments: str) -> dict[str, Any]:
    ran = subprocess.run([sys.argv[1], *arguments, "--json"], capture_output=True, text=True, check=False)
    return dict(json.loads(ran.stdout or sys.exit(ran.stderr)))


def main() -> None:
    exact, differences = fieldproof("exact", "coax-two-port", f"frequencies_hz={HERTZ}"), []
    with tempfile.TemporaryDirectory() as folder:
        for path in files(Path(folder)):
            network = skrf.Network(str(path))
            network.renormalize(np.tile(exact["inputs"]["port_ohm"], (2, 1)))
            for check in fieldproof("check", "coax-two-port", str(path))["checks"]:
                entry = check["id"][:3]
                line = np.array(exact["outputs"][f"{entry}_re"]) + 1j * np.array(exact["outputs"][f"{entry}_im"])
                distance = np.abs(network.s[:, int(entry[1]) - 1, int(entry[2]) - 1] - line).max()
                differences.append(abs(distance - check["computed"]))
                if differences[-1] > 1e-9:
                    sys.exit(f"{entry}: {distance} by scikit-rf, {check['computed']} by us, in\n{path.read_text()}")
    print(f"{len(differences) // 4} files agree to {max(differences):.0e}")


if __name__ == "__main__":
    main()
