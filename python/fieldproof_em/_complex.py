"""A complex output is a pair for the program, such as `field_re_t` and `field_im_t`, and one value in Python."""

import re
from collections.abc import Mapping
from typing import Any

_REAL_PART = re.compile(r"_re(?=_|$)")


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
    return complex(real, imaginary)
