//! The charge per unit τ of each panel as a polynomial, collocated at its Gauss points.
//!
//! The unknowns are the charges that the Gauss rule puts at those points. From afar a panel is just these line
//! charges; from nearby its polynomial is integrated over ever shorter parts.

use ndarray::{Array1, Array2};
use num_complex::Complex64;

use super::charges::Charges;
use super::panels::Panel;
use crate::Result;
use crate::error::require;
use crate::numerics::dense;
use crate::numerics::quadrature::GaussRule;

const MOST_NODES: usize = 24;
/// A part is integrated by one rule from this many of its lengths away from its middle.
const FAR: f64 = 1.5;
/// Halvings towards a point that is beside a panel; enough for 1e-12 of its length.
const MOST_HALVINGS: u32 = 40;
/// Parts either side of a panel's own point, each a quarter of the one before.
const OWN_PARTS: i32 = 13;

/// Lagrange's polynomials through the Gauss points, each of unit integral.
struct Basis {
    nodes: Vec<f64>,
    scales: Vec<f64>,
    /// For the parts of a panel.
    rule: GaussRule,
}

impl Basis {
    fn new(count: usize) -> Self {
        let (nodes, weights): (Vec<f64>, Vec<f64>) = GaussRule::new(count).over(0.0, 1.0).unzip();
        let spread =
            |node: f64| nodes.iter().filter(|&&other| other != node).map(|other| node - other).product::<f64>();
        let scales = nodes.iter().zip(weights).map(|(&node, weight)| 1.0 / (weight * spread(node))).collect();
        Self { nodes, scales, rule: GaussRule::new(count.max(8)) }
    }

    fn at(&self, tau: f64) -> [f64; MOST_NODES] {
        let (mut values, mut before, mut after) = ([0.0; MOST_NODES], 1.0, 1.0);
        for ((value, node), scale) in values.iter_mut().zip(&self.nodes).zip(&self.scales) {
            *value = before * scale;
            before *= tau - node;
        }
        for (value, node) in values.iter_mut().zip(&self.nodes).rev() {
            *value *= after;
            after *= tau - node;
        }
        values
    }
}

/// A panel with what is used again and again.
struct Source {
    panel: Panel,
    nodes: Vec<Complex64>,
    middle: Complex64,
    /// Beyond this distance from the middle, the nodes stand for the panel.
    reach: f64,
}

impl Source {
    fn new(panel: Panel, basis: &Basis) -> Self {
        let nodes = basis.nodes.iter().map(|&tau| panel.at(tau)).collect();
        Self { panel, nodes, middle: panel.piece.at(0.5), reach: FAR * f64::from(panel.power) * panel.piece.length() }
    }

    fn is_far_from(&self, point: Complex64) -> bool {
        (point - self.middle).norm_sqr() > self.reach * self.reach
    }

    /// Calls `visit` with ranges of τ that make up `range`, each of which is far from `point`.
    fn far_parts(&self, point: Complex64, [from, to]: [f64; 2], halvings: u32, visit: &mut impl FnMut([f64; 2])) {
        let (middle, power) = (0.5 * (from + to), self.panel.power);
        // The length that the part would have at its greatest stretch.
        let length = self.panel.piece.length() * f64::from(power) * to.powi(power - 1) * (to - from);
        if halvings == MOST_HALVINGS || (point - self.panel.at(middle)).norm_sqr() > (FAR * length).powi(2) {
            return visit([from, to]);
        }
        self.far_parts(point, [from, middle], halvings + 1, visit);
        self.far_parts(point, [middle, to], halvings + 1, visit);
    }

