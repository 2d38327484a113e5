//! The capacitances of the turns, from the electrostatic field about the axis.

use std::sync::Arc;

use faer::Mat;
use num_complex::Complex64;

use super::kept::Kept;
use super::section::{PAPER, SPACERS, Section};
use super::ties::{Tied, Ties};
use crate::Result;
use crate::constants::EPSILON_0;
use crate::fem::{Point, Space, dot};
use crate::interface::{Field, Scale};
use crate::numerics::sparse::Matrix;
use crate::signals::coupled_turns::Block;

/// A turn's surface is tied to its voltage through a film of vacuum that is this part of the paper's thickness.
const FILM: f64 = 1e-6;
/// The solids' permittivity is raised by this part to find their share of the capacitances.
const NUDGE: f64 = 0.01;

static KEPT: Kept<Insulation, Capacitance> = Kept::new();

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Insulation {
    pub section: Section,
    /// m.
    pub earth_distance: f64,
    /// Relative permittivities.
    pub paper: f64,
    pub spacers: f64,
    pub spacer_share: f64,
}

/// In farads.
pub(super) struct Capacitance {
    /// Maxwell's matrix: the charge on turn i for 1 V on turn j.
    pub whole: Mat<f64>,
    /// The part of it whose energy lies in the paper and the spacers.
    in_solids: Mat<f64>,
}

impl Capacitance {
    /// For exp(+jωt), to the first order in the loss tangent.
    pub fn lossy(&self, loss_tangent: f64) -> Block {
        let turns = self.whole.nrows();
        Mat::from_fn(turns, turns, |i, j| Complex64::new(self.whole[(i, j)], -loss_tangent * self.in_solids[(i, j)]))
    }
}

impl Insulation {
    pub fn capacitance(&self) -> Result<Arc<Capacitance>> {
        KEPT.get(*self, || {
            let (space, ties) = self.field(None)?;
            let solve = |factor| ties.condensed(&self.stiffness(&space, factor), self.strength());
            let whole = solve(1.0)?;
            Ok(Capacitance { in_solids: (solve(1.0 + NUDGE)? - &whole) / NUDGE, whole })
        })
    }

    /// The potential near the winding, for these voltages of the turns.
    pub fn picture(&self, voltages: &[f64]) -> Result<Field> {
        let shape = &self.section.shape;
        let size = shape.top().max(shape.outer_radius() - shape.inner_radius);
        let reach = 0.5 * size.min(self.earth_distance).min(shape.inner_radius);
        let frame =
            [[shape.inner_radius - reach, -shape.top() - reach], [shape.outer_radius() + reach, shape.top() + reach]];
        let (space, ties) = self.field(Some(frame))?;
        let potential = ties.field(&space, &self.stiffness(&space, 1.0), self.strength(), voltages)?;
        let picture = space.picture("section", 1);
        let sampled = picture.scalar("potential_v", "V", |at| at.of(&potential).value);
        let field = picture.field.with(sampled.mapped("Potential at low frequency, for 1 V on turn 1", Scale::Linear));
        Ok(super::charts::cropped(field, frame))
    }

    fn field(&self, frame: Option<[Point; 2]>) -> Result<(Space, Ties)> {
        let space = self.section.electric(self.earth_distance, frame)?;
        let ties = Ties::new(&space, self.section.shape.turns(), Tied::Surfaces, |_| EPSILON_0)?;
        Ok((space, ties))
    }

    fn strength(&self) -> f64 {
        (FILM * self.section.shape.paper).recip()
    }

    /// With the permittivity of the solids times `factor`. Spacers and air lie side by side, so they add by area.
    fn stiffness(&self, space: &Space, factor: f64) -> Matrix {
        let mut relative = vec![1.0; space.mesh.region_count()];
        let in_gaps = 1.0 + self.spacer_share * (factor * self.spacers - 1.0);
        for (name, value) in [(PAPER, factor * self.paper), (SPACERS, in_gaps)] {
            space.mesh.region(name).into_iter().for_each(|region| relative[region] = value);
        }
        space.everywhere().bilinear(|u, v, at| EPSILON_0 * relative[at.region] * dot(u.grad, v.grad))
    }
}

#[cfg(test)]
mod tests {
    use super::super::shape::Shape;
    use super::*;

    #[test]
    fn the_loss_is_that_of_the_energy_in_the_paper() {
        // Two round wires of radius 1 mm, with paper out to 2 mm, and 40 mm between them.
        let (width, corner, paper, gap) = (2e-3, 1e-3, 1e-3, 0.036);
        let shape = Shape { discs: 2, turns_per_disc: 1, inner_radius: 1.0, width, height: width, corner, paper, gap };
        let section = Section { shape, order: 3, refinements: 0 };
        let insulation = Insulation { section, earth_distance: 100.0, paper: 3.0, spacers: 3.0, spacer_share: 0.0 };
        let lossy = insulation.capacitance().unwrap().lossy(0.1);
        let (opposed, in_paper) = (lossy[(0, 0)] - lossy[(0, 1)], 2.0_f64.ln() / 3.0);
        let share = in_paper / (in_paper + 20.0_f64.ln());
        assert!((-opposed.im / opposed.re / (0.1 * share) - 1.0).abs() < 0.03, "{opposed}");
    }
}
