//! A recorded current, cut into stretches over which the supply's frequency holds still.

use super::defects;
use super::input::Input;
use super::lines::Line;
use super::spectrum::{MAIN_LOBE_BINS, Spectrum, mean, variance};
use super::speed::Search;
use crate::error::{ErrorExt, require};
use crate::interface::{Channels, DataTable, Record, Signal};
use crate::{Error, Result, units};

const SAMPLES: std::ops::RangeInclusive<usize> = 16..=20_000_000;
/// The supply is sought within this part of its nominal frequency.
const SUPPLY_BAND: f64 = 0.1;
/// A line that moves by this many bins between the halves of a stretch reads 0.4 % low.
const MOST_DRIFT_BINS: f64 = 0.5;
/// A sideband that moves by this many reads about 4 % low. A weak one seems to move by less than that.
const MOST_ROTOR_DRIFT_BINS: f64 = 1.5;
/// No stretch is cut shorter than this, nor is a shorter record tested for drift.
const LEAST_CYCLES: f64 = 32.0;
/// The largest ratio between the root mean squares of the thirds of a steady record.
const MOST_SWELL: f64 = 1.25;

pub(super) struct Stretch {
    pub spectrum: Spectrum,
    supply_hz: f64,
    rotor_hz: f64,
}

pub(super) struct Recording {
    pub name: String,
    pub sample_rate_hz: f64,
    /// The mean over the stretches.
    pub supply_hz: f64,
    /// The mean over the stretches.
    pub rotor_hz: f64,
    /// The least distance at which two lines do not leak into each other.
    pub resolution_hz: f64,
    pub stretches: Vec<Stretch>,
}

impl Recording {
    /// `run` is the input that picks one of several runs in the table, with its name.
    pub fn new(table: &DataTable, run: (&str, Option<usize>), input: &Input, record: &mut Record) -> Result<Self> {
        let signal = in_amperes(table, run, input, record)?;
        let (name, interval_s) = (table.name.clone(), signal.interval_s);
        let whole = Spectrum::new(&signal.values, interval_s)?;
        let nominal_hz = supply(&whole, 0.5 / interval_s, input.frequency_hz).map_err(|error| error.at(&name))?;
        defects::warn(&name, &signal.values, interval_s, nominal_hz, record);
        let highest_order = (input.harmonics as f64).min(0.5 / interval_s / nominal_hz);

        let mut length = signal.values.len();
        let cycles = |length: usize| length as f64 * interval_s * nominal_hz;
        let mut rotor_drift = 0.0;
        while cycles(length) >= LEAST_CYCLES {
            let supply_drift;
            [supply_drift, rotor_drift] = drift_bins(&signal, length, nominal_hz, input)?;
            if highest_order * supply_drift <= MOST_DRIFT_BINS {
                break;
            }
            if cycles(length / 2) < LEAST_CYCLES {
                record.warn(
                    "supply-drifts",
                    format!("{name}: the supply's frequency is not steady, so the higher harmonics read low"),
                );
                break;
            }
            length /= 2;
        }
        if rotor_drift > MOST_ROTOR_DRIFT_BINS {
            let advice = "use a part of the recording in which it is steady";
            record.warn("speed-drifts", format!("{name}: the speed changes, so the sidebands read low: {advice}"));
        }
        let spectra = if length == signal.values.len() {
            vec![whole]
        } else {
            signal.values.chunks_exact(length).map(|part| Spectrum::new(part, interval_s)).collect::<Result<_>>()?
        };
        let stretches = Stretch::all(&name, spectra, nominal_hz, input, record);

        let mean = |of: fn(&Stretch) -> f64| stretches.iter().map(of).sum::<f64>() / stretches.len() as f64;
        let recording = Self {
            name,
            sample_rate_hz: 1.0 / interval_s,
            supply_hz: mean(|stretch| stretch.supply_hz),
            rotor_hz: mean(|stretch| stretch.rotor_hz),
            resolution_hz: MAIN_LOBE_BINS as f64 * stretches[0].spectrum.bin_hz,
            stretches,
        };
        recording.warn_if_unsteady(&signal.values, record);
        Ok(recording)
    }

    fn warn_if_unsteady(&self, samples: &[f64], record: &mut Record) {
        let (name, supply_hz) = (&self.name, self.supply_hz);
        if self.amplitude(Line::FUNDAMENTAL).powi(2) < variance(samples) {
            record.warn(
                "weak-supply",
                format!(
                    "{name}: the line at {supply_hz:.3} Hz holds less than half of the power: is this a supply current?"
                ),
            );
        }
        let thirds = samples.chunks_exact(samples.len() / 3).map(|third| variance(third).sqrt());
        if thirds.clone().fold(0.0, f64::max) > MOST_SWELL * thirds.fold(f64::INFINITY, f64::min) {
            record.warn(
                "current-swells",
                format!("{name}: the current's size changes during the record, which makes lines of its own"),
            );
        }
    }

