"""Writes the table of benchmarks in docs/benchmarks.md from the cases. With --check, it only compares the two."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs/benchmarks.md"
HEAD = "| Benchmark | What it tests | Geometry | Reference |\n|---|---|---|---|\n"
DIMENSIONS = {"1d": "1D", "plane": "Plane", "axisymmetric": "Axisymmetric", "3d": "3D", None: ""}
REFERENCES = {"exact": "exact values", "measured": "measurement", "published": "another program"}


def row(case: dict[str, Any]) -> str:
    reference = "exact solution" if case["exact"] else ", and ".join(REFERENCES[kind] for kind in case["references"])
    cells = [f"`{case['name']}`", case["tests"] or case["title"], DIMENSIONS[case["dimension"]], reference.capitalize()]
    return f"| {' | '.join(cells)} |\n"


def main(program: str, *options: str) -> None:
    listed = subprocess.run([program, "list", "--json"], cwd=ROOT, capture_output=True, check=True).stdout
    cases = [case for case in json.loads(listed)["cases"] if case["group"] == "benchmark"]
    cases.sort(key=lambda case: ("measured" in case["references"], list(DIMENSIONS).index(case["dimension"])))
    page = PAGE.read_text(encoding="utf-8")
    before, table = page.split(HEAD)
    new = before + HEAD + "".join(map(row, cases)) + "\n" + table.split("\n\n", 1)[1]
    if "--check" not in options:
        PAGE.write_text(new, encoding="utf-8")
    elif new != page:
        sys.exit("The table in docs/benchmarks.md is out of date: run `just report`.")


if __name__ == "__main__":
    main(*sys.argv[1:])
