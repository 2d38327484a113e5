//! The rotor's motion, coupled to the field in the air gap: the paper's eqs. 8 to 10, and rows 2 and 3 of its eq. 18.
//!
//! The gap's field is one flux a for each metre of each section, which links all its turns: S(θ)·a is the sum of their
//! currents. S swings as the rotor's slots pass. The torque is −½·ℓ·aᵀ·S′·a, for sections of length ℓ.

use ndarray::{Array1, Array2, Zip};

use super::eddy::eigenpairs;
use super::scheme::Scheme;
use crate::error::ErrorExt;
use crate::{Error, Result};

const MOST_ITERATIONS: usize = 40;
/// Newton's last correction, as a part of the angle's scale.
const TOLERANCE: f64 = 1e-11;

/// In SI units and radians. The angle and the speed are those at the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rotor {
    /// The mean of 1/S, H/m.
    pub inductance: f64,
    pub ripple: f64,
    pub slots: f64,
    pub angle: f64,
    pub speed: f64,
    pub inertia: f64,
    pub damping: f64,
    pub load: f64,
}

impl Rotor {
    /// 1/S at an angle.
    pub fn inductance_at(&self, angle: f64) -> f64 {
        self.inductance * (1.0 + self.ripple * (self.slots * angle).cos())
    }

    /// S and its first two derivatives by the angle.
    fn stiffness(&self, angle: f64) -> [f64; 3] {
        let (stiffness, (sine, cosine)) = (self.inductance_at(angle).recip(), (self.slots * angle).sin_cos());
        let swing = stiffness * self.inductance * self.ripple * self.slots;
        [stiffness, stiffness * swing * sine, stiffness * swing * (self.slots * cosine + 2.0 * swing * sine * sine)]
    }
}

/// A rotor in the course of a transient.
///
/// Its angle and speed are counted from those of an even rotation, since a discharge changes them by far less than
/// their round-off.
pub(super) struct Turning {
    rotor: Rotor,
    scheme: Scheme,
    section_m: f64,
    /// The eigenvectors and eigenvalues of the currents that the gap's voltages hold back within one step.
    modes: Array2<f64>,
    conductances: Array1<f64>,
    time_s: f64,
    lead: f64,
    pub speed_change: f64,
    /// Histories: of the flux in each mode, of the lead, and of the change of speed.
    of_flux: Array1<f64>,
    of_lead: f64,
    of_speed: f64,
}

impl Turning {
    /// `held_back` has the fall of each section's summed currents, for a unit voltage induced in each section.
    pub fn new(rotor: Rotor, scheme: Scheme, section_m: f64, held_back: &Array2<f64>) -> Result<Self> {
        let (conductances, modes) = eigenpairs(held_back)?;
        Ok(Self {
            rotor,
            scheme,
            section_m,
            of_flux: Array1::zeros(conductances.len()),
            modes,
            conductances,
            time_s: 0.0,
            lead: 0.0,
            speed_change: 0.0,
            of_lead: 0.0,
            of_speed: scheme.start(-(rotor.load + rotor.damping * rotor.speed) / rotor.inertia),
        })
    }

    /// The angle through which the rotor has turned.
    pub fn travel(&self) -> f64 {
        self.rotor.speed * self.time_s + self.lead
    }

    /// One step. Given each section's summed currents without the gap, it returns the voltages that the gap induces.
    ///
    /// The fluxes are eliminated from the paper's Newton step, which leaves one equation for the angle.
    pub fn step(&mut self, currents: &Array1<f64>) -> Result<Array1<f64>> {
        let (Rotor { inertia, damping, load, .. }, rate) = (self.rotor, self.scheme.rate());
        let sources = self.modes.t().dot(currents) + &self.conductances * &self.of_flux;
        self.time_s += self.scheme.step_s;
        for _ in 0..MOST_ITERATIONS {
            let [stiffness, slope, curvature] = self.rotor.stiffness(self.rotor.angle + self.travel());
            let pivots = self.conductances.mapv(|conductance| stiffness + rate * conductance);
            let flux = &sources / &pivots;
            let half_squares = 0.5 * self.section_m * flux.dot(&flux);
            let (torque, speed_change) = (-slope * half_squares, rate * self.lead - self.of_lead);
            let drag = load + damping * (self.rotor.speed + speed_change);
            let residual = inertia * (rate * speed_change - self.of_speed) + drag - torque;
            // Eq. 10: the torque falls with the angle by P, and with the fluxes by ℓ·W, where W = S′·a.
            let through_flux = self.section_m * slope * slope * flux.dot(&(&flux / &pivots));
            let derivative = rate * (rate * inertia + damping) + curvature * half_squares - through_flux;
            let correction = residual / derivative;
            self.lead -= correction;
            let scale = self.lead.abs() + self.of_lead.abs() / rate + (drag.abs() + torque.abs()) / derivative.abs();
            if correction.abs() <= TOLERANCE * scale {
                return Ok(self.accept(&flux));
            }
        }
        let message = "the rotor's angle is not found: raise steps_per_cycle or rotor_inertia_kg_m2, or lower charge_c";
        Err(Error::numerical(message).coded("rotor-unsettled"))
    }

    fn accept(&mut self, flux: &Array1<f64>) -> Array1<f64> {
        let (rate, advance) = (self.scheme.rate(), self.scheme.advance());
        let voltages = self.modes.dot(&(rate * flux - &self.of_flux));
        self.speed_change = rate * self.lead - self.of_lead;
        Zip::from(&mut self.of_flux).and(flux).for_each(|history, &flux| advance(history, flux));
        advance(&mut self.of_lead, self.lead);
        advance(&mut self.of_speed, self.speed_change);
        voltages
    }
}
