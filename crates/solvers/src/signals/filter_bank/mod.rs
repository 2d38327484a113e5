//! A power-symmetric pair of half-band filters, made of two allpass branches.
//!
//! Živaljević and Stojanović, "Round-off noise calculation in power symmetric filterbank using parallel connection of
//! two allpass sections". Frequencies are parts of the Nyquist frequency, so the two bands meet at ½.

mod allpass;
mod bank;
mod characteristic;
mod charts;
mod even;
mod noise;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, inputs, model, outputs, within};
use allpass::Pair;
use characteristic::Characteristic;

model!("filter-bank", "Half-band filter pair from two allpass branches, with its quantisation and noise", compute);

/// A coefficient nearer than this to 1 leaves too few digits in the response.
const LEAST_POLE_MARGIN: f64 = 1e-9;
/// Rounding that costs more attenuation than this is warned of.
const LARGE_LOSS_DB: f64 = 6.0;

inputs! {
    /// Order of the filter, N. An even order needs complex coefficients.
    order: usize = 5, "", within(1.0, 199.0);
    /// Pairs of zeros in the stopband, L. 0 is the Butterworth filter and the most that fit are the elliptic; between
    /// lie the transitional ones. The other N − 2L zeros are at the Nyquist frequency.
    zero_pairs: usize = 1, "", within(0.0, 99.0);
    /// Attenuation at the stopband's edge and at each of its lobes.
    stopband_db: f64 = 40.0, "dB", within(4.0, 200.0);
    /// Bits after the binary point of a coefficient: 7 in the paper's format [8,7]. If not set, none is rounded.
    coefficient_bits: Option<usize> = None, "", within(1.0, 32.0);
    /// Bits after the binary point of the signal. If set, the filter is run in fixed point on white noise.
    signal_bits: Option<usize> = None, "", within(2.0, 31.0);
    /// Length of that run.
    #[applies("with signal_bits", |input| input.signal_bits.is_some())]
    samples: usize = 200_000, "", within(100.0, 2e6);
    /// A frequency at which to give the gains.
    probe_over_nyquist: Option<f64> = None, "", within(0.0, 1.0);
}

