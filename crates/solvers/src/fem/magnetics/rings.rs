//! Air that is not meshed, but solved in Fourier series: the space outside a circle, and the gap between two.
//!
//! For the harmonic n with the complex amplitudes a and b on circles whose radii have the ratio exp(L), ∫|∇A|² over the
//! angle Θ is Θ n [coth(nL) (|a|² + |b|²) − 2 Re(a* b)/sinh(nL)]. Turning the rotor only turns the phase of a.

use std::f64::consts::TAU;

use ndarray::{Array1, Array2, s};
use num_complex::Complex64;

use crate::Result;
use crate::error::require;
use crate::fem::cell::dot;
use crate::fem::element::on_edge;
use crate::fem::mesh::Side;
use crate::fem::space::Space;
use crate::numerics::quadrature::GaussRule;
use crate::numerics::sparse::{Matrix, MatrixEntries, Pattern, Scalar, add_scaled};

const MOST_NODES: usize = 3000;
/// Harmonics that are weakened across the gap by more than exp(−this) do not couple its sides.
const MOST_DECAY: f64 = 30.0;

/// The edges of the border on a circle about the origin.
pub(super) struct Arcs {
    /// Each edge with the angle of its start, and its sweep.
    edges: Vec<(Side, f64, f64)>,
    span: f64,
}

impl Arcs {
    pub fn find(space: &Space, radius: f64) -> Result<Self> {
        let sides = space.mesh.border_where(&|[x, y]| (x.hypot(y) - radius).abs() < 1e-8 * radius);
        require!(!sides.is_empty(), "the mesh has no border on the circle of radius {radius} m");
        require!(
            sides.len() * space.element.order <= MOST_NODES,
            "more than {MOST_NODES} nodes lie on a circle of air"
        );
        let edges = sides.into_iter().map(|side| {
            let [a, _, b] = space.mesh.trace(side);
            (side, a[1].atan2(a[0]), (a[0] * b[1] - a[1] * b[0]).atan2(dot(a, b)))
        });
        let edges: Vec<_> = edges.collect();
        Ok(Self { span: edges.iter().map(|edge| edge.2.abs()).sum(), edges })
    }

    /// The orders that the symmetry allows: enough for the shortest edge, and at least twice what the nodes resolve.
    fn orders(circles: &[&Self], space: &Space, is_antiperiodic: bool) -> Vec<f64> {
        let wanted = circles.iter().map(|arcs| {
            let (shortest, count) = (arcs.edges.iter().map(|edge| edge.2.abs()).fold(TAU, f64::min), arcs.edges.len());
            ((0.5 * arcs.span / shortest) as usize).clamp(count, 3 * count) * space.element.order
        });
        let offset = if is_antiperiodic { 0.5 } else { 0.0 };
        (0..=wanted.max().unwrap_or(0)).map(|k| (k as f64 + offset) * TAU / circles[0].span).collect()
    }
}

/// The Fourier coefficients of the functions on a circle.
struct Spectrum {
    unknowns: Vec<usize>,
    /// A row for each function. Columns 2k and 2k + 1 hold the means of cos nθ and sin nθ times it, for the k-th
    /// order n.
    means: Array2<f64>,
}

impl Spectrum {
    fn new(space: &Space, arcs: &Arcs, orders: &[f64]) -> Self {
        let nodes = arcs.edges.iter().flat_map(|edge| space.nodes_along(edge.0));
        let mut unknowns: Vec<usize> = nodes.filter_map(|node| Some(space.links[node]?.0)).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        let widest = arcs.edges.iter().map(|edge| edge.2.abs()).fold(0.0, f64::max);
        let rule = GaussRule::new((0.35 * widest * orders[orders.len() - 1]) as usize + space.element.order + 6);
        let samples = rule.over(0.0, 1.0).map(|(t, weight)| (t, weight, space.element.shapes(on_edge(0, t))));
        let (samples, mut means) = (samples.collect::<Vec<_>>(), Array2::zeros((unknowns.len(), 2 * orders.len())));
        for &(side, start, sweep) in &arcs.edges {
            for (t, weight, shapes) in &samples {
                let angle = start + sweep * t;
                let first = Complex64::from_polar(weight * sweep.abs() / arcs.span, orders[0] * angle);
                let step = Complex64::cis(TAU / arcs.span * angle);
                let waves = std::iter::successors(Some(first), |wave| Some(wave * step)).take(orders.len());
                let waves: Array1<f64> = waves.flat_map(|wave| [wave.re, wave.im]).collect();
                for (node, local) in space.nodes_along(side).zip(space.element.edge_nodes(0)) {
                    if let Some((unknown, sign)) = space.links[node] {
                        let row = unknowns.partition_point(|&other| other < unknown);
                        means.row_mut(row).scaled_add(sign * shapes[local], &waves);
                    }
                }
            }
        }
        Self { unknowns, means }
    }

    /// Adds Σ weight(n) |amplitude|² to a quadratic form.
    fn add_energy(&self, matrix: &mut Matrix, orders: &[f64], weight: impl Fn(f64) -> f64) {
        let mut weighted = self.means.clone();
        weighted *= &orders.iter().flat_map(|&n| [weight(n); 2]).collect::<Array1<f64>>();
        for ((i, j), &value) in self.means.dot(&weighted.t()).indexed_iter() {
            matrix.add(self.unknowns[j], self.unknowns[i], value);
        }
    }

    /// The means of cos nθ and sin nθ times a field, for the first `count` orders.
    fn of<T: Scalar>(&self, field: &[T], count: usize) -> Vec<[T; 2]> {
        let mut sums = vec![[T::ZERO; 2]; count];
        for (means, &unknown) in self.rows().zip(&self.unknowns) {
            add_scaled(sums.as_flattened_mut(), field[unknown], means);
        }
        sums
    }

    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.means.as_slice().expect("the means are contiguous").chunks(self.means.ncols())
    }
}

