//! The steady field of linear steel in closed form, ring by ring and harmonic by harmonic, in the stator's frame.
//!
//! With x = ln r, the harmonic n of a uniform ring obeys ν_α A″ = (n² ν_r + jωγ r²) A − J r², and A and ν_α A′ are
//! continuous. Its solutions are r^±m, with m = n √(ν_r/ν_α), or in a conductor I_m(κr) and K_m(κr), with κ² = jωγ/ν_α.
//! The mixing rules are written out again here, so that this shares none of the finite elements' physics.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::declaration::{Input, Output, SlotSides, Teeth};
use super::machine::{Machine, Ring};
use super::mesh::ring_radii;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;
use crate::numerics::complex_bessel::{scaled_i, scaled_k};
use crate::numerics::quadrature::GaussRule;

const AIR: f64 = 1.0 / MU_0;
/// The relative permeability of ideal iron, and that above which the shape of the teeth no longer matters.
const IDEAL: f64 = 1e10;
const NEARLY_IDEAL: f64 = 1e6;
/// Odd harmonics in the field winding's inductance. Their terms fall as the square of the order, or faster.
const HARMONICS: usize = 1000;

/// A value, and ν_α times its derivative by ln r.
type Trace = [Complex64; 2];

/// One harmonic in a uniform ring.
#[derive(Clone, Copy)]
struct Layer {
    inner: f64,
    outer: f64,
    tangential: f64,
    exponent: f64,
    kappa: Complex64,
}

impl Layer {
    fn new([inner, outer]: [f64; 2], [radial, tangential]: [f64; 2], order: f64) -> Self {
        Self { inner, outer, tangential, exponent: order * (radial / tangential).sqrt(), kappa: Complex64::ZERO }
    }

    /// The solution that grows outwards and the one that decays, scaled so that neither overflows in the ring.
    fn basis(&self, radius: f64) -> Result<[Trace; 2]> {
        let (m, nu, z) = (self.exponent, self.tangential, self.kappa * radius);
        if z == Complex64::ZERO {
            let (growing, decaying) = ((radius / self.outer).powf(m), (self.inner / radius).powf(m));
            return Ok([[growing, nu * m * growing], [decaying, -nu * m * decaying]].map(|trace| trace.map(Into::into)));
        }
        let i = |order| Ok(scaled_i(order, z)? * (z.re - self.kappa.re * self.outer).exp());
        let k = |order| Ok(scaled_k(order, z)? * (self.kappa * self.inner - z).exp());
        let pair = |function: &dyn Fn(f64) -> Result<Complex64>, sign: f64| -> Result<Trace> {
            let value = function(m)?;
            Ok([value, nu * (m * value + sign * z * function(m + 1.0)?)])
        };
        Ok([pair(&i, 1.0)?, pair(&k, -1.0)?])
    }

    /// The field, at any scale, whose ν_α A′ is −`admittance`·A at the outer radius.
    fn field(&self, admittance: Complex64, radius: f64) -> Result<Trace> {
        let [growing, decaying] = self.basis(self.outer)?.map(|trace| trace[1] + admittance * trace[0]);
        let here = self.basis(radius)?;
        Ok([0, 1].map(|k| growing * here[1][k] - decaying * here[0][k]))
    }

    /// The admittance at the inner radius, and A at the outer radius over A there.
    fn pass(&self, admittance: Complex64) -> Result<(Complex64, Complex64)> {
        let [inner, outer] = [self.field(admittance, self.inner)?, self.field(admittance, self.outer)?];
        Ok((-inner[1] / inner[0], outer[0] / inner[0]))
    }
}

struct Rings<'a> {
    machine: &'a Machine,
    rotor_steel: f64,
    /// Of the stack, with its insulation.
    stator_steel: f64,
    /// ω γ of the stator's teeth.
    eddy: f64,
    /// Of the field winding, for each ampere.
    current_density: f64,
}

