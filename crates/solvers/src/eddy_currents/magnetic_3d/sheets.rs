//! Surface impedances that follow the field, and the losses in them.
//!
//! Each point of a saturating conductor's surface has the impedance of a thick wall under its own tangential field. The
//! field and the impedances are found in turn, until they agree.

use std::f64::consts::LN_2;

use num_complex::Complex64;

use super::coupling::{Coupling, State};
use super::grid::Grid;
use super::layout::Layout;
use super::tangent::{Tangent, linear_laws, surface_points};
use super::vectors::{Phasor, others, plus, sides};
use super::wall::Wall;
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::interface::Record;
use crate::{Error, Result};

/// By how much each linear solution shrinks its mismatch with the air: the first, and each later one.
const REDUCTIONS: [f64; 2] = [1e-3, 3e-2];
/// A warning is given if more than this part of a body's loss lies where its cause holds.
const NOTABLE_SHARE: f64 = 0.1;

/// A point of the surface of a saturating conductor. A point on an edge is one for each face.
pub(super) struct Sheet {
    /// Its place among the points of the filled cells.
    pub index: usize,
    pub body: usize,
    pub normal: usize,
    /// The thickness and the area that the point stands for.
    thickness: f64,
    area: f64,
    /// √(|H₁|² + |H₂|²) of the two tangential parts, in A/m, and the impedance for that field.
    pub field: f64,
    impedance: Complex64,
}

impl Sheet {
    /// In W/m².
    pub fn loss_density(&self) -> f64 {
        0.5 * self.impedance.re * self.field * self.field
    }

    pub fn loss(&self) -> f64 {
        self.area * self.loss_density()
    }

    fn tangential(&self, strengths: &[Phasor]) -> f64 {
        others(self.normal).iter().map(|&axis| strengths[self.index][axis].norm_sqr()).sum::<f64>().sqrt()
    }

    /// Where Z goes as a power s of the field, a plain step leaves between 0 and −s of an error, as the field or the
    /// flux is the one that is held. The step is scaled for the middle of that range.
    fn follow(&mut self, wall: &Wall, found: f64) -> Result<()> {
        if self.field > 0.0 && found > 0.0 {
            let power = (self.impedance.norm() / wall.impedance(0.5 * self.field)?.norm()).ln() / LN_2;
            let ratio = found / self.field;
            let scale = 2.0 / (2.0 + power.max(-0.5));
            self.field *= ratio.powf(if (0.5..2.0).contains(&ratio) { scale } else { scale.min(1.0) });
        } else {
            self.field = found;
        }
        self.impedance = wall.impedance(self.field)?;
        Ok(())
    }
}

/// The solution, its laws and its sheets. `guess` is H at each point, if a coarser solution gives it.
pub(super) fn solve(
    coupling: &mut Coupling,
    guess: Option<Vec<Phasor>>,
    most_steps: usize,
    tolerance: f64,
) -> Result<(State, Vec<Tangent>, Vec<Sheet>)> {
    let (space, layout) = (coupling.space, coupling.space.grid.layout);
    let (mut sheets, mut walls) = (Vec::new(), Vec::new());
    for point in surface_points(space) {
        let Some(wall) = &layout.solids[point.body].wall else { continue };
        let (index, body, normal, thickness, area) =
            (point.index, point.body, point.normal, point.thickness, point.area);
        let mut sheet = Sheet { index, body, normal, thickness, area, field: 0.0, impedance: Complex64::ZERO };
        sheet.follow(wall, guess.as_ref().map_or(0.0, |guess| sheet.tangential(guess)))?;
        sheets.push(sheet);
        walls.push(wall);
    }
    let per_ohm = Complex64::new(0.0, layout.angular_frequency * MU_0).inv();
    let (mut last, mut change) = (None, 1.0);
    for _ in 0..most_steps {
        let mut tangents = linear_laws(space);
        for sheet in &sheets {
            tangents[sheet.index].add_sheet(sheet.normal, sheet.impedance * per_ohm / sheet.thickness);
        }
        let state = coupling.solve(&tangents, last.as_ref(), REDUCTIONS[usize::from(last.is_some())])?;
        let strengths = strengths(coupling, &state);
        let (mut squared_change, mut squared_size) = (0.0, f64::MIN_POSITIVE);
        for sheet in &sheets {
            squared_change += sheet.area * (sheet.tangential(&strengths) - sheet.field).powi(2);
            squared_size += sheet.area * sheet.tangential(&strengths).max(sheet.field).powi(2);
        }
        change = (squared_change / squared_size).sqrt();
        if change <= tolerance {
            return Ok((state, tangents, sheets));
        }
        for (sheet, wall) in sheets.iter_mut().zip(&walls) {
            sheet.follow(wall, sheet.tangential(&strengths))?;
        }
        last = Some(state);
    }
    let message = format!(
        "the surface impedance does not converge in {most_steps} steps: the last one changed H by {:.2} %",
        100.0 * change
    );
    Err(Error::numerical(message).advise("raise `iterations`, or smooth the B-H curve").coded("no-convergence"))
}

