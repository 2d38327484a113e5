//! The inputs and the outputs of `disc-winding`.

use std::sync::Arc;

use crate::interface::{DataTable, choices, inputs, outputs, within};

const INCH: f64 = 0.0254;

choices! {
    /// How the results at `frequencies_hz` are found. Peaks, notches, resonances and positions always come from `modes`.
    Method {
        /// A ladder with one section for each turn, solved in its natural modes.
        Modes = "modes",
        /// The turns as a multiconductor line, solved exactly.
        Mtl = "mtl",
        /// That line, with the eddy currents meshed inside the copper at each frequency. It suits a few turns.
        Resolved = "resolved",
    }
}

inputs! {
    /// The turn at whose end the voltage is taken, or the discharge lies. If not set, it is the middle one.
    source_turn: Option<usize> = None, "", within(1.0, 1200.0);
    /// The frequencies at which to give the ratio and the impedances.
    frequencies_hz: Vec<f64> = vec![1e5], "Hz", within(1.0, 1e8);
    /// A measured response to locate: a table of frequency, and of one or more ratios in dB.
    response: Option<Arc<DataTable>> = None;
    /// The heading or the number of the column to locate. If not set, every column in dB is located.
    #[applies("with response", |input| input.response.is_some())]
    channel: Option<String> = None;
    /// Whether the response has its true size, as it has once the charge is known. If not, only its shape is used.
    #[applies("with response", |input| input.response.is_some())]
    charge_known: bool = true;
    /// Standard uncertainty of that size.
    #[applies("with response and charge_known=true", |input| input.response.is_some() && input.charge_known)]
    gain_uncertainty_db: f64 = 0.3, "dB", within(0.0, 20.0);
    /// Peaks, notches and resonances are sought up to this frequency, and a response is used up to it.
    max_frequency_hz: f64 = 1e6, "Hz", within(1e3, 1e8);
    /// Discs in series. Turn 1 is the outermost of the top disc; odd discs wind inward, and even ones outward.
    discs: usize = 14, "", within(1.0, 200.0);
    /// Turns in each disc. Their papers touch.
    turns_per_disc: usize = 20, "", within(1.0, 200.0);
    /// Radius of the bore, to the outside of the paper.
    inner_radius_m: f64 = 15.25 * INCH, "m", within(0.005, 10.0);
    /// Radial size of the bare conductor.
    conductor_width_m: f64 = 0.085 * INCH, "m", within(2e-4, 0.05);
    /// Axial size of the bare conductor.
    conductor_height_m: f64 = 0.3 * INCH, "m", within(2e-4, 0.05);
    /// Radius of its corners. If not set, it is 0.813 mm, or half the conductor's smaller size if that is less.
    corner_radius_m: Option<f64> = None, "m", within(0.0, 0.025);
    /// Thickness of the paper on each side of the conductor.
    paper_thickness_m: f64 = 0.018 * INCH, "m", within(2e-5, 0.02);
    /// Gap between two discs, from paper to paper.
    disc_gap_m: f64 = 0.188 * INCH, "m", within(1e-4, 0.5);
    /// The part of each gap's circumference that spacers fill.
    spacer_share: f64 = 0.122, "", within(0.0, 1.0);
    /// Distance from the winding to an earthed drum round it: outward, upward and downward.
    earth_distance_m: f64 = 0.8, "m", within(1e-3, 1e3);
    /// Conductivity of the conductor.
    conductivity_s_per_m: f64 = 5.8e7, "S/m", within(1e6, 1e10);
    /// Relative permittivity of the paper.
    paper_permittivity: f64 = 3.3, "", within(1.0, 12.0);
    /// Relative permittivity of the spacers.
    spacer_permittivity: f64 = 4.7, "", within(1.0, 12.0);
    /// Loss tangent of the paper and the spacers, at every frequency.
    loss_tangent: f64 = 0.025, "", within(0.0, 0.2);
    /// Resistance from the end of the last turn to earth.
    shunt_ohm: f64 = 10.2, "Ω", within(0.0, 1e6);
    /// Capacitance to earth of the probe at the tap. Set it to 0 for a discharge, which has no probe.
    probe_capacitance_f: f64 = 15e-12, "F", within(0.0, 1e-8);
    /// Capacitance of the leads, from one end of the winding to the other.
    lead_capacitance_f: f64 = 0.0, "F", within(0.0, 1e-8);
    /// How the results at `frequencies_hz` are found.
    method: Method = Method::Modes;
    /// Order of the finite elements.
    order: usize = 2, "", within(1.0, 5.0);
    /// How many times each triangle is cut into four.
    refinements: usize = 0, "", within(0.0, 4.0);
}

outputs! {
    /// The turn at whose end the response puts the source. Of several columns, this is the first one's.
    located_turn: Option<usize>, "";
    /// The distance from it to the furthest turn that fits the response within three standard deviations.
    uncertainty_turns: Option<f64>, "";
    /// The disc that holds that turn, counted from 1 at the driven end.
    located_disc: Option<usize>, "";
    /// The turn that a uniform line would give, from the response's first peak and the notch after it.
    line_located_turn: Option<f64>, "";
    /// Root mean square difference between the response and the fitted model.
    misfit_db: Option<f64>, "dB";
    /// The located turn of each column, from left to right.
    located_turns: Option<Vec<usize>>, "";
    /// The uncertainty of each of those.
    uncertainties_turns: Option<Vec<f64>>, "";
    /// Size of the voltage at the end of `source_turn` over that at the driven end, at each frequency.
    ratio: Vec<f64>, "";
    /// Phase of that ratio, for exp(+jωt).
    ratio_phase_deg: Vec<f64>, "deg";
    /// The frequencies at which the size of the ratio has a maximum, rising.
    peak_hz: Vec<f64>, "Hz";
    /// The frequencies at which it has a minimum, rising.
    notch_hz: Vec<f64>, "Hz";
    /// Natural frequencies of the winding with both ends earthed and no probe, rising.
    resonance_hz: Vec<f64>, "Hz";
    /// Size of the driving voltage over the current in the shunt, with no probe, at each frequency.
    transfer_impedance_ohm: Vec<f64>, "Ω";
    /// The lowest frequency at which that has a maximum.
    impedance_peak_hz: Option<f64>, "Hz";
    /// Inductance for direct current.
    inductance_h: f64, "H";
    /// Resistance for direct current.
    resistance_ohm: f64, "Ω";
    /// Inductance at each frequency, with eddy currents, if every turn carries the same current.
    series_inductance_h: Vec<f64>, "H";
    /// Resistance at each frequency, likewise.
    series_resistance_ohm: Vec<f64>, "Ω";
    /// Capacitance of the whole winding to earth.
    earth_capacitance_f: f64, "F";
    /// Capacitance between turns 1 and 2.
    turn_capacitance_f: f64, "F";
    /// Capacitance between discs 1 and 2.
    disc_capacitance_f: Option<f64>, "F";
    /// Length of the conductor.
    length_m: f64, "m";
}
