//! A Gaussian pulse on a coaxial line without loss, from a resistive source to a matched, open, shorted or resistive end.
//!
//! The line reaches from z = 0 to its length. There is no field in the metal or beyond the ends, and a point on a
//! conductor's surface gets the field of the filling. The source is a Gaussian at all times, also before t = 0.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::{ETA_0, LIGHT_SPEED, MU_0};
use crate::error::require;
use crate::frame::{ON_SURFACE, around_axis, placed_inputs};
use crate::guided::line::{Line, Propagator};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::quadrature::GaussRule;

model!("coax-pulse", "Voltage, current and fields of a pulse on a coaxial line, in time", compute, role = Exact);

/// This many widths from its peak, the pulse is below 1e-27.
const REACH: f64 = 8.0;
/// The transform's cost grows with the time, so it stops this many widths after the peak.
const LATEST_TRANSFORM: f64 = 1e3;

choices! {
    /// What ends the line.
    End {
        /// A resistance equal to the line's impedance.
        Matched = "matched",
        /// No current: a magnetic wall.
        Open = "open",
        /// No voltage: an electric wall.
        Short = "short",
        /// The resistance load_ohm.
        Resistor = "resistor",
    }
}

choices! {
    /// How the solution is found.
    Route {
        /// The sum of the travelling pulse and its echoes.
        Echoes = "echoes",
        /// The inverse Laplace transform of the line's response to each frequency.
        Transform = "transform",
    }
}

placed_inputs! {
    /// The times at which the voltage, the current, the probe's flux density and the energy are wanted.
    times_s: Vec<f64> = Vec::new(), "s", within(-1e9, 1e9);
    /// What ends the line.
    end: End = End::Matched;
    /// The resistance at the far end, with end = resistor.
    load_ohm: f64 = 130.0, "Ω", within(0.0, 1e15);
    /// The resistance of the source.
    source_ohm: f64 = 17.0, "Ω", within(0.0, 1e15);
    /// Peak U of the source's voltage U·exp(−((t − t₀)/τ)²).
    source_v: f64 = 7.0, "V", within(-1e12, 1e12);
    /// Its width τ.
    width_s: f64 = 1.5e-10, "s", within(1e-18, 1e6);
    /// The time t₀ of its peak.
    delay_s: f64 = 6e-10, "s", within(-1e9, 1e9);
    /// Radius of the core.
    inner_radius_m: f64 = 0.0026, "m", within(1e-9, 1e6);
    /// Inner radius of the shield.
    outer_radius_m: f64 = 0.0091, "m", within(1e-9, 1e6);
    /// Length of the line.
    length_m: f64 = 0.083, "m", within(1e-9, 1e9);
    /// Relative permittivity of the filling.
    relative_permittivity: f64 = 2.6, "", within(1e-3, 1e7);
    /// Relative permeability of the filling.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// The probe's distance from the source, along the line. If not set, it is 0.3 of the length.
    probe_z_m: Option<f64> = None, "m", within(0.0, 1e9);
    /// The probe's distance from the axis. If not set, it is half-way between the conductors.
    probe_r_m: Option<f64> = None, "m", within(1e-9, 1e6);
    /// The time at which the fields at the points are wanted.
    time_s: f64 = 8e-10, "s", within(-1e9, 1e9);
    /// How the solution is found.
    route: Route = Route::Echoes;
}

outputs! {
    /// The core's voltage over the shield's at the probe, at each time.
    voltage_v: Vec<f64>, "V";
    /// The core's current along +z at the probe, at each time.
    current_a: Vec<f64>, "A";
    /// The flux density at the probe, counter-clockwise about +z, at each time.
    probe_flux_density_t: Vec<f64>, "T";
    /// The electric and magnetic energy in the whole line, at each time.
    energy_j: Vec<f64>, "J";
    /// The electric field at each point, at `time_s`.
    field_v_per_m: Vec<[f64; 3]>, "V/m";
    /// The flux density at each point, at `time_s`.
    flux_density_t: Vec<[f64; 3]>, "T";
}

/// The line, with times counted from the source's peak.
struct Circuit<'i> {
    input: &'i Input,
    impedance: f64,
    speed: f64,
    /// A voltage and a current in the ratio that the far end allows.
    load: [f64; 2],
}