/// One harmonic for a field current of 1 A.
struct Harmonic {
    /// The rotor's teeth, in which A is the basis times `weights`, plus `forced`·r².
    rotor: Layer,
    weights: [Complex64; 2],
    forced: f64,
    current_density: f64,
    at_bore: Complex64,
    /// The stator's teeth, and the admittance behind them.
    stator: (Layer, Complex64),
}

fn smeared(ring: &Ring, steel: f64) -> [f64; 2] {
    let slot = 1.0 - ring.iron_fraction(ring.at_depth(0.5));
    [1.0 / ((1.0 - slot) / steel + slot / AIR), (1.0 - slot) * steel + slot * AIR]
}

impl Rings<'_> {
    fn harmonic(&self, multiple: f64) -> Result<Harmonic> {
        let Machine { rotor, stator, outer_radius, pole_pairs, .. } = self.machine;
        let n = multiple * pole_pairs;
        let yoke = Layer::new([stator.bottom, *outer_radius], [self.stator_steel; 2], n);
        let (behind_teeth, _) = yoke.pass((AIR * n).into())?;
        let mut teeth = Layer::new([stator.surface, stator.bottom], smeared(stator, self.stator_steel), n);
        teeth.kappa = Complex64::new(0.0, self.eddy / teeth.tangential).sqrt();
        let (admittance, across_gap) =
            Layer::new([rotor.surface, stator.surface], [AIR; 2], n).pass(teeth.pass(behind_teeth)?.0)?;

        let mut layer = Layer::new([rotor.bottom, rotor.surface], smeared(rotor, self.rotor_steel), n);
        if (layer.exponent - 2.0).abs() < 1e-7 {
            // At m = 2 the forced solution has a logarithm; this is its limit.
            layer.exponent = 2.0 + 1e-7;
        }
        let current_density = self.current_density * 4.0 / (PI * multiple) * (0.5 * n * rotor.arc()).sin();
        let forced = current_density / (layer.tangential * (layer.exponent.powi(2) - 4.0));
        // ν_α A′ + Y A = 0 at each face. In the core A ∝ rⁿ, so Y = −n ν there.
        let face = |radius: f64, y: Complex64| -> Result<_> {
            let [a, b] = layer.basis(radius)?.map(|trace| trace[1] + y * trace[0]);
            Ok([a, b, -forced * radius * radius * (2.0 * layer.tangential + y)])
        };
        let ([a, b, e], [c, d, f]) =
            (face(layer.inner, (-n * self.rotor_steel).into())?, face(layer.outer, admittance)?);
        let weights = [e * d - b * f, a * f - e * c].map(|weight| weight / (a * d - b * c));
        let mut harmonic = Harmonic {
            rotor: layer,
            weights,
            forced,
            current_density,
            at_bore: across_gap,
            stator: (teeth, behind_teeth),
        };
        harmonic.at_bore *= harmonic.in_rotor_teeth(rotor.surface)?;
        Ok(harmonic)
    }

    /// The fundamental of A averaged over the stator's slots.
    fn in_stator_slots(&self, harmonic: &Harmonic) -> Result<Complex64> {
        let ((teeth, admittance), ring, rule) = (harmonic.stator, &self.machine.stator, GaussRule::new(6));
        let (mut sum, mut area) = (Complex64::ZERO, 0.0);
        for panel in ring_radii(ring, 4.0, Some(1.0 / teeth.kappa.re)).windows(2) {
            for (radius, width) in rule.over(panel[0], panel[1]) {
                let part = width * radius * ring.slot_angle(radius);
                (sum, area) = (sum + part * teeth.field(admittance, radius)?[0], area + part);
            }
        }
        Ok(harmonic.at_bore * sum / (area * teeth.field(admittance, ring.surface)?[0]))
    }

    /// ∫ J A dS and ∫ γ A² dS over the rotor, for a field current of 1 A.
    fn rotor_integrals(&self) -> Result<[f64; 2]> {
        let (ring, rule, mut sums) = (&self.machine.rotor, GaussRule::new(32), [0.0; 2]);
        for multiple in (0..HARMONICS).map(|k| (2 * k + 1) as f64) {
            let harmonic = self.harmonic(multiple)?;
            for (radius, width) in rule.over(ring.bottom, ring.surface) {
                let (potential, area) = (harmonic.in_rotor_teeth(radius)?.re, PI * radius * width);
                sums[0] += harmonic.current_density * potential * area;
                sums[1] += ring.conductivity(radius) * potential * potential * area;
            }
            let core = (harmonic.in_rotor_teeth(ring.bottom)?.re * ring.bottom).powi(2);
            sums[1] += ring.steel_conductivity * PI * core / (2.0 * multiple * self.machine.pole_pairs + 2.0);
        }
        Ok(sums)
    }
}

