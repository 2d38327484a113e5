//! The periodic solution of ∂²H/∂x² = σ·∂B/∂t in a thick wall, with H = Ĥ·sin ωt at its surface.
//!
//! Finite volumes in depth, the two-step backward formula in time, and Newton's method at each step. All are of
//! second order.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::curve::Curve;
use super::steel::{Fields, Steel};
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::{Error, Result};

/// These give the loss to half a per cent, however sharp the curve is.
pub(super) const ROUGH_STEPS: usize = 40;
const MOST_HALF_PERIODS: usize = 60;
/// Relative change of the impedance between half periods at which the state counts as periodic.
const SETTLED: f64 = 1e-6;
/// Newton's last correction, as a part of the field's scale. The error that remains is of the order of its square.
const NEWTON_TOLERANCE: f64 = 1e-6;
/// Half a period reverses the periodic state, and multiplies an error by between 0 and 1. Taking this part of the
/// reversed state, and the rest from the start, shrinks every error at least threefold, the slow ones too.
const MIXING: f64 = 2.0 / 3.0;

pub(super) struct Cycle {
    /// The fundamental of E over H at the surface, Ω.
    pub impedance: Complex64,
    /// Mean of ∫J²/σ dx, W/m².
    pub joule_loss: f64,
    /// From the surface inwards, the thickness that each node stands for and the peak of B in it.
    pub layers: Vec<[f64; 2]>,
    depths: Vec<f64>,
    /// H at each depth when the surface field is at its crest.
    crest_fields: Vec<f64>,
    conductivity: f64,
}

/// H, and B now and one step earlier, at each depth.
#[derive(Clone)]
struct State {
    fields: Vec<f64>,
    flux: [Vec<f64>; 2],
}

struct Wall<'a, C> {
    steel: &'a Steel<C>,
    amplitude: f64,
    /// Time steps in half a period; even, so that one ends at the crest.
    steps: usize,
    depths: Vec<f64>,
    /// The thickness that each node stands for.
    widths: Vec<f64>,
    /// 1/(σ·Δx) of each cell.
    resistances: Vec<f64>,
}

impl Cycle {
    pub fn periodic(steel: &Steel<impl Curve>, amplitude: f64, steps: usize) -> Result<Self> {
        let wall = Wall::new(steel, amplitude, steps.next_multiple_of(2));
        let zeros = vec![0.0; wall.depths.len()];
        let mut start = State { fields: zeros.clone(), flux: [zeros.clone(), zeros] };
        let (mut previous, mut bends) = (Complex64::ZERO, vec![0.0; wall.steps * wall.depths.len()]);
        for _ in 0..MOST_HALF_PERIODS {
            let mut state = start.clone();
            let cycle = wall.half_period(&mut state, &mut bends)?;
            if (cycle.impedance - previous).norm() <= SETTLED * previous.norm() {
                return Ok(cycle);
            }
            previous = cycle.impedance;
            for (start, end) in start.flux.iter_mut().flatten().zip(state.flux.iter().flatten()) {
                *start = (1.0 - MIXING) * *start - MIXING * end;
            }
            start.fields = state.fields.iter().map(|field| -field).collect();
        }
        Err(Error::numerical("the field in the wall does not become periodic; try more `steps`"))
    }

    /// The fields at a depth when the surface field is at its crest.
    pub fn crest(&self, depth: f64) -> Fields {
        let (x, h) = (&self.depths, &self.crest_fields);
        if depth >= x[x.len() - 1] {
            return Fields { magnetic: 0.0, electric: 0.0 };
        }
        // The parabola through three nodes, in Newton's form.
        let i = x.partition_point(|&node| node <= depth).clamp(1, x.len() - 2) - 1;
        let slope = |i: usize| (h[i + 1] - h[i]) / (x[i + 1] - x[i]);
        let curvature = (slope(i + 1) - slope(i)) / (x[i + 2] - x[i]);
        Fields {
            magnetic: h[i] + (depth - x[i]) * (slope(i) + curvature * (depth - x[i + 1])),
            electric: -(slope(i) + curvature * (2.0 * depth - x[i] - x[i + 1])) / self.conductivity,
        }
    }
}

impl<'a, C: Curve> Wall<'a, C> {
    /// The cells are nearly even as far as the front goes, and grow through the linear tail behind it.
    fn new(steel: &'a Steel<C>, amplitude: f64, steps: usize) -> Self {
        let front = steel.depth_for(steel.flux_density(amplitude) / amplitude);
        let thickness = front * (1.5 + (MU_0 * amplitude / steel.saturation()).ln_1p()) + 6.0 * steel.skin_depth();
        let stretch = (thickness / front).asinh() / steps as f64;
        let depths: Vec<f64> = (0..=steps).map(|node| front * (stretch * node as f64).sinh()).collect();
        let widths = (0..=steps).map(|i| 0.5 * (depths[(i + 1).min(steps)] - depths[i.saturating_sub(1)])).collect();
        let resistances = depths.windows(2).map(|cell| 1.0 / (steel.conductivity * (cell[1] - cell[0]))).collect();
        Self { steel, amplitude, steps, depths, widths, resistances }
    }

