"""The modes of a box, by edge elements."""

import math
from dataclasses import replace
from typing import Any

import ngsolve as ng
import numpy as np
from exported import EPSILON_0, MU_0, Outputs, Question
from ngsolve import curl, ds, dx
from numpy.typing import NDArray
from placement import global_vectors, local_points
from ports import parts
from scipy.linalg import eigvals
from scipy.sparse.linalg import LinearOperator, eigsh

from .mesh import meshed, to_scipy


def solver(form: ng.BilinearForm) -> LinearOperator:
    """The inverse of the form's matrix, on the free unknowns."""
    inverse, free = (
        form.Assemble().mat.Inverse(form.space.FreeDofs(), inverse="sparsecholesky"),
        np.array(form.space.FreeDofs()),
    )
    given = inverse.CreateRowVector()

    def solve(right: NDArray[Any]) -> NDArray[Any]:
        given[:] = 0
        given.FV().NumPy()[free] = right.ravel()
        found = (inverse * given).Evaluate()
        return np.asarray(found.FV().NumPy()[free])

    return LinearOperator((free.sum(), free.sum()), solve, dtype=complex if form.space.is_complex else float)


def resonances(question: Question) -> Outputs:
    inputs, order, count = question.inputs, question.order or 4, int(question.inputs["modes"])
    mesh = meshed(
        replace(question, inputs=inputs | dict(zip(["part_x", "part_y", "part_z"], inputs["part"], strict=True))), 3
    )
    epsilon, mu = EPSILON_0 * inputs["relative_permittivity"], MU_0 * inputs["relative_permeability"]
    space = ng.HCurl(mesh, order=order, dirichlet="walls" if "sheet_inductance_h" in inputs else ".*")
    u, v = space.TnT()
    tangential, sheet = u.Trace() * v.Trace(), ds("far_wall")
    capacitance, reluctance = inputs["sheet_capacitance_f"], 1 / inputs.get("sheet_inductance_h", math.inf)
    electric, magnetic = epsilon * u * v, curl(u) * curl(v) / mu
    mass = to_scipy(ng.BilinearForm(electric * dx + capacitance * tangential * sheet))
    stiffness = to_scipy(ng.BilinearForm(magnetic * dx + reluctance * tangential * sheet))
    # The static fields lie below this shift, and only what lies above it is sought.
    sides = np.array([inputs["width_m"], inputs["height_m"], inputs["length_m"]])
    shift = (1 / sides.max()) ** 2 / (epsilon * mu)
    shifted = (magnetic - shift * electric) * dx + (reluctance - shift * capacitance) * tangential * sheet
    inverse = solver(ng.BilinearForm(shifted, symmetric=True))
    start = np.random.default_rng(1).normal(size=mass.shape[0])
    # ARPACK's test of convergence needs eigenvalues near 1.
    ratios, shapes = eigsh(
        stiffness / shift, count, mass, sigma=1, which="LA", OPinv=shift * inverse, v0=start, tol=1e-8
    )
    squares = shift * ratios

    def energies(form: ng.comp.SumOfIntegrals) -> NDArray[Any]:
        return np.asarray(np.sum(shapes * (to_scipy(ng.BilinearForm(form, check_unused=False)) @ shapes), axis=0))

    modes = [ng.GridFunction(space) for _ in squares]
    for mode, shape in zip(modes, shapes.T, strict=True):
        mode.vec.FV().NumPy()[np.array(space.FreeDofs())] = shape
    # A uniform filling's loss leaves the shapes as they are, and makes each ω the root of a quadratic.
    tangent, rate = 1 - 1j * inputs["loss_tangent"], inputs["filling_conductivity_s_per_m"] / epsilon
    lossy = with_lossy_walls(question, modes, squares) if "conductivity_s_per_m" in inputs else squares
    omegas = np.array([max(np.roots([tangent, -1j * rate, -square]), key=np.real) for square in lossy])

    chosen, points = int(inputs["field_mode"]) - 1, [mesh(*point) for point in local_points(inputs)]
    field = math.copysign(math.sqrt(2 * inputs["energy_j"]), max(modes[chosen](mesh(*sides / 10)), key=abs))
    circling = -field / (math.sqrt(squares[chosen]) * mu) * curl(modes[chosen])
    return {
        **parts("resonance", omegas / math.tau, "hz"),
        **({"quality_factor": (0.5 * omegas.real / omegas.imag).tolist()} if omegas.imag.all() else {}),
        "electric_share": energies(electric * dx("part")).tolist(),
        "magnetic_share": (energies(magnetic * dx("part")) / squares).tolist(),
        "capacitor_share": (capacitance * energies(tangential * sheet)).tolist(),
        "inductor_share": (reluctance * energies(tangential * sheet) / squares).tolist(),
        "field_v_per_m": global_vectors(inputs, [(field * modes[chosen])(point) for point in points]).tolist(),
        "field_a_per_m": global_vectors(inputs, [circling(point) for point in points]).tolist(),
    }


def with_lossy_walls(question: Question, modes: list[ng.GridFunction], squares: NDArray[Any]) -> NDArray[Any]:
    """Each ω² with the walls' impedance at its own frequency, after a step of inverse iteration on all the modes."""
    inputs = question.inputs
    space = ng.HCurl(modes[0].space.mesh, order=question.order or 4, complex=True)
    u, v = space.TnT()
    heavy = EPSILON_0 * inputs["relative_permittivity"] * u * v
    stiff = curl(u) * curl(v) / (MU_0 * inputs["relative_permeability"])
    mass, shapes, found = (
        to_scipy(ng.BilinearForm(heavy * dx)),
        np.transpose([mode.vec.FV().NumPy() for mode in modes]),
        [],
    )
    for k, square in enumerate(squares):
        walls = np.sqrt(1j * math.sqrt(square) * inputs["conductivity_s_per_m"] / MU_0) * u.Trace() * v.Trace() * ds
        form = ng.BilinearForm((stiff - 0.99 * square * heavy) * dx + walls, symmetric=True)
        basis = solver(form) @ (mass @ shapes)
        found.append(0.99 * square + np.sort(eigvals(basis.T @ (mass @ shapes), basis.T @ (mass @ basis)))[k])
    return np.array(found)
