//! The exact solution. The winding is a sum of waves exp(j(ωt − nθ)), and the rotor sees each at ω − nΩ.
//!
//! Each wave is carried through the layers by its admittance Y = r (∂A/∂r)/(μᵣ A), which is continuous. Only ratios of
//! Bessel functions are needed, so nothing overflows at high orders or thin skins.

use std::f64::consts::{PI, SQRT_2};

use num_complex::Complex64;

use super::declaration::{Input, Output};
use crate::constants::MU_0;
use crate::interface::Record;
use crate::{Error, Result};

/// A wave whose power falls by more than exp(−this) across the gap does not feel the rotor.
const OUT_OF_REACH: f64 = 36.0;
/// The sum is unsettled if its last half still adds more than this part.
const UNSETTLED: f64 = 1e-6;

pub(super) fn solve(input: &Input, record: &mut Record) -> Result<Output> {
    let (mut output, mut mean_potential) = (Output::default(), Complex64::ZERO);
    let (mut late_potential, mut late_loss) = (0.0, 0.0);
    let (highest, belts) = (input.harmonics as i64, 2 * input.phases as i64);
    for multiple in (-highest..=highest).filter(|multiple| (multiple - 1) % belts == 0) {
        let n = multiple as f64 * input.pairs();
        let half_belt = 0.5 * n * input.belt_deg.to_radians();
        let density = input.peak_density() * half_belt.sin() / (0.5 * n * input.belt_pitch());
        let slip_omega = input.omega() - n * input.speed_rad_per_s;
        let rotor = Rotor::new(input, n.abs(), slip_omega)?;
        let (at_bore, mean) = winding(input, n.abs(), rotor.admittance);
        // Poynting's theorem: π ω Im(Y) |A|²/μ₀ flows in through a circle.
        let inflow = PI * MU_0 * (density * at_bore).norm_sqr();
        let (loss, potential) =
            (inflow * rotor.sleeve_uptake * slip_omega, MU_0 * density * mean * half_belt.sin() / half_belt);
        output.torque_nm_per_m += inflow * rotor.sleeve_uptake * n;
        output.rotor_loss_w_per_m += loss;
        output.steel_loss_w_per_m += inflow * rotor.steel_uptake * slip_omega;
        mean_potential += potential;
        if 2 * multiple.abs() > highest {
            (late_potential, late_loss) = (late_potential + potential.norm(), late_loss + loss);
        }
    }
    if late_potential > UNSETTLED * mean_potential.norm() || late_loss > UNSETTLED * output.rotor_loss_w_per_m {
        record.warn("not-settled", "the series has not settled: raise harmonics");
    }
    let belt_current = input.peak_density() * input.belt_area();
    output.voltage_v_per_m = SQRT_2 * input.omega() * mean_potential.norm();
    output.input_power_w_per_m =
        -input.pairs() * input.phases as f64 * belt_current * input.omega() * mean_potential.im;
    Ok(output)
}

/// The rotor and the gap, as one wave sees them from the bore.
struct Rotor {
    admittance: Complex64,
    /// Im(Y) |A|² on the sleeve and on the steel, for |A| = 1 at the bore.
    sleeve_uptake: f64,
    steel_uptake: f64,
}

impl Rotor {
    fn new(input: &Input, n: f64, slip_omega: f64) -> Result<Self> {
        let [steel, sleeve, bore, ..] = input.radii();
        if 2.0 * n * (bore / sleeve).ln() > OUT_OF_REACH {
            return Ok(Self { admittance: n.into(), sleeve_uptake: 0.0, steel_uptake: 0.0 });
        }
        let [in_steel, in_sleeve] =
            input.diffusivities().map(|product| Complex64::new(0.0, slip_omega * product).sqrt());
        let at_steel = (n + in_steel * steel * growing_ratios(n, in_steel * steel)[n as usize])
            / input.steel_relative_permeability;
        let (at_sleeve, to_steel) = Layer::new(n, in_sleeve, [steel, sleeve])?.carry(at_steel);
        let (admittance, to_sleeve) = Layer::insulating(n, [sleeve, bore]).carry(at_sleeve);
        let steel_uptake = at_steel.im * (to_steel * to_sleeve).norm_sqr();
        Ok(Self { admittance, sleeve_uptake: at_sleeve.im * to_sleeve.norm_sqr(), steel_uptake })
    }
}

/// Iₖ₊₁(z)/Iₖ(z) for k from 0 to n, by the backward recurrence, which forgets its start.
fn growing_ratios(n: f64, z: Complex64) -> Vec<Complex64> {
    let mut ratios = vec![Complex64::ZERO; (n + 30.0 + 8.0 * z.norm().sqrt()) as usize];
    for k in (1..ratios.len()).rev() {
        ratios[k - 1] = z / (2.0 * k as f64 + z * ratios[k]);
    }
    ratios.truncate(n as usize + 1);
    ratios
}

