//! The results of one solution, and the estimate of their error from those of the order below.

use num_complex::Complex64;
use rayon::prelude::*;

use super::coils::Linkage;
use super::forces::{self, Force};
use super::probes::Probes;
use super::sections::Section;
use super::solved::Solved;
use super::vectors::{AXES, Phasor, Vector, length, minus, squared};
use crate::constants::MU_0;
use crate::interface::Record;
use crate::numerics::vector::difference;

/// Each error is taken as this part of the change from the order below. The parts were chosen from convergence studies.
/// A force hangs on the steel's singular edges, where the errors of the orders 2 and 3 are only as 3 to 1. A loss hangs
/// on the smooth skin, where they are about as 7 to 1.
const ERRORS_PER_CHANGE: Errors = Errors { loss: 0.25, flux_density: 0.35, force: 0.5, linkage: 0.35 };
const GOALS: Errors = Errors { loss: 0.01, flux_density: 0.015, force: 0.02, linkage: 0.015 };
/// The field round a right-angled edge of steel goes as r^(−1/3). The error that this leaves in the air falls only as
/// this power of the order, so at a high order it is a larger part of the change.
const EDGE_RATE: f64 = 8.0 / 3.0;

pub(super) struct Findings {
    pub losses: Vec<f64>,
    pub forces: Vec<Force>,
    pub flux_densities: Vec<Phasor>,
    pub current_densities: Vec<Phasor>,
    /// The flux through each section, over its area.
    pub mean_flux_densities: Vec<Complex64>,
    /// Of each coil, from the sources and the bodies together.
    pub linkages: Vec<Linkage>,
    /// The largest flux density in the bodies.
    peak: f64,
    /// The error that the edges of steel leave, as a part of the change from the order below. It is 0 without steel.
    edge_part: f64,
}

/// Each is a part of the largest value of its kind, but a coil's linkage is judged by itself.
#[derive(Clone, Copy)]
pub(super) struct Errors {
    pub loss: f64,
    pub flux_density: f64,
    pub force: f64,
    pub linkage: f64,
}

impl Findings {
    pub fn new(solved: &Solved, points: &[Vector], sections: &[Section], in_air: &[Linkage]) -> Self {
        let (probes, order) = (Probes::new(solved), solved.space.basis.order as f64);
        let has_steel = solved.space.grid.layout.solids.iter().any(|solid| solid.is_magnetic());
        Self {
            losses: solved.losses(),
            forces: forces::on_matter(solved, &probes),
            linkages: solved.linkages().iter().zip(in_air).map(|(own, &air)| own.plus(Complex64::ONE, air)).collect(),
            flux_densities: points.par_iter().map(|&point| probes.flux_density(point)).collect(),
            current_densities: points.iter().map(|&point| probes.current_density(point)).collect(),
            mean_flux_densities: sections.par_iter().map(|section| section.flux(solved) / section.area()).collect(),
            peak: MU_0 * largest(solved.induction.iter().map(|&field| squared(field))).sqrt(),
            edge_part: if has_steel { ((order / (order - 1.0)).powf(EDGE_RATE) - 1.0).recip() } else { 0.0 },
        }
    }

    /// A value that vanishes, as by symmetry, is judged beside a small part of the values round it. On a grid that is
    /// coarser than the usual one, the orders converge more slowly, and the whole change is taken.
    pub fn errors(&self, coarser: &Self, is_coarse_grid: bool) -> Errors {
        let (losses, forces) = (self.losses.iter().zip(&coarser.losses), self.forces.iter().zip(&coarser.forces));
        let probes = self.flux_densities.iter().zip(&coarser.flux_densities);
        let sections = self.mean_flux_densities.iter().zip(&coarser.mean_flux_densities);
        let force_floor = largest(self.forces.iter().map(|force| force.negligible));
        let forces = forces.map(|(a, b)| [length(AXES.map(|axis| a.net[axis] - b.net[axis])), length(a.net)]);
        let at_probes =
            relative_change(probes.map(|(&a, &b)| [minus(a, b), a].map(|b| squared(b).sqrt())), 1e-5 * self.peak);
        let at_sections = relative_change(sections.map(|(a, b)| [(a - b).norm(), a.norm()]), 1e-3 * self.peak);
        let whole_change = Errors { loss: 1.0, flux_density: 1.0, force: 1.0, linkage: 1.0 };
        let Errors { loss, flux_density, force, linkage } =
            if is_coarse_grid { whole_change } else { ERRORS_PER_CHANGE };
        let of_coil = |(fine, coarse): (&Linkage, &Linkage)| {
            let error = linkage.max(self.edge_part) * (fine.flux - coarse.flux).norm() + fine.error;
            error / fine.flux.norm().max(0.01 * fine.gross).max(f64::MIN_POSITIVE)
        };
        Errors {
            loss: loss * relative_change(losses.map(|(a, b)| [(a - b).abs(), *a]), 0.0),
            flux_density: (flux_density.max(self.edge_part) * at_probes).max(flux_density * at_sections),
            force: force.max(self.edge_part) * relative_change(forces, force_floor),
            linkage: largest(self.linkages.iter().zip(&coarser.linkages).map(of_coil)),
        }
    }

    /// Warns if the forces from Maxwell's stress are not within the goal of these.
    pub fn compare_forces(&self, by_stress: &[Force], record: &mut Record) {
        let pairs = self.forces.iter().zip(by_stress);
        let floor = largest(pairs.clone().map(|(own, other)| own.negligible.max(1e-3 * other.negligible)));
        let apart = relative_change(pairs.map(|(a, b)| [length(difference(a.net, b.net)), length(a.net)]), floor);
        if apart > GOALS.force {
            let message = format!(
                "stress_force_n differs from force_n by {:.1} %. It needs a finer grid in the air than force_n does, \
                 so go by force_n and force_error, or raise `order` or `refinement` until the two agree",
                100.0 * apart
            );
            record.warn("forces-disagree", message);
        }
    }
}

impl Errors {
    /// The name, the error and the goal of each result that misses its goal.
    fn misses(self) -> impl Iterator<Item = (&'static str, f64, f64)> {
        let all = [
            ("loss", self.loss, GOALS.loss),
            ("flux density", self.flux_density, GOALS.flux_density),
            ("force", self.force, GOALS.force),
            ("linkage or inductance of a coil", self.linkage, GOALS.linkage),
        ];
        all.into_iter().filter(|(_, error, goal)| error > goal)
    }

    pub fn are_small(self) -> bool {
        self.misses().next().is_none()
    }

    pub fn warn(self, record: &mut Record) {
        for (name, error, goal) in self.misses() {
            let more = if error > 0.05 { " or more" } else { "" };
            let [error, goal] = [error, goal].map(|part| 100.0 * part);
            let advice = "raise `order` or `refinement`, and memory_gb if need be";
            record.warn(
                "too-coarse",
                format!("the {name} may be off by {error:.1} %{more}, above the goal of {goal} %: {advice}"),
            );
        }
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

/// From the change and the size of each value.
fn relative_change(values: impl Iterator<Item = [f64; 2]> + Clone, floor: f64) -> f64 {
    let [change, size] = [0, 1].map(|part| largest(values.clone().map(|value| value[part])));
    change / size.max(floor).max(f64::MIN_POSITIVE)
}
