//! What each coil sees at its terminals. The winding's own resistance is left out.

use num_complex::Complex64;
use rayon::prelude::*;

use super::layout::{Layout, Shape};
use super::vectors::{AXES, Vector, dot, length, sides};
use crate::constants::MU_0;
use crate::interface::{Coil, CoilExt};
use crate::magnetism::Winding;

/// A flux through one mean turn of a coil, in Wb.
#[derive(Clone, Copy, Default)]
pub(super) struct Linkage {
    pub flux: Complex64,
    /// The error of the integration, apart from that of the grid.
    pub error: f64,
    /// The sum of the sizes of its terms, beside which it can be negligible.
    pub gross: f64,
}

impl Linkage {
    pub fn plus(self, factor: Complex64, other: Self) -> Self {
        let size = factor.norm();
        Self {
            flux: self.flux + factor * other.flux,
            error: self.error + size * other.error,
            gross: self.gross + size * other.gross,
        }
    }
}

pub(super) struct Terminals {
    /// The flux through all turns, in Wb.
    pub linkage: Complex64,
    /// That over the coil's current, in H. Zero for a coil that carries none.
    pub inductance: Complex64,
}

/// With all coils driven at once.
pub(super) fn terminals(layout: &Layout, linkages: &[Linkage]) -> Vec<Terminals> {
    let coils = layout.device.coils.iter().zip(layout.windings()).zip(linkages);
    let terminals = coils.map(|((coil, (ampere_turns, _)), of_turn)| {
        let linkage = coil.turns * of_turn.flux;
        let is_driven = ampere_turns.norm() > 1e-12 * coil.ampere_turns.abs();
        Terminals { linkage, inductance: if is_driven { linkage * coil.turns / ampere_turns } else { Complex64::ZERO } }
    });
    terminals.collect()
}

/// What the sources alone send through each coil.
pub(super) fn linkages_in_air(layout: &Layout) -> Vec<Linkage> {
    let (coils, sources) = (&layout.device.coils, &layout.sources);
    let windings: Vec<&Winding> = layout.windings().map(|(_, winding)| winding).collect();
    let size = |index: usize| coils.get(index).map_or(f64::INFINITY, |coil| length(sides(coil.bounds())));
    // Each pair is integrated once, over the smaller of the two, so a mutual inductance is the same both ways.
    let pairs = (0..coils.len()).flat_map(|small| (0..sources.len()).map(move |large| [small, large]));
    let is_needed = |&[small, large]: &[usize; 2]| {
        (size(small), small) <= (size(large), large)
            && [small, large].iter().any(|&at| sources[at].amplitude.norm() > 0.0)
    };
    let pairs: Vec<[usize; 2]> = pairs.filter(is_needed).collect();
    let inductance = |&[small, large]: &[usize; 2]| match small == large {
        true => self_inductance(&coils[small], windings[small]),
        false => mutual_inductance(windings[small], &sources[large].shape),
    };
    let mut linkages = vec![Linkage::default(); sources.len()];
    for (&[small, large], found) in pairs.iter().zip(pairs.par_iter().map(inductance).collect::<Vec<_>>()) {
        linkages[small] = linkages[small].plus(sources[large].amplitude, found);
        if small != large {
            linkages[large] = linkages[large].plus(sources[small].amplitude, found);
        }
    }
    linkages.truncate(coils.len());
    linkages
}

/// A coil's own field is the same in each of its eight octants.
fn self_inductance(coil: &Coil, winding: &Winding) -> Linkage {
    let term = |&(point, element): &(Vector, Vector)| {
        let is_first_octant = AXES.iter().all(|&axis| point[axis] > coil.centre_m[axis]);
        if is_first_octant { 8.0 * MU_0 * dot(winding.potentials(point).vector, element) } else { 0.0 }
    };
    let flux: f64 = winding.current_elements().par_iter().map(term).collect::<Vec<f64>>().iter().sum();
    Linkage { flux: flux.into(), error: 0.0, gross: flux }
}

fn mutual_inductance(winding: &Winding, source: &Shape) -> Linkage {
    // The second part keeps a field that crosses the winding everywhere from being chased down to round-off.
    let found = winding.integrate(|point, element| {
        let potential = source.potentials(point).vector;
        [MU_0 * dot(potential, element), 1e-9 * MU_0 * length(potential) * length(element), 0.0]
    });
    Linkage { flux: found.value[0].into(), error: found.error, gross: found.gross }
}
