"""A sample as a table to be labelled before it is run, and the labels that come back."""

import csv
import sys
from pathlib import Path

from sites import Site

# What a change can be other than a fault of physics. docs/faults.md defines each.
LABELS = ("equivalent", "steering", "picture")
COLUMNS = ("path", "line", "kind", "expression", "occurrence", "label", "reason")


def write(path: Path, sites: list[Site]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(COLUMNS)
        table.writerows((site.path, site.line, site.kind, site.text, site.occurrence, "", "") for site in sites)


def read(path: Path) -> dict[tuple[str, str, str, int], str]:
    """Each label by its site's identity. Rows without a label are faults."""
    labels = {}
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            table = csv.DictReader(file, restval="")
            if missing := [column for column in COLUMNS if column not in (table.fieldnames or [])]:
                sys.exit(f"{path}: there is no column `{missing[0]}`")
            for row in (row for row in table if row["label"]):
                if row["label"] not in LABELS or not row["reason"] or not row["occurrence"].isdecimal():
                    sys.exit(f"{path}:{table.line_num}: expected an occurrence, one of {LABELS}, and a reason")
                labels[row["path"], row["kind"], row["expression"], int(row["occurrence"])] = row["label"]
    except (OSError, UnicodeError, csv.Error) as cause:
        sys.exit(f"cannot read {path}: {cause}")
    return labels
