//! One run: the spectrum, the constants of the winding, and the trial of the locator.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::declaration::{Input, Method, Output};
use super::experiment::Experiment;
use super::insulation::{self, RATED_HZ};
use super::location::{self, Discharge};
use super::slot::Slot;
use crate::Result;
use crate::interface::{Axis, Chart, Record, Stroke};

pub(super) fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    input.check()?;
    if input.element_order == 1 {
        record.warn("slot-coarse", "with element_order=1 the slot's constants err by a few per cent: raise it");
    }
    let (slot, junction) = (input.slot(), input.junction(input.source_fraction));
    let winding = input.winding(slot)?;
    let experiment = Experiment::new(input, &winding, record)?;
    let void = (input.method == Method::FemMtl).then(|| {
        insulation::void_capacitance(input.void_area_m2, input.void_thickness_m, slot.wall, input.relative_permittivity)
    });
    let transient = experiment.transient(junction, void.unwrap_or(0.0))?;
    let current = transient.as_ref().map(|transient| &transient.current[..]);
    let rotor = transient.as_ref().and_then(|transient| transient.rotor.as_ref());
    let spectrum = experiment.spectrum(junction, current, input.frequencies)?;
    let pairs = spectrum.transfers.iter().zip(&spectrum.on_line);
    let departures = pairs.map(|(ours, line)| (ours - line).norm() / line.norm().max(1e-100));

    let omega = TAU * RATED_HZ;
    let rated = winding.at(Complex64::new(0.0, omega)).uniform_line(experiment.insulation);
    let between_turns = winding.slot.vacuum_capacitance.get((0, 1));
    let [notch_hz, peak_hz] = experiment.notches_and_peaks_hz(junction, current, &spectrum, record)?;
    let mut output = Output {
        notch_hz,
        peak_hz,
        length_m: winding.length_m(),
        velocity_m_per_s: 2.0 * winding.length_m() / experiment.round_trip_s,
        resistance_ohm_per_m: rated.series.re,
        inductance_h_per_m: rated.series.im / omega,
        external_inductance_h_per_m: winding.external_inductance(),
        capacitance_f_per_m: rated.shunt.im / omega,
        conductance_s_per_m: rated.shunt.re,
        turn_capacitance_f_per_m: between_turns.map(|mutual| -mutual * input.relative_permittivity),
        void_capacitance_f: void,
        transient_s: current.map(|current| current.len() as f64 * experiment.step_s),
        rotor_travel_deg: rotor.map(|rotor| rotor.travel().to_degrees()),
        rotor_speed_change_rad_per_s: rotor.map(|rotor| rotor.speed_change),
        transfer_magnitude: spectrum.transfers.iter().map(|ratio| ratio.norm()).collect(),
        transfer_phase_deg: spectrum.transfers.iter().map(|ratio| ratio.arg().to_degrees()).collect(),
        departure_from_line: departures.fold(0.0, f64::max),
        frequency_hz: spectrum.frequencies_hz,
        ..Output::default()
    };
    if record.wants_pictures {
        record.charts.push(chart(&output, &spectrum.on_line));
        record.fields.push(winding.slot.picture()?);
    }
    if input.locate {
        let drawing = input.winding(Slot { wall: slot.wall * (1.0 + input.drawing_error), ..slot })?;
        let discharge = Discharge { junction, transient: current };
        location::locate(input, &experiment, &drawing, &discharge, &mut output, record)?;
    }
    Ok(output)
}

fn chart(output: &Output, on_line: &[Complex64]) -> Chart {
    let megahertz = || output.frequency_hz.iter().map(|frequency| frequency / 1e6);
    let notches = output.notch_hz.iter().map(|&notch| {
        [notch / 1e6, output.transfer_magnitude[output.frequency_hz.partition_point(|&frequency| frequency < notch)]]
    });
    let (x, y) = (Axis::linear("Frequency", "MHz"), Axis::log("Terminal current over the source's", ""));
    Chart::new("spectrum", "Spectrum of the terminal current", x, y)
        .with("winding", Stroke::Line, megahertz().zip(&output.transfer_magnitude).map(|(x, &y)| [x, y]))
        .with("equivalent single line", Stroke::Dashed, megahertz().zip(on_line).map(|(x, y)| [x, y.norm()]))
        .with("notches", Stroke::Markers, notches)
}