outputs! {
    /// β of each section (β + z⁻²)/(1 + β·z⁻²), rising. The first, third, … form A₀, and the others A₁. At an
    /// even order each β gives a section (p + z⁻¹)/(1 − p·z⁻¹) of one complex branch A, with p = ±j√β.
    allpass_coefficients: Vec<f64>, "";
    /// Where the lowpass filter's stopband begins. Its passband ends at 1 less this.
    stopband_edge_over_nyquist: f64, "";
    /// The zeros in the stopband, rising.
    zeros_over_nyquist: Vec<f64>, "";
    /// Attenuation of the allpass pair at the lobe that follows each zero.
    lobes_db: Vec<f64>, "dB";
    /// Distance of the outermost pole from the origin.
    pole_radius: f64, "";
    /// Largest difference in power gain between the allpass pair and the characteristic function.
    decomposition_error: f64, "";
    /// Gain of the lowpass filter (A₀ + z⁻¹·A₁)/2 at the probe, before rounding.
    lowpass_gain: Option<f64>, "";
    /// Gain of the highpass filter (A₀ − z⁻¹·A₁)/2 at the probe, before rounding.
    highpass_gain: Option<f64>, "";
    /// The alias that is left when the two bands are decimated and joined again, over the signal, after any rounding.
    alias_ratio: f64, "";
    /// The coefficients after rounding. At an even order it is √β that is rounded.
    quantised_coefficients: Option<Vec<f64>>, "";
    /// Least attenuation beyond the stopband's edge, after rounding.
    quantised_stopband_db: Option<f64>, "dB";
    /// Largest change that rounding makes in the gain.
    quantised_gain_error: Option<f64>, "";
    /// Round-off noise of A₀ ± z⁻¹·A₁, or of A ± Ā, over that of one rounding, step²/12. Halving the sum leaves a
    /// quarter of it.
    noise_ratio: f64, "";
    /// The same, measured in the fixed-point run.
    simulated_noise_ratio: Option<f64>, "";
    /// Round-off noise of the lowpass filter as one direct form II, over that of one rounding.
    direct_noise_ratio: f64, "";
    /// The same, measured with exact coefficients. It is not given where that form's state grows too large.
    simulated_direct_noise_ratio: Option<f64>, "";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let Input { order, zero_pairs, .. } = *input;
    require!(zero_pairs <= order / 2, "zero_pairs must be at most {} for order {order}, not {zero_pairs}", order / 2);

    let characteristic = Characteristic::equal_ripple(order, zero_pairs, input.stopband_db)?;
    let pair = Pair { coefficients: characteristic.allpass_coefficients()?, is_even: order.is_multiple_of(2) };
    let outermost = pair.coefficients.last().copied().unwrap_or(0.0);
    require!(code: "pole-on-circle", outermost < 1.0 - LEAST_POLE_MARGIN,
        "a pole lies within {LEAST_POLE_MARGIN:e} of the unit circle: lower zero_pairs or raise stopband_db"
    );

    let (edge, zeros) = (characteristic.stopband_edge()?, characteristic.zeros());
    let stopband: Vec<f64> = [edge].into_iter().chain(zeros.iter().copied()).chain([1.0]).collect();
    let whole_band: Vec<f64> = stopband.iter().rev().map(|f| 1.0 - f).chain([0.5]).chain(stopband.clone()).collect();
    let attenuation = |pair: &Pair, band: &[f64]| -20.0 * allpass::highest(band, &|f| pair.lowpass(f)).log10();
    let power_error = |f: f64| (pair.lowpass(f).powi(2) - characteristic.power_gain(f)).abs();

    let quantised = input.coefficient_bits.map(|bits| pair.quantised(bits));
    let quantised_stopband_db = quantised.as_ref().map(|rounded| attenuation(rounded, &stopband));
    if let Some(left) = quantised_stopband_db.filter(|left| *left < input.stopband_db - LARGE_LOSS_DB) {
        record.warn("words-short", format!("coefficient_bits leaves only {left:.1} dB in the stopband"));
    }
    if record.wants_pictures {
        record.charts.extend(charts::all(&pair, quantised.as_ref(), &zeros, input.stopband_db));
    }

    let noise = input.signal_bits.map(|bits| noise::white(bits, input.samples));
    let noise_ratio = noise::of_pair(quantised.as_ref().unwrap_or(&pair));
    let simulated_noise_ratio = noise.as_ref().map(|signal| noise::run_pair(&pair, input.coefficient_bits, signal));
    let is_uneven = match simulated_noise_ratio {
        Some(measured) => noise::is_beyond_scatter(measured, noise_ratio, input.samples),
        None => quantised.as_ref().is_some_and(noise::has_coarse_coefficient),
    };
    if is_uneven {
        let message = "with words this short the rounding errors are not evenly spread, so noise_ratio does not hold: \
                       read simulated_noise_ratio, which signal_bits gives";
        record.warn("noise-uneven", message);
    }
    Ok(Output {
        stopband_edge_over_nyquist: edge,
        lobes_db: stopband[1..].windows(2).map(|lobe| attenuation(&pair, lobe)).collect(),
        pole_radius: outermost.sqrt(),
        decomposition_error: allpass::grid(&whole_band).into_iter().map(power_error).fold(0.0, f64::max),
        lowpass_gain: input.probe_over_nyquist.map(|f| pair.lowpass(f)),
        highpass_gain: input.probe_over_nyquist.map(|f| pair.highpass(f)),
        quantised_stopband_db,
        quantised_gain_error: quantised
            .as_ref()
            .map(|rounded| allpass::highest(&whole_band, &|f| (rounded.lowpass(f) - pair.lowpass(f)).abs())),
        alias_ratio: bank::alias_ratio(quantised.as_ref().unwrap_or(&pair)),
        noise_ratio,
        simulated_noise_ratio,
        direct_noise_ratio: noise::of_direct_form(order),
        simulated_direct_noise_ratio: noise.and_then(|signal| noise::run_direct_form(&pair, &signal)),
        quantised_coefficients: quantised.map(|rounded| rounded.coefficients),
        zeros_over_nyquist: zeros,
        allpass_coefficients: pair.coefficients,
    })
}
