//! The series impedances of the turns, with skin and proximity effects, from the magnetic field about the axis.
//!
//! The unknown is the flux Φ = 2πr·A through the circle of each point. Where the skin is thin, the copper acts as a
//! perfect conductor whose surface has receded by the complex depth p = 1/γ, with γ² = sμσ. The field is solved for
//! three real depths. What they add to the inductance is split into patterns of current, and each pattern gets the
//! law of a slab, p = tanh(γa)/γ, with the half thickness a at which it meets the inductance for direct current.

use std::f64::consts::TAU;
use std::sync::Arc;

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use ndarray::Array2;
use ndarray_linalg::{Eigh, UPLO};
use num_complex::Complex64;

use super::kept::Kept;
use super::rings;
use super::section::Section;
use super::ties::{Tied, Ties};
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::fem::{At, Space, dot};
use crate::numerics::dense::use_one_thread;
use crate::numerics::sparse::Matrix;
use crate::signals::coupled_turns::{Block, inverse};
use crate::skin::skin_depth;
use crate::{Error, Result};

/// The three depths, as parts of the conductor's thickness. The first stands for none.
const DEPTHS: [f64; 3] = [1e-5, 0.02, 0.1];
/// The bend of a pattern's law may take up this part of what direct current allows.
const MOST_BEND: f64 = 0.8;

static KEPT: Kept<Section, Inductance> = Kept::new();

/// L(s) = `external` + Σ pattern·patternᵀ·law(s), in henries.
pub(super) struct Inductance {
    /// With perfect conductors.
    pub external: Mat<f64>,
    /// One in each column.
    pub patterns: Mat<f64>,
    laws: Vec<Law>,
    /// Of the whole winding, for direct current.
    pub direct: f64,
}

/// 1/law = `depth`/p + `bend`. The bend is there because flux that enters the copper leaves the gaps.
struct Law {
    depth: f64,
    bend: f64,
    half_thickness: f64,
}

/// The inductances with the conductor's material.
pub(super) struct Series {
    pub inductance: Arc<Inductance>,
    /// Of each turn, for direct current. Ω.
    pub resistances: Vec<f64>,
    section: Section,
    conductivity: f64,
}

impl Series {
    pub fn new(section: Section, conductivity: f64) -> Result<Self> {
        let shape = section.shape;
        let resistances = (0..shape.turns()).map(|turn| shape.turn_length(turn) / (conductivity * shape.area()));
        let inductance = KEPT.get(section, || Inductance::solve(&section))?;
        Ok(Self { inductance, resistances: resistances.collect(), section, conductivity })
    }

    /// The factor on each pattern.
    pub fn laws(&self, s: Complex64) -> Vec<Complex64> {
        let gamma = (s * MU_0 * self.conductivity).sqrt();
        let factor = |law: &Law| {
            let decay = (-2.0 * gamma * law.half_thickness).exp();
            (law.depth * gamma * (1.0 + decay) / (1.0 - decay) + law.bend).inv()
        };
        self.inductance.laws.iter().map(factor).collect()
    }

    /// The impedance of the winding if every turn carries the same current.
    pub fn in_series(&self, s: Complex64) -> Complex64 {
        let Inductance { external, patterns, .. } = &*self.inductance;
        let internal = self.laws(s).into_iter().zip(patterns.col_iter()).map(|(law, each)| law * each.sum().powi(2));
        self.resistances.iter().sum::<f64>() + s * (external.sum() + internal.sum::<Complex64>())
    }

    /// The impedance matrix of the turns.
    pub fn matrix(&self, s: Complex64) -> Block {
        let (Inductance { external, patterns, .. }, laws, n) =
            (&*self.inductance, self.laws(s), self.resistances.len());
        let internal = Mat::from_fn(n, n, |i, k| laws[k] * patterns[(i, k)]) * complex(patterns).transpose();
        let direct = |i: usize, j: usize| if i == j { self.resistances[i] } else { 0.0 };
        Mat::from_fn(n, n, |i, j| direct(i, j) + s * (external[(i, j)] + internal[(i, j)]))
    }

    /// The same by another route: the current density σ(U − sΦ)/2πr is meshed in each turn, whose voltage is U.
    pub fn resolved_matrix(&self, s: Complex64) -> Result<Block> {
        let space = self.section.resolved(skin_depth(s.im, MU_0, self.conductivity))?;
        let ties = Ties::new(&space, self.resistances.len(), Tied::Sections, reluctivity)?;
        let inductance = inverse(&ties.condensed(&stiffness(&space), s * MU_0 * self.conductivity)?);
        Ok(inductance * faer::Scale(s))
    }
}

impl Inductance {
    fn solve(section: &Section) -> Result<Self> {
        let (space, n) = (section.magnetic()?, section.shape.turns());
        let (ties, stiffness) = (Ties::new(&space, n, Tied::Surfaces, reluctivity)?, stiffness(&space));
        let [none, thin, thick] = DEPTHS.map(|part| part * section.shape.thickness());
        let receded = |depth: f64| ties.condensed(&stiffness, depth.recip()).map(|m| m.partial_piv_lu().inverse());
        let (external, direct) = (receded(none)?, rings::inductances(&section.shape));
        let (by_thin, by_thick) = (receded(thin)? - &external, receded(thick)? - &external);

        // In the units of these patterns, the thin depth adds 1.
        let (by_direct, currents) = eigenpairs(&(&direct - &external), &by_thin)?;
        let fluxes = by_thick * &currents;
        let law = |k: usize| {
            let (at_thick, at_direct) = (currents.col(k).transpose() * fluxes.col(k), by_direct[k].max(2.0));
            let bend = ((thick / at_thick - thin) / (thick - thin)).min(MOST_BEND / at_direct).max(0.0);
            let depth = (thin - none) * (1.0 - bend);
            Law { depth, bend, half_thickness: depth / (at_direct.recip() - bend) }
        };
        Ok(Self { external, patterns: by_thin * &currents, laws: (0..n).map(law).collect(), direct: direct.sum() })
    }
}

/// The factor on |∇Φ|² in twice the magnetic energy.
fn reluctivity(at: &At) -> f64 {
    (MU_0 * (TAU * at.position[0]).powi(2)).recip()
}

fn stiffness(space: &Space) -> Matrix {
    space.everywhere().bilinear(|u, v, at| reluctivity(at) * dot(u.grad, v.grad))
}

pub(super) fn complex(real: &Mat<f64>) -> Block {
    Mat::from_fn(real.nrows(), real.ncols(), |i, j| real[(i, j)].into())
}

/// The solutions of A·x = λ·B·x with xᵀ·B·x = 1, rising. Both are symmetric, and B is positive definite.
pub(super) fn eigenpairs(a: &Mat<f64>, b: &Mat<f64>) -> Result<(Vec<f64>, Mat<f64>)> {
    use_one_thread();
    let n = a.nrows();
    let [a, b] = [a, b].map(|m| Array2::from_shape_fn((n, n), |(i, j)| 0.5 * (m[(i, j)] + m[(j, i)])));
    let failed = |cause| Error::numerical(format!("the winding's modes were not found ({cause})"));
    let (values, (vectors, _)) = (a, b).eigh(UPLO::Lower).map_err(failed)?;
    Ok((values.to_vec(), Mat::from_fn(n, n, |i, j| vectors[(i, j)])))
}
