//! The circuit's values, in SI units.
//!
//! The switch joins the supply to the inductor, whose other end is earthed. The capacitor leads from that node to the
//! armature, and the diode from earth to the armature.

use super::declaration::Input;
use crate::Result;
use crate::error::require;

/// The period over the circuit's shortest time constant. It bounds the samples and steps of a cycle.
const MOST_STIFFNESS: f64 = 500.0;
/// The period over the longest time constant. Below it, the change in a period is lost in round-off.
const LEAST_DECAY: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Circuit {
    pub supply: f64,
    pub period: f64,
    pub duty: f64,
    pub emf: f64,
    pub inductance: f64,
    pub capacitance: f64,
    pub switch_resistance: f64,
    pub armature_resistance: f64,
    pub armature_inductance: f64,
}

/// The capacitor's voltage, positive on the armature's side, and the two currents towards earth.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    pub capacitor: f64,
    pub armature: f64,
    pub inductor: f64,
}

/// Which devices conduct. The open switch conducts backwards, as a transistor's body diode does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Phase {
    pub switch: bool,
    pub diode: bool,
}

impl Phase {
    pub const ON: Self = Self { switch: true, diode: false };
    pub const OFF: Self = Self { switch: false, diode: true };
    pub const IDLE: Self = Self { switch: false, diode: false };
}

impl Circuit {
    pub fn new(input: &Input, emf: f64) -> Result<Self> {
        let circuit = Self {
            supply: input.supply_v,
            period: 1.0 / input.frequency_hz,
            duty: input.duty,
            emf,
            inductance: input.inductance_h,
            capacitance: input.capacitance_f,
            switch_resistance: input.switch_resistance_ohm,
            armature_resistance: input.armature_resistance_ohm,
            armature_inductance: input.armature_inductance_h,
        };
        let lowest = circuit.fastest_rate() / MOST_STIFFNESS;
        require!(
            input.frequency_hz >= lowest,
            "frequency_hz is far too low for these inductances and this capacitance: it must be at least {lowest:.3e}"
        );
        let slowest_rate = circuit.armature_resistance / (circuit.armature_inductance + circuit.inductance);
        let highest = slowest_rate / LEAST_DECAY;
        require!(
            input.frequency_hz <= highest,
            "frequency_hz is far too high for these inductances and this resistance: it must be at most {highest:.3e}"
        );
        Ok(circuit)
    }

    pub fn on_time(&self) -> f64 {
        self.duty * self.period
    }

    pub fn off_time(&self) -> f64 {
        (1.0 - self.duty) * self.period
    }

    /// The inductor and the armature in parallel.
    pub fn parallel_inductance(&self) -> f64 {
        1.0 / (1.0 / self.inductance + 1.0 / self.armature_inductance)
    }

    /// A bound on the natural frequencies while at most one device conducts, in 1/s.
    pub fn fastest_rate(&self) -> f64 {
        let parallel = self.parallel_inductance();
        (parallel * self.capacitance).sqrt().recip()
            + self.armature_resistance / self.armature_inductance
            + self.switch_resistance / parallel
    }

    /// The rise of the two currents together while an ideal switch is on.
    pub fn current_swing(&self) -> f64 {
        self.supply * self.on_time() / self.parallel_inductance()
    }
}