    pub fn frequency(&self, line: Line) -> f64 {
        line.frequency(self.supply_hz, self.rotor_hz)
    }

    pub fn amplitude(&self, line: Line) -> f64 {
        self.root_mean_square(|part| part.spectrum.amplitude(line.frequency(part.supply_hz, part.rotor_hz)))
    }

    pub fn noise(&self, line: Line, sought: &[Line]) -> f64 {
        self.root_mean_square(|part| part.noise(line, sought))
    }

    pub fn root_mean_square(&self, of: impl Fn(&Stretch) -> f64) -> f64 {
        (self.stretches.iter().map(|stretch| of(stretch).powi(2)).sum::<f64>() / self.stretches.len() as f64).sqrt()
    }
}

impl Stretch {
    /// Where the sidebands of a stretch do not show the rotor's frequency, it is that of the other stretches.
    fn all(name: &str, spectra: Vec<Spectrum>, nominal_hz: f64, input: &Input, record: &mut Record) -> Vec<Self> {
        let pole_pairs = 0.5 * input.poles as f64;
        let frequencies: Vec<_> = spectra.iter().map(|spectrum| frequencies(spectrum, nominal_hz, input)).collect();
        let first = Search { spectrum: &spectra[0], supply_hz: frequencies[0].0 };
        let found: Vec<f64> = frequencies.iter().filter_map(|(_, rotor_hz)| *rotor_hz).collect();
        // A slip that was not expected must show in most stretches.
        let is_found = 2 * found.len() > if input.speed_rpm.is_some() { 0 } else { spectra.len() };
        let usual_hz = is_found.then(|| mean(&found));
        match (input.speed_rpm, usual_hz) {
            _ if input.sidebands == 0 => {}
            (Some(speed), None) => record.warn(
                "speed-not-found",
                format!(
                    "{name}: no sidebands stand out to give the speed, so they are read for {speed} rpm. If the true \
                     speed differs, they read too low"
                ),
            ),
            (None, Some(rotor_hz)) => record.warn(
                "rotor-slips",
                format!(
                    "{name}: the sidebands give a speed of {:.1} rpm, which is not synchronous, and are read there. For a \
                     machine that slips, give speed_rpm",
                    60.0 * rotor_hz
                ),
            ),
            (Some(speed), Some(rotor_hz)) => {
                if let Some(rival_hz) = first.rival(speed / 60.0, rotor_hz) {
                    let [found, rival] = [rotor_hz, rival_hz].map(|hz| 60.0 * hz);
                    let message = format!(
                        "{name}: the strongest sidebands give {found:.1} rpm and are read there, but another pair gives \
                         {rival:.1} rpm. If that is the speed, give it as speed_rpm"
                    );
                    record.warn("speed-ambiguous", message);
                }
            }
            (None, None) => {
                if let Some(speed) = first.of_other_poles(pole_pairs).map(|hz| 60.0 * hz) {
                    let message = format!(
                        "{name}: no sidebands stand out at the synchronous speed, where they are read, but a pair of \
                         lines would suit {speed:.1} rpm: check poles, or give speed_rpm"
                    );
                    record.warn("speed-not-found", message);
                }
            }
        }
        let stretch = |(spectrum, (supply_hz, own_hz)): (Spectrum, (f64, Option<f64>))| {
            let expected_hz = input.speed_rpm.map_or(supply_hz / pole_pairs, |speed| speed / 60.0);
            Self { spectrum, supply_hz, rotor_hz: own_hz.filter(|_| is_found).or(usual_hz).unwrap_or(expected_hz) }
        };
        spectra.into_iter().zip(frequencies).map(stretch).collect()
    }

    fn noise(&self, line: Line, sought: &[Line]) -> f64 {
        let frequency = |line: Line| line.frequency(self.supply_hz, self.rotor_hz);
        let lobe = MAIN_LOBE_BINS as f64 * self.spectrum.bin_hz;
        self.spectrum.noise(frequency(line), |hz| sought.iter().all(|&other| (hz - frequency(other)).abs() >= lobe))
    }
}

