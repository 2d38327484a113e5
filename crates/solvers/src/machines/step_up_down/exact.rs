//! The limit cycle from matrix exponentials.
//!
//! In each phase x = (uC, iA, iL, 1) obeys x′ = A·x, so a period is a product of exponentials, and the state that
//! repeats solves a linear system. In discontinuous conduction the diode's time is the one unknown left.

use nalgebra::{Matrix3, Matrix4, Vector4};

use super::circuit::{Circuit, Phase, State};
use super::cycle::{Cycle, Sample};
use crate::numerics::root;

/// Rate times the spacing of the samples. Boole's rule is then good to 1e-11.
const SAMPLE_ANGLE: f64 = 0.04;
/// Of a current or voltage on the wrong side of zero, as a part of its scale.
const SLACK: f64 = 1e-7;

/// `None` unless the phases are on, off and perhaps idle, once each.
pub(super) fn cycle(circuit: &Circuit) -> Option<Cycle> {
    let [on, off, idle] = matrices(circuit);
    let (on_time, off_time) = (circuit.on_time(), circuit.off_time());
    let through_on = (on * on_time).exp();

    let start = fixed_point(&((off * off_time).exp() * through_on))?;
    let continuous = [(Phase::ON, on, on_time), (Phase::OFF, off, off_time)];
    if start[1] + start[2] >= 0.0 {
        return sampled(circuit, start, &continuous);
    }

    // The state that repeats if the diode is cut off after this time, and the diode's current at that moment.
    let cut_off_after = |diode_time: f64| {
        let until_cut = (off * diode_time).exp() * through_on;
        let mut in_series = until_cut;
        in_series.set_row(2, &-until_cut.row(1));
        let start = fixed_point(&((idle * (off_time - diode_time)).exp() * in_series))?;
        let cut = until_cut * start;
        Some((start, cut[1] + cut[2]))
    };
    // Zero ends the search, which would otherwise chase round-off.
    let is_clear = |current: &f64| current.abs() > 1e-12 * circuit.current_swing();
    let diode_current = |time| cut_off_after(time).map(|(_, current)| current).filter(is_clear).unwrap_or(0.0);
    let diode_time = root::between("the diode's time", 0.0, off_time, diode_current).ok()?;
    let (start, left) = cut_off_after(diode_time)?;
    let phases = [continuous[0], (Phase::OFF, off, diode_time), (Phase::IDLE, idle, off_time - diode_time)];
    sampled(circuit, start, &phases).filter(|_| left.abs() <= SLACK * circuit.current_swing())
}

/// A for the phases on, off and idle. The first two are the paper's (4) and (7), with one polarity of uC.
#[rustfmt::skip]
fn matrices(circuit: &Circuit) -> [Matrix4<f64>; 3] {
    let Circuit { supply: u, emf: e, inductance: l, capacitance: c, .. } = *circuit;
    let Circuit { switch_resistance: rs, armature_resistance: r, armature_inductance: la, .. } = *circuit;
    let both = l + la;
    [
        Matrix4::new(
            0.0,      -1.0 / c,       0.0,      0.0,
            1.0 / la, -(r + rs) / la, -rs / la, (u - e) / la,
            0.0,      -rs / l,        -rs / l,  u / l,
            0.0,      0.0,            0.0,      0.0,
        ),
        Matrix4::new(
            0.0,      0.0,     1.0 / c, 0.0,
            0.0,      -r / la, 0.0,     -e / la,
            -1.0 / l, 0.0,     0.0,     0.0,
            0.0,      0.0,     0.0,     0.0,
        ),
        Matrix4::new(
            0.0,         -1.0 / c,  0.0, 0.0,
            1.0 / both,  -r / both, 0.0, -e / both,
            -1.0 / both, r / both,  0.0, e / both,
            0.0,         0.0,       0.0, 0.0,
        ),
    ]
}

fn fixed_point(map: &Matrix4<f64>) -> Option<Vector4<f64>> {
    let change = Matrix3::identity() - map.fixed_view::<3, 3>(0, 0);
    let state = change.lu().solve(&map.fixed_view::<3, 1>(0, 3))?;
    state.iter().all(|value| value.is_finite()).then(|| state.push(1.0))
}

/// The cycle through these phases, each with its matrix and duration; `None` if a device would not keep its state.
fn sampled(circuit: &Circuit, start: Vector4<f64>, phases: &[(Phase, Matrix4<f64>, f64)]) -> Option<Cycle> {
    let (least_current, least_voltage) = (-SLACK * circuit.current_swing(), -SLACK * circuit.supply);
    let mut samples = Vec::with_capacity(32);
    let (mut x, mut begin, mut mean, mut mean_square) = (start, 0.0, Vector4::zeros(), 0.0);
    for &(phase, matrix, duration) in phases {
        let intervals = ((circuit.fastest_rate() * duration / SAMPLE_ANGLE) as usize).max(8).next_multiple_of(4);
        let spacing = duration / intervals as f64;
        let advance = (matrix * spacing).exp();
        for k in 0..=intervals {
            if k > 0 {
                x = advance * x;
            }
            let (inductor_voltage, total_current) = (circuit.inductance * (matrix * x)[2], x[1] + x[2]);
            let switch_voltage = circuit.supply - inductor_voltage;
            let diode_holds =
                if phase.diode { total_current >= least_current } else { inductor_voltage + x[0] >= least_voltage };
            if !diode_holds || (!phase.switch && switch_voltage < least_voltage) {
                return None;
            }
            let switch_current = if phase.switch { total_current } else { 0.0 };
            let weight = boole_weight(k, intervals) * spacing / circuit.period;
            mean += weight * x;
            mean_square += weight * switch_current * switch_current;
            let time = begin + duration * (k as f64 / intervals as f64);
            samples.push(Sample { time, phase, state: state_of(&x), switch_voltage, switch_current });
        }
        begin += duration;
    }
    Some(Cycle { samples, mean: state_of(&mean), mean_square_switch_current: mean_square })
}

fn boole_weight(k: usize, intervals: usize) -> f64 {
    let weight = if k == 0 || k == intervals { 14.0 } else { [28.0, 64.0, 24.0, 64.0][k % 4] };
    weight / 45.0
}

fn state_of(x: &Vector4<f64>) -> State {
    State { capacitor: x[0], armature: x[1], inductor: x[2] }
}
