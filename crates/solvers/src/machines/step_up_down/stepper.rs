//! Runge-Kutta steps through a period, from the voltages of the two nodes. Each device switches when its current or
//! its reverse voltage passes zero, so no sequence of phases is assumed.

use nalgebra::SVector;

use super::circuit::{Circuit, Phase, State};
use super::cycle::Sample;
use crate::Result;
use crate::error::require;
use crate::numerics::root;

/// uC, iA, iL and the emf; then the integrals over time of uC, iA, iL and the switch current's square.
pub(super) type Variables = SVector<f64, 8>;
pub(super) const EMF: usize = 3;

/// A device that only grazes zero could switch back and forth for ever.
const MOST_EVENTS_IN_A_STEP: usize = 6;

/// The mechanics, in electrical terms. The default holds the emf constant.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shaft {
    /// The emf's rate of rise for each ampere beyond the load's, CE·CM/J.
    pub elastance: f64,
    /// The load opposes motion, and cannot turn the shaft backwards.
    pub load_current: f64,
}

pub(super) struct Stepper {
    circuit: Circuit,
    shaft: Shaft,
    /// While the switch is on, and while it is off.
    pub steps: [usize; 2],
}

/// What the devices do at one moment.
struct Terminals {
    inductor_voltage: f64,
    armature_voltage: f64,
    diode_current: f64,
    switch_voltage: f64,
    switch_current: f64,
}

impl Stepper {
    /// Unless `steps` is given, the fastest rate times a step is at most `angle`.
    pub fn new(circuit: &Circuit, shaft: Shaft, steps: Option<usize>, angle: f64) -> Result<Self> {
        let rate = circuit.fastest_rate() + (shaft.elastance / circuit.armature_inductance).sqrt();
        let needed = |angle: f64| [circuit.on_time(), circuit.off_time()].map(|t| (rate * t / angle).ceil() as usize);
        let [on, off] = needed(1.0);
        let fewest = on.max(off);
        require!(steps.is_none_or(|steps| steps >= fewest), "steps must be at least {fewest} to follow this circuit");
        let steps = steps.map_or(needed(angle).map(|steps| steps.max(2)), |steps| [steps; 2]);
        Ok(Self { circuit: *circuit, shaft, steps })
    }

    /// Advances `x` by `duration`, at most a period, from the closing of the switch. `visit` sees every sample.
    pub fn advance(&self, x: &mut Variables, duration: f64, visit: &mut dyn FnMut(Sample)) {
        let on_time = self.circuit.on_time();
        self.interval(x, true, [0.0, on_time.min(duration)], visit);
        if duration > on_time {
            self.interval(x, false, [on_time, duration], visit);
        }
    }

    fn interval(&self, x: &mut Variables, gate: bool, [begin, end]: [f64; 2], visit: &mut dyn FnMut(Sample)) {
        let steps = self.steps[usize::from(!gate)];
        let step = (end - begin) / steps as f64;
        let mut phase = if gate || x[1] + x[2] < 0.0 { Phase::ON } else { Phase::OFF };
        visit(self.sample(begin, phase, x, step));
        for k in 1..=steps {
            let (target, mut left) = (begin + step * k as f64, step);
            for events in 0.. {
                let whole = self.runge_kutta(x, phase, left, step);
                let event = self.first_event(x, &whole, (phase, gate), left, step);
                let Some((time, next)) = event.filter(|_| events < MOST_EVENTS_IN_A_STEP) else {
                    *x = whole;
                    break;
                };
                *x = self.runge_kutta(x, phase, time, step);
                left -= time;
                visit(self.sample(target - left, phase, x, step));
                phase = next;
                if phase == Phase::IDLE {
                    x[2] = -x[1];
                }
                visit(self.sample(target - left, phase, x, step));
            }
            if self.shaft.elastance > 0.0 {
                x[EMF] = x[EMF].max(0.0);
            }
            visit(self.sample(target, phase, x, step));
        }
    }

