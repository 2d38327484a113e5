"""Answers fieldproof's questions with scikit-fem.

    fieldproof verify waveguide --table table-7-analytic --solver "python3 adapters/scikit_fem.py"
    fieldproof verify team-30a --solver "python3 adapters/scikit_fem.py"

For the case `waveguide` this file is a whole adapter, and the shortest one to copy: it reads one JSON object and
prints one. The benchmarks are solved on their exported geometry, and need the other files of this folder too.
"""

import json
import sys
from typing import Any

import numpy as np
from scipy.sparse.linalg import eigsh
from skfem import Basis, ElementTriP4, MeshTri2
from skfem.models.poisson import laplace, mass

SAME_CUTOFF = 1e-5


def unit_disc_cutoffs(family: str, count: int, refinements: int = 4) -> list[float]:
    """The lowest cut-offs of a guide of radius 1, each degenerate pair once."""
    basis = Basis(MeshTri2.init_circle(refinements), ElementTriP4())
    free = basis.complement_dofs(basis.get_dofs()) if family == "tm" else np.arange(basis.N)
    stiffness, weights = (form.assemble(basis)[free][:, free] for form in (laplace, mass))
    squares = eigsh(stiffness, 2 * count + 1, weights, sigma=-1.0, return_eigenvectors=False)

    cutoffs: list[float] = []
    for cutoff in np.sqrt(np.sort(squares[squares > 1e-6])):
        if not cutoffs or cutoff > cutoffs[-1] * (1 + SAME_CUTOFF):
            cutoffs.append(float(cutoff))
    return cutoffs[:count]


def answer(inputs: dict[str, Any]) -> dict[str, list[float]]:
    if inputs["section"] != "circular" or "mesh" in inputs:
        sys.exit("this adapter solves only the circular guide")
    cutoffs = unit_disc_cutoffs(inputs["family"], inputs["modes"])
    return {"cutoff_per_m": [cutoff / inputs["radius_m"] for cutoff in cutoffs]}


def answer_benchmark(question: dict[str, Any] | None) -> None:
    # These are imported here, so that the rest of this file works without them.
    from exported import serve
    from for_scikit_fem import SOLVERS

    serve(SOLVERS, question)


if __name__ == "__main__":
    question = None if {"--cases", "--help", "-h"} & set(sys.argv) else json.loads(sys.stdin.readline())
    if question and "section" in question["inputs"]:
        json.dump({"outputs": answer(question["inputs"])}, sys.stdout)
    else:
        answer_benchmark(question)