fn in_amperes(table: &DataTable, run: (&str, Option<usize>), input: &Input, record: &mut Record) -> Result<Signal> {
    let mut signal = table.signal(input.channel.as_deref(), input.sample_rate_hz, run, record)?;
    let (name, count) = (&table.name, signal.values.len());
    require!(
        SAMPLES.contains(&count),
        "{name}: a spectrum takes {} to {} samples, not {count}",
        SAMPLES.start(),
        SAMPLES.end()
    );
    require!(signal.values.iter().any(|value| *value != signal.values[0]), "{name}: the signal is constant");
    require!(signal.values.iter().all(|value| value.abs() < 1e100), "{name}: a sample is too large to be a current");
    require!((1e-15..1e6).contains(&signal.interval_s), "{name}: the samples are {:e} s apart", signal.interval_s);
    if signal.unit == "MA" {
        record.warn("assumed-unit", format!("{name}: `MA` is assumed to be mA in capitals, and not megaamperes"));
        signal.unit = "mA".to_owned();
    }
    match units::factor(&signal.unit, "A") {
        Ok(factor) => signal.values.iter_mut().for_each(|value| *value *= factor),
        Err(_) if signal.unit.is_empty() => {
            let advice = "head it as in `current (mA)`, or give such headings with --names";
            record.warn("assumed-unit", format!("{name}: the channel has no unit, and is assumed to be in A: {advice}"))
        }
        Err(_) => {
            let unit = &signal.unit;
            record.warn(
                "not-a-current",
                format!("{name}: the channel is in `{unit}`, so the amplitudes are in `{unit}` too"),
            )
        }
    }
    Ok(signal)
}

/// The strongest line of all, or of those near the nominal frequency.
fn supply(spectrum: &Spectrum, nyquist_hz: f64, nominal_hz: Option<f64>) -> Result<f64> {
    let [low, high] =
        nominal_hz.map_or([0.0, nyquist_hz], |nominal| [-1.0, 1.0].map(|k| nominal * (1.0 + k * SUPPLY_BAND)));
    let (rough, lobe) =
        (nominal_hz.unwrap_or(spectrum.highest_bin(low, high)), MAIN_LOBE_BINS as f64 * spectrum.bin_hz);
    require!(
        code: "record-too-short",
        rough > 0.999 * lobe,
        "the record is too short to resolve any line: it holds about {:.0} cycles of {}, and needs {MAIN_LOBE_BINS}",
        (rough / spectrum.bin_hz).floor(),
        if nominal_hz.is_some() { "the supply" } else { "its strongest line (name another with frequency_hz=)" }
    );
    require!(
        code: "rate-too-low",
        rough < nyquist_hz - 0.5 * lobe,
        "the sampling rate is too low: the supply's {rough:.1} Hz is not below the Nyquist frequency, {nyquist_hz:.1} \
         Hz"
    );
    let found = spectrum.peak(low, high).filter(|found| *found > 0.5 * lobe);
    found.ok_or_else(|| {
        Error::input(format!("there is no line between {low:.1} and {high:.1} Hz")).coded("no-supply-line")
    })
}

fn supply_near(spectrum: &Spectrum, nominal_hz: f64) -> Option<f64> {
    spectrum.peak(nominal_hz * (1.0 - SUPPLY_BAND), nominal_hz * (1.0 + SUPPLY_BAND))
}

/// The supply's frequency in one spectrum, and the rotor's if its sidebands show that it slips.
fn frequencies(spectrum: &Spectrum, nominal_hz: f64, input: &Input) -> (f64, Option<f64>) {
    let search = Search { spectrum, supply_hz: supply_near(spectrum, nominal_hz).unwrap_or(nominal_hz) };
    let rotor_hz = match input.speed_rpm {
        Some(speed) => search.slipping(speed / 60.0),
        None => search.not_synchronous(0.5 * input.poles as f64),
    };
    (search.supply_hz, rotor_hz)
}

/// The most that the supply and the rotor move between the first, middle and last half of any stretch of this length.
fn drift_bins(signal: &Signal, length: usize, nominal_hz: f64, input: &Input) -> Result<[f64; 2]> {
    let spread = |hz: Vec<f64>| hz.iter().flat_map(|a| hz.iter().map(move |b| a - b)).fold(0.0, f64::max);
    let mut widest_hz = [0.0_f64; 2];
    for stretch in signal.values.chunks_exact(length) {
        let (mut supplies, mut rotors) = (Vec::new(), Vec::new());
        for start in [0, length / 4, length / 2] {
            let half = Spectrum::new(&stretch[start..start + length / 2], signal.interval_s)?;
            let (supply_hz, rotor_hz) = frequencies(&half, nominal_hz, input);
            supplies.push(supply_hz);
            rotors.extend(rotor_hz.filter(|_| input.sidebands > 0));
        }
        widest_hz = [widest_hz[0].max(spread(supplies)), widest_hz[1].max(spread(rotors))];
    }
    Ok(widest_hz.map(|hz| hz * length as f64 * signal.interval_s))
}
