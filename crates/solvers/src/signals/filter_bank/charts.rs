//! The attenuation of the pair, and the impulse responses of its branches.

use super::allpass::Pair;
use crate::interface::{Axis, Chart, Stroke};

const FREQUENCIES: usize = 800;
const IMPULSE_SAMPLES: usize = 25;
/// The curves are cut off this far above the stopband's attenuation.
const HEADROOM_DB: f64 = 40.0;

pub(super) fn all(pair: &Pair, quantised: Option<&Pair>, zeros: &[f64], stopband_db: f64) -> [Chart; 2] {
    let even = (0..=FREQUENCIES).map(|k| k as f64 / FREQUENCIES as f64);
    let mut frequencies: Vec<f64> = even.chain(zeros.iter().flat_map(|zero| [*zero, 1.0 - zero])).collect();
    frequencies.sort_by(f64::total_cmp);
    let (x, y) = (Axis::linear("Frequency over the Nyquist frequency", ""), Axis::linear("Attenuation", "dB"));
    let mut attenuation = Chart::new("attenuation", "Attenuation of the pair", x, y);
    let rounded = quantised.map(|pair| (pair, Stroke::Dashed, ", rounded"));
    for (pair, stroke, suffix) in [(pair, Stroke::Line, "")].into_iter().chain(rounded) {
        for (name, gain) in [("lowpass", Pair::lowpass as fn(&Pair, f64) -> f64), ("highpass", Pair::highpass)] {
            let point = |f: &f64| [*f, (-20.0 * gain(pair, *f).log10()).min(stopband_db + HEADROOM_DB)];
            attenuation = attenuation.with(&format!("{name}{suffix}"), stroke, frequencies.iter().map(point));
        }
    }

    let (x, y) = (Axis::linear("Sample", ""), Axis::linear("Response", ""));
    let mut impulse = Chart::new("impulse", "Impulse responses of the allpass branches", x, y);
    let mut pulse = [0.0; IMPULSE_SAMPLES];
    pulse[0] = 1.0;
    let labels = if pair.is_even { ["real part of A", "imaginary part of A"] } else { ["A₀", "A₁"] };
    for (label, response) in labels.into_iter().zip(pair.branch_outputs(&pulse)) {
        impulse = impulse.with(label, Stroke::Joined, response.iter().enumerate().map(|(n, h)| [n as f64, *h]));
    }
    [attenuation, impulse]
}
