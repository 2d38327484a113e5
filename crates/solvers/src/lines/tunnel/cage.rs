//! The paper's method: each strip of a conductor becomes a wire that would hold the same charge alone.

use std::rc::Rc;

use ndarray::Array1;
use num_complex::Complex64;

use super::charges::Charges;
use super::contour::Piece;
use super::panels::Panel;
use crate::Result;
use crate::error::require;
use crate::lines::slit_coax::electrodes::{Electrode, symmetric};
use crate::numerics::dense;
use crate::numerics::extrapolation::richardson;

/// The error goes like h, then h², with a logarithm from the changes of spacing between panels.
const ERROR_ORDERS: [f64; 3] = [1.0, 2.0, 2.0];

pub(super) struct Cage {
    wires: Vec<Electrode>,
    charges: Array1<f64>,
    live_charge: f64,
}

impl Cage {
    /// Eqs. 6 and 7. Each strip comes with whether it is a part of the inner conductor.
    pub fn solve(strips: &[(Piece, bool)]) -> Result<Self> {
        let wires: Vec<Electrode> = strips.iter().flat_map(|(strip, _)| equivalent_wire(*strip)).collect();
        let matrix = symmetric(wires.len(), |m, n| {
            let (here, there) = (wires[m], wires[n]);
            let direct = if m == n { here.radius.powi(2) } else { (here.centre - there.centre).norm_sqr() };
            0.5 * ((here.centre - there.centre.conj()).norm_sqr() / direct).ln()
        });
        let potentials: Array1<f64> = strips.iter().map(|(_, is_live)| f64::from(*is_live)).collect();
        let charges = dense::solve(matrix, potentials.clone())?;
        Ok(Self { wires, live_charge: charges.dot(&potentials), charges })
    }

    fn on_panels(panels: &[Panel], per_panel: usize) -> Result<Self> {
        let strips = panels.iter().flat_map(|panel| {
            let cut = move |k: usize| panel.fraction(k as f64 / per_panel as f64);
            (0..per_panel).map(move |k| (panel.piece.part(cut(k), cut(k + 1)), panel.is_live))
        });
        Self::solve(&strips.collect::<Vec<_>>())
    }
}

impl Charges for Cage {
    fn elastance(&self) -> f64 {
        1.0 / self.live_charge
    }

    /// Eqs. 3 and 13, with the squares that the gradient of a logarithm has where eq. 15 prints cubes.
    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let (mut potential, mut field) = (0.0, Complex64::ZERO);
        for (wire, charge) in self.wires.iter().zip(&self.charges) {
            let (direct, image) = (point - wire.centre, point - wire.centre.conj());
            let direct_squared = direct.norm_sqr().max(wire.radius.powi(2));
            potential += 0.5 * charge * (image.norm_sqr() / direct_squared).ln();
            field += charge * (direct / direct_squared - image / image.norm_sqr());
        }
        (potential, field)
    }
}

/// Eqs. 1 and 2.
fn equivalent_wire(strip: Piece) -> Option<Electrode> {
    match strip {
        Piece::Line { .. } => Some(Electrode { centre: strip.at(0.5), radius: strip.length() / 4.0 }),
        Piece::Arc { centre, radius, from, sweep } => {
            let wire = Electrode::along_arc(radius, from, from + sweep, 1).next()?;
            Some(Electrode { centre: centre + wire.centre, ..wire })
        }
    }
}

/// Cages from coarse to fine, each with twice the wires of the last. Results are extrapolated over them.
pub(super) struct Cages(Vec<Rc<Cage>>);

impl Cages {
    pub fn solve(panels: &[Panel], finest: usize, extrapolate: bool) -> Result<Self> {
        let halvings = if extrapolate { ERROR_ORDERS.len() } else { 0 };
        let multiple = 1 << halvings;
        require!(finest.is_multiple_of(multiple), "unknowns_per_panel: must be a multiple of {multiple}, not {finest}");
        let cages = (0..=halvings).rev().map(|level| Cage::on_panels(panels, finest >> level).map(Rc::new));
        cages.collect::<Result<_>>().map(Self)
    }

    pub fn without_finest(&self) -> Option<Self> {
        (self.0.len() > 1).then(|| Self(self.0[..self.0.len() - 1].to_vec()))
    }
}

fn limit(values: impl Iterator<Item = f64>) -> f64 {
    richardson(&values.collect::<Vec<_>>(), 2.0, &ERROR_ORDERS)
}

impl Charges for Cages {
    fn elastance(&self) -> f64 {
        limit(self.0.iter().map(|cage| cage.elastance()))
    }

    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let levels: Vec<_> = self.0.iter().map(|cage| cage.at(point)).collect();
        let part = |pick: fn(&(f64, Complex64)) -> f64| limit(levels.iter().map(pick));
        (part(|level| level.0), Complex64::new(part(|level| level.1.re), part(|level| level.1.im)))
    }
}
