"""Finds and runs the `fieldproof` program."""

import json
import numbers
import os
import subprocess
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import metadata
from typing import Any

StrPath = str | os.PathLike[str]
Folders = StrPath | Sequence[StrPath] | None


class FieldproofError(Exception):
    """The program gave no result. The message is the command's, and `code` is its stable name for the cause."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class InputError(FieldproofError, ValueError):
    """An input is impossible, malformed or beyond a limit."""


class NoAnswerError(FieldproofError, ArithmeticError):
    """The input is valid, but the method found no answer that can be trusted."""


class Unsupported(Exception):  # noqa: N818
    """Raise this in your solver, with the reason, for a point that it does not claim. Its checks are `unanswered`."""


def program() -> str:
    """The program of this package's own wheel, unless FIELDPROOF_PROGRAM names another."""
    return os.environ.get("FIELDPROOF_PROGRAM") or _installed_program()


@cache
def _installed_program() -> str:
    try:
        files = metadata.files("fieldproof-em") or []
    except metadata.PackageNotFoundError:
        files = []
    here = os.path.dirname(os.path.dirname(__file__))
    listed = [str(file.locate()) for file in files if file.name == "fieldproof"]
    # `pip install --target` moves the scripts without saying so in its record.
    for path in [*listed, os.path.join(here, "bin", "fieldproof")]:
        if os.path.isfile(path):
            return os.path.normpath(path)
    raise FieldproofError("the fieldproof program is missing: install the wheel again, or set FIELDPROOF_PROGRAM")


def options(**given: object) -> list[str]:
    """A flag for each option that is set. A list repeats its flag, and so does a dict, with `key=value`."""
    flags = []
    for name, value in given.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, Mapping):
            flags += [f"{flag}={key}={own if isinstance(own, str) else to_json(own)}" for key, own in value.items()]
        elif isinstance(value, bool):
            flags += [flag] * value
        elif value is not None:
            words = value if isinstance(value, list | tuple) else [value]
            flags += [f"{flag}={os.fspath(word) if isinstance(word, os.PathLike) else word}" for word in words]
    return flags


def command(arguments: Sequence[str]) -> list[str]:
    return [program(), "--json-errors", *arguments]


def run(arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command(arguments), stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
    )


def answer(verb: str, *arguments: str) -> dict[str, Any]:
    """The object that the command prints with --json."""
    done = run([verb, "--json", *arguments])
    raise_unless_answered(done)
    printed: dict[str, Any] = json.loads(done.stdout)
    return printed


def raise_unless_answered(done: subprocess.CompletedProcess[str]) -> None:
    """A check that fails is an answer too. An error leaves standard output empty."""
    if done.returncode in (0, 1) and done.stdout:
        return
    kind = {1: NoAnswerError, 2: InputError}.get(done.returncode, FieldproofError)
    try:
        error = json.loads(done.stderr.splitlines()[-1])
        message, code = error["error"], error["code"]
    except (IndexError, KeyError, TypeError, ValueError):
        message, code = done.stderr.strip(), ""
    raise kind(message or f"fieldproof ended with the status {done.returncode}", code)


def to_json(value: object) -> str:
    """Also takes paths, and numpy's numbers and arrays."""

    def plain(item: object) -> object:
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        if isinstance(item, numbers.Real) and not isinstance(item, numbers.Integral):
            return float(item)
        if hasattr(item, "tolist") and not (isinstance(item, numbers.Complex) and not isinstance(item, numbers.Real)):
            return item.tolist()
        raise TypeError(f"expected a real number, a word, a path or a list, found {item!r}")

    return json.dumps(value, default=plain, ensure_ascii=False)
