"""A wire and a sphere whose metal is not meshed. Its surface carries the current E/Z."""

import math
from dataclasses import replace

import body_terms as terms
import ngsolve as ng
from exported import MU_0, Outputs, Question
from ngsolve import dx, grad, x
from placement import half_plane_points, local_points, phasors, revolved

from .axisymmetric import flux_density
from .mesh import meshed
from .probes import sampled


def skin_surface(question: Question) -> Outputs:
    terms.require_modest(question.inputs, "radius_m")
    if question.inputs["shape"] == "wire":
        return wire(question)
    return sphere(replace(question, inputs=question.inputs | {"is_sphere": 1}))


def on_metal(mesh: ng.Mesh, density: ng.CF) -> ng.comp.SumOfIntegrals:
    """The integral along the metal. Netgen's boundary segments are straight, so it follows the triangles' edges."""
    marked = ng.GridFunction(ng.FacetFESpace(mesh, order=0))
    marked.vec.FV().NumPy()[:] = list(marked.space.GetDofs(mesh.Boundaries("metal")))
    return marked * density * dx(element_boundary=True, bonus_intorder=3)


def wire(question: Question) -> Outputs:
    """Drives the wire with 1 V/m, and scales the result to the current. The unknown is A along z."""
    given, mesh = question.inputs, meshed(question)
    omega, surface = 2 * math.pi * given["frequency_hz"], terms.surface_impedance(given)
    space = ng.H1(mesh, order=question.order or 3, dirichlet="sheath", complex=True)
    u, v = space.TnT()
    form = ng.BilinearForm(grad(u) * grad(v) / MU_0 * dx + on_metal(mesh, 1j * omega / surface * u * v)).Assemble()
    a = ng.GridFunction(space)
    a.vec.data = form.mat.Inverse(space.FreeDofs()) * ng.LinearForm(on_metal(mesh, v / surface)).Assemble().vec
    sheet = (1 - 1j * omega * a) / surface
    impedance = 1 / ng.Integrate(on_metal(mesh, sheet), mesh)
    voltage = impedance * terms.source(given, "current_a")
    flux = sampled(mesh, ng.CF((grad(a)[1], -grad(a)[0], 0)), local_points(given)[:, :2])
    return {
        "resistance_ohm_per_m": impedance.real,
        "reactance_ohm_per_m": impedance.imag,
        "loss_w_per_m": ng.Integrate(on_metal(mesh, surface.real / 2 * ng.Norm(voltage * sheet) ** 2), mesh),
        **phasors(given, "flux_density", "t", voltage * flux),
    }


def sphere(question: Question) -> Outputs:
    """The unknown is A/r, and x is r."""
    given, mesh = question.inputs, meshed(question)
    omega, surface = 2 * math.pi * given["frequency_hz"], terms.surface_impedance(given)
    space = ng.H1(mesh, order=question.order or 3, dirichlet="outer", complex=True)
    u, v = space.TnT()
    in_air = x * flux_density(u) * flux_density(v) / MU_0 * dx(bonus_intorder=3)
    matrix = ng.BilinearForm(in_air + on_metal(mesh, 1j * omega / surface * x**3 * u * v)).Assemble().mat
    u = ng.GridFunction(space)
    u.Set(terms.source(given, "applied_t") / 2)
    u.vec.data -= matrix.Inverse(space.FreeDofs()) * (matrix * u.vec).Evaluate()

    sheet = -1j * omega * x * u / surface
    # The moment of the surface current, and that of the flux which enters the metal.
    moment = x * sheet / 2 + x**2 * u / (MU_0 * given["radius_m"])
    radial, axial = sampled(mesh, flux_density(u), half_plane_points(given)).T
    return {
        "loss_w": ng.Integrate(on_metal(mesh, math.pi * x * surface.real * ng.Norm(sheet) ** 2), mesh),
        **terms.moment_outputs(given, ng.Integrate(on_metal(mesh, 2 * math.pi * x * moment), mesh)),
        **phasors(given, "flux_density", "t", revolved(given, radial=radial, axial=axial)),
    }
