//! One run: the fields, the network at the given frequencies, its peaks and notches, and the locator.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::declaration::{Input, Method, Output};
use super::extrema::{decibels, summit, turning_points};
use super::ladder::{Ladder, MOST_COUPLED};
use super::series::Series;
use super::terminals::Driven;
use super::{adequacy, charts, line, location, response};
use crate::Result;
use crate::interface::Record;

/// Bounds on the relative step of a sweep, which follows the sharpest resonance.
const STEPS: [f64; 2] = [3e-4, 4e-3];
/// A computed curve must move by this many dB on both sides of a peak or a notch.
const LEAST_SWING_DB: f64 = 0.01;

/// The ladder between its terminals, at a frequency and with taps at some junctions.
type Network<'a> = &'a dyn Fn(f64, Range<usize>) -> Driven;

fn complex_frequency(hz: f64) -> Complex64 {
    Complex64::new(0.0, TAU * hz)
}

pub(super) fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let insulation = input.insulation()?;
    let (shape, terminals) = (insulation.section.shape, input.terminals());
    let (turns, per_disc, junction) = (shape.turns(), shape.turns_per_disc, input.junction(shape.turns())?);
    input.check_work(turns)?;
    let read = |table| response::read(table, input.channel.as_deref(), input.max_frequency_hz, record);
    let responses = input.response.as_deref().map(read).transpose()?.unwrap_or_default();
    location::check(input, &responses)?;

    let capacitance = insulation.capacitance()?;
    let series = Series::new(insulation.section, input.conductivity_s_per_m)?;
    let by_ladder = input.frequencies_hz.iter().filter(|_| input.method == Method::Modes);
    let top_hz = by_ladder.copied().fold(input.max_frequency_hz, f64::max);
    adequacy::check_mesh(&insulation, input.conductivity_s_per_m, record)?;
    adequacy::check_ladder(&insulation, top_hz, record);
    let lossy = capacitance.lossy(input.loss_tangent);
    let ladder = Ladder::new(&series, &lossy, top_hz)?;
    let resonances = ladder.resonances_up_to(top_hz);
    if resonances.len() > MOST_COUPLED {
        let message = format!(
            "the losses couple only the lowest {MOST_COUPLED} modes, so the results above {:.3e} Hz are rough: lower \
             max_frequency_hz, and take higher frequencies_hz by method=mtl",
            resonances[MOST_COUPLED].frequency_hz
        );
        record.warn("many-resonances", message);
    }
    let network = |hz: f64, junctions| {
        let s = complex_frequency(hz);
        terminals.drive(s, &ladder.two_port(s, junctions))
    };

    let whole = &capacitance.whole;
    let mut output = Output {
        inductance_h: series.inductance.direct,
        resistance_ohm: series.resistances.iter().sum(),
        earth_capacitance_f: whole.sum(),
        turn_capacitance_f: -whole[(0, 1)],
        disc_capacitance_f: (shape.discs > 1).then(|| -whole.submatrix(0, per_disc, per_disc, per_disc).sum()),
        length_m: (0..turns).map(|turn| shape.turn_length(turn)).sum(),
        ..Output::default()
    };
    for &hz in &input.frequencies_hz {
        let s = complex_frequency(hz);
        let (driven, in_series) = if input.method == Method::Modes {
            (network(hz, junction..junction + 1), series.in_series(s))
        } else {
            let impedance = if input.method == Method::Mtl { series.matrix(s) } else { series.resolved_matrix(s)? };
            (terminals.drive(s, &line::two_port(s, &impedance, lossy.clone(), junction)), impedance.sum())
        };
        let ratio = driven.taps[0].ratio(input.probe_capacitance_f);
        output.ratio.push(ratio.norm());
        output.ratio_phase_deg.push(ratio.arg().to_degrees());
        output.transfer_impedance_ohm.push(driven.transfer_impedance.norm());
        output.series_resistance_ohm.push(in_series.re);
        output.series_inductance_h.push(in_series.im / s.im);
    }

    let in_band = || resonances.iter().filter(|resonance| resonance.frequency_hz <= input.max_frequency_hz);
    output.resonance_hz = in_band().map(|resonance| resonance.frequency_hz).collect();
    let sharpest = in_band().map(|resonance| resonance.damping).fold(1.0, f64::min);
    if sharpest < STEPS[0] {
        record.warn("sharp-resonances", "the losses are so low that the sweep may miss a peak or a notch");
    }
    let step = (0.5 * sharpest).clamp(STEPS[0], STEPS[1]);
    // Nothing resonates far below the first mode, unless a probe or the leads bring the capacitance.
    let outside = (output.inductance_h * (input.probe_capacitance_f + input.lead_capacitance_f)).sqrt();
    let low_hz = (0.1 * resonances[0].frequency_hz).min(0.3 / (TAU * outside)).min(0.1 * input.max_frequency_hz);
    sweep(input, &network, junction, [low_hz, step], &mut output, record);

    if !responses.is_empty() {
        location::locate(input, &responses, (|hz| network(hz, 1..turns).taps, step), &mut output, record)?;
    }
    if record.wants_pictures {
        let ends: Vec<f64> = network(low_hz, 0..turns + 1).taps.iter().map(|tap| tap.ratio(0.0).re).collect();
        let voltages: Vec<f64> = ends.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
        record.fields.push(insulation.picture(&voltages)?);
    }
    Ok(output)
}

/// Finds the peaks and the notches, in relative steps from `low_hz`.
fn sweep(
    input: &Input,
    network: Network,
    junction: usize,
    [low_hz, step]: [f64; 2],
    output: &mut Output,
    record: &mut Record,
) {
    let levels = |hz: f64| {
        let driven = network(hz, junction..junction + 1);
        [driven.taps[0].ratio(input.probe_capacitance_f), driven.transfer_impedance].map(decibels)
    };
    // The sweep runs on a little, so that a turn just below the top shows.
    let steps = ((1.02 * input.max_frequency_hz / low_hz).ln() / step).ceil() as u32;
    let frequencies_hz: Vec<f64> = (0..=steps).map(|count| low_hz * (f64::from(count) * step).exp()).collect();
    let (ratio_db, impedance_db): (Vec<f64>, Vec<f64>) = frequencies_hz.iter().map(|&hz| levels(hz).into()).unzip();
    let placed = |samples: &[usize], curve: usize, sign: f64| -> Vec<f64> {
        let place = |&k: &usize| summit(frequencies_hz[k - 1], frequencies_hz[k + 1], |hz| sign * levels(hz)[curve]);
        samples.iter().map(place).filter(|&hz| hz <= input.max_frequency_hz).collect()
    };
    let ([peaks, notches], [impedance_peaks, _]) =
        (turning_points(&ratio_db, LEAST_SWING_DB), turning_points(&impedance_db, LEAST_SWING_DB));
    (output.peak_hz, output.notch_hz) = (placed(&peaks, 0, 1.0), placed(&notches, 0, -1.0));
    output.impedance_peak_hz = impedance_peaks.first().and_then(|&first| placed(&[first], 1, 1.0).pop());
    if record.wants_pictures {
        record.charts.extend(charts::sweeps(junction, &frequencies_hz, [&ratio_db, &impedance_db]));
    }
}