    /// `bends` holds, for each step and depth, how far H left the straight line through its last two values. Those of
    /// the half period before make a close guess, and are replaced.
    fn half_period(&self, state: &mut State, bends: &mut [f32]) -> Result<Cycle> {
        let (mut fundamental, mut joule_loss, mut crest_fields) = (Complex64::ZERO, 0.0, Vec::new());
        let mut earlier = state.fields.clone();
        let mut layers: Vec<[f64; 2]> = self.widths.iter().map(|&width| [width, 0.0]).collect();
        for (step, bends) in (1..=self.steps).zip(bends.chunks_mut(self.depths.len())) {
            let phase = PI * step as f64 / self.steps as f64;
            let straight: Vec<f64> =
                state.fields.iter().zip(&earlier).map(|(now, earlier)| 2.0 * now - earlier).collect();
            earlier.clone_from(&state.fields);
            for ((field, straight), &bend) in state.fields.iter_mut().zip(&straight).zip(&*bends) {
                *field = self.steel.curve.safe_step(*field, straight + f64::from(bend));
            }
            state.fields[0] = self.amplitude * phase.sin();
            self.advance(state)?;
            for ((bend, field), straight) in bends.iter_mut().zip(&state.fields).zip(&straight) {
                *bend = (field - straight) as f32;
            }

            let flux: f64 = state.flux[0].iter().zip(&self.widths).map(|(density, width)| density * width).sum();
            let at_back = self.resistances[self.steps - 1] * state.fields[self.steps - 1];
            fundamental += Complex64::new(at_back, self.steel.angular_frequency * flux) * Complex64::cis(-phase);
            let cells = state.fields.windows(2).zip(&self.resistances);
            joule_loss += cells.map(|(ends, resistance)| resistance * (ends[1] - ends[0]).powi(2)).sum::<f64>();
            layers.iter_mut().zip(&state.flux[0]).for_each(|([_, peak], density)| *peak = peak.max(density.abs()));
            if 2 * step == self.steps {
                crest_fields.clone_from(&state.fields);
            }
        }
        // E at the surface is that at the back plus the rate of change of the flux. The phasor of H is −jĤ.
        let steps = self.steps as f64;
        Ok(Cycle {
            impedance: 2.0 * fundamental / (steps * Complex64::new(0.0, -self.amplitude)),
            joule_loss: joule_loss / steps,
            layers,
            depths: self.depths.clone(),
            crest_fields,
            conductivity: self.steel.conductivity,
        })
    }

    /// One time step. On entry `state.fields` holds the new surface field and a guess of the rest.
    fn advance(&self, state: &mut State) -> Result<()> {
        let rate = self.steel.angular_frequency * self.steps as f64 / PI;
        let (h, [now, before]) = (&mut state.fields, &mut state.flux);
        let (mut ratios, mut corrections) = (vec![0.0; self.steps], vec![0.0; self.steps]);
        let least_scale = self.steel.knee().max(1e-5 * self.amplitude);
        // A sharp front advances by about one cell for each iteration.
        for _ in 0..4 * self.steps + 50 {
            let mut tangents: Vec<[f64; 2]> =
                h.iter().map(|&h| [self.steel.flux_density(h), self.steel.curve.slope(h)]).collect();
            for i in 1..self.steps {
                let (outer, inner, weight) = (self.resistances[i - 1], self.resistances[i], rate * self.widths[i]);
                let change = 1.5 * tangents[i][0] - 2.0 * now[i] + 0.5 * before[i];
                let residual = outer * (h[i - 1] - h[i]) + inner * (h[i + 1] - h[i]) - weight * change;
                let inverse_pivot = (1.5 * weight * tangents[i][1] + inner + outer - outer * ratios[i - 1]).recip();
                ratios[i] = inner * inverse_pivot;
                corrections[i] = (residual + outer * corrections[i - 1]) * inverse_pivot;
            }
            let (mut correction, mut is_converged) = (0.0, true);
            for i in (1..self.steps).rev() {
                correction = corrections[i] + ratios[i] * correction;
                is_converged &= correction.abs() <= NEWTON_TOLERANCE * self.amplitude.min(h[i].abs() + least_scale);
                h[i] = self.steel.curve.safe_step(h[i], h[i] + correction);
                tangents[i][0] += tangents[i][1] * correction;
            }
            if is_converged {
                std::mem::swap(now, before);
                now.iter_mut().zip(tangents).for_each(|(density, [corrected, _])| *density = corrected);
                return Ok(());
            }
        }
        Err(Error::numerical("Newton's method does not converge in the wall; try more `steps`"))
    }
}
