//! The steady state in symmetrical components: a forward and a backward wave, each with its own slip.
//!
//! The gap is uniform, the windings are sinusoidal, and the iron is linear and lossless. Phasors are rms.

use num_complex::Complex64;

use super::declaration::{Input, Method, Output};
use super::operating::Operating;
use crate::interface::{Axis, Chart, Record, Stroke};

pub(super) struct SteadyState {
    pub means: Operating,
    /// Of the forward wave and of the backward wave, which brakes. The torque is their difference.
    wave_torques: [f64; 2],
    pub ripple: f64,
}

pub(super) fn solve(input: &Input, record: &mut Record) -> Output {
    if record.wants_pictures {
        record.charts.push(torque_chart(input));
    }
    let state = steady_state(input, input.slip);
    Output { ripple_nm: Some(state.ripple), ..state.means.output() }
}

pub(super) fn steady_state(input: &Input, slip: f64) -> SteadyState {
    let j = Complex64::new(0.0, input.frequency_hz / input.reactance_frequency_hz);
    let slips = [slip, if input.method == Method::SlipScaled { slip } else { 2.0 - slip }];
    // The part of a wave's current that the cage mirrors, and half of jXm ∥ (R2/s + jX2). Both hold at s = 0.
    let cage_loop = slips.map(|s| input.r2_ohm + s * j * (input.xm_ohm + input.x2_ohm));
    let mirrored = [0, 1].map(|k| slips[k] * j * input.xm_ohm / cage_loop[k]);
    let gap = [0, 1].map(|k| 0.5 * j * input.xm_ohm * (input.r2_ohm + slips[k] * j * input.x2_ohm) / cage_loop[k]);

    let ring_axis = Complex64::cis(input.ring_angle_deg.to_radians());
    let coupling = |turn: Complex64| gap[0] * turn + gap[1] * turn.conj() + j * input.x13_ohm;
    let main_impedance = input.r1_ohm + j * input.x1_ohm + coupling(Complex64::ONE);
    let ring_impedance = input.r3_ohm + j * input.x3_ohm + coupling(Complex64::ONE);
    let ring_over_main = -coupling(ring_axis.conj()) / ring_impedance;
    let main = input.voltage_v / (main_impedance + coupling(ring_axis) * ring_over_main);
    let ring = ring_over_main * main;

    let waves = [main + ring_axis * ring, main + ring_axis.conj() * ring];
    let synchronous_speed = input.synchronous_speed();
    let wave_torques = [0, 1].map(|k| gap[k].re * waves[k].norm_sqr() / synchronous_speed);
    let means = Operating {
        torque: wave_torques[0] - wave_torques[1],
        speed: (1.0 - slip) * synchronous_speed,
        voltage: input.voltage_v,
        current: main.norm(),
        ring_current: ring.norm(),
        input_power: input.voltage_v * main.re,
        winding_loss: input.r1_ohm * main.norm_sqr(),
        ring_loss: input.r3_ohm * ring.norm_sqr(),
        cage_loss: (0..2).map(|k| 0.5 * input.r2_ohm * (mirrored[k] * waves[k]).norm_sqr()).sum(),
    };
    // Each wave's flux acts on the other's current.
    let ripple = ((gap[0] - gap[1]) * waves[0] * waves[1]).norm() / synchronous_speed;
    SteadyState { means, wave_torques, ripple }
}

fn torque_chart(input: &Input) -> Chart {
    let curve = |torque: fn(SteadyState) -> f64| {
        (0..=100).map(|k| f64::from(k) / 100.0).map(move |slip| [slip, torque(steady_state(input, slip))])
    };
    Chart::new("waves", "Torque of the two waves", Axis::linear("slip", ""), Axis::linear("torque", "N·m"))
        .with("both", Stroke::Line, curve(|state| state.means.torque))
        .with("forward", Stroke::Dashed, curve(|state| state.wave_torques[0]))
        .with("backward", Stroke::Dashed, curve(|state| -state.wave_torques[1]))
}
