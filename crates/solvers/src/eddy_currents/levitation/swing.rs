//! The outputs, the warnings and the chart of the disc's motion.

use std::f64::consts::TAU;

use super::declaration::{Input, Method, Output};
use super::modes::{Modes, Supply};
use super::motion::{Flight, MAXIMA, Path, Rule};
use crate::Result;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke};

const MOST_STEPS: f64 = 2e6;

/// Adds the outputs of the motion.
pub(super) fn follow(
    input: &Input,
    modes: &Modes,
    supply: Supply,
    size: f64,
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    let (steady, nudge) = (output.steady_height_m, 1e-3 * size);
    let stiffness = (modes.held_at(steady, supply).lift - modes.held_at(steady + nudge, supply).lift) / nudge;
    let small_swing = TAU * (input.mass_kg / stiffness).sqrt();
    let flight = Flight {
        supply,
        mass: input.mass_kg,
        gravity: input.gravity_m_per_s2,
        start: input.start_height_m,
        floor: if input.supported { input.start_height_m } else { 0.0 },
        detail: 0.1 * size.min(device_detail(input)),
        steps_per_half_cycle: input.steps,
        rule: if input.method == Method::Rings { Rule::Trapezoidal } else { Rule::Exponential },
    };
    // A wide swing is slower than a small one, so the run is lengthened until it holds all its maxima.
    let mut duration = ((MAXIMA + 2) as f64 * small_swing).max(input.time_s.unwrap_or(0.0));
    if duration / flight.step() > MOST_STEPS || duration.is_nan() {
        let cause = format!("following the disc for {duration:.3} s would take more than {MOST_STEPS} steps");
        require!(code: "too-large", input.time_s.is_none(), "{cause}: lower `steps` or `time_s`");
        record
            .warn("motion-left-out", format!("{cause}, so the motion is left out: lower `steps`, or set motion=false"));
        return Ok(());
    }
    let least_rise = 1e-5 * size;
    let mut path = flight.fly(modes, duration);
    if (1..MAXIMA).contains(&path.maxima(least_rise).len()) {
        duration = (4.0 * duration).min(MOST_STEPS * flight.step());
        path = flight.fly(modes, duration);
    }
    let maxima = path.maxima(least_rise);
    output.position_m = input.time_s.map(|time| path.height_at(time));
    output.first_peak_m = maxima.first().map(|(_, height)| *height);
    if let [(first, _), .., (last, _)] = maxima[..] {
        output.first_dip_m = Some(path.lowest_between(first, maxima[1].0));
        output.period_s = Some((last - first) / (maxima.len() - 1) as f64);
    }

    if flight.floor >= steady {
        record.warn(
            "stays-on-support",
            "the support is above the steady height, so the disc does not float: set supported=false",
        );
    } else if maxima.len() < MAXIMA {
        record.warn(
            "few-maxima",
            format!("the motion has only {} of the {MAXIMA} maxima that `period_s` is taken over", maxima.len()),
        );
    }
    if small_swing * input.frequency_hz < 3.0 {
        record.warn(
            "shaken",
            "the disc swings nearly as fast as the current, so it shakes and does not settle at the steady height",
        );
    }
    if input.steps < 16 {
        record.warn("too-coarse", "with fewer than 16 `steps` the lift in motion is more than 0.3 % off");
    }
    if record.wants_pictures {
        record.charts.push(chart(&path, steady));
    }
    Ok(())
}

/// The narrowest coil's width, but no less than a tenth of the disc's radius.
fn device_detail(input: &Input) -> f64 {
    input
        .coil_radii_m
        .iter()
        .map(|[inner, outer]| outer - inner)
        .fold(f64::INFINITY, f64::min)
        .max(0.1 * input.disc_radius_m)
}

fn chart(path: &Path, steady: f64) -> Chart {
    let points = path.heights.iter().enumerate().step_by(path.heights.len().div_ceil(600));
    let end = path.step * path.heights.len() as f64;
    Chart::new(
        "motion",
        "The disc's motion from rest",
        Axis::linear("time", "s"),
        Axis::linear("height of the disc", "mm"),
    )
    .with("height", Stroke::Line, points.map(|(k, height)| [k as f64 * path.step, 1e3 * height]))
    .with("steady height", Stroke::Dashed, [[0.0, 1e3 * steady], [end, 1e3 * steady]])
}
