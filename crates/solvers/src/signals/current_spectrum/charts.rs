//! The recordings' spectra, with the lines that were read from them.

use super::lines::Line;
use super::recording::Recording;
use crate::interface::{Axis, Chart, Stroke};

/// Bins below this part of the fundamental are drawn at it.
const FLOOR: f64 = 1e-8;

pub(super) fn spectra(recordings: &[(&str, &Recording)], lines: &[Line]) -> Chart {
    let (x, y) = (Axis::linear("Frequency", "Hz"), Axis::log("Peak amplitude", "A"));
    let mut chart = Chart::new("spectrum", "Spectrum of the current", x, y);
    for &(label, recording) in recordings {
        let floor = FLOOR * recording.amplitude(Line::FUNDAMENTAL);
        let highest_hz = lines.iter().map(|&line| recording.frequency(line)).fold(0.0, f64::max) + recording.supply_hz;
        let first = &recording.stretches[0].spectrum;
        let bins = (0..first.bins.len()).map(|bin| {
            [bin as f64 * first.bin_hz, recording.root_mean_square(|stretch| stretch.spectrum.bins[bin]).max(floor)]
        });
        let marks = lines.iter().map(|&line| [recording.frequency(line), recording.amplitude(line).max(floor)]);
        chart = chart.with(label, Stroke::Line, bins.take_while(|[frequency, _]| *frequency <= highest_hz));
        chart = chart.with(label, Stroke::Markers, marks);
    }
    chart
}
