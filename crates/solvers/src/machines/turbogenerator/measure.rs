//! What is read from the field at one instant.

use num_complex::Complex64;

use super::declaration::{Output, Teeth};
use super::generator::Generator;
use super::machine::Ring;
use super::mesh::{self, FIELD, GAP, ROTOR, STATOR, WINDING};
use crate::error::ErrorExt;
use crate::fem::{At, State, dot, polar};
use crate::interface::Record;
use crate::{Error, Result};

/// Points across a pole pitch: a prime, so that they do not beat with the mesh or the slots.
const BORE_POINTS: usize = 251;
const RMS_POINTS: usize = 61;
/// The part of a steel's section that may lie beyond its curve unremarked, as corners always do.
const MOST_BEYOND_CURVE: f64 = 0.05;

impl Generator<'_> {
    /// The point at a radius and at any angle, in the frame of its own mesh, with the sign that antiperiodicity gives.
    pub fn locate(&self, radius: f64, angle: f64) -> Result<(At<'_>, f64)> {
        let (span, sign) = (self.machine.span(), self.machine.sign_at(angle));
        let found = self.problem.space.at(polar(radius, angle.rem_euclid(span)));
        Ok((found.ok_or_else(|| Error::numerical(format!("the mesh has no point at the radius {radius} m")))?, sign))
    }

    /// [B_r, B_α].
    pub fn flux_density(&self, state: &State, (at, sign): &(At, f64)) -> [f64; 2] {
        let (flux_density, [x, y]) = (self.problem.flux_density(state, 0, at), at.position);
        [[x, y], [-y, x]].map(|direction| sign * dot(flux_density, direction) / x.hypot(y))
    }

    pub fn angles(&self, count: usize) -> impl Iterator<Item = f64> {
        (0..count).map(move |k| self.machine.span() * (k as f64 + 0.5) / count as f64)
    }

    /// The root mean square of |B| round a circle.
    pub fn rms_flux_density(&self, state: &State, radius: f64) -> Result<f64> {
        let mut sum = 0.0;
        for angle in self.angles(RMS_POINTS) {
            let flux_density = self.flux_density(state, &self.locate(radius, angle)?);
            sum += dot(flux_density, flux_density);
        }
        Ok((sum / RMS_POINTS as f64).sqrt())
    }

    /// The mean of A times this is Â·exp(jφ), for A = Â·sin(p·α + φ).
    fn projector(&self, angle: f64) -> Complex64 {
        2.0 * Complex64::I * Complex64::cis(-self.machine.pole_pairs * angle)
    }

    /// The fundamental of A at the bore, with its phase from the rotor.
    fn bore_potential(&self, state: &State) -> Result<Complex64> {
        let mut sum = Complex64::ZERO;
        for angle in self.angles(BORE_POINTS) {
            let (at, _) = self.locate(self.machine.stator.surface, angle)?;
            sum += at.of(&state.potential[0]).value * self.projector(angle - state.rotor_angle);
        }
        Ok(sum / BORE_POINTS as f64)
    }

    /// From the fundamental of A, averaged over the stator's slots.
    pub fn line_voltage(&self, state: &State) -> Result<f64> {
        let (slots, ring) = (self.problem.space.over(&[WINDING])?, &self.machine.stator);
        let weighted = slots.sample(|at| {
            let [x, y] = at.position;
            match self.teeth {
                Teeth::Smeared => (ring.slot_angle(x.hypot(y)), y.atan2(x)),
                Teeth::Slotted => (1.0, ((y.atan2(x) / ring.pitch).floor() + 0.5) * ring.pitch),
            }
        });
        let sum = slots.integral(|at| {
            let (weight, angle) = weighted[at.index];
            self.projector(angle) * (weight * at.of(&state.potential[0]).value)
        });
        Ok(self.machine.volts_per_potential * sum.norm() / slots.integral(|at| weighted[at.index].0))
    }

    fn warn_beyond_curves(&self, state: &State, record: &mut Record) -> Result<()> {
        let sides = [("rotor", &self.steels.rotor, [ROTOR, FIELD]), ("stator", &self.steels.stator, [STATOR, WINDING])];
        for (side, steel, regions) in sides {
            let (Some(limit), body) = (steel.holds_to(), self.problem.space.over(&regions)?) else { continue };
            let beyond = body.integral(|at| {
                let flux_density = self.problem.flux_density(state, 0, at);
                f64::from(u8::from(dot(flux_density, flux_density) > limit * limit))
            });
            if beyond > MOST_BEYOND_CURVE * body.integral(|_| 1.0) {
                record.warn(
                    "beyond-curve",
                    format!("over 5 % of the {side} is above {limit} T, where its B-H curve is a guess"),
                );
            }
        }
        Ok(())
    }
}

/// The outputs that one instant gives.
pub(super) fn outputs(generator: &Generator, state: &State, record: &mut Record) -> Result<Output> {
    let (machine, problem) = (generator.machine, &generator.problem);
    generator.warn_beyond_curves(state, record)?;
    let bore = generator.bore_potential(state)?;
    let in_teeth = |ring: &Ring| -> Result<_> {
        let at_depth = |part| generator.rms_flux_density(state, ring.at_depth(part));
        Ok(Some([at_depth(0.01)?, at_depth(0.5)?]))
    };
    let mut output = Output {
        line_voltage_v: generator.line_voltage(state)?,
        bore_flux_density_t: machine.pole_pairs * bore.norm() / machine.stator.surface,
        rotor_teeth_t: in_teeth(&machine.rotor)?,
        stator_teeth_t: in_teeth(&machine.stator)?,
        ..Output::default()
    };
    if machine.has_motional_currents(generator.frame) {
        let outer_gap = [mesh::band(machine)[1], machine.stator.surface];
        output.lag_deg = Some(bore.arg().to_degrees());
        output.stator_loss_w = Some(problem.loss(state, &[WINDING])?);
        output.drag_torque_nm = Some(-problem.band_torque(state, &[GAP[2]], outer_gap)?);
    }
    Ok(output)
}
