//! The inputs and the outputs of `eccentricity`.

use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// How the inductances are found.
    Method {
        /// The modified winding function method, with the permeance integrated in closed form.
        ClosedForm = "closed-form",
        /// The same method, by Gauss quadrature of each winding's flux density.
        Quadrature = "quadrature",
        /// Finite elements in the air between stator and rotor, which adds fringing and the flux between the poles.
        Fem = "fem",
    }
}

choices! {
    /// How the turns are spread round the gap.
    Windings {
        /// Stator coils in their slots, and field coils at the edges of the pole shoes.
        Coils = "coils",
        /// Only the fundamental of each winding.
        Sinusoidal = "sinusoidal",
    }
}

inputs! {
    /// Static eccentricity: the offset of the axis of rotation from the bore's, over the gap.
    r#static: f64 = 0.0, "", within(0.0, 1.0);
    /// Dynamic eccentricity: the offset of the rotor's centre from the axis of rotation, over the gap.
    dynamic: f64 = 0.0, "", within(0.0, 1.0);
    /// Direction of the static offset, from the axis of phase a.
    #[applies("with static above 0", |input| input.r#static > 0.0)]
    static_angle_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// Direction of the dynamic offset, from the rotor's first north pole.
    #[applies("with dynamic above 0", |input| input.dynamic > 0.0)]
    dynamic_angle_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// Mechanical angle of the first north pole from the axis of phase a, towards phase b.
    rotor_angle_deg: f64 = 0.0, "deg", within(-1e6, 1e6);
    /// Number of poles.
    poles: usize = 4, "", within(2.0, 200.0);
    /// Stator slots. The winding has three phases, two layers and 60° belts, with each phase's coils in series.
    slots: usize = 48, "", within(3.0, 3600.0);
    /// Span of a stator coil.
    coil_pitch_slots: usize = 10, "", within(1.0, 3600.0);
    /// Width of a pole shoe over the pole pitch. With 1 the rotor is smooth.
    pole_arc: f64 = 0.7, "", within(0.01, 1.0);
    /// Turns of a stator coil.
    turns_per_coil: f64 = 3.0, "", within(1e-3, 1e6);
    /// Turns of the field winding on each pole.
    field_turns_per_pole: f64 = 108.0, "", within(1e-3, 1e6);
    /// Length of the core.
    length_m: f64 = 0.27305, "m", within(1e-6, 100.0);
    /// Radius of the middle of the gap.
    radius_m: f64 = 0.422656, "m", within(1e-6, 100.0);
    /// Gap under the shoes of a centred rotor.
    gap_m: f64 = 0.00254, "m", within(1e-9, 100.0);
    /// How the turns are spread round the gap.
    windings: Windings = Windings::Coils;
    /// How the inductances are found.
    method: Method = Method::ClosedForm;
    /// Tabulate every inductance at this many even steps of one revolution, from rotor_angle_deg.
    angles: Option<usize> = None, "", within(1.0, 100_000.0);
    /// Find the steady currents of the generator on its load, and their spectrum.
    currents: bool = false;
    /// Electrical frequency.
    #[applies("with currents=true", |input| input.currents)]
    frequency_hz: f64 = 60.0, "Hz", within(1e-3, 1e5);
    /// Mean field current. The field is fed with the constant voltage that gives it.
    #[applies("with currents=true", |input| input.currents)]
    field_current_a: f64 = 15.0, "A", within(1e-6, 1e6);
    /// Resistance of the field circuit.
    #[applies("with currents=true", |input| input.currents)]
    field_resistance_ohm: f64 = 0.3632, "Ω", within(1e-4, 1e12);
    /// Resistance of a stator phase.
    #[applies("with currents=true", |input| input.currents)]
    stator_resistance_ohm: f64 = 0.01592, "Ω", within(1e-6, 1e6);
    /// Resistance of each phase of the load, a star without a neutral wire.
    #[applies("with currents=true", |input| input.currents)]
    load_resistance_ohm: f64 = 40.0, "Ω", within(0.0, 1e9);
    /// Inductance in series with each phase of the load. Add the stator's slot and end leakage here.
    #[applies("with currents=true", |input| input.currents)]
    load_inductance_h: f64 = 0.08, "H", within(0.0, 1e3);
    /// Time steps in one electrical cycle.
    #[applies("with currents=true", |input| input.currents)]
    steps_per_cycle: usize = 2880, "", within(60.0, 100_000.0);
    /// Radial height of the poles. If not set, a sixth of the pole pitch.
    #[applies("with method=fem and a pole_arc below 1", |input| input.method == Method::Fem && input.pole_arc < 1.0)]
    pole_height_m: Option<f64> = None, "m", within(1e-9, 100.0);
    /// Polynomial order of the elements.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    #[also("order")]
    element_order: usize = 3, "", within(1.0, 6.0);
    /// How often each triangle is cut into four.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    refinements: usize = 0, "", within(0.0, 4.0);
}

