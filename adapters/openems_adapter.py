"""Answers fieldproof's benchmarks with openEMS, on a Cartesian grid. Debian's package is for /usr/bin/python3.

fieldproof verify coax-two-port --core --solver "/usr/bin/python3 adapters/openems_adapter.py" --timeout 600
"""

from exported import serve
from for_openems import cavity, coax, guide, patch

SOLVERS = {
    "box-cavity": cavity.ringing,
    "coax-pulse": coax.pulse,
    "coax-two-port": coax.two_port,
    "filled-guide": guide.two_port,
    "sheen-patch": patch.minima,
}

if __name__ == "__main__":
    serve(SOLVERS)
