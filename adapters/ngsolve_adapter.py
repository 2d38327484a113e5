"""Answers fieldproof's benchmarks with NGSolve, on Gmsh's mesh of the exported geometry.

fieldproof verify team-30a --solver "python3 adapters/ngsolve_adapter.py"
"""

from exported import one_by_one, serve
from for_ngsolve import (
    axisymmetric,
    cage_motor,
    cavity,
    coax,
    devices,
    dielectric_guides,
    echo,
    eddy_currents,
    electrostatics,
    flaws,
    guide,
    layers,
    loops,
    magnetostatics,
    magnets,
    modes,
    motor,
    radiation,
    surface_impedance,
)

SOLVERS = {
    "bent-slab": dielectric_guides.bent_slab,
    "box-cavity": cavity.resonances,
    "bragg-stack": one_by_one(layers.bragg_stack),
    "cage-motor": cage_motor.locked_rotor,
    "circular-guide": modes.cutoffs,
    "coated-sphere": electrostatics.coated_sphere,
    "coax-pulse": coax.pulse,
    "coax-two-port": one_by_one(coax.two_port),
    "crystal-slab": one_by_one(layers.crystal_slab),
    "current-loop": loops.current_loop,
    "cylinder-magnet": magnets.cylinder_magnet,
    "dipole-over-ground": one_by_one(radiation.dipole_over_ground),
    "eccentric-coax": electrostatics.eccentric_coax,
    "filled-guide": one_by_one(guide.two_port),
    "hertz-dipole": one_by_one(radiation.hertz_dipole),
    "l-shaped-guide": modes.cutoffs,
    "layer-stack": one_by_one(layers.layer_stack),
    "magnet-rod": magnets.magnet_rod,
    "mie-sphere": one_by_one(radiation.mie_sphere),
    "open-coax": electrostatics.open_coax,
    "plate-echo": echo.plate_echo,
    "polyhedron-magnet": magnets.polyhedron_magnet,
    "round-wire": eddy_currents.round_wire,
    "saturating-ring": magnetostatics.saturating_ring,
    "slab-decay": eddy_currents.slab_decay,
    "step-fibre": dielectric_guides.step_fibre,
    "team-6": axisymmetric.team_6,
    "team-7": devices.team_7,
    "team-13": devices.team_13,
    "team-15": flaws.team_15,
    "team-20": devices.team_20,
    "team-21a": devices.team_21a,
    "team-21b": surface_impedance.team_21b,
    "team-28": axisymmetric.team_28,
    "team-30a": motor.team_30a,
}

if __name__ == "__main__":
    serve(SOLVERS)
