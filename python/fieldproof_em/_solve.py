"""Runs one of fieldproof's models, or evaluates one of its exact solutions."""

import importlib
import tempfile
import warnings
from pathlib import Path
from typing import Any

from fieldproof_em._complex import joined
from fieldproof_em._program import InputError, StrPath, answer, options, to_json

# A longer input goes to the program in a file, since the system limits a command line.
_LONGEST_ARGUMENT = 10_000
_MOST_NUMBERS_AS_TEXT = 300


class DoubtfulResultWarning(UserWarning):
    """A reason to doubt a result, such as an input that is unused or outside the method's range."""


class Solution(dict[str, Any]):
    """A model's outputs by name. `inputs` holds the inputs with their defaults."""

    def __init__(self, printed: dict[str, Any]) -> None:
        super().__init__(printed["outputs"])
        self.inputs: dict[str, Any] = printed["inputs"]
        self.warnings: list[str] = printed["warnings"]
        self.warning_codes: list[str] = printed["warning_codes"]

    def __missing__(self, name: str) -> Any:  # noqa: ANN401
        """A pair of outputs, such as `field_re_t` and `field_im_t`, is also the complex value `field_t`."""
        return joined(self)[name]


def solve(model: str, /, *, out: StrPath | None = None, **inputs: object) -> Solution:
    """Runs `model` on these inputs. With `out`, its fields and plots are written into that folder.

    Each of the model's warnings is also raised as a `DoubtfulResultWarning`.
    """
    return _run("solve", model, out, inputs)


def exact(name: str, /, *, out: StrPath | None = None, **inputs: object) -> Solution:
    """Evaluates the exact solution `name`. `points_m` is a list or an array of [x, y, z], at which it gives its fields.

    Each complex output is there as one value, and as its two parts. If an input is a NumPy array, so is each list among
    the outputs.
    """
    has_arrays = any(map(_is_array, inputs.values()))
    solution = _run("exact", name, out, inputs, binary=has_arrays and out is None)
    if has_arrays:
        as_array = importlib.import_module("numpy").asarray
        solution.update({key: as_array(value, float) for key, value in solution.items() if isinstance(value, list)})
    solution.update(joined(solution))
    return solution


def _is_array(value: object) -> bool:
    return hasattr(value, "__array__") and getattr(value, "ndim", 0) > 0


def _run(verb: str, name: str, out: StrPath | None, inputs: dict[str, object], binary: bool = False) -> Solution:
    """With `binary`, long arrays go to the program, and all come back, as NumPy's files and not as text."""
    with tempfile.TemporaryDirectory() as folder:
        arrays = _long_arrays(inputs) if binary else {}
        words = _assignments({key: value for key, value in inputs.items() if key not in arrays}, Path(folder))
        for number, (key, array) in enumerate(arrays.items()):
            file = Path(folder, f"{number}.npy")
            importlib.import_module("numpy").save(file, array)
            words.append(f"{key}={file}")
        printed = answer(verb, *options(out=out, arrays=folder if binary else None), "--", name, *words)
        printed["inputs"].update(arrays)
        for file in map(Path, printed["files"] if binary else []):
            printed["outputs"][file.stem] = importlib.import_module("numpy").load(file)
    solution = Solution(printed)
    for warning in solution.warnings:
        warnings.warn(warning, DoubtfulResultWarning, stacklevel=3)
    return solution


def _long_arrays(inputs: dict[str, object]) -> dict[str, Any]:
    """The long arrays of real numbers among the inputs, as doubles in rows."""
    numpy = importlib.import_module("numpy")
    arrays = {key: numpy.asarray(value) for key, value in inputs.items() if _is_array(value)}
    return {
        key: numpy.ascontiguousarray(array, "<f8")
        for key, array in arrays.items()
        if array.size > _MOST_NUMBERS_AS_TEXT and array.dtype.kind in "fiu"
    }


def _assignments(inputs: dict[str, object], folder: Path) -> list[str]:
    assignments = []
    for key, value in inputs.items():
        try:
            assignments += [] if value is None else [f"{key}={to_json(value)}"]
        except TypeError as cause:
            raise InputError(f"{key}: {cause}", "bad-input") from None
    words = [word for word in assignments if len(word) <= _LONGEST_ARGUMENT]
    if long_lines := [word for word in assignments if len(word) > _LONGEST_ARGUMENT]:
        file = folder / "inputs.toml"
        file.write_text("\n".join(long_lines).replace("NaN", "nan").replace("Infinity", "inf"), encoding="utf-8")
        words.append(str(file))
    return words
