"""Answers fieldproof's benchmarks with Meep's finite differences in time, and with MPB's plane waves.

Meep's time factor is exp(−iωt), and the adapter leaves it so:

fieldproof verify layer-stack --core --time-factor minus --solver "python3 adapters/meep_adapter.py"
"""

from exported import serve
from for_meep import lattice, layers

SOLVERS = {
    "bragg-stack": lattice.bragg_stack,
    "crystal-slab": layers.crystal_slab,
    "layer-stack": layers.layer_stack,
}

if __name__ == "__main__":
    serve(SOLVERS)
