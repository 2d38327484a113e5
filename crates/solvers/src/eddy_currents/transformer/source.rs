//! The unmeshed windings, as a source field T whose curl is their current.
//!
//! T is axial. It rises evenly across the inner winding, stays level in the duct and falls to zero across the outer
//! one. So it vanishes on the core and on all steel, and no large fields cancel there.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::grid::Grid;
use super::windings::Windings;
use crate::numerics::axis::locate;
use crate::numerics::quadrature::GaussRule;

/// Points across each winding and the duct, and along half a turn.
const RADIAL_POINTS: usize = 12;
const ANGULAR_POINTS: u32 = 360;

pub(super) struct Source {
    /// ∫T·∇w dV for each node.
    pub load: Vec<Complex64>,
    /// ∫|T|² dV.
    pub squared: f64,
}

impl Source {
    /// Integrated along z, the load is a magnetic charge on the windings' two ends.
    pub fn new(windings: &Windings, grid: &Grid, is_halved: bool) -> Self {
        let height = windings.ends[1] - windings.ends[0];
        let planes = windings.ends.map(|end| {
            let (cell, part) = locate(&grid.lines[2], end);
            cell + usize::from(part > 0.5)
        });
        let (angles, angle_step) = (ANGULAR_POINTS * if is_halved { 1 } else { 2 }, PI / f64::from(ANGULAR_POINTS));
        let mut source = Self { load: vec![Complex64::ZERO; grid.mesh.points.len()], squared: 0.0 };
        let rule = GaussRule::new(RADIAL_POINTS);
        let rings: Vec<_> = windings.radii.windows(2).flat_map(|span| rule.over(span[0], span[1])).collect();
        for (limb, axis) in windings.axes.into_iter().enumerate() {
            let phase = Complex64::cis(-TAU * limb as f64 / 3.0);
            for angle in (0..angles).map(|index| (f64::from(index) + 0.5) * angle_step) {
                let (sine, cosine) = angle.sin_cos();
                for &(radius, width) in &rings {
                    let field = windings.ampere_turns / height * windings.enclosed(radius);
                    let area = radius * width * angle_step;
                    source.squared += field * field * area * height;
                    let (i, u) = locate(&grid.lines[0], axis + radius * cosine);
                    let (j, v) = locate(&grid.lines[1], -radius * sine);
                    for (i, u) in [(i, 1.0 - u), (i + 1, u)] {
                        for (j, v) in [(j, 1.0 - v), (j + 1, v)] {
                            let charge = phase * field * area * u * v;
                            source.load[grid.node([i, j, planes[0]])] -= charge;
                            source.load[grid.node([i, j, planes[1]])] += charge;
                        }
                    }
                }
            }
        }
        source
    }
}
