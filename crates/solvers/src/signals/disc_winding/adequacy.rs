//! Warnings that the mesh or the ladder is too coarse.

use faer::Mat;

use super::capacitance::Insulation;
use super::kept::Kept;
use super::section::Section;
use super::series::Series;
use super::shape::Shape;
use crate::Result;
use crate::constants::LIGHT_SPEED;
use crate::interface::Record;

/// The relative error of a capacitance or an inductance above which the mesh is called coarse.
const COARSE: f64 = 0.02;
/// One section for each turn holds while a turn is shorter than this part of a wavelength in the paper.
const LONGEST_TURN: f64 = 0.1;

static KEPT: Kept<Insulation, f64> = Kept::new();

/// Solves a piece of two discs of three turns again, with elements of the next order.
pub(super) fn check_mesh(insulation: &Insulation, conductivity: f64, record: &mut Record) -> Result<()> {
    let Section { shape, order, refinements } = insulation.section;
    let shape = Shape { discs: shape.discs.min(2), turns_per_disc: shape.turns_per_disc.min(3), ..shape };
    let piece = |order| Insulation { section: Section { shape, order, refinements }, ..*insulation };
    let error = *KEPT.get(piece(order), || {
        let [coarse, fine] = [order, order + 1].map(piece);
        let [first, second] = [coarse, fine].map(|piece| Series::new(piece.section, conductivity));
        let magnetic = difference(&first?.inductance.external, &second?.inductance.external);
        Ok(magnetic.max(difference(&coarse.capacitance()?.whole, &fine.capacitance()?.whole)))
    })?;
    if error > COARSE {
        let message = format!(
            "the mesh is coarse: capacitances or inductances may be off by {:.0} %; raise order or refinements",
            100.0 * error
        );
        record.warn("coarse-mesh", message);
    }
    Ok(())
}

/// The largest relative difference of the energy, with every turn alike, with the two halves opposed, and with
/// neighbours opposed.
fn difference(coarse: &Mat<f64>, fine: &Mat<f64>) -> f64 {
    let n = coarse.nrows();
    let of_run = |run: usize| {
        let sign = |turn: usize| if (turn / run).is_multiple_of(2) { 1.0 } else { -1.0 };
        let energy = |matrix: &Mat<f64>| Mat::from_fn(n, n, |i, j| sign(i) * sign(j) * matrix[(i, j)]).sum();
        (energy(coarse) / energy(fine) - 1.0).abs()
    };
    [n, n / 2, 1].map(of_run).into_iter().fold(0.0, f64::max)
}

pub(super) fn check_ladder(insulation: &Insulation, top_hz: f64, record: &mut Record) {
    let speed = LIGHT_SPEED / insulation.paper.max(insulation.spacers).sqrt();
    let limit_hz = LONGEST_TURN * speed / insulation.section.shape.turn_length(0);
    if top_hz > limit_hz {
        let message = format!(
            "above {:.2} MHz a turn is over {LONGEST_TURN} of a wavelength, and one section for each turn is too \
             coarse: lower max_frequency_hz, and take higher frequencies_hz by method=mtl",
            limit_hz / 1e6
        );
        record.warn("long-turns", message);
    }
}
