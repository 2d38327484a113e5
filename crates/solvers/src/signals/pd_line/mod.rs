//! A current pulse on a single line, with a capacitor at the terminal (x = 0) and earth at x = ℓ.
//!
//! Eqs. 34 to 38 of Khezri, Akbari and Saeed, on locating partial discharge in high-voltage machines, with the signs
//! that the telegrapher's equations require.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::LIGHT_SPEED;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke, inputs, model, outputs, within};
use crate::numerics::root;

model!("pd-line", "Terminal current of a single line for a partial discharge along it, in closed form", compute);

inputs! {
    /// Length from the terminal to the earthed end, ℓ.
    length_m: f64 = 28.32, "m", within(1e-3, 1e7);
    /// Series inductance.
    inductance_h_per_m: f64 = 1e-6, "H/m", within(1e-12, 1e3);
    /// Capacitance to earth.
    capacitance_f_per_m: f64 = 1e-10, "F/m", within(1e-15, 1.0);
    /// Series resistance.
    resistance_ohm_per_m: f64 = 0.0, "Ω/m", within(0.0, 1e9);
    /// Conductance to earth.
    conductance_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e6);
    /// The capacitor from the terminal to earth, C_B, whose current is measured.
    terminal_capacitance_f: f64 = 1e-9, "F", within(1e-18, 1e3);
    /// Distance of the discharge from the terminal.
    source_m: f64 = 16.24, "m", within(0.0, 1e7);
    /// Frequency at which to give the transfer.
    frequency_hz: f64 = 1e6, "Hz", within(0.0, 1e12);
}

outputs! {
    /// Magnitude of the capacitor's current over that of the discharge.
    transfer_magnitude: f64, "";
    /// Phase of that ratio, for exp(+jωt).
    transfer_phase_deg: f64, "deg";
    /// First series resonance without loss, v/(2(ℓ − x)). The others are its multiples.
    first_notch_hz: Option<f64>, "Hz";
    /// First parallel resonance without loss. It does not depend on the source.
    first_peak_hz: f64, "Hz";
    /// Wave speed without loss.
    velocity_m_per_s: f64, "m/s";
}

/// A uniform line at one complex frequency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub length_m: f64,
    /// Series impedance, Ω/m.
    pub series: Complex64,
    /// Admittance to earth, S/m.
    pub shunt: Complex64,
    /// Admittance at the terminal, S.
    pub terminal: Complex64,
}

impl Line {
    /// The terminal's current over the source's: k sinh γ(ℓ − x) / (k sinh γℓ + cosh γℓ), with k = Z·Y_terminal.
    ///
    /// Written in decaying exponentials, so that no loss overflows it.
    pub fn transfer(&self, source_m: f64) -> Complex64 {
        if self.terminal == Complex64::ZERO {
            return Complex64::ZERO;
        }
        let (root_series, root_shunt) = (self.series.sqrt(), self.shunt.sqrt());
        let (gamma, k) = (root_series * root_shunt, self.terminal * root_series / root_shunt);
        let whole = damped_sinh(gamma * self.length_m);
        let beyond = damped_sinh(gamma * (self.length_m - source_m));
        k * (-gamma * source_m).exp() * beyond / (k * whole + 1.0 - whole)
    }
}

/// exp(−y)·sinh y, without cancellation at small y.
fn damped_sinh(y: Complex64) -> Complex64 {
    if y.re < 1.0 { (-y).exp() * y.sinh() } else { 0.5 * (1.0 - (-2.0 * y).exp()) }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let (length, source) = (input.length_m, input.source_m);
    require!(source <= length, "source_m ({source}) lies beyond length_m ({length})");
    let velocity = (input.inductance_h_per_m * input.capacitance_f_per_m).sqrt().recip();
    if velocity > 1.001 * LIGHT_SPEED {
        record.warn(
            "faster-than-light",
            format!("this inductance and capacitance give a wave faster than light ({velocity:.3e} m/s)"),
        );
    }
    let transfer = |frequency: f64| {
        let s = Complex64::new(0.0, TAU * frequency);
        let line = Line {
            length_m: length,
            series: input.resistance_ohm_per_m + s * input.inductance_h_per_m,
            shunt: input.conductance_s_per_m + s * input.capacitance_f_per_m,
            terminal: s * input.terminal_capacitance_f,
        };
        line.transfer(source)
    };
    if record.wants_pictures {
        // Half steps keep clear of the exact zeros of a lossless line.
        let frequencies = (0..1200).map(|step| (f64::from(step) + 0.5) / 300.0 * velocity / length);
        let points = frequencies.map(|frequency| [frequency / 1e6, transfer(frequency).norm()]);
        let (x, y) = (Axis::linear("Frequency", "MHz"), Axis::log("Terminal current over the source's", ""));
        let chart = Chart::new("spectrum", "Spectrum of the terminal current", x, y);
        record.charts.push(chart.with("closed form", Stroke::Line, points));
    }

    let load = input.terminal_capacitance_f / (input.capacitance_f_per_m * length);
    let peak_angle = root::between("the first peak", 0.0, FRAC_PI_2 + 0.1, |y| y.cos() - load * y * y.sin())?;
    let at_frequency = transfer(input.frequency_hz);
    Ok(Output {
        transfer_magnitude: at_frequency.norm(),
        // A lossless line's transfer is real, and round-off must not choose between ±180°.
        transfer_phase_deg: match at_frequency.arg().to_degrees() {
            phase if phase < 1e-9 - 180.0 => 180.0,
            phase => phase,
        },
        first_notch_hz: (source < length).then(|| velocity / (2.0 * (length - source))),
        first_peak_hz: peak_angle * velocity / (TAU * length),
        velocity_m_per_s: velocity,
    })
}
