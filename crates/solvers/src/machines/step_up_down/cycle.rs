//! One period of the steady state, and the figures that are read from it.

use super::circuit::{Circuit, Phase, State};
use super::declaration::Output;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    /// From the closing of the switch.
    pub time: f64,
    pub phase: Phase,
    pub state: State,
    pub switch_voltage: f64,
    pub switch_current: f64,
}

pub(super) struct Cycle {
    /// In order of time. Each phase has both of its ends.
    pub samples: Vec<Sample>,
    pub mean: State,
    pub mean_square_switch_current: f64,
}

impl Cycle {
    /// The outputs that need no constant of the motor.
    pub fn output(&self, circuit: &Circuit) -> Output {
        let initial = self.samples[0].state;
        let ripple = |of: fn(&Sample) -> f64| Some(self.highest(&of) + self.highest(&|sample| -of(sample)));
        Output {
            armature_current_a: self.mean.armature,
            armature_voltage_v: circuit.emf + circuit.armature_resistance * self.mean.armature,
            initial_armature_current_a: initial.armature,
            initial_inductor_current_a: initial.inductor,
            initial_capacitor_voltage_v: initial.capacitor,
            inductor_current_a: Some(self.mean.inductor),
            capacitor_voltage_v: Some(self.mean.capacitor),
            armature_ripple_a: ripple(|sample| sample.state.armature),
            inductor_ripple_a: ripple(|sample| sample.state.inductor),
            capacitor_ripple_v: ripple(|sample| sample.state.capacitor),
            switch_peak_voltage_v: Some(self.highest(&|sample| sample.switch_voltage)),
            switch_peak_current_a: Some(self.highest(&|sample| sample.switch_current)),
            switch_rms_current_a: Some(self.mean_square_switch_current.sqrt()),
            diode_duty: Some(self.time_in(|phase| phase.diode) / circuit.period),
            discontinuous: Some(self.time_in(|phase| phase == Phase::IDLE) > 0.0),
            ..Output::default()
        }
    }

    fn time_in(&self, counts: fn(Phase) -> bool) -> f64 {
        self.samples.windows(2).filter(|pair| counts(pair[0].phase)).map(|pair| pair[1].time - pair[0].time).sum()
    }

    /// The highest sample, or the top of a parabola through three samples of one phase.
    fn highest(&self, of: &dyn Fn(&Sample) -> f64) -> f64 {
        let tops = self.samples.windows(3).filter_map(|three| {
            let (before, after) = (three[1].time - three[0].time, three[2].time - three[1].time);
            let is_smooth = three.iter().all(|sample| sample.phase == three[0].phase);
            if !is_smooth || before.min(after) <= 1e-3 * before.max(after) {
                return None;
            }
            let middle = of(&three[1]);
            let (left, right) = ((middle - of(&three[0])) / before, (of(&three[2]) - middle) / after);
            let curvature = (right - left) / (before + after);
            let slope = left + curvature * before;
            let offset = -slope / (2.0 * curvature);
            (curvature < 0.0 && (-before..=after).contains(&offset)).then_some(middle + 0.5 * slope * offset)
        });
        self.samples.iter().map(of).chain(tops).fold(f64::NEG_INFINITY, f64::max)
    }
}
