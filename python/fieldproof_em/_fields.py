"""Whole fields that a solver holds in memory, or as a function, and the files through which the program gets them."""

import importlib
import importlib.util
import os
import struct
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from fieldproof_em._program import InputError, answer, options

Shape = Literal["triangle", "quadrangle", "tetrahedron", "hexahedron", "wedge"]

# VTK's types: the Lagrange cell of each shape, and those that have nodes only on their corners and edges.
_LAGRANGE = {"triangle": 69, "quadrangle": 70, "tetrahedron": 71, "hexahedron": 72, "wedge": 73}
_SERENDIPITY = {("quadrangle", 8): 23, ("hexahedron", 20): 25, ("wedge", 15): 26}
_FACES = dict.fromkeys((3, 6, 10, 15, 21), "triangle") | dict.fromkeys((4, 8, 9, 16, 25), "quadrangle")
_VOLUMES = {
    4: "tetrahedron",
    10: "tetrahedron",
    8: "hexahedron",
    27: "hexahedron",
    6: "wedge",
    15: "wedge",
    18: "wedge",
}


@dataclass(frozen=True)
class Field:
    """A whole field in arrays.

    `points` has a row of two or three coordinates for each point. `cells` has a row of indices for each cell, in VTK's
    order of nodes; without it the field is a table of points. `values` has a number or a vector for each point, or
    else for each cell, and may be complex. `shape` is needed only where the number of nodes leaves it open.
    """

    points: Any
    values: Any
    cells: Any = None
    shape: Shape | None = None


Sampled = Callable[[Any], Any]


def handed_in(
    field: object, name: str, stem: Path, case: str, inputs: Mapping[str, object], places: Sequence[str]
) -> dict[str, Any]:
    """The entry for `field` in a solver's answer. Arrays, and a function's samples, are written beside `stem`."""
    if isinstance(field, Mapping) and "file" in field:
        return {**field, "file": os.path.abspath(field["file"])}
    if isinstance(field, Mapping):
        field = Field(**field)
    elif callable(field):
        given = options(set={key: value for key, value in inputs.items() if key != "points_m" and value is not None})
        points = answer("template", f"--field={name}", *given, *places, "--", case)["points_m"]
        has_numpy = importlib.util.find_spec("numpy") is not None
        field = Field(points, field(importlib.import_module("numpy").array(points) if has_numpy else points))
    if not isinstance(field, Field):
        raise InputError(f"`{name}` must be a Field, a function of points, or a dict with its file", "bad-input")
    points, width = _rows("points", field.points)
    values, components = _rows("values", field.values)
    if width not in (2, 3):
        raise InputError(
            f"a point has two or three coordinates, and not {width}: are the points transposed?", "bad-input"
        )
    parts = [[value.real for value in values]]
    if any(isinstance(value, complex) for value in values):
        parts.append([value.imag for value in values])
    if field.cells is None:
        return _as_table(stem.with_suffix(".csv"), (points, width), parts, components)
    return _as_grid(stem.with_suffix(".vtu"), field, (points, width), parts, components)


def _rows(what: str, array: Any) -> tuple[list[Any], int]:  # noqa: ANN401
    """The numbers row by row, and how many a row has."""
    rows = (
        array.tolist() if hasattr(array, "tolist") else [getattr(row, "tolist", lambda row=row: row)() for row in array]
    )
    if not isinstance(rows, list) or not rows:
        raise InputError(f"the field has no {what}", "bad-input")
    if not isinstance(rows[0], Sequence):
        return rows, 1
    if any(not isinstance(row, Sequence) or len(row) != len(rows[0]) for row in rows):
        raise InputError(f"the rows of the field's {what} are not of one length", "bad-input")
    return [number for row in rows for number in row], len(rows[0])


def _as_table(path: Path, points: tuple[list[float], int], parts: list[list[float]], components: int) -> dict[str, Any]:
    coordinates, width = points
    if len(parts[0]) // components != len(coordinates) // width:
        raise InputError(
            f"the field has {len(parts[0]) // components} values for {len(coordinates) // width} points", "bad-input"
        )
    columns = [coordinates[k::width] for k in range(width)] + [
        part[k::components] for part in parts for k in range(components)
    ]
    names = [f"value{k}" for k in range(len(columns) - width)]
    lines = [[*"xyz"[:width], *names], *([f"{number:.17e}" for number in row] for row in zip(*columns, strict=True))]
    path.write_text("".join(",".join(line) + "\n" for line in lines), encoding="utf-8")
    return {"file": str(path), "array": ",".join(names)}


def _as_grid(
    path: Path, field: Field, points: tuple[list[float], int], parts: list[list[float]], components: int
) -> dict[str, Any]:
    (coordinates, width), (nodes, per_cell) = points, _rows("cells", field.cells)
    count, cells = len(coordinates) // width, len(nodes) // per_cell
    is_flat = width == 2 or any(len(set(coordinates[k::3])) == 1 for k in range(3))
    shape = field.shape or (_FACES if is_flat else _VOLUMES).get(per_cell, "")
    if shape not in _LAGRANGE:
        raise InputError(f"give the `shape` of cells with {per_cell} nodes: one of {', '.join(_LAGRANGE)}", "bad-input")
    if len(parts[0]) // components not in (count, cells):
        raise InputError(
            f"the field has {len(parts[0]) // components} values for {count} points and {cells} cells", "bad-input"
        )
    appended = bytearray()

    def array(name: str, numbers: Sequence[float], per_item: int = 1) -> str:
        tag = f'<DataArray type="Float64" Name="{name}" NumberOfComponents="{per_item}" format="appended"'
        offset = len(appended)
        appended.extend(struct.pack(f"<Q{len(numbers)}d", 8 * len(numbers), *numbers))
        return f'{tag} offset="{offset}"/>'

    names, place = (
        ["real", "imaginary"][: len(parts)],
        "PointData" if len(parts[0]) == count * components else "CellData",
    )
    head = f"""<VTKFile type="UnstructuredGrid" version="2.2" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="{count}" NumberOfCells="{cells}">
<Points>{array("Points", coordinates, width)}</Points>
<Cells>{array("connectivity", nodes)}{array("offsets", range(per_cell, len(nodes) + 1, per_cell))}
{array("types", [_SERENDIPITY.get((shape, per_cell), _LAGRANGE[shape])] * cells)}</Cells>
<{place}>{"".join(array(name, part, components) for name, part in zip(names, parts, strict=True))}</{place}>
</Piece></UnstructuredGrid><AppendedData encoding="raw">_"""
    path.write_bytes(head.encode() + appended + b"</AppendedData></VTKFile>")
    return {"file": str(path), "array": ",".join(names)}
