"""A pulse on flat layers, in a column of cells that is periodic along x and y. A length is in cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import meep as mp
import numpy as np
from numpy.typing import NDArray

COMPONENTS = [mp.Ex, mp.Ey, mp.Ez, mp.Hx, mp.Hy, mp.Hz]


@dataclass(frozen=True)
class Pole:
    strength: NDArray[Any]
    frequency: float
    width: float
    is_drude: bool = False


@dataclass(frozen=True)
class Material:
    permittivity: NDArray[Any]
    permeability: NDArray[Any]
    conductivity: float = 0.0
    poles: list[Pole] = field(default_factory=list)

    def medium(self) -> mp.Medium:
        def tensor(name: str, t: NDArray[Any]) -> dict[str, mp.Vector3]:
            return {f"{name}_diag": mp.Vector3(*np.diag(t)), f"{name}_offdiag": mp.Vector3(t[0, 1], t[0, 2], t[1, 2])}

        kinds = {False: mp.LorentzianSusceptibility, True: mp.DrudeSusceptibility}
        return mp.Medium(
            **tensor("epsilon", self.permittivity),
            **tensor("mu", self.permeability),
            # Meep's conductivity multiplies D, and not E.
            D_conductivity=self.conductivity / self.permittivity[0, 0],
            E_susceptibilities=[
                kinds[p.is_drude](p.frequency, p.width, **tensor("sigma", p.strength)) for p in self.poles
            ],
        )


def on_face(front: Material, back: Material, sheet: float) -> Material:
    """The nodes on a face get the mean of both sides. Meep's own smoothing leaves out loss and dispersion."""
    return Material(
        (front.permittivity + back.permittivity) / 2,
        2 * np.linalg.inv(np.linalg.inv(front.permeability) + np.linalg.inv(back.permeability)),
        (front.conductivity + back.conductivity) / 2 + sheet,
        [replace(pole, strength=pole.strength / 2) for pole in front.poles + back.poles],
    )


@dataclass(frozen=True)
class Column:
    materials: Sequence[Material]
    faces: Sequence[int]
    sheets: Sequence[float]
    frequencies: NDArray[Any]
    along: float
    """The wavenumber along x, over 2π."""

    def run(self, source: int, depths: Sequence[float], is_empty: bool = False) -> tuple[NDArray[Any], NDArray[Any]]:
        """E and H at each depth, and the flux just behind each face. The last axis of both is the frequency."""
        low, high = min(self.frequencies), max(self.frequencies)
        absorber = 2 * round(0.25 / low)
        start = 2 * math.floor(min(*depths, 0) / 2) - 20 - absorber
        end = 2 * math.ceil(max(*depths, self.faces[-1]) / 2) + 20 + absorber

        def at(z: float) -> mp.Vector3:
            return mp.Vector3(z=z - (start + end) / 2)

        def block(front: float, back: float, material: Material) -> mp.Block:
            return mp.Block(
                mp.Vector3(mp.inf, mp.inf, back - front), center=at((front + back) / 2), material=material.medium()
            )

        geometry = [block(face, end + 2, own) for face, own in zip(self.faces, self.materials[1:], strict=True)]
        for k, face in enumerate(self.faces):
            geometry.append(
                block(face - 0.25, face + 0.25, on_face(self.materials[k], self.materials[k + 1], self.sheets[k]))
            )
        # A wide pulse would reach the frequency at which an oblique wave grazes, and never leaves.
        pulse = mp.GaussianSource((low + high) / 2, fwidth=high - low + (0.4 if self.along else 1) * low)
        simulation = mp.Simulation(
            mp.Vector3(z=end - start),
            resolution=1,
            geometry=[] if is_empty else geometry,
            default_material=self.materials[0].medium(),
            boundary_layers=[mp.PML(absorber, mp.Z)],
            sources=[mp.Source(pulse, source, at(start + absorber + 10))],
            k_point=mp.Vector3(self.along),
            eps_averaging=False,
        )
        probes = [
            [
                simulation.add_dft_fields([c], self.frequencies, center=at(z), size=mp.Vector3(), yee_grid=True)
                for c in COMPONENTS
            ]
            for z in depths
        ]
        planes = [simulation.add_flux(self.frequencies, mp.FluxRegion(at(z + 0.5), direction=mp.Z)) for z in self.faces]
        simulation.run(until_after_sources=mp.stop_when_dft_decayed(1e-5, maximum_run_time=100 / low))
        fields = [
            [
                [simulation.get_dft_array(probe, c, k).item() for k in range(len(self.frequencies))]
                for probe, c in zip(own, COMPONENTS, strict=True)
            ]
            for own in probes
        ]
        return np.array(fields), np.array([mp.get_fluxes(plane) for plane in planes])
