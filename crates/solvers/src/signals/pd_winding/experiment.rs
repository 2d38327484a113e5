//! The simulated measurement: a pulse goes into the winding, and a spectrum and a waveform come out.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::declaration::{Input, Method};
use super::insulation::Insulation;
use super::ladder::{Ladder, Transient};
use super::mtl::Winding;
use super::notches::{MOST_FREQUENCIES, Sampling, notches, peaks_hz};
use super::recorder::{self, NYQUIST, PERIOD, Pulse, Recorder, WINDOW_NEPERS};
use super::scheme::Scheme;
use super::setup::LONGEST_TRANSFORM;
use crate::Result;
use crate::error::require;
use crate::interface::Record;
use crate::signals::pd_locate::trace::MOST_CYCLES;

const MOST_STEPS: f64 = 2e6;
/// Multiplications in one transient: about a minute's worth.
const MOST_WORK: f64 = 1e11;
/// A ladder that shifts the top of the spectrum by more than this part draws a warning.
const SHIFT_WARNING: f64 = 0.04;
/// So does one whose steps damp it by more than this many nepers along the winding.
const DAMPING_WARNING: f64 = 0.1;

pub(super) struct Experiment<'a> {
    winding: &'a Winding,
    pub insulation: Insulation,
    /// The ladder and the pulse at each of its steps, if the winding is stepped in time.
    stepped: Option<(Ladder<'a>, Vec<f64>)>,
    pulse: Pulse,
    top_hz: f64,
    steps_per_cycle: usize,
    pub step_s: f64,
    pub recorder: Recorder,
    pub round_trip_s: f64,
    /// The real part of s in the spectrum.
    window_per_s: f64,
}

/// The terminal capacitor's current over that of the discharge.
#[derive(Default)]
pub(super) struct Spectrum {
    pub frequencies_hz: Vec<f64>,
    pub transfers: Vec<Complex64>,
    /// The same on the equivalent single line.
    pub on_line: Vec<Complex64>,
}

impl<'a> Experiment<'a> {
    pub fn new(input: &Input, winding: &'a Winding, record: &mut Record) -> Result<Self> {
        let insulation = Insulation::new(input.relative_permittivity, input.loss_tangent);
        let (top_hz, round_trip_s) = (input.top_hz(), winding.round_trip_s(insulation));
        let (steps_per_cycle, is_stepped) = (input.steps_per_cycle, input.method == Method::FemMtl);
        let (step_s, period_s) = ((top_hz * steps_per_cycle as f64).recip(), PERIOD * round_trip_s);
        // The first notch of the last coil's start lies at as many cycles as there are coils.
        let cycles = (1.5 * input.coils.max(8) as f64).min(0.9 * MOST_CYCLES);
        let recorder = Recorder {
            period_s: if is_stepped { (period_s / step_s).ceil() * step_s } else { period_s },
            corner_hz: (cycles / round_trip_s).min(top_hz / NYQUIST),
        };
        let mut experiment = Self {
            winding,
            insulation,
            stepped: None,
            pulse: Pulse { deviation_s: 0.25 / top_hz },
            top_hz,
            steps_per_cycle,
            step_s,
            window_per_s: input.window_per_s.unwrap_or(if is_stepped { recorder.decay() } else { 0.0 }),
            recorder,
            round_trip_s,
        };
        if is_stepped {
            experiment.stepped = Some(experiment.ladder(input)?);
            experiment.warn_of_coarse_steps(input, record);
        }
        Ok(experiment)
    }

    fn ladder(&self, input: &Input) -> Result<(Ladder<'a>, Vec<f64>)> {
        let Self { winding, insulation, step_s, window_per_s, .. } = *self;
        require!(window_per_s > 0.0, "fem-mtl needs a window_per_s above 0, because its record ends");
        let lowest_hz = self.round_trip_s.recip();
        require!(self.top_hz >= lowest_hz, "fem-mtl needs a max_frequency_hz of at least {lowest_hz:.3e}");
        let (scheme, rotor) = (Scheme { theta: input.theta, step_s }, input.rotor());
        let field = match input.reduce_field {
            true => winding.slot.modes.step(scheme),
            false => winding.slot.shape.eddy_field()?.step(scheme)?,
        };
        let steps = (self.recorder.period_s.max(WINDOW_NEPERS / window_per_s) / step_s).round();
        let sections = input.coils * input.sections_per_turn;
        let per_unknown = if input.reduce_field { 2 * input.turns + 10 } else { 2 * input.turns + 200 };
        let per_section =
            field.responses.ncols() * per_unknown + 8 * input.sections_per_turn * input.turns.pow(2) + 100;
        let of_gap = if rotor.is_some() { sections * (input.turns + 2) } else { 0 };
        require!(
            code: "too-much-work",
            steps <= MOST_STEPS && steps * (sections * (per_section + of_gap)) as f64 <= MOST_WORK,
            "{steps:.0} steps of this ladder would take too long: lower max_frequency_hz, steps_per_cycle or \
             sections_per_turn, raise window_per_s, or keep reduce_field"
        );
        // Without a rotor the ladder is linear, and any charge serves.
        let charge = if rotor.is_some() { input.charge_c } else { 1.0 };
        let source = (0..steps as usize).map(|step| charge * self.pulse.current(step as f64 * step_s)).collect();
        Ok((Ladder { winding, insulation, field, scheme, sections_per_turn: input.sections_per_turn, rotor }, source))
    }

