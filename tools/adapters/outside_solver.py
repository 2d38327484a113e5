"""Somebody else's solver, as a file in solvers/ describes it: how it is installed, and how `verify` runs it."""

import fcntl
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parents[2]
TOOLS = (ROOT / ".tools").resolve()
SOLVERS = ROOT / "tools/adapters/solvers"
PROGRAM = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/fieldproof"
DEBIAN_PYTHON = "/usr/bin/python3"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "NUMBA_NUM_THREADS": "1"}
PRINT_VERSIONS = "import sys, importlib.metadata as m; print(*map(m.version, sys.argv[1:]))"

Record = TypeVar("Record")


class SetupError(Exception):
    """A description is wrong, or what it describes could not be installed."""


@dataclass(frozen=True)
class Solver:
    home: Path
    """The folder of its Python environment."""
    name: str
    adapter: str
    """A file in adapters/."""
    pip: Sequence[str] = ()
    apt: Sequence[str] = ()
    conda: Sequence[str] = ()
    options: Sequence[str] = ()
    """For `fieldproof verify`."""
    arguments: Sequence[str] = ()
    """For the adapter."""

    def __post_init__(self) -> None:
        if loose := [pin for pin in self.pip if not re.fullmatch(r"[\w.\-\[\],]+==[\w.+!]+", pin)]:
            raise SetupError(f"{self.name}: write {loose[0]} as NAME==VERSION")

    @property
    def python(self) -> str:
        return str(self.home / "bin/python")

    @property
    def script(self) -> Path:
        return ROOT / "adapters" / self.adapter

    @property
    def environment(self) -> dict[str, str]:
        path = {"PATH": f"{self.home / 'bin'}{os.pathsep}{os.environ.get('PATH', '')}"}
        return {**os.environ, **ONE_THREAD, **path, **({"CONDA_PREFIX": str(self.home)} if self.conda else {})}

    def cases(self) -> list[str]:
        command = [self.python, str(self.script), "--cases"]
        listed = subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, text=True, check=False)
        if listed.returncode != 0:
            raise SetupError(f"{self.adapter} --cases failed. If its environment is damaged, delete {self.home}")
        return listed.stdout.split()

    def verify(self, program: str, arguments: Sequence[str], out: Path, quiet: bool = False) -> int:
        """The exit status of `fieldproof verify` on this solver."""
        solver = shlex.join([self.python, str(self.script), *self.arguments])
        return verify(program, solver, self.name, [*arguments, *self.options], out, self.environment, quiet)

    def install(self) -> None:
        """Adds what is missing, and leaves an environment that has it all as it is."""
        if self.apt:
            self._run([str(ROOT / "bootstrap"), "--packages", *self.apt])
        self.home.parent.mkdir(parents=True, exist_ok=True)
        with self.home.with_name(f".{self.home.name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if self.conda:
                self._install_from_conda_forge()
            elif self._versions([]) is None:
                self._make_virtual_environment()
            pins = [pin.split("==") for pin in self.pip]
            if self._versions([name.split("[")[0] for name, _ in pins]) != [version for _, version in pins]:
                print(f"Installing {' '.join(self.pip)} into {self.home}", file=sys.stderr)
                self._run([self.python, "-m", "pip", "install", "--quiet", "--no-compile", *self.pip])

    def _make_virtual_environment(self) -> None:
        # Debian's Python packages can be imported only by Debian's Python.
        debian = any(package.startswith("python3-") for package in self.apt)
        make = [DEBIAN_PYTHON, "-m", "venv", "--system-site-packages"] if debian else [sys.executable, "-m", "venv"]
        self._run([*make, "--clear", str(self.home)])

    def _install_from_conda_forge(self) -> None:
        records = self.home / "conda-meta"
        if self._versions([]) is not None and all(has_conda_package(records, wanted) for wanted in self.conda):
            return
        if not shutil.which("micromamba"):
            raise SetupError(
                f"{self.name} comes from conda-forge, and micromamba is not on the PATH. Install micromamba, or make"
                f" the environment yourself:\n  conda create -p {self.home} -c conda-forge {shlex.join(self.conda)}"
            )
        print(f"Installing {' '.join(self.conda)} into {self.home}", file=sys.stderr)
        options = ["--yes", "--quiet", "--prefix", str(self.home), "--override-channels", "--channel", "conda-forge"]
        verb = "install" if records.is_dir() else "create"
        self._run(["micromamba", verb, *options, *self.conda, *(["pip"] if self.pip else [])])

    def _versions(self, packages: Sequence[str]) -> list[str] | None:
        """None if a package is missing, or Python itself."""
        try:
            command = [self.python, "-c", PRINT_VERSIONS, *packages]
            return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True).split()
        except (OSError, subprocess.CalledProcessError):
            return None

    def _run(self, command: Sequence[str]) -> None:
        if not shutil.which(command[0]) or subprocess.run(command, stdout=sys.stderr, check=False).returncode != 0:
            raise SetupError(f"{self.name} could not be installed, because this failed: {shlex.join(command)}")


