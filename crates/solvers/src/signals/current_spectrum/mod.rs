//! Harmonics and rotor-frequency sidebands of a recorded stator current, and their change from a healthy recording.
//!
//! The changes have the form of Table 2 in Faiz, Ebrahimi, Valavi and Toliyat, "Mixed eccentricity fault diagnosis in
//! salient-pole synchronous generator using modified winding function method".

mod charts;
mod defects;
mod input;
mod lines;
mod recording;
mod resolution;
mod spectrum;
mod speed;

pub use input::Input;
use lines::Line;
use recording::Recording;
use spectrum::CLEAR_OF_NOISE;

use crate::error::{ErrorExt, require};
use crate::interface::{Record, model, outputs};
use crate::{Error, Result};

model!("current-spectrum", "Harmonics and rotor sidebands of a recorded current, and their change", compute);

outputs! {
    /// The supply's frequency, as found in the recording.
    supply_hz: f64, "Hz";
    /// The rotor's frequency.
    rotor_hz: f64, "Hz";
    /// The rotor's frequency in the healthy recording.
    healthy_rotor_hz: Option<f64>, "Hz";
    /// The least distance between two lines that the recording tells apart.
    resolution_hz: f64, "Hz";
    /// The harmonics that could be resolved, in both recordings if there are two.
    harmonic_order: Vec<f64>, "";
    /// Their peak amplitudes.
    harmonic_a: Vec<f64>, "A";
    /// The median noise beside each. A line of less than four times this may be noise.
    harmonic_noise_a: Vec<f64>, "A";
    /// Their peak amplitudes in the healthy recording.
    healthy_harmonic_a: Option<Vec<f64>>, "A";
    /// Their rise over the healthy recording.
    harmonic_change_percent: Option<Vec<f64>>, "%";
    /// The sidebands that could be resolved, as signed multiples of the rotor's frequency.
    sideband_order: Vec<f64>, "";
    /// Their frequencies.
    sideband_hz: Vec<f64>, "Hz";
    /// Their peak amplitudes.
    sideband_a: Vec<f64>, "A";
    /// The median noise beside each.
    sideband_noise_a: Vec<f64>, "A";
    /// Their peak amplitudes in the healthy recording.
    healthy_sideband_a: Option<Vec<f64>>, "A";
    /// Their rise over the healthy recording.
    sideband_change_percent: Option<Vec<f64>>, "%";
    /// How many of the lines sought are left out, as the sampling rate or the length cannot resolve them.
    unresolved_lines: usize, "";
    /// How many of the lines given may hold the alias of one above the Nyquist frequency.
    aliased_lines: usize, "";
    /// How many of the changes rest on a healthy line that is lost in noise.
    noisy_changes: Option<usize>, "";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let table = input.recording.as_ref().ok_or_else(|| Error::input("give the recorded current as recording=FILE"))?;
    require!(input.poles.is_multiple_of(2), "poles come in pairs, so there cannot be {}", input.poles);
    let suspect = Recording::new(table, ("run", input.run), input, record)?;
    let healthy = input
        .healthy
        .as_ref()
        .map(|table| Recording::new(table, ("healthy_run", input.healthy_run), input, record))
        .transpose()?;
    let mut recordings = vec![("recording", &suspect)];
    recordings.extend(healthy.as_ref().map(|healthy| ("healthy", healthy)));

    let sought = Line::sought(input.harmonics, input.sidebands);
    let unresolved: Vec<_> =
        recordings.iter().flat_map(|(_, each)| resolution::unresolved(each, &sought, record)).collect();
    let given: Vec<Line> = sought.iter().copied().filter(|line| !unresolved.contains(line)).collect();
    let aliased: Vec<_> =
        recordings.iter().flat_map(|(_, each)| resolution::aliased(each, &given, &sought, record)).collect();
    if record.wants_pictures {
        record.charts.push(charts::spectra(&recordings, &given));
    }

    let each = |of: &dyn Fn(Line) -> f64| given.iter().map(|&line| of(line)).collect::<Vec<f64>>();
    let amplitudes = each(&|line| suspect.amplitude(line));
    let before = healthy.as_ref().map(|healthy| each(&|line| healthy.amplitude(line)));
    let changes = before.as_ref().map(|before| {
        // A line that is absent from a computed signal may be exactly zero.
        let least = f64::EPSILON * before[0];
        amplitudes.iter().zip(before).map(|(now, before)| 100.0 * (now - before) / before.max(least)).collect()
    });
    let noisy_changes = healthy.as_ref().zip(before.as_ref()).map(|(healthy, before)| {
        warn_of_unlike_operation(&suspect, healthy, amplitudes[0] / before[0], record);
        warn_of_noise(healthy, &given, &sought, record)
    });

    let harmonics = given.iter().filter(|line| line.is_harmonic()).count();
    let by_kind = |values: Vec<f64>| (values[..harmonics].to_vec(), values[harmonics..].to_vec());
    let (harmonic_order, sideband_order) = by_kind(each(&Line::order));
    let (harmonic_a, sideband_a) = by_kind(amplitudes);
    let (harmonic_noise_a, sideband_noise_a) = by_kind(each(&|line| suspect.noise(line, &sought)));
    let (healthy_harmonic_a, healthy_sideband_a) = before.map(by_kind).unzip();
    let (harmonic_change_percent, sideband_change_percent) = changes.map(by_kind).unzip();
    Ok(Output {
        supply_hz: suspect.supply_hz,
        rotor_hz: suspect.rotor_hz,
        healthy_rotor_hz: healthy.map(|healthy| healthy.rotor_hz),
        resolution_hz: suspect.resolution_hz,
        harmonic_order,
        harmonic_a,
        harmonic_noise_a,
        healthy_harmonic_a,
        harmonic_change_percent,
        sideband_order,
        sideband_hz: by_kind(each(&|line| suspect.frequency(line))).1,
        sideband_a,
        sideband_noise_a,
        healthy_sideband_a,
        sideband_change_percent,
        unresolved_lines: sought.len() - given.len(),
        aliased_lines: given.iter().filter(|line| aliased.contains(line)).count(),
        noisy_changes,
    })
}

fn warn_of_unlike_operation(suspect: &Recording, healthy: &Recording, fundamental_ratio: f64, record: &mut Record) {
    if (suspect.supply_hz / healthy.supply_hz - 1.0).abs() > 0.02 {
        let (now, before) = (suspect.supply_hz, healthy.supply_hz);
        record.warn(
            "supply-differs",
            format!("the supply is at {now:.2} Hz, but was at {before:.2} Hz in the healthy recording"),
        );
    }
    if (fundamental_ratio - 1.0).abs() > 0.1 {
        record.warn("load-differs", format!(
            "the fundamental is {fundamental_ratio:.2} times the healthy one: if the load differs, so will the other \
             lines"
        ));
    }
}

/// Returns the number of lines that it names.
fn warn_of_noise(healthy: &Recording, given: &[Line], sought: &[Line], record: &mut Record) -> usize {
    let is_lost = |&line: &Line| healthy.amplitude(line) < CLEAR_OF_NOISE * healthy.noise(line, sought);
    let lost: Vec<Line> = given.iter().copied().filter(is_lost).collect();
    if !lost.is_empty() {
        let (name, lines) = (&healthy.name, lines::names(&lost));
        record.warn(
            "noisy-change",
            format!("{name}: only noise is found at {lines}, so a change in percent means little there"),
        );
    }
    lost.len()
}