    /// Adds to `row` the potential at `point` of each unit unknown. `own` is the point's τ if it is on this panel.
    fn add_potentials(&self, basis: &Basis, point: Complex64, own: Option<f64>, row: &mut [f64]) {
        if self.is_far_from(point) {
            return row.iter_mut().zip(&self.nodes).for_each(|(entry, &node)| *entry += potential(point, node));
        }
        let mut integrate = |[from, to]: [f64; 2]| {
            for (tau, weight) in basis.rule.over(from, to) {
                let strength = weight.abs() * potential(point, self.panel.at(tau));
                row.iter_mut().zip(basis.at(tau)).for_each(|(entry, value)| *entry += strength * value);
            }
        };
        let Some(own) = own else { return self.far_parts(point, [0.0, 1.0], 0, &mut integrate) };
        for end in [0.0, 1.0] {
            let cut = |part: i32| if part == OWN_PARTS { own } else { own + (end - own) * 0.25_f64.powi(part) };
            (0..OWN_PARTS).for_each(|part| integrate([cut(part + 1), cut(part)]));
        }
    }
}

pub(super) struct Polynomials {
    basis: Basis,
    sources: Vec<Source>,
    charges: Vec<f64>,
}

impl Polynomials {
    pub fn solve(panels: &[Panel], per_panel: usize) -> Result<Self> {
        require!(per_panel <= MOST_NODES, "unknowns_per_panel: polynomials have at most {MOST_NODES}");
        let basis = Basis::new(per_panel);
        let sources: Vec<Source> = panels.iter().map(|&panel| Source::new(panel, &basis)).collect();
        let count = panels.len() * per_panel;
        let mut matrix = Array2::zeros((count, count));
        let mut row = vec![0.0; count];
        for unknown in 0..count {
            let (home, node) = (unknown / per_panel, unknown % per_panel);
            row.fill(0.0);
            for (index, (source, part)) in sources.iter().zip(row.chunks_mut(per_panel)).enumerate() {
                let own = (index == home).then(|| basis.nodes[node]);
                source.add_potentials(&basis, sources[home].nodes[node], own, part);
            }
            matrix.row_mut(unknown).assign(&ndarray::aview1(&row));
        }
        let potentials = Array1::from_shape_fn(count, |unknown| f64::from(panels[unknown / per_panel].is_live));
        Ok(Self { basis, sources, charges: dense::solve(matrix, potentials)?.to_vec() })
    }

    fn charged_sources(&self) -> impl Iterator<Item = (&Source, &[f64])> {
        self.sources.iter().zip(self.charges.chunks(self.basis.nodes.len()))
    }
}

impl Charges for Polynomials {
    fn elastance(&self) -> f64 {
        let live = self.charged_sources().filter(|(source, _)| source.panel.is_live);
        1.0 / live.flat_map(|(_, charges)| charges).sum::<f64>()
    }

    fn at(&self, point: Complex64) -> (f64, Complex64) {
        let mut sum = (0.0, Complex64::ZERO);
        let mut add = |place: Complex64, charge: f64| {
            sum = (sum.0 + charge * potential(point, place), sum.1 + charge * field(point, place));
        };
        for (source, charges) in self.charged_sources() {
            if source.is_far_from(point) {
                source.nodes.iter().zip(charges).for_each(|(&node, &charge)| add(node, charge));
                continue;
            }
            source.far_parts(point, [0.0, 1.0], 0, &mut |[from, to]| {
                for (tau, weight) in self.basis.rule.over(from, to) {
                    let density: f64 =
                        charges.iter().zip(self.basis.at(tau)).map(|(charge, value)| charge * value).sum();
                    add(source.panel.at(tau), weight * density);
                }
            });
        }
        sum
    }
}

/// The square of the distance, which rounding may not bring to zero.
fn distance_squared(point: Complex64, place: Complex64) -> f64 {
    (point - place).norm_sqr().max((f64::EPSILON * place.im).powi(2))
}

/// Of a unit line charge at `place` and its image in the earth (eq. 4).
fn potential(point: Complex64, place: Complex64) -> f64 {
    0.5 * (1.0 + 4.0 * point.im * place.im / distance_squared(point, place)).ln()
}

fn field(point: Complex64, place: Complex64) -> Complex64 {
    let to_image = point - place.conj();
    (point - place) * distance_squared(point, place).recip() - to_image * to_image.norm_sqr().recip()
}
