//! What every method says of an operating point, and its means over time.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::declaration::Output;

/// The motor at one instant, or its means, in which currents and voltage are rms. SI units.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Operating {
    pub torque: f64,
    pub speed: f64,
    pub voltage: f64,
    pub current: f64,
    pub ring_current: f64,
    pub input_power: f64,
    pub winding_loss: f64,
    pub ring_loss: f64,
    pub cage_loss: f64,
}

impl Operating {
    pub fn losses(&self) -> f64 {
        self.winding_loss + self.ring_loss + self.cage_loss
    }

    pub fn output(&self) -> Output {
        let apparent_power = self.voltage * self.current;
        Output {
            input_power_w: Some(self.input_power),
            power_factor: (apparent_power > 0.0).then(|| self.input_power / apparent_power),
            mechanical_power_w: Some(self.torque * self.speed),
            winding_loss_w: Some(self.winding_loss),
            ring_loss_w: Some(self.ring_loss),
            cage_loss_w: Some(self.cage_loss),
            ..self.output_without_powers()
        }
    }

    pub fn output_without_powers(&self) -> Output {
        Output {
            torque_nm: self.torque,
            current_a: self.current,
            terminal_voltage_v: self.voltage,
            ring_current_a: self.ring_current,
            speed_rpm: rpm(self.speed),
            ..Output::default()
        }
    }
}

pub(super) fn rpm(speed: f64) -> f64 {
    speed * 60.0 / TAU
}

/// The mean of equally spaced values under Hann's window.
///
/// Over two periods it is exact for every harmonic of the supply, and it all but removes the ripple of the slots, which
/// is no such harmonic.
pub(super) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.zip(1..).map(|(value, k)| value * (PI * f64::from(k) / count).sin().powi(2)).sum::<f64>() * 2.0 / count
}

/// The outputs of equally spaced instants that span two periods.
pub(super) fn averaged(instants: &[Operating]) -> Output {
    let of = |value: fn(&Operating) -> f64| mean(instants.iter().map(value));
    let means = Operating {
        torque: of(|now| now.torque),
        speed: of(|now| now.speed),
        voltage: of(|now| now.voltage.powi(2)).sqrt(),
        current: of(|now| now.current.powi(2)).sqrt(),
        ring_current: of(|now| now.ring_current.powi(2)).sqrt(),
        input_power: of(|now| now.input_power),
        winding_loss: of(|now| now.winding_loss),
        ring_loss: of(|now| now.ring_loss),
        cage_loss: of(|now| now.cage_loss),
    };
    let wave = |k: usize| Complex64::cis(4.0 * TAU * k as f64 / instants.len() as f64);
    let ripple = || instants.iter().enumerate().map(|(k, now)| now.torque * wave(k));
    Output {
        mechanical_power_w: Some(of(|now| now.torque * now.speed)),
        ripple_nm: Some(2.0 * mean(ripple().map(|z| z.re)).hypot(mean(ripple().map(|z| z.im)))),
        ..means.output()
    }
}