def has_conda_package(records: Path, wanted: str) -> bool:
    """`wanted` is NAME, NAME=VERSION or NAME=VERSION=BUILD, and each record is named NAME-VERSION-BUILD.json."""
    name, version, build = [*re.split("=+", wanted), "*", "*"][:3]
    found = (record for tail in ("", ".*") for record in records.glob(f"{name}-{version}{tail}-{build}.json"))
    return any(record.name.rsplit("-", 2)[0] == name for record in found)


def verify(
    program: str, solver: str, name: str, arguments: Sequence[str], out: Path, environment: dict[str, str], quiet: bool
) -> int:
    """One call at a time, so that the times can be compared."""
    defaults = {"--jobs": "1", "--timeout": "900"}
    given = {word.split("=")[0] for word in arguments}
    unset = [word for option, value in defaults.items() if option not in given for word in (option, value)]
    command = [program, "verify", *arguments, *unset, "--solver", solver, "--solver-name", name, "--out", str(out)]
    stdout = subprocess.DEVNULL if quiet else None
    return subprocess.run(command, cwd=ROOT, env=environment, stdout=stdout, check=False).returncode


def read_record(kind: Callable[..., Record], path: Path, **known: object) -> Record:
    """A dataclass of strings and lists of strings, from the keys of a TOML file and from `known`."""
    try:
        keys = tomllib.loads(path.read_text())
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise SetupError(f"{path}: {error}") from error
    types = {field.name: str(field.type) for field in fields(kind) if field.name not in known}  # type: ignore[arg-type]
    for key, value in keys.items():
        if key not in types:
            raise SetupError(f"{path}: `{key}` is not a key. The keys are {', '.join(types)}")
        is_list = "Sequence" in types[key]
        if isinstance(value, list) != is_list or not all(isinstance(v, str) for v in (value if is_list else [value])):
            raise SetupError(f"{path}: `{key}` must be {'a list of strings' if is_list else 'a string'}")
    try:
        return kind(**known, **keys)
    except TypeError as error:
        raise SetupError(f"{path}: {str(error).partition('() ')[2].replace('positional argument', 'key')}") from error


def solver_keys() -> list[str]:
    return sorted(path.stem for path in SOLVERS.glob("*.toml"))


def read_solver(key: str) -> Solver:
    if key not in solver_keys():
        raise SetupError(f"there is no solver `{key}`. The solvers are {', '.join(solver_keys())}")
    return read_record(Solver, SOLVERS / f"{key}.toml", home=TOOLS / "solvers" / key)


def find_program(program: str) -> str:
    if not (found := shutil.which(program)):
        raise SetupError(f"there is no program {program}. Run `just build`, or name one with --program")
    return str(Path(found).absolute())
