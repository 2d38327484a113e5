//! The inputs and the outputs of `pd-winding`.

use super::insulation::MOST_LOSS_TANGENT;
use super::notches::MOST_FREQUENCIES;
use crate::interface::{at_least, choices, inputs, outputs, within};

choices! {
    /// The form of the winding's equations.
    Method {
        /// A multiconductor line, solved exactly at each frequency.
        Mtl = "mtl",
        /// A ladder coupled to the slot's eddy-current field, stepped in time.
        FemMtl = "fem-mtl",
    }
}

inputs! {
    /// The form of the winding's equations.
    method: Method = Method::Mtl;
    /// Place of the discharge, from 0 at the terminal to 1 at earth. It moves to the nearest junction of two turns.
    source_fraction: f64 = 1624.0 / 2832.0, "", at_least(0.0).below(1.0);
    /// Coils in series.
    coils: usize = 12, "", within(1.0, 100.0);
    /// Turns in each coil, stacked in the slot.
    turns: usize = 24, "", within(1.0, 48.0);
    /// Length of one turn.
    turn_length_m: f64 = 2.36, "m", within(0.05, 100.0);
    /// Size of the conductor across the slot.
    conductor_width_m: f64 = 8e-3, "m", within(2e-4, 0.1);
    /// Size of the conductor along the stack.
    conductor_height_m: f64 = 1.25e-3, "m", within(2e-4, 0.1);
    /// Insulation between two turns.
    turn_insulation_m: f64 = 0.3e-3, "m", within(1e-5, 0.02);
    /// Insulation between the stack and the slot's walls.
    wall_insulation_m: f64 = 2e-3, "m", within(1e-4, 0.05);
    /// Conductivity of the turns.
    conductivity_s_per_m: f64 = 5.8e7, "S/m", within(1e3, 1e10);
    /// Relative permittivity of the insulation at 1 MHz.
    relative_permittivity: f64 = 4.0, "", within(1.0, 12.0);
    /// Loss tangent of the insulation at 1 MHz. It is nearly the same from 1 kHz to 100 MHz.
    loss_tangent: f64 = 0.02, "", within(0.0, MOST_LOSS_TANGENT);
    /// The capacitor from the terminal to earth, whose current is measured.
    terminal_capacitance_f: f64 = 1e-9, "F", within(1e-13, 1e-4);
    /// Whether the turns of a coil are coupled. If not, each is a piece of the equivalent single line.
    #[applies("with method=mtl", |input| input.method == Method::Mtl)]
    coupled: bool = true;
    /// Top of the spectrum. If not set, it is about four times the frequency at which a coil is half a wave long.
    max_frequency_hz: Option<f64> = None, "Hz", within(1e3, 1e9);
    /// Number of evenly spaced frequencies in the spectrum. With only one, no notches are sought.
    frequencies: usize = 2000, "", within(1.0, MOST_FREQUENCIES as f64);
    /// The spectrum is that of the current times exp(−window·t). If not set: 0 for mtl, and enough to hide the end of
    /// the record for fem-mtl.
    window_per_s: Option<f64> = None, "1/s", within(0.0, 1e9);
    /// Order of the slot's finite elements.
    #[also("order")]
    element_order: usize = 2, "", within(1.0, 4.0);
    /// Sections of the ladder in each turn.
    #[applies("with method=fem-mtl", |input| input.method == Method::FemMtl)]
    sections_per_turn: usize = 1, "", within(1.0, 32.0);
    /// Time steps in one cycle of the top frequency.
    #[applies("with method=fem-mtl", |input| input.method == Method::FemMtl)]
    steps_per_cycle: usize = 20, "", within(8.0, 2048.0);
    /// The weight of the new step: 0.5 is the trapezoidal rule, and 1 backward Euler.
    #[applies("with method=fem-mtl", |input| input.method == Method::FemMtl)]
    theta: f64 = 0.5, "", within(0.5, 1.0);
    /// Whether to step the field in a few modes for each turn. If not, every finite-element unknown is stepped.
    #[applies("with method=fem-mtl", |input| input.method == Method::FemMtl)]
    reduce_field: bool = true;
    /// Area of the void, which adds its capacitance at the discharge.
    #[applies("with method=fem-mtl", |input| input.method == Method::FemMtl)]
    void_area_m2: f64 = 1e-5, "m²", within(0.0, 1.0);
    /// Thickness of the void, inside the wall insulation.
    #[applies(
        "with method=fem-mtl and a void_area_m2 above 0",
        |input| input.method == Method::FemMtl && input.void_area_m2 > 0.0
    )]
    void_thickness_m: f64 = 1e-4, "m", within(1e-7, 0.05);
    /// Mean inductance that the air gap adds to each coil. If not set, the slot is closed and there is no rotor.
    rotor_inductance_h: Option<f64> = None, "H", within(1e-12, 1.0);
    /// The part of itself by which that inductance swings up and down as the rotor's slots pass.
    #[applies("with rotor_inductance_h", |input| input.rotor_inductance_h.is_some())]
    rotor_ripple: f64 = 0.1, "", within(0.0, 0.9);
    /// Slots of the rotor.
    #[applies("with rotor_inductance_h", |input| input.rotor_inductance_h.is_some())]
    rotor_slots: usize = 28, "", within(1.0, 1000.0);
    /// Angle of the rotor at the start, from where the inductance is greatest. With mtl it stays there.
    #[applies("with rotor_inductance_h", |input| input.rotor_inductance_h.is_some())]
    rotor_angle_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// Speed of the rotor at the start.
    #[applies("with method=fem-mtl and rotor_inductance_h", |input| input.moves_rotor())]
    rotor_speed_rad_per_s: f64 = 157.0, "rad/s", within(-1e6, 1e6);
    /// Moment of inertia of the rotor.
    #[applies("with method=fem-mtl and rotor_inductance_h", |input| input.moves_rotor())]
    rotor_inertia_kg_m2: f64 = 5.6, "kg·m²", within(1e-15, 1e6);
    /// Torque of friction over the rotor's speed.
    #[applies("with method=fem-mtl and rotor_inductance_h", |input| input.moves_rotor())]
    rotor_damping_nm_s_per_rad: f64 = 0.0, "N·m·s/rad", within(0.0, 1e6);
    /// A constant torque against the rotor's motion. The torque of the mains current is left out, or counted in this.
    #[applies("with method=fem-mtl and rotor_inductance_h", |input| input.moves_rotor())]
    rotor_load_nm: f64 = 0.0, "N·m", within(-1e7, 1e7);
    /// Charge of the pulse. Its torque on the rotor grows with the square.
    #[applies("with method=fem-mtl and rotor_inductance_h", |input| input.moves_rotor())]
    charge_c: f64 = 1e-9, "C", within(1e-15, 1e3);
    /// Whether to record the terminal current and locate the discharge from it.
    locate: bool = true;
    /// Whether the locator takes the wave speed and the loss from a calibration pulse. If not, it is told them.
    #[applies("with locate=true", |input| input.locate)]
    calibrate: bool = true;
    /// Place of the calibration pulse.
    #[applies("with locate=true and calibrate=true", |input| input.locate && input.calibrate)]
    calibration_fraction: f64 = 0.375, "", at_least(0.0).below(1.0);
    /// The locator's drawing has the wall insulation thicker than it is by this part.
    #[applies("with locate=true", |input| input.locate)]
    drawing_error: f64 = 0.1, "", within(-0.5, 1.0);
    /// Deviation of the white noise in each trace, over the trace's peak.
    #[applies("with locate=true", |input| input.locate)]
    noise: f64 = 0.01, "", within(0.0, 10.0);
    /// Seed of the noise.
    #[applies(
        "with locate=true and some noise",
        |input| input.locate && (input.noise > 0.0 || !input.map_noise.is_empty())
    )]
    seed: usize = 1, "", within(0.0, 4e9);
    /// Levels of noise at which to locate a pulse at every junction in turn.
    #[applies("with method=mtl and locate=true", |input| input.method == Method::Mtl && input.locate)]
    map_noise: Vec<f64> = Vec::new(), "", within(1e-4, 10.0);
}

