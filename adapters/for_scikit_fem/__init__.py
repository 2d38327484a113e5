"""Solvers for scikit-fem, one file for each kind of physics."""

from . import axisymmetric, eddy_currents, electrostatics, magnetostatics, magnets, modes, motor

SOLVERS = {
    "circular-guide": modes.cutoffs,
    "coated-sphere": electrostatics.coated_sphere,
    "eccentric-coax": electrostatics.eccentric_coax,
    "l-shaped-guide": modes.cutoffs,
    "magnet-rod": magnets.magnet_rod,
    "open-coax": electrostatics.open_coax,
    "round-wire": eddy_currents.round_wire,
    "saturating-ring": magnetostatics.saturating_ring,
    "slab-decay": eddy_currents.slab_decay,
    "team-6": axisymmetric.team_6,
    "team-28": axisymmetric.team_28,
    "team-30a": motor.team_30a,
}