/// All space outside a circle.
pub(super) struct Exterior {
    spectrum: Spectrum,
    orders: Vec<f64>,
    /// Reluctivity × depth × angle.
    scale: f64,
}

impl Exterior {
    /// `stiffness` is the reluctivity times the depth.
    pub fn new(space: &mut Space, arcs: &Arcs, is_antiperiodic: bool, stiffness: f64) -> Self {
        let orders = Arcs::orders(&[arcs], space, is_antiperiodic);
        let spectrum = Spectrum::new(space, arcs, &orders);
        space.couple(spectrum.unknowns.clone());
        Self { spectrum, orders, scale: stiffness * arcs.span }
    }

    /// A net current has no finite energy outside. It returns at e times the radius, where A is then 0.
    pub fn add_to(&self, matrix: &mut Matrix) {
        self.spectrum.add_energy(matrix, &self.orders, |n| self.scale * if n == 0.0 { 1.0 } else { 2.0 * n });
    }
}

/// The ring of air between a rotor and a stator.
pub(super) struct Gap {
    rotor: Spectrum,
    stator: Spectrum,
    orders: Vec<f64>,
    /// Logarithm of the ratio of the radii.
    width: f64,
    scale: f64,
    /// For each order that crosses the gap, the weight of −2 Re(a* b).
    transfers: Vec<f64>,
}

impl Gap {
    pub fn new(
        space: &mut Space,
        [inner, outer]: [&Arcs; 2],
        width: f64,
        is_antiperiodic: bool,
        stiffness: f64,
    ) -> Self {
        let (orders, scale) = (Arcs::orders(&[inner, outer], space, is_antiperiodic), stiffness * inner.span);
        let [rotor, stator] = [inner, outer].map(|arcs| Spectrum::new(space, arcs, &orders));
        space.couple([&rotor.unknowns[..], &stator.unknowns].concat());
        let crossing = orders.iter().take_while(|&&n| n * width < MOST_DECAY);
        let transfers =
            crossing.map(|&n| scale * if n == 0.0 { 1.0 / width } else { 2.0 * n / (n * width).sinh() }).collect();
        Self { rotor, stator, orders, width, scale, transfers }
    }

    /// Adds the part that does not depend on the rotor's angle.
    pub fn add_sides_to(&self, matrix: &mut Matrix) {
        let weight = |n: f64| self.scale * if n == 0.0 { 1.0 / self.width } else { 2.0 * n / (n * self.width).tanh() };
        [&self.rotor, &self.stator].into_iter().for_each(|side| side.add_energy(matrix, &self.orders, weight));
    }

    /// Room for the coupling of the two sides: the rotor's rows, and then their mirror images.
    pub fn blank_coupling(&self, pattern: &Pattern) -> MatrixEntries {
        let (rotor, stator) = (&self.rotor.unknowns, &self.stator.unknowns);
        let by_columns = stator.iter().flat_map(|&j| rotor.iter().map(move |&i| [i, j]));
        let mirrored = rotor.iter().flat_map(|&i| stator.iter().map(move |&j| [j, i]));
        MatrixEntries::zeros(pattern, by_columns.chain(mirrored))
    }

    /// Fills a [`Self::blank_coupling`], for the rotor turned by `angle`.
    pub fn set_coupling(&self, coupling: &mut MatrixEntries, angle: f64) {
        let turn = |(transfer, n): (&f64, &f64)| Complex64::from_polar(-transfer, n * angle);
        let turns: Vec<Complex64> = self.transfers.iter().zip(&self.orders).map(turn).collect();
        let mut turned = Vec::with_capacity(2 * turns.len() * self.rotor.unknowns.len());
        for means in self.rotor.rows() {
            for (turn, &[cos, sin]) in turns.iter().zip(means.as_chunks::<2>().0) {
                let wave = turn * Complex64::new(cos, sin);
                turned.extend([wave.re, wave.im]);
            }
        }
        let turned = Array2::from_shape_vec((self.rotor.unknowns.len(), 2 * turns.len()), turned);
        let block =
            turned.expect("two columns for each order").dot(&self.stator.means.slice(s![.., ..2 * turns.len()]).t());
        coupling.values.clear();
        block
            .columns()
            .into_iter()
            .chain(block.rows())
            .for_each(|line| line.for_each(|&value| coupling.values.push(value)));
    }

    /// −∂W/∂(angle) at constant flux. For phasors it is twice the mean.
    pub fn torque<T: Scalar>(&self, field: &[T], angle: f64) -> f64 {
        let [rotor, stator] = [&self.rotor, &self.stator].map(|side| side.of(field, self.transfers.len()));
        let orders = self.transfers.iter().zip(&self.orders).zip(rotor.into_iter().zip(stator));
        let torques = orders.map(|((transfer, n), (a, b))| {
            let (sin, cos) = (n * angle).sin_cos();
            transfer * n * (dot(a, [-sin, -cos]) * b[0].conjugate() + dot(a, [cos, -sin]) * b[1].conjugate()).real()
        });
        torques.sum()
    }
}

impl Arcs {
    /// Refuses a circle that does not span the angle of the periodic cell.
    pub fn spanning(self, angle: f64) -> Result<Self> {
        let [found, wanted] = [self.span, angle].map(f64::to_degrees);
        require!((found - wanted).abs() < 1e-6, "a circle of air spans {found:.3}° of the mesh, not {wanted:.3}°");
        Ok(self)
    }
}
