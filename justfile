# `./bootstrap RECIPE` installs what a recipe needs and then runs it.
# All recipes use the release profile, so that the dependencies are built once.

set positional-arguments

profile := "--release --locked"
venv := justfile_directory() / ".tools/venv"
program := absolute_path(env("CARGO_TARGET_DIR", "target") / "release/fieldproof")

_list:
    @{{ quote(just_executable()) }} --list --unsorted

# Run the cases, and judge them against their references and the baseline
verify *args:
    cargo run {{ profile }} -- verify "$@"

# Regenerate reports/, and the manual's list of benchmarks
report *args:
    cargo run {{ profile }} -- report "$@"
    python3 tools/list_benchmarks.py {{ quote(program) }} "$@"

# Rewrite the baseline
accept *args:
    cargo run {{ profile }} -- accept "$@"

# Run the tests of the Rust and the Python, or the Rust tests whose names contain a given word
test *args: _venv
    FIELDPROOF_PYTHON={{ quote(venv / "bin/python") }} cargo test {{ profile }} "$@"
    [ $# -gt 0 ] || PYTHONPATH={{ quote(justfile_directory() / "python") }} FIELDPROOF_PROGRAM={{ quote(program) }} .tools/venv/bin/pytest -q

# Run the exact solutions' own tests, or those whose names contain a given word
test-exact *args:
    cargo test {{ profile }} --package fieldproof-exact "$@"

# Build the Python wheel into target/wheels/
wheel: _venv
    rm -f target/wheels/fieldproof_em-*.whl
    CARGO_INCREMENTAL=0 .tools/venv/bin/maturin build --release --strip --out target/wheels

# Install outside solvers, run them on the benchmarks, and compare them
adapters *args: build
    ./bootstrap --install adapters
    python3 tools/adapters/run.py "$@"

# Show that the benchmarks fail releases of outside solvers that had real bugs, and pass the mended ones
replay *args: build
    ./bootstrap --install replay
    python3 tools/replay/replay.py "$@"

# Check the format, lints and types of the Rust and the Python
lint: _venv
    cargo fmt --all --check
    rustfmt --edition 2024 --check crates/exact/src/solutions/*.rs
    cargo clippy {{ profile }} --all-targets -- -D warnings
    .tools/venv/bin/ruff format --config tools/ruff.toml --check .
    .tools/venv/bin/ruff check --config tools/ruff.toml .
    .tools/venv/bin/mypy --config-file tools/mypy.ini --strict .

# Run the benchmarks, or those whose names contain a given word
bench *args:
    cargo bench --locked --bench solvers --bench commands --bench locator -- "$@"

# Time other programs beside ours, at equal accuracy
bench-peers *args: _venv build
    ./bootstrap --install bench-peers
    cargo bench --locked --bench race -- "$@" > target/race.jsonl
    OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 .tools/venv/bin/python tools/peers/race.py "$@" < target/race.jsonl

# Plant faults in the solvers, and list those that `verify` misses
mutate *args: _venv
    cargo fetch --locked
    .tools/venv/bin/python tools/faults/mutate.py "$@"

# Build target/release/fieldproof
build *args:
    cargo build {{ profile }} "$@"

# The copy of the requirements is made last, so that an interrupted install starts again.
_venv:
    #!/bin/sh
    set -eu
    wanted="tools/requirements.txt adapters/requirements.txt"
    cat $wanted | cmp -s - .tools/venv/requirements.txt && .tools/venv/bin/mypy --version >/dev/null 2>&1 && exit
    echo "Installing $wanted into .tools/venv" >&2
    python3 -m venv --clear .tools/venv
    .tools/venv/bin/python -m pip install --quiet $(printf -- '--requirement %s ' $wanted)
    cat $wanted > .tools/venv/requirements.txt