outputs! {
    /// The coil in which the locator puts the discharge, counted from 1 at the terminal.
    located_coil: Option<usize>, "";
    /// Its distance from the terminal along the conductor.
    position_m: Option<f64>, "m";
    /// Half the width of an interval meant to hold the true position at least 9 times in 10.
    uncertainty_m: Option<f64>, "m";
    /// That position over the length.
    located_fraction: Option<f64>, "";
    /// The same from pd-locate's locator, which takes the winding for a single line.
    line_located_fraction: Option<f64>, "";
    /// The wave speed that the locator works with.
    locator_velocity_m_per_s: Option<f64>, "m/s";
    /// The spectrum's notches: where its phase rises fastest. They are sought between the frequencies if need be.
    notch_hz: Vec<f64>, "Hz";
    /// The maxima of the spectrum's magnitude, which are the parallel resonances. They are sought as the notches are.
    peak_hz: Vec<f64>, "Hz";
    /// Length of the conductor.
    length_m: f64, "m";
    /// Wave speed of the equivalent single line, near its first resonances.
    velocity_m_per_s: f64, "m/s";
    /// Resistance of that line at 1 MHz.
    resistance_ohm_per_m: f64, "Ω/m";
    /// Its inductance at 1 MHz, from the eddy-current field.
    inductance_h_per_m: f64, "H/m";
    /// Its inductance with perfect conductors, from the electrostatic field.
    external_inductance_h_per_m: f64, "H/m";
    /// Its capacitance to earth at 1 MHz.
    capacitance_f_per_m: f64, "F/m";
    /// Its conductance to earth at 1 MHz.
    conductance_s_per_m: f64, "S/m";
    /// Capacitance between the first two turns at 1 MHz.
    turn_capacitance_f_per_m: Option<f64>, "F/m";
    /// The capacitance that the void adds, with fem-mtl.
    void_capacitance_f: Option<f64>, "F";
    /// The time for which fem-mtl steps the ladder.
    transient_s: Option<f64>, "s";
    /// The angle through which the rotor turns in that time.
    rotor_travel_deg: Option<f64>, "deg";
    /// The rise of its speed in that time.
    rotor_speed_change_rad_per_s: Option<f64>, "rad/s";
    /// For each level of map_noise, the share of junctions for which the locator gives a position.
    map_located_share: Option<Vec<f64>>, "";
    /// The share of those positions whose uncertainty holds the true one.
    map_covered_share: Option<Vec<f64>>, "";
    /// The share of those positions that are in the right coil.
    map_right_coil_share: Option<Vec<f64>>, "";
    /// The frequencies of the spectrum.
    frequency_hz: Vec<f64>, "Hz";
    /// Magnitude of the terminal capacitor's current over that of the discharge.
    transfer_magnitude: Vec<f64>, "";
    /// Phase of that ratio, for exp(+jωt).
    transfer_phase_deg: Vec<f64>, "deg";
    /// The greatest distance between that ratio and the equivalent single line's closed form, over the latter.
    departure_from_line: f64, "";
}
