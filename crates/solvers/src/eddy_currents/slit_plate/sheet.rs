//! The eddy currents, as a bilinear stream function ψ with the sheet current K = (∂ψ/∂z, −∂ψ/∂y).
//!
//! Faraday's law for every test function w is ∫∇ψ·∇w/(σt) dS + jω·∫B_x·w dS = 0, where B_x is the mean across the
//! thickness of the applied and the own field. ψ is zero on the rim, and one unknown constant over each slit.

use ndarray::{Array2, Zip};
use num_complex::Complex64;

use super::declaration::Vector;
use super::inductance::Inductance;
use super::plate::{Plate, corners};
use crate::Result;
use crate::constants::MU_0;
use crate::magnetism::prism;
use crate::numerics::cocg::{self, System};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::sparse::{Factors, Matrix};
use crate::skin::skin_depth;

const TOLERANCE: f64 = 1e-8;
/// Currents across the thickness turn round at an edge. That costs them a strip of this many thicknesses along it:
/// 96·Σ(πn)⁻⁵ over odd n, as in Saint-Venant's torsion of a flat bar.
const EDGE_STRIP: f64 = 0.315_124;

pub(super) struct Sheet<'a> {
    pub plate: &'a Plate,
    /// ψ at each node, A.
    pub stream: Array2<Complex64>,
    /// The applied flux density at each node, averaged across the thickness.
    applied: Array2<Vector>,
    angular_frequency: f64,
}

/// R + jωL, preconditioned by R.
struct Circuit<'a> {
    plate: &'a Plate,
    resistance: Matrix,
    factors: Factors,
    inductance: Option<Inductance>,
    angular_frequency: f64,
}

/// The 1D stiffness and mass of a unit cell between two of a cell's corners, along an axis.
fn overlaps(a: usize, b: usize, axis: usize) -> (f64, f64) {
    if (a ^ b) >> axis & 1 == 0 { (1.0, 1.0 / 3.0) } else { (-1.0, 1.0 / 6.0) }
}

/// ∫∇w_a·∇w_b/(σt) dS over a cell, for each pair of its nodes.
fn resistances(plate: &Plate, cell: [usize; 2]) -> impl Iterator<Item = ([usize; 2], [usize; 2], f64)> {
    let ([width, height], nodes) = (plate.size(cell), corners(cell));
    (0..16).map(move |pair| {
        let (a, b) = (pair / 4, pair % 4);
        let (y, z) = (overlaps(a, b, 0), overlaps(a, b, 1));
        let shape = y.0 * z.1 * height / width + y.1 * z.0 * width / height;
        (nodes[a], nodes[b], shape / (plate.conductivity * plate.thickness))
    })
}

fn at_nodes(plate: &Plate, values: &[Complex64]) -> Array2<Complex64> {
    plate.unknowns.map(|unknown| unknown.map_or(Complex64::ZERO, |unknown| values[unknown]))
}

impl System for Circuit<'_> {
    fn multiply(&self, vector: &[Complex64], product: &mut [Complex64]) {
        product.copy_from_slice(&self.resistance.times(vector));
        let Some(inductance) = &self.inductance else { return };
        let stream = at_nodes(self.plate, vector);
        let [real, imaginary] = [stream.map(|z| z.re), stream.map(|z| z.im)].map(|part| inductance.flux(&part));
        Zip::from(&self.plate.unknowns).and(&real).and(&imaginary).for_each(|unknown, &real, &imaginary| {
            if let Some(unknown) = *unknown {
                product[unknown] += self.angular_frequency * Complex64::new(-imaginary, real);
            }
        });
    }

    fn precondition(&self, residual: &[Complex64], correction: &mut [Complex64]) {
        let parts: Vec<f64> = residual.iter().map(|z| z.re).chain(residual.iter().map(|z| z.im)).collect();
        let parts = self.factors.solve(&parts);
        for (index, correction) in correction.iter_mut().enumerate() {
            *correction = Complex64::new(parts[index], parts[residual.len() + index]);
        }
    }
}

impl<'a> Sheet<'a> {
    pub fn solve(
        plate: &'a Plate,
        angular_frequency: f64,
        applied: impl Fn(Vector) -> Vector,
        own_field: bool,
    ) -> Result<Self> {
        let rule = GaussRule::new(2);
        let applied = Array2::from_shape_fn(plate.unknowns.dim(), |(i, j)| {
            rule.over(-0.5, 0.5).fold([0.0; 3], |mean, (x, weight)| {
                let field = applied([x * plate.thickness, plate.lines[0][i], plate.lines[1][j]]);
                [0, 1, 2].map(|axis| mean[axis] + weight * field[axis])
            })
        });
        let mut voltages = vec![Complex64::ZERO; plate.unknown_count];
        for cell in plate.cells() {
            let ([width, height], nodes) = (plate.size(cell), corners(cell));
            for (a, b) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                let Some(unknown) = plate.unknowns[nodes[a]] else { continue };
                let area = overlaps(a, b, 0).1 * overlaps(a, b, 1).1 * width * height;
                voltages[unknown].im -= angular_frequency * area * applied[nodes[b]][0];
            }
        }

