"""Answers fieldproof's benchmarks with FEniCSx, on Gmsh's mesh of the exported geometry.

    fieldproof verify two-spheres --core --keep-alive --solver "python3 adapters/fenicsx_adapter.py"

It needs DOLFINx 0.10 with complex numbers. The first run of each problem takes longer, as it compiles the forms.
"""

from exported import serve
from for_fenicsx import electrostatics, induction, open_space, skin_surface

SOLVERS = {
    "coated-sphere": electrostatics.coated_sphere,
    "coil-over-plate": induction.coil_over_plate,
    "eccentric-coax": electrostatics.eccentric_coax,
    "ellipsoid": open_space.ellipsoid,
    "permeable-sphere": induction.permeable_sphere,
    "skin-surface": skin_surface.skin_surface,
    "two-spheres": open_space.two_spheres,
}

if __name__ == "__main__":
    serve(SOLVERS)