impl Circuit<'_> {
    /// V and I.
    fn state(&self, z: f64, time: f64) -> [f64; 2] {
        let per_volt =
            if self.input.route == Route::Echoes { self.by_echoes(z, time) } else { self.by_transform(z, time) };
        per_volt.map(|value| self.input.source_v * value)
    }

    fn by_echoes(&self, z: f64, time: f64) -> [f64; 2] {
        let Input { width_s, source_ohm, length_m, .. } = *self.input;
        let reflection = |[v, i]: [f64; 2]| (v - self.impedance * i) / (v + self.impedance * i);
        let (near, far, round_trip) =
            (reflection([source_ohm, 1.0]), reflection(self.load), 2.0 * length_m / self.speed);
        let train = |path: f64| {
            let since = time - path / self.speed;
            let [first, last] = [-REACH, REACH].map(|widths| ((since + widths * width_s) / round_trip).floor() as i64);
            let echo =
                |trips: f64| (near * far).powf(trips) * (-((since - trips * round_trip) / width_s).powi(2)).exp();
            (first.max(0)..=last).fold(0.0, |total, trips| total + echo(trips as f64))
        };
        let (forward, backward) = (train(z), far * train(2.0 * length_m - z));
        [self.impedance * (forward + backward), forward - backward].map(|value| value / (self.impedance + source_ohm))
    }

    /// The trapezoidal rule along Re s = 32/period, which lets in exp(−32) of the response one period later.
    fn by_transform(&self, z: f64, time: f64) -> [f64; 2] {
        let Input { width_s, source_ohm, length_m, .. } = *self.input;
        let period = 6.0 * (time.abs() + REACH * width_s);
        let mut total = [0.0; 2];
        for k in 0..(2.0 * period / width_s) as usize {
            let s = Complex64::new(32.0, TAU * (k as f64 + 0.5)) / period;
            let (series, shunt) = (s * self.impedance / self.speed, s / (self.impedance * self.speed));
            let line = Line { series, shunt, length: length_m, propagator: Propagator::Waves };
            let weight = 2.0 * PI.sqrt() * width_s / period * ((0.5 * s * width_s).powi(2) + s * time).exp();
            let state = line.state(source_ohm.into(), self.load.map(Into::into), z);
            total = [0, 1].map(|part| total[part] + (weight * state[part]).re);
        }
        total
    }

    fn energy(&self, rule: &GaussRule, time: f64) -> f64 {
        let panels = (self.input.length_m / (self.speed * self.input.width_s)).ceil();
        let step = self.input.length_m / panels;
        let points = (0..panels as usize).flat_map(|k| rule.over(k as f64 * step, (k + 1) as f64 * step));
        let density = |[v, i]: [f64; 2]| 0.5 * (v * v / self.impedance + i * i * self.impedance) / self.speed;
        points.map(|(z, weight)| weight * density(self.state(z, time))).sum()
    }
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let (a, b, length) = (input.inner_radius_m, input.outer_radius_m, input.length_m);
    require!(a < b, "`inner_radius_m` must be below `outer_radius_m`");
    let (probe_z, probe_r) = (input.probe_z_m.unwrap_or(0.3 * length), input.probe_r_m.unwrap_or(0.5 * (a + b)));
    require!(probe_z <= length, "`probe_z_m` must be at most `length_m`");
    require!((a..=b).contains(&probe_r), "`probe_r_m` must lie between `inner_radius_m` and `outer_radius_m`");
    let (log, permeability) = (((b - a) / a).ln_1p(), MU_0 * input.relative_permeability);
    let speed = LIGHT_SPEED / (input.relative_permittivity * input.relative_permeability).sqrt();
    require!(
        code: "out-of-range",
        (1e-3..=1e3).contains(&(speed * input.width_s / length)),
        "`width_s` must lie between 0.001 and 1000 times the time that the pulse takes along the line"
    );
    let widths = |time: &f64| (time - input.delay_s).abs() / input.width_s;
    let snapshot = Some(&input.time_s).filter(|_| !input.points_m.is_empty());
    let latest = input.times_s.iter().chain(snapshot).map(widths).fold(0.0, f64::max);
    let most = if input.route == Route::Echoes { 1e6 } else { LATEST_TRANSFORM };
    require!(code: "out-of-range", latest <= most, "every time must lie within {most} times `width_s` of `delay_s`");

    let impedance = ETA_0 * (input.relative_permeability / input.relative_permittivity).sqrt() * log / TAU;
    let load = match input.end {
        End::Matched => [impedance, 1.0],
        End::Open => [1.0, 0.0],
        End::Short => [0.0, 1.0],
        End::Resistor => [input.load_ohm, 1.0],
    };
    let (circuit, rule, mut output) =
        (Circuit { input, impedance, speed, load }, GaussRule::new(10), Output::default());
    for time in input.times_s.iter().map(|time| time - input.delay_s) {
        let [voltage, current] = circuit.state(probe_z, time);
        output.voltage_v.push(voltage);
        output.current_a.push(current);
        output.probe_flux_density_t.push(permeability * current / (TAU * probe_r));
        output.energy_j.push(circuit.energy(&rule, time));
    }
    let frame = input.frame();
    for point in frame.local(&input.points_m) {
        let (r, z) = (point[0].hypot(point[1]), point[2].clamp(0.0, length));
        let is_inside = (a * (1.0 - ON_SURFACE)..=b * (1.0 + ON_SURFACE)).contains(&r)
            && (point[2] - z).abs() <= ON_SURFACE * length.max(b);
        let [voltage, current] =
            if is_inside { circuit.state(z, input.time_s - input.delay_s).map(|x| x / r) } else { [0.0; 2] };
        let around = around_axis(point);
        output.field_v_per_m.push(frame.global([around[1], -around[0], 0.0].map(|x| x * voltage / log)));
        output.flux_density_t.push(frame.global(around.map(|x| x * permeability * current / TAU)));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, curl, gradient};
    use crate::guided::trials::{Draw, assert_alike, trials};

    fn drawn(draw: &mut Draw) -> Input {
        Input {
            times_s: vec![draw.size(5e-10, 4e-9)],
            end: draw.one_of(&[End::Matched, End::Open, End::Short, End::Resistor]),
            source_ohm: draw.size(0.1, 1e3),
            width_s: draw.size(1e-10, 3e-9),
            relative_permeability: draw.size(1.0, 3.0),
            probe_z_m: Some(draw.size(0.01, 0.08)),
            ..Input::default()
        }
    }

    #[test]
    fn the_echoes_agree_with_the_inverse_transform() {
        trials(30, |draw| {
            let input = drawn(draw);
            let [own, other] = [Route::Echoes, Route::Transform].map(|route| {
                let found = solve(&Input { route, ..input.clone() }).unwrap().output;
                [found.voltage_v[0], 50.0 * found.current_a[0], 1e10 * found.energy_j[0]]
            });
            assert_near(own, other, 1e-10);
        });
    }

    #[test]
    fn a_line_that_is_moved_turned_and_scaled_carries_the_same_pulse() {
        trials(30, |draw| {
            let (input, scale, point) = (drawn(draw), draw.size(1e-3, 1e3), [0.003, -0.004, 0.03]);
            let [centre_m, rotation_deg, moved] = draw.placement(0.1 * scale, point.map(|x| scale * x));
            let placed = Input {
                inner_radius_m: scale * input.inner_radius_m,
                outer_radius_m: scale * input.outer_radius_m,
                length_m: scale * input.length_m,
                width_s: scale * input.width_s,
                delay_s: scale * input.delay_s,
                time_s: scale * input.time_s,
                times_s: Vec::new(),
                probe_z_m: None,
                points_m: vec![moved],
                centre_m,
                rotation_deg,
                ..input.clone()
            };
            let before = solve(&Input { points_m: vec![point], ..input }).unwrap().output.flux_density_t[0];
            let after = solve(&placed).unwrap().output.flux_density_t[0];
            assert_alike(after.map(|x| scale * x), placed.frame().global(before), 1e-9);
        });
    }

    #[test]
    fn the_fields_meet_the_laws_of_faraday_and_ampere() {
        let input = Input { end: End::Short, relative_permeability: 1.3, ..Input::default() };
        let at = |time_s, p| solve(&Input { time_s, points_m: vec![p], ..input.clone() }).unwrap().output;
        let (time, point) = (1.15e-9, [0.003, -0.004, 0.07]);
        let rate = |field: fn(&Output) -> [f64; 3]| {
            [0, 1, 2].map(|k| gradient(|[t, ..]| field(&at(t, point))[k], [time, 0.0, 0.0], 1e-13)[0])
        };
        let induced = rate(|found| found.flux_density_t[0]).map(|x| -x);
        assert_alike(curl(|p| at(time, p).field_v_per_m[0], point, 1e-5), induced, 1e-8);
        let displaced = rate(|found| found.field_v_per_m[0]).map(|x| x * 2.6 * 1.3 / LIGHT_SPEED.powi(2));
        assert_alike(curl(|p| at(time, p).flux_density_t[0], point, 1e-5), displaced, 1e-8);
    }

    #[test]
    fn an_open_line_holds_the_energy_that_went_in() {
        let (times_s, weights): (Vec<f64>, Vec<f64>) = GaussRule::new(120).over(-6e-10, 1.6e-9).unzip();
        let input = Input { end: End::Open, probe_z_m: Some(0.0), times_s, ..Input::default() };
        let Output { voltage_v, current_a, .. } = solve(&input).unwrap().output;
        let work: f64 = (0..weights.len()).map(|k| weights[k] * voltage_v[k] * current_a[k]).sum();
        assert_alike([solve(&Input { times_s: vec![1.6e-9], ..input }).unwrap().output.energy_j[0]], [work], 1e-11);
    }
}