/// A ring that is not magnetic, by its solution that grows outwards and the one that decays.
struct Layer {
    /// The admittance of each, at the inner and at the outer radius.
    growing: [Complex64; 2],
    decaying: [Complex64; 2],
    /// The growing solution inside over outside, and the decaying one outside over inside.
    ratios: [Complex64; 2],
}

impl Layer {
    fn insulating(n: f64, [inner, outer]: [f64; 2]) -> Self {
        Self { growing: [n.into(); 2], decaying: [(-n).into(); 2], ratios: [(inner / outer).powf(n).into(); 2] }
    }

    fn new(n: f64, wavenumber: Complex64, radii: [f64; 2]) -> Result<Self> {
        let z = radii.map(|radius| wavenumber * radius);
        if z[1].norm() < 1e-30 {
            return Ok(Self::insulating(n, radii));
        }
        let scaled_k = |order, z| {
            complex_bessel::besselk_scaled(order, z)
                .map_err(|cause| Error::numerical(format!("K({z}) was not found ({cause})")))
        };
        let (up, k0) = (z.map(|z| growing_ratios(n, z)), [scaled_k(0.0, z[0])?, scaled_k(0.0, z[1])?]);
        let mut down = [scaled_k(1.0, z[0])? / k0[0], scaled_k(1.0, z[1])? / k0[1]];
        let mut decay = k0[1] / k0[0] * (z[0] - z[1]).exp();
        for k in 1..=n as usize {
            decay *= down[1] / down[0];
            down = [0, 1].map(|side| down[side].inv() + 2.0 * k as f64 / z[side]);
        }
        let growing = [0, 1].map(|side| n + z[side] * up[side][n as usize]);
        let decaying = [0, 1].map(|side| n - z[side] * down[side]);
        // The Wronskian makes Iₙ Kₙ = 1/(growing − decaying).
        Ok(Self { growing, decaying, ratios: [decay * (growing[1] - decaying[1]) / (growing[0] - decaying[0]), decay] })
    }

    /// From the admittance inside: that outside, and A inside over A outside.
    fn carry(&self, inside: Complex64) -> (Complex64, Complex64) {
        let reflection = (self.growing[0] - inside) / (inside - self.decaying[0]);
        let outside = reflection * self.ratios[0] * self.ratios[1];
        (
            (self.growing[1] + outside * self.decaying[1]) / (1.0 + outside),
            self.ratios[0] * (1.0 + reflection) / (1.0 + outside),
        )
    }
}

/// Solves ∇²A = −1 in the winding. Gives A at the bore, and its mean over the winding's area.
fn winding(input: &Input, n: f64, at_bore: Complex64) -> (Complex64, Complex64) {
    let [.., a, b, yoke] = input.radii();
    let (mu, through_yoke) = (input.yoke_relative_permeability, (n * (yoke / b).ln()).tanh());
    let at_yoke = -n / mu * (through_yoke + mu) / (1.0 + mu * through_yoke);
    // A = particular + c (r/b)ⁿ + d (a/r)ⁿ. The particular solution comes with r ∂/∂r of it, and with ∫ r dr of it.
    let (log, q) = ((b / a).ln(), (a / b).powf(n));
    let particular = |r: f64| {
        let l = (r / a).ln();
        if n == 2.0 {
            [-l / 4.0, -l / 2.0 - 0.25, r * r * (1.0 - 4.0 * l) / 64.0].map(|x| x * r * r)
        } else {
            [1.0, 2.0, r * r / 4.0].map(|x| x * r * r / (n * n - 4.0))
        }
    };
    let (inner, outer) = (particular(a), particular(b));
    let (m11, m12, r1) = (q * (n - at_bore), -n - at_bore, at_bore * inner[0] - inner[1]);
    let (m21, m22, r2) = (n - at_yoke, -q * (n + at_yoke), at_yoke * outer[0] - outer[1]);
    let determinant = m11 * m22 - m12 * m21;
    let (c, d) = ((r1 * m22 - m12 * r2) / determinant, (m11 * r2 - r1 * m21) / determinant);
    let of_decaying = if n == 2.0 { a * a * log } else { (b * b * q - a * a) / (2.0 - n) };
    let moment = outer[2] - inner[2] + c * (b * b - a * a * q) / (n + 2.0) + d * of_decaying;
    (inner[0] + c * q + d, moment / (0.5 * (b * b - a * a)))
}
