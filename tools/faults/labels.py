"""A sample as a table to be labelled before it is run, and the labels that come back."""

import codecs
import csv
import io
import sys
from collections.abc import Iterator
from itertools import zip_longest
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


def rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row with its line, also as a spreadsheet saves the table."""
    raw = path.read_bytes()
    text = raw.decode("utf-16" if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    table = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    headings = [heading.strip().lower() for heading in next(table, [])]
    if missing := [column for column in COLUMNS if column not in headings]:
        sys.exit(f"{path}:1: there is no column `{missing[0]}`")
    for cells in table:
        yield table.line_num, dict(zip_longest(headings, map(str.strip, cells), fillvalue=""))


def read(path: Path) -> dict[tuple[str, str, str, int], str]:
    """Each label by its site's identity. Rows without a label are faults."""
    try:
        labelled = [(line, row) for line, row in rows(path) if row["label"]]
    except (OSError, UnicodeError, csv.Error) as cause:
        sys.exit(f"cannot read {path}: {cause}")
    for line, row in labelled:
        if row["label"].lower() not in LABELS:
            sys.exit(f"{path}:{line}: the label {row['label']!r} is none of {', '.join(LABELS)}")
        if not row["occurrence"].isdecimal():
            sys.exit(f"{path}:{line}: the occurrence {row['occurrence']!r} is not written as a whole number")
        if not row["reason"]:
            sys.exit(f"{path}:{line}: a label needs its reason")
    return {
        (row["path"], row["kind"], row["expression"], int(row["occurrence"])): row["label"].lower()
        for _, row in labelled
    }