/// H at each point of each filled cell.
fn strengths(coupling: &Coupling, state: &State) -> Vec<Phasor> {
    let (space, mut strengths) = (coupling.space, coupling.applied.strength.clone());
    for (&(cell, _), strengths) in space.grid.filled.iter().zip(strengths.chunks_mut(space.basis.points.len())) {
        let element = space.element(cell);
        for (point, strength) in strengths.iter_mut().enumerate() {
            *strength = plus(*strength, element.evaluate(element.strength(point), &state.unknowns));
        }
    }
    strengths
}

/// The hysteresis loss of each body in W, if any has a table of it. It does not act back on the field.
pub(super) fn hysteresis_losses(sheets: &[Sheet], grid: &Grid) -> Result<Option<Vec<f64>>> {
    let mut parts = vec![0.0; grid.layout.solids.len()];
    for sheet in sheets {
        if let Some(wall) = &grid.layout.solids[sheet.body].wall {
            parts[sheet.body] += sheet.area * wall.hysteresis_loss(sheet.field)?;
        }
    }
    let whole = |body: usize| grid.symmetry.images().map(|image| parts[image.body(body)]).sum();
    let is_wanted = grid.layout.device.bodies.iter().any(|body| body.hysteresis.is_some());
    Ok(is_wanted.then(|| (0..parts.len()).map(whole).collect()))
}

/// Warns where the skins of a body's two sides meet, or its table of hysteresis ends too soon.
pub(super) fn warn(sheets: &[Sheet], layout: &Layout, record: &mut Record) {
    for (body, solid) in layout.solids.iter().enumerate() {
        let (Some(wall), name) = (&solid.wall, &layout.device.bodies[body].name) else { continue };
        let own = || sheets.iter().filter(|sheet| sheet.body == body);
        let share = |holds: &dyn Fn(f64) -> bool| {
            let part: f64 = own().filter(|sheet| holds(sheet.field)).map(Sheet::loss).sum();
            Some(part / own().map(Sheet::loss).sum::<f64>()).filter(|&share| share > NOTABLE_SHARE).map(|s| 100.0 * s)
        };
        let thickness = solid.blocks.iter().flat_map(|&block| sides(block)).fold(f64::INFINITY, f64::min);
        if let Some(share) = share(&|field| 2.0 * wall.reach(field) > thickness) {
            let message = format!(
                "`{name}` is too thin for surface_impedance: {share:.0} % of its loss is where the field reaches past \
                 the middle of its thickness"
            );
            record.warn("skin-not-thin", message);
        }
        let end = wall.hysteresis.as_ref().map_or(f64::INFINITY, |hysteresis| hysteresis.end());
        if let Some(share) = share(&|field| wall.flux_density(field) > end) {
            let message = format!(
                "{share:.0} % of the eddy loss of `{name}` is where its surface is above {end:.2} T, at which its table \
                 of hysteresis ends: extend the table"
            );
            record.warn("beyond-hysteresis", message);
        }
    }
}
