//! The rotor's frequency, from the first sidebands at the supply's frequency less and plus it.

use super::spectrum::{CLEAR_OF_NOISE, MAIN_LOBE_BINS, Spectrum};

/// One sideband is enough within this part of a given speed. Further away it takes both.
const NEAR: f64 = 0.01;
/// The speeds that are sought, over the synchronous speed. The highest is that of a generator.
const SLIP_RANGE: [f64; 2] = [0.75, 1.05];
/// Below this part of the fundamental, a line may be a side lobe of the window.
const LEAKAGE: f64 = 3e-5;
/// A line that is this many bins from where it is read loses about 2 %.
const SAME_LINE_BINS: f64 = 0.25;
/// A second pair of lines may be the rotor's if it is at least this part of the strongest.
const WEAKEST_RIVAL: f64 = 0.25;
/// No slower machine than one of this many pairs of poles is sought, unless the inputs say so.
const MOST_POLE_PAIRS: f64 = 8.0;

pub(super) struct Search<'a> {
    pub spectrum: &'a Spectrum,
    pub supply_hz: f64,
}

impl Search<'_> {
    /// The frequency of a rotor that slips, whose speed is roughly known.
    pub fn slipping(&self, nominal_hz: f64) -> Option<f64> {
        let near = [-NEAR, NEAR].map(|part| nominal_hz * (1.0 + part));
        let pole_pairs = (SLIP_RANGE[1] * self.supply_hz / nominal_hz).floor().max(1.0);
        let [low, high] = self.range(pole_pairs);
        let lone = || {
            let sides = [-1.0, 1.0].into_iter().filter_map(|side| self.sideband(side, near));
            sides.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(rotor_hz, _)| rotor_hz)
        };
        self.pair(near).or_else(|| self.pair([low.min(0.95 * nominal_hz), high.max(near[1])])).or_else(lone)
    }

    /// The frequency of a rotor that was taken to be synchronous, if its sidebands show that it is not.
    pub fn not_synchronous(&self, pole_pairs: f64) -> Option<f64> {
        let [low, high] = self.synchronous(pole_pairs);
        let is_synchronous = self.pair([low, high]).is_some();
        self.pair(self.range(pole_pairs)).filter(|found| !is_synchronous && !(low..=high).contains(found))
    }

    /// Another frequency with both sidebands, that is nearer to the given one than the one that was `found`.
    pub fn rival(&self, nominal_hz: f64, found_hz: f64) -> Option<f64> {
        let reach =
            (found_hz - nominal_hz).abs() - (MAIN_LOBE_BINS as f64 * self.spectrum.bin_hz).max(NEAR * nominal_hz);
        let size = |rotor_hz: f64| self.spectrum.amplitude(self.supply_hz + rotor_hz);
        let rival = (reach > 0.0).then(|| self.pair([nominal_hz - reach, nominal_hz + reach]))??;
        (size(rival) > WEAKEST_RIVAL * size(found_hz)).then_some(rival)
    }

    /// A frequency with both sidebands for any number of poles, if the synchronous one for this number has none.
    pub fn of_other_poles(&self, pole_pairs: f64) -> Option<f64> {
        let range = [self.supply_hz / MOST_POLE_PAIRS, SLIP_RANGE[1] * self.supply_hz];
        self.pair(range).filter(|_| self.pair(self.synchronous(pole_pairs)).is_none())
    }

    /// The frequencies that cannot be told from the synchronous one.
    fn synchronous(&self, pole_pairs: f64) -> [f64; 2] {
        [-SAME_LINE_BINS, SAME_LINE_BINS].map(|bins| self.supply_hz / pole_pairs + bins * self.spectrum.bin_hz)
    }

    /// It ends before the synchronous speed of the next number of poles.
    fn range(&self, pole_pairs: f64) -> [f64; 2] {
        [SLIP_RANGE[0].max(1.01 * pole_pairs / (pole_pairs + 1.0)), SLIP_RANGE[1]]
            .map(|part| part * self.supply_hz / pole_pairs)
    }

    /// The frequency in this range whose weaker sideband is strongest, if both stand out.
    fn pair(&self, [low, high]: [f64; 2]) -> Option<f64> {
        let (spectrum, step) = (self.spectrum, 0.5 * self.spectrum.bin_hz);
        let weaker = |rotor_hz: f64| {
            let sides = [self.supply_hz - rotor_hz, self.supply_hz + rotor_hz];
            sides
                .map(|hz| if self.is_apart(hz) { spectrum.nearest_bin(hz.abs()) } else { 0.0 })
                .into_iter()
                .fold(f64::INFINITY, f64::min)
        };
        let candidates = (0..=((high - low) / step) as usize).map(|k| low + k as f64 * step);
        let best = candidates.max_by(|a, b| weaker(*a).total_cmp(&weaker(*b)))?;
        let around = [(best - 2.0 * step).max(low), (best + 2.0 * step).min(high)];
        let (lower, upper) = (self.sideband(-1.0, around)?, self.sideband(1.0, around)?);
        ((lower.0 - upper.0).abs() < step).then_some(if lower.1 > upper.1 { lower.0 } else { upper.0 })
    }

    /// The rotor's frequency and the amplitude, if a line on this side stands clear of the noise and of the harmonics.
    fn sideband(&self, side: f64, [low, high]: [f64; 2]) -> Option<(f64, f64)> {
        let ends = [low, high].map(|rotor_hz| self.supply_hz + side * rotor_hz);
        let found = self.spectrum.peak(ends[0].min(ends[1]), ends[0].max(ends[1]))?;
        let (rotor_hz, amplitude) = ((found - self.supply_hz).abs(), self.spectrum.amplitude(found));
        let noise = self.spectrum.noise(found, |hz| self.is_apart(hz));
        let least = (CLEAR_OF_NOISE * noise).max(LEAKAGE * self.spectrum.nearest_bin(self.supply_hz));
        ((low..=high).contains(&rotor_hz) && self.is_apart(found) && amplitude > least).then_some((rotor_hz, amplitude))
    }

    /// Whether no harmonic leaks into this frequency.
    fn is_apart(&self, hz: f64) -> bool {
        (hz - self.supply_hz * (hz / self.supply_hz).round()).abs() >= MAIN_LOBE_BINS as f64 * self.spectrum.bin_hz
    }
}
