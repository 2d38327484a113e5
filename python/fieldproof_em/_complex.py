"""A complex output is a pair for the program, such as `field_re_t` and `field_im_t`, and one value in Python."""

import re
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

_REAL_PART = re.compile(r"_re(?=_|$)")
# An output that is meant to be real may have an imaginary part of this relative size, as an eigenvalue does.
_ROUND_OFF = 1e-6


def joined(outputs: Mapping[str, Any]) -> dict[str, Any]:
    """The complex value of each pair among `outputs`, under the name without its `_re`."""
    pairs = ((name, _REAL_PART.sub("_im", name, count=1)) for name in outputs if _REAL_PART.search(name))
    return {
        _REAL_PART.sub("", real, count=1): _complex(outputs[real], outputs[imaginary])
        for real, imaginary in pairs
        if imaginary in outputs
    }


def _complex(real: Any, imaginary: Any) -> Any:  # noqa: ANN401
    if isinstance(real, list):
        return [_complex(*parts) for parts in zip(real, imaginary, strict=True)]
    return real + 1j * imaginary if getattr(real, "ndim", 0) else complex(real, imaginary)


def split(outputs: Mapping[str, Any], declared: Collection[str]) -> dict[str, Any]:
    """The `declared` outputs among those of a solver, as real numbers. A complex one becomes its pair."""
    real_names = {_REAL_PART.sub("", name, count=1): name for name in declared if _REAL_PART.search(name)}
    parts: dict[str, Any] = {}
    for name, value in outputs.items():
        if name in declared:
            parts[name] = _each(value, partial(_real, name))
        elif name in real_names:
            parts.setdefault(real_names[name], _each(value, lambda number: number.real))
            parts.setdefault(_REAL_PART.sub("_im", real_names[name], count=1), _each(value, lambda number: number.imag))
    return parts


def _each(value: Any, convert: Callable[[complex], float]) -> Any:  # noqa: ANN401
    """Takes the numbers and arrays of NumPy and its like too. What is no number fails only a check that compares it."""
    if getattr(value, "ndim", 0) or isinstance(value, list | tuple | range):
        return [_each(item, convert) for item in (value.tolist() if hasattr(value, "tolist") else value)]
    try:
        return None if isinstance(value, str) else convert(complex(value))
    except (TypeError, ValueError):
        return None


def _real(name: str, number: complex) -> float:
    if abs(number.imag) > _ROUND_OFF * abs(number.real):
        raise TypeError(f"`{name}` must be real, and is {number}: return the part that the statement asks for")
    return number.real
