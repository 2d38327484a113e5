//! What each coil sees at its terminals. The winding's own resistance is left out.

use num_complex::Complex64;
use rayon::prelude::*;

use super::layout::Layout;
use super::solved::Solved;
use super::vectors::{AXES, Vector, dot};
use crate::constants::MU_0;
use crate::magnetism::Winding;

pub(super) struct Terminals {
    /// The flux through all turns, in Wb.
    pub linkage: Complex64,
    /// That over the coil's current, in H. Zero for a coil that carries none.
    pub inductance: Complex64,
}

/// With all coils driven at once.
pub(super) fn terminals(solved: &Solved) -> Vec<Terminals> {
    let layout = solved.space.grid.layout;
    let coils = layout.device.coils.iter().zip(layout.windings()).zip(solved.linkages());
    let terminals = coils.enumerate().map(|(own, ((coil, (ampere_turns, winding)), of_bodies))| {
        let linkage = coil.turns * (of_bodies + linkage_in_air(layout, own, winding));
        let is_driven = ampere_turns.norm() > 1e-12 * coil.ampere_turns.abs();
        Terminals { linkage, inductance: if is_driven { linkage * coil.turns / ampere_turns } else { Complex64::ZERO } }
    });
    terminals.collect()
}

/// The flux that the sources alone send through one mean turn of the coil at the place `own`, in Wb.
pub(super) fn linkage_in_air(layout: &Layout, own: usize, winding: &Winding) -> Complex64 {
    let centre = layout.device.coils[own].centre_m;
    let of_sources = |&(point, element): &(Vector, Vector)| -> Complex64 {
        // A coil's own field is the same in each of its eight octants.
        let octants = if AXES.iter().all(|&axis| point[axis] > centre[axis]) { 8.0 } else { 0.0 };
        let weighted = layout.sources.iter().enumerate();
        let weighted =
            weighted.map(|(index, source)| (source.amplitude * if index == own { octants } else { 1.0 }, source));
        let driven = weighted.filter(|(weight, _)| *weight != Complex64::ZERO);
        driven.map(|(weight, source)| MU_0 * weight * dot(source.shape.potentials(point).vector, element)).sum()
    };
    winding.current_elements().par_iter().map(of_sources).collect::<Vec<Complex64>>().iter().sum()
}