        let entries = plate.metal_cells().flat_map(|cell| resistances(plate, cell));
        let entries: Vec<_> =
            entries.filter_map(|(a, b, r)| Some((plate.unknowns[a]?, plate.unknowns[b]?, r))).collect();
        let resistance = Matrix::from_entries(plate.unknown_count, &entries);
        let (factors, inductance) = (resistance.clone().factorize()?, own_field.then(|| Inductance::new(plate)));
        let circuit = Circuit { plate, resistance, factors, inductance, angular_frequency };
        let solution = cocg::solve(&circuit, &voltages, TOLERANCE)?;
        Ok(Self { plate, stream: at_nodes(plate, &solution), applied, angular_frequency })
    }

    /// Of the whole plate, W.
    pub fn in_plane_loss(&self) -> f64 {
        let entries = self.plate.metal_cells().flat_map(|cell| resistances(self.plate, cell));
        4.0 * entries.map(|(a, b, resistance)| resistance * (self.stream[a].conj() * self.stream[b]).re).sum::<f64>()
    }

    /// Of the whole plate, W: the loss of a wide slab in the tangential field, less a strip along each edge.
    pub fn tangential_loss(&self) -> f64 {
        let plate = self.plate;
        let mut integral = 0.0;
        for cell in plate.metal_cells() {
            let (size, nodes) = (plate.size(cell), corners(cell));
            integral += self.tangential_squared(cell) * size[0] * size[1];
            for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                // Across a plane of symmetry the neighbour is the cell itself.
                let mut neighbour = cell;
                neighbour[axis] = (cell[axis] + 2 * side).saturating_sub(1);
                if plate.is_metal.get(neighbour) != Some(&true) {
                    let ends = (0..4).filter(|corner| corner >> axis & 1 == side);
                    let along: f64 = ends.map(|corner| 0.5 * self.applied[nodes[corner]][2 - axis].powi(2)).sum();
                    integral -= EDGE_STRIP * plate.thickness * size[1 - axis] * along;
                }
            }
        }
        4.0 * self.slab_loss() * integral
    }

    /// The mean square of the applied tangential flux density in a cell.
    fn tangential_squared(&self, cell: [usize; 2]) -> f64 {
        corners(cell).map(|node| self.applied[node]).iter().map(|[_, y, z]| 0.25 * (y * y + z * z)).sum()
    }

    /// The loss of a slab in a tangential field, in W/m² for each T². It is σω²t³/12 while the slab is thin.
    fn slab_loss(&self) -> f64 {
        let (thickness, conductivity) = (self.plate.thickness, self.plate.conductivity);
        let depths = thickness / skin_depth(self.angular_frequency, MU_0, conductivity);
        let screening = match depths {
            ..0.01 => 1.0,
            40.0.. => 6.0 / depths.powi(3),
            _ => 6.0 / depths.powi(3) * (depths.sinh() - depths.sin()) / (depths.cosh() + depths.cos()),
        };
        conductivity * self.angular_frequency.powi(2) * thickness.powi(3) / 12.0 * screening
    }

    /// The sheet current along y and z at the centre of a cell, A/m.
    pub fn current(&self, cell: [usize; 2]) -> [Complex64; 2] {
        let ([width, height], [a, b, c, d]) = (self.plate.size(cell), corners(cell).map(|node| self.stream[node]));
        [(c + d - a - b) / (2.0 * height), (a + c - b - d) / (2.0 * width)]
    }

    /// W/m² at the centre of a cell of metal, without the edges' strips.
    pub fn loss_density(&self, cell: [usize; 2]) -> f64 {
        let squared: f64 = self.current(cell).iter().map(Complex64::norm_sqr).sum();
        squared / (self.plate.conductivity * self.plate.thickness) + self.slab_loss() * self.tangential_squared(cell)
    }

    /// The field of the currents in the plate's plane, with each cell as a block of uniform current.
    pub fn flux_density(&self, point: Vector) -> [Complex64; 3] {
        let (plate, mut sum) = (self.plate, [Complex64::ZERO; 3]);
        for cell in plate.metal_cells() {
            let [along_y, along_z] = self.current(cell).map(|current| current / plate.thickness);
            let [y_ends, z_ends] = [0, 1].map(|axis| [0, 1].map(|end| plate.lines[axis][cell[axis] + end]));
            let bounds = [[-0.5 * plate.thickness, 0.5 * plate.thickness], y_ends, z_ends];
            // Each other quarter gives the mirror image of this one's field at the mirrored point.
            for (y_sign, z_sign) in [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)] {
                let [x, y, z] = prism::kernel(bounds, [point[0], y_sign * point[1], z_sign * point[2]]);
                sum[0] += along_y * z - along_z * y;
                sum[1] += y_sign * along_z * x;
                sum[2] -= z_sign * along_y * x;
            }
        }
        sum
    }
}
