//! The modes of a circular guide of radius 1, and their order.

use std::f64::consts::{PI, TAU};

use crate::numerics::bessel;

/// One mode, or one degenerate pair.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub azimuthal: usize,
    /// Counted from 1.
    pub radial: usize,
    pub multiplicity: usize,
    /// The cut-off wavenumber times the radius.
    pub cutoff: f64,
}

impl Mode {
    /// The mode J_n(kr)·cos nθ. It has no slope at the wall if it is transverse electric, and otherwise vanishes there.
    pub fn exact(is_transverse_electric: bool, azimuthal: usize, radial: usize) -> Self {
        let zero = if is_transverse_electric { bessel::j_derivative_zero } else { bessel::j_zero };
        Self { azimuthal, radial, multiplicity: if azimuthal == 0 { 1 } else { 2 }, cutoff: zero(azimuthal, radial) }
    }

    /// The factor that gives an exact mode a square integral of 1, and makes it positive beside the wall at θ = 0.
    pub fn amplitude(self, is_transverse_electric: bool) -> f64 {
        let (order, k) = (self.azimuthal, self.cutoff);
        // ∫J_n(kr)² r dr is half the square of this.
        let at_wall = match is_transverse_electric {
            true => bessel::j(order, k) * (1.0 - (order as f64 / k).powi(2)).sqrt(),
            false => -bessel::j_derivative(order, k),
        };
        let turn = if order == 0 { TAU } else { PI };
        1.0 / (at_wall * (0.5 * turn).sqrt())
    }
}

/// The lowest `count` modes, or as many as `find(azimuthal, radial)` has.
///
/// Cut-offs rise with the radial order, and from n = 1 on with the azimuthal order. So the next mode is always
/// a neighbour of one that is already listed.
pub fn lowest(count: usize, find: impl Fn(usize, usize) -> Option<Mode>) -> Vec<Mode> {
    let mut candidates: Vec<Mode> = find(0, 1).into_iter().chain(find(1, 1)).collect();
    let mut modes = Vec::new();
    while modes.len() < count
        && let Some(next) = (0..candidates.len()).min_by(|&a, &b| candidates[a].cutoff.total_cmp(&candidates[b].cutoff))
    {
        let mode = candidates.swap_remove(next);
        candidates.extend(find(mode.azimuthal, mode.radial + 1));
        if mode.azimuthal > 0 && mode.radial == 1 {
            candidates.extend(find(mode.azimuthal + 1, 1));
        }
        modes.push(mode);
    }
    modes
}