    fn warn_of_coarse_steps(&self, input: &Input, record: &mut Record) {
        let (top, passage_s) = (TAU * self.top_hz, 0.5 * self.round_trip_s);
        let section_s = passage_s / (self.winding.junctions() * input.sections_per_turn) as f64;
        let percent = 100.0 * top * top * (self.step_s.powi(2) / 12.0 + section_s.powi(2) / 24.0);
        if percent > 100.0 * SHIFT_WARNING {
            let message = format!(
                "the ladder lowers the resonances at the top of the spectrum by about {percent:.0} %: raise \
                 sections_per_turn or steps_per_cycle"
            );
            record.warn("ladder-coarse", message);
        }
        let nepers = (input.theta - 0.5) * top * top * self.step_s * passage_s;
        if nepers > DAMPING_WARNING {
            let message = format!(
                "this theta damps the top of the spectrum by about {nepers:.1} nepers along the winding: use \
                 theta=0.5, or raise steps_per_cycle"
            );
            record.warn("theta-damps", message);
        }
        if input.rotor().is_some_and(|rotor| rotor.slots * rotor.speed.abs() > top) {
            record.warn("rotor-fast", "the rotor's slots pass more often than max_frequency_hz: raise it");
        }
    }

    /// The ladder's answer to a pulse into a junction that has a void; `None` for the multiconductor line.
    pub fn transient(&self, junction: usize, void_f: f64) -> Result<Option<Transient>> {
        self.stepped.as_ref().map(|(ladder, source)| ladder.transient(junction, void_f, source)).transpose()
    }

    /// At `count` even steps: from the junction's transient, or without one from the multiconductor line.
    pub fn spectrum(&self, junction: usize, transient: Option<&[f64]>, count: usize) -> Result<Spectrum> {
        let mut spectrum = Spectrum { frequencies_hz: self.frequencies_hz(count), ..Spectrum::default() };
        for &frequency in &spectrum.frequencies_hz {
            let winding = self.winding.at(Complex64::new(self.window_per_s, TAU * frequency));
            let line = winding.uniform_line(self.insulation);
            spectrum.on_line.push(line.transfer(junction as f64 * self.winding.turn_length_m));
            if transient.is_none() {
                spectrum.transfers.push(winding.transfers(self.insulation)[junction]);
            }
        }
        if let (Some((_, source)), Some(current)) = (&self.stepped, transient) {
            spectrum.transfers = self.stepped_transfers(source, current, count)?;
        }
        Ok(spectrum)
    }

    /// Those of that spectrum. Where its frequencies are too few to show the notches, both are sought in a finer one.
    pub fn notches_and_peaks_hz(
        &self,
        junction: usize,
        transient: Option<&[f64]>,
        spectrum: &Spectrum,
        record: &mut Record,
    ) -> Result<[Vec<f64>; 2]> {
        let first_cycle = self.winding.at(Complex64::new(self.window_per_s, TAU / self.round_trip_s));
        let half_width = first_cycle.electrical_length(self.insulation).re / PI;
        let sampling = Sampling::new(self.top_hz * self.round_trip_s, half_width);
        let most = if transient.is_some() { LONGEST_TRANSFORM / self.steps_per_cycle } else { MOST_FREQUENCIES };
        let (given, finer) = (spectrum.frequencies_hz.len(), sampling.ample.min(most));
        if given > 1 && given.max(finer) < sampling.least {
            let message = "the spectrum's resonances are too sharp or too many to resolve, so notches may be missing: \
                           lower max_frequency_hz";
            record.warn("notches-unresolved", message);
        }
        let mut found = notches(&spectrum.frequencies_hz, &spectrum.transfers);
        let mut peaks = peaks_hz(&spectrum.frequencies_hz, &spectrum.transfers);
        if (2..finer).contains(&given) && (given < sampling.least || found.iter().any(|notch| !notch.is_resolved)) {
            let finer = self.spectrum(junction, transient, finer)?;
            found = notches(&finer.frequencies_hz, &finer.transfers);
            peaks = peaks_hz(&finer.frequencies_hz, &finer.transfers);
        }
        Ok([found.iter().map(|notch| notch.frequency_hz).collect(), peaks])
    }

    fn frequencies_hz(&self, count: usize) -> Vec<f64> {
        (1..=count).map(|bin| self.top_hz * bin as f64 / count as f64).collect()
    }

    fn stepped_transfers(&self, source: &[f64], current: &[f64], count: usize) -> Result<Vec<Complex64>> {
        // The window leaves a little ringing at the end of the record. Cut off, it would swamp the high frequencies.
        let fade = |step: usize| (0.5 * PI * (8.0 * (1.0 - step as f64 / current.len() as f64)).min(1.0)).sin().powi(2);
        let faded: Vec<f64> = current.iter().enumerate().map(|(step, current)| current * fade(step)).collect();
        let transform =
            |samples| recorder::transform(samples, self.step_s, self.window_per_s, count * self.steps_per_cycle);
        let ratios = transform(&faded)?.into_iter().zip(transform(source)?).map(|(current, source)| current / source);
        Ok(ratios.skip(1).take(count).collect())
    }

    /// What the recorder makes of a transient.
    pub fn stepped_waveform(&self, current: &[f64]) -> Result<Vec<f64>> {
        let period = (self.recorder.period_s / self.step_s).round() as usize;
        self.recorder.waveform(recorder::transform(current, self.step_s, self.recorder.decay(), period)?)
    }

    /// The recorded waveform for a pulse into each junction of the multiconductor line.
    pub fn waveforms(&self) -> Result<Vec<Vec<f64>>> {
        let points = self.recorder.frequencies();
        let transfers: Vec<_> = points.iter().map(|&s| self.winding.at(s).transfers(self.insulation)).collect();
        let pulse: Vec<Complex64> = points.iter().map(|&s| self.pulse.transform(s)).collect();
        let waveform = |junction: usize| {
            self.recorder.waveform(transfers.iter().zip(&pulse).map(|(all, pulse)| all[junction] * pulse))
        };
        (0..self.winding.junctions()).map(waveform).collect()
    }
}