    /// The time at which a device first switches on the way from `x` to `end`, and the phase that follows.
    fn first_event(
        &self,
        x: &Variables,
        end: &Variables,
        (phase, gate): (Phase, bool),
        span: f64,
        step: f64,
    ) -> Option<(f64, Phase)> {
        let margins = |x: &Variables| {
            let terminals = self.terminals(phase, x, step);
            let switch = if phase.switch { -terminals.switch_current } else { terminals.switch_voltage };
            let diode = if phase.diode { terminals.diode_current } else { terminals.armature_voltage };
            [if gate { 1.0 } else { switch }, diode]
        };
        let at_end = margins(end);
        let following = [Phase { switch: !phase.switch, ..phase }, Phase { diode: !phase.diode, ..phase }];
        let events = (0..2).filter(|&device| at_end[device] < 0.0).map(|device| {
            let margin = |time: f64| margins(&self.runge_kutta(x, phase, time, step))[device];
            // Without a change of sign, the device was due to switch at the start.
            let time = (margins(x)[device] > 0.0).then(|| root::between("a switching time", 0.0, span, margin).ok());
            (time.flatten().unwrap_or(0.0), following[device])
        });
        events.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn terminals(&self, phase: Phase, x: &Variables, step: f64) -> Terminals {
        let c = &self.circuit;
        let (capacitor, armature, inductor) = (x[0], x[1], x[2]);
        let (inductor_voltage, diode_current) = match (phase.switch, phase.diode) {
            (true, false) => (c.supply - c.switch_resistance * (armature + inductor), 0.0),
            (false, true) => (-capacitor, armature + inductor),
            (false, false) => {
                let across_both = x[EMF] + c.armature_resistance * armature - capacitor;
                (across_both * c.inductance / (c.inductance + c.armature_inductance), 0.0)
            }
            (true, true) => {
                // The capacitor settles through the switch. Where that takes less than a step, it is given a step.
                let settled = c.switch_resistance * inductor - c.supply;
                let charging = (settled - capacitor) / c.switch_resistance.max(step / c.capacitance);
                (-capacitor, armature + charging)
            }
        };
        Terminals {
            inductor_voltage,
            armature_voltage: inductor_voltage + capacitor,
            diode_current,
            switch_voltage: c.supply - inductor_voltage,
            switch_current: armature + inductor - diode_current,
        }
    }

    fn slope(&self, x: &Variables, phase: Phase, step: f64) -> Variables {
        let (c, terminals) = (&self.circuit, self.terminals(phase, x, step));
        let surplus = x[1] - self.shaft.load_current;
        Variables::from([
            (terminals.diode_current - x[1]) / c.capacitance,
            (terminals.armature_voltage - c.armature_resistance * x[1] - x[EMF]) / c.armature_inductance,
            terminals.inductor_voltage / c.inductance,
            self.shaft.elastance * if x[EMF] > 0.0 { surplus } else { surplus.max(0.0) },
            x[0],
            x[1],
            x[2],
            terminals.switch_current.powi(2),
        ])
    }

    fn runge_kutta(&self, x: &Variables, phase: Phase, span: f64, step: f64) -> Variables {
        let first = self.slope(x, phase, step);
        let second = self.slope(&(x + 0.5 * span * first), phase, step);
        let third = self.slope(&(x + 0.5 * span * second), phase, step);
        let fourth = self.slope(&(x + span * third), phase, step);
        x + span / 6.0 * (first + 2.0 * (second + third) + fourth)
    }

    fn sample(&self, time: f64, phase: Phase, x: &Variables, step: f64) -> Sample {
        let terminals = self.terminals(phase, x, step);
        Sample {
            time,
            phase,
            state: State { capacitor: x[0], armature: x[1], inductor: x[2] },
            switch_voltage: terminals.switch_voltage,
            switch_current: terminals.switch_current,
        }
    }
}