impl Harmonic {
    fn in_rotor_teeth(&self, radius: f64) -> Result<Complex64> {
        let [growing, decaying] = self.rotor.basis(radius)?;
        Ok(self.weights[0] * growing[0] + self.weights[1] * decaying[0] + self.forced * radius * radius)
    }
}

pub(super) fn solve(input: &Input, machine: &Machine, record: &mut Record) -> Result<Output> {
    require!(input.teeth == Teeth::Smeared, "method=series needs teeth=smeared");
    require!(input.duration_s == 0.0, "method=series gives only the steady state: duration_s must be 0");
    require!(
        code: "series-linear",
        input.rotor_curve.is_none() && input.stator_curve.is_none(),
        "method=series takes no B-H curve"
    );
    let (rotor, stator) = (&machine.rotor, &machine.stator);
    let [rotor_permeability, stator_permeability] =
        [input.rotor_relative_permeability, input.stator_relative_permeability].map(|given| given.unwrap_or(IDEAL));
    let is_radial = input.slot_sides == SlotSides::Radial;
    let has_currents = machine.has_motional_currents(input.frame);
    if !input.is_rotor_uniform() && rotor_permeability < NEARLY_IDEAL {
        record.warn(
            "series-approximate",
            "the series takes the rotor as slotted all round, with radial sides, so it is approximate here",
        );
    }
    if !is_radial && (has_currents || stator_permeability < NEARLY_IDEAL) {
        record.warn(
            "series-approximate",
            "the series takes the stator's slots as having radial sides, so it is approximate here",
        );
    }

    let conductivity = if has_currents { stator.conductivity(stator.at_depth(0.5)) } else { 0.0 };
    let rings = Rings {
        machine,
        rotor_steel: AIR / rotor_permeability,
        stator_steel: AIR / (input.stacking_factor * stator_permeability + 1.0 - input.stacking_factor),
        eddy: TAU * input.frequency_hz * conductivity,
        current_density: 4.0 * input.field_turns_per_pole
            / (rotor.arc() * (rotor.surface.powi(2) - rotor.bottom.powi(2))),
    };
    let (fundamental, current) = (rings.harmonic(1.0)?, machine.field_current);
    let mut output = Output {
        line_voltage_v: machine.volts_per_potential * current * rings.in_stator_slots(&fundamental)?.norm(),
        bore_flux_density_t: machine.pole_pairs * current * fundamental.at_bore.norm() / stator.surface,
        lag_deg: has_currents.then(|| -fundamental.at_bore.arg().to_degrees()),
        ..Output::default()
    };
    if input.series_has_inductance() {
        // For small s the winding's operational inductance is L − s ∫ γ A² dV, which gives the mean delay of its flux.
        let [inductance, damping] = rings.rotor_integrals()?.map(|integral| integral * input.length_m);
        let total = inductance + input.end_inductance_h;
        output.field_inductance_h = Some(total);
        output.time_constant_s = Some(total / input.field_resistance_ohm + damping / inductance);
    }
    Ok(output)
}
