"""Meshes whose unit of length is a radian of the wave in vacuum, and their periodic sides."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import ngsolve as ng
from exported import Question
from netgen.meshing import IdentificationType, PointId
from scipy.spatial import KDTree

from .mesh import meshed


def in_radians(question: Question, k: float, numbers: Mapping[str, float], dimension: int = 2) -> ng.Mesh:
    """`numbers` are further constants of the geometry."""
    return meshed(replace(question, inputs=question.inputs | dict(numbers)), dimension, f"Mesh.ScalingFactor = {k};")


def periodic(mesh: ng.Mesh, *shifts: Sequence[float]) -> ng.Mesh:
    """Identifies the vertices of the boundary that lie one of the shifts apart."""
    numbers = sorted({vertex.nr for element in mesh.Elements(ng.BND) for vertex in element.vertices})
    tree = KDTree(mesh.ngmesh.Coordinates()[numbers])
    for count, shift in enumerate(shifts, start=1):
        for own, distance, other in zip(numbers, *tree.query(tree.data + shift), strict=True):
            if distance < 1e-6 * max(map(abs, shift)):
                mesh.ngmesh.AddPointIdentification(
                    PointId(own + 1), PointId(numbers[other] + 1), count, IdentificationType.PERIODIC
                )
    return ng.Mesh(mesh.ngmesh)