outputs! {
    /// Self-inductance of phase a.
    l_aa_h: f64, "H";
    /// Mutual inductance of phases a and b.
    l_ab_h: f64, "H";
    /// Mutual inductance of phase a and the field.
    l_af_h: f64, "H";
    /// Self-inductance of the field.
    l_ff_h: f64, "H";
    /// Self-inductance of phase b.
    l_bb_h: f64, "H";
    /// Self-inductance of phase c.
    l_cc_h: f64, "H";
    /// Mutual inductance of phases a and c.
    l_ac_h: f64, "H";
    /// Mutual inductance of phases b and c.
    l_bc_h: f64, "H";
    /// Mutual inductance of phase b and the field.
    l_bf_h: f64, "H";
    /// Mutual inductance of phase c and the field.
    l_cf_h: f64, "H";
    /// Fundamental winding factor of the stator.
    winding_factor: f64, "";
    /// Table: largest self-inductance of phase a.
    peak_aa_h: Option<f64>, "H";
    /// Table: largest magnitude of the mutual inductance of phases a and b.
    peak_ab_h: Option<f64>, "H";
    /// Table: largest magnitude of the mutual inductance of phase a and the field.
    peak_af_h: Option<f64>, "H";
    /// Table: largest difference of [aa, ab, af] from one pole to the next, over the peak. Needs whole steps to a pole.
    asymmetry: Option<[f64; 3]>, "";
    /// Table: the rotor's angles.
    table_angle_deg: Option<Vec<f64>>, "deg";
    /// Table: l_aa_h at each angle.
    table_aa_h: Option<Vec<f64>>, "H";
    /// Table: l_ab_h at each angle.
    table_ab_h: Option<Vec<f64>>, "H";
    /// Table: l_af_h at each angle.
    table_af_h: Option<Vec<f64>>, "H";
    /// Table: l_ff_h at each angle.
    table_ff_h: Option<Vec<f64>>, "H";
    /// Table: l_bb_h at each angle.
    table_bb_h: Option<Vec<f64>>, "H";
    /// Table: l_cc_h at each angle.
    table_cc_h: Option<Vec<f64>>, "H";
    /// Table: l_ac_h at each angle.
    table_ac_h: Option<Vec<f64>>, "H";
    /// Table: l_bc_h at each angle.
    table_bc_h: Option<Vec<f64>>, "H";
    /// Table: l_bf_h at each angle.
    table_bf_h: Option<Vec<f64>>, "H";
    /// Table: l_cf_h at each angle.
    table_cf_h: Option<Vec<f64>>, "H";
    /// Currents: root mean square in phases [a, b, c].
    rms_current_a: Option<[f64; 3]>, "A";
    /// Currents: peak amplitudes of harmonics 1 to 25 in phase a.
    harmonic_a: Option<Vec<f64>>, "A";
    /// Currents: peak amplitudes in phase a at the electrical frequency [less, plus] the rotor's.
    sideband_a: Option<[f64; 2]>, "A";
    /// Currents: that into phase a at each step of one revolution, from rotor_angle_deg.
    waveform_a: Option<Vec<f64>>, "A";
}
