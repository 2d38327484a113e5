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
    solution = _run("exact", name, out, inputs)
    solution.update(joined(solution))
    if any(hasattr(value, "__array__") and getattr(value, "ndim", 0) for value in inputs.values()):
        as_array = importlib.import_module("numpy").asarray
        solution.update({key: as_array(value) * 1.0 for key, value in solution.items() if isinstance(value, list)})
    return solution


def _run(verb: str, name: str, out: StrPath | None, inputs: dict[str, object]) -> Solution:
    assignments = []
    for key, value in inputs.items():
        try:
            assignments += [] if value is None else [f"{key}={to_json(value)}"]
        except TypeError as cause:
            raise InputError(f"{key}: {cause}", "bad-input") from None
    with tempfile.TemporaryDirectory() as folder:
        words = [word for word in assignments if len(word) <= _LONGEST_ARGUMENT]
        if long_lines := [word for word in assignments if len(word) > _LONGEST_ARGUMENT]:
            file = Path(folder, "inputs.toml")
            file.write_text("\n".join(long_lines).replace("NaN", "nan").replace("Infinity", "inf"), encoding="utf-8")
            words.append(str(file))
        solution = Solution(answer(verb, *options(out=out), "--", name, *words))
    for warning in solution.warnings:
        warnings.warn(warning, DoubtfulResultWarning, stacklevel=3)
    return solution
