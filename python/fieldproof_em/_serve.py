"""Lets the program call a function of this process as its solver."""

import inspect
import json
import os
import select
import shlex
import socket
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from fieldproof_em._complex import split
from fieldproof_em._fields import handed_in
from fieldproof_em._program import Unsupported, command, to_json

Solver = Callable[..., Mapping[str, Any]]

# A function in this process cannot be stopped, so it gets the longest limit that the program takes.
_NO_TIME_LIMIT = "--timeout=1e7"
_POLL_SECONDS = 0.02


def run_with(solver: Solver, verb: str, arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    """Runs the program, and answers its questions one at a time on the calling thread."""
    # The path of a socket is limited to about 100 bytes.
    short_folder = "/tmp" if len(tempfile.gettempdir()) > 60 else None
    with (
        tempfile.TemporaryDirectory(dir=short_folder) as folder,
        socket.socket(socket.AF_UNIX) as server,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as stdout,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as stderr,
    ):
        address = os.path.join(folder, "solver")
        server.bind(address)
        server.listen()
        relay = shlex.join([sys.executable, "-I", "-S", str(Path(__file__).with_name("_relay.py")), address])
        words = command([verb, f"--solver={relay}", _NO_TIME_LIMIT, "--jobs=1", *arguments])
        places = [word for word in arguments if word.startswith("--reference-data=")]
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr) as process:
            try:
                while process.poll() is None:
                    if select.select([server], [], [], _POLL_SECONDS)[0]:
                        with server.accept()[0] as caller, caller.makefile("rb") as question:
                            caller.sendall(_reply(solver, json.load(question), places))
            finally:
                process.terminate()
        stdout.seek(0)
        stderr.seek(0)
        return subprocess.CompletedProcess(words, process.returncode, stdout.read(), stderr.read())


def _reply(solver: Solver, question: dict[str, Any], places: Sequence[str]) -> bytes:
    """An exit status, and then the outputs or the traceback. An exception fails only the checks of its call."""
    try:
        offered = {"case": question["case"], "export": Path(question["export"]), "folder": Path(question["folder"])}
        offered["mesh_scale"] = question.get("mesh_scale", 1.0)
        if "mesh_scale" in question and not _takes(solver, "mesh_scale"):
            raise TypeError("with `refine`, the solver needs a parameter `mesh_scale`")
        outputs = solver(question["inputs"], **{name: offered[name] for name in offered if _takes(solver, name)})
        if not isinstance(outputs, Mapping):
            raise TypeError(f"the solver must return its outputs as a dict, but it returned {outputs!r}")
        declared = json.loads(Path(question["export"], "problem.json").read_text(encoding="utf-8"))["outputs"]
        declared = {"unknowns", *declared, *(name.removesuffix("_per_m") for name in declared)}
        reason = outputs.get("unsupported")
        answer: dict[str, Any] = (
            {"unsupported": reason} if isinstance(reason, str) else {"outputs": split(outputs, declared)}
        )
        if isinstance(fields := outputs.get("fields"), Mapping):
            problem = question["case"], question["inputs"], places
            stems = (Path(question["folder"], f"field-{k}") for k in count())
            answer["fields"] = {name: handed_in(own, name, next(stems), *problem) for name, own in fields.items()}
        return f"0\n{to_json(answer)}\n".encode()
    except Unsupported as reason:
        return f"0\n{to_json({'unsupported': str(reason)})}\n".encode()
    # A script that has become a function may still call `sys.exit()`, which would end the caller's gate with status 0.
    except (Exception, SystemExit):
        return f"1\n{traceback.format_exc()}".encode(errors="replace")


def _takes(solver: Solver, name: str) -> bool:
    """Whether the solver has a parameter of this name, after the one for the inputs."""
    try:
        return name in list(inspect.signature(solver).parameters)[1:]
    except ValueError:
        return False
