"""Answers fieldproof's benchmarks with FEniCSx, on Gmsh's mesh of the exported geometry.

    fieldproof verify coated-sphere --keep-alive --solver "python3 adapters/fenicsx_adapter.py"

It needs DOLFINx 0.10 with complex numbers. The first run of each problem takes longer, as it compiles the forms.
"""

from exported import serve
from for_fenicsx import electrostatics

SOLVERS = {
    "coated-sphere": electrostatics.coated_sphere,
    "eccentric-coax": electrostatics.eccentric_coax,
}

if __name__ == "__main__":
    serve(SOLVERS)
