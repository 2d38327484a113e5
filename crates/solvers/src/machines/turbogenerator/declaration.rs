//! The inputs and the outputs of `turbogenerator`.

use std::sync::Arc;

use crate::interface::{DataTable, at_least, choices, inputs, outputs, within};

/// The TGW-500's field current at no load, A.
pub(super) const NO_LOAD_CURRENT: f64 = 1605.0;

choices! {
    /// How the field is found.
    Method {
        /// Finite elements.
        Fem = "fem",
        /// The steady field in closed form, for smeared teeth and linear steel. Steel with no permeability is ideal.
        Series = "series",
    }
}

choices! {
    /// How teeth and slots are modelled.
    Teeth {
        /// As a continuous anisotropic ring: the paper's eq. 21.
        Smeared = "smeared",
        /// Each slot is meshed.
        Slotted = "slotted",
    }
}

choices! {
    /// How the rotor's motion is modelled.
    Frame {
        /// All is fixed to the rotor, and the stator's motion is left out.
        Rotor = "rotor",
        /// Rotor and stator have their own meshes, and the rotor's is turned.
        Separate = "separate",
        /// All is fixed to the rotor, and the stator moves by the velocity term of the paper's eq. 8.
        Velocity = "velocity",
        /// One mesh is fixed to the stator, and the rotor's poles pass through it.
        Stator = "stator",
        /// One mesh turns at `frame_speed_ratio`, and both rotor and stator pass through it.
        Arbitrary = "arbitrary",
    }
}

choices! {
    /// The flux density that sets the reluctivity of the steel in smeared teeth and in laminations.
    SmearingLaw {
        /// That in the steel itself, which is the limit of many thin teeth.
        Iron = "iron",
        /// The mean over steel, slots and insulation.
        Mean = "mean",
    }
}

choices! {
    /// The shape of the slots.
    SlotSides {
        /// The width is constant.
        Parallel = "parallel",
        /// The angle is constant, and the width is that at the air gap.
        Radial = "radial",
    }
}

choices! {
    /// The state at time 0 of a transient.
    Start {
        /// No field: the voltage is switched on to the field winding.
        Rest = "rest",
        /// The steady field of a stator that carries no current: its conductivity is switched on.
        NoLoad = "no-load",
    }
}

inputs! {
    /// Steady field current. The field voltage is this times the resistance.
    #[applies("without field_voltage_v", |input| input.field_voltage_v.is_none())]
    field_current_a: f64 = NO_LOAD_CURRENT, "A", within(0.0, 1e6);
    /// Field voltage, to be given instead of the current.
    field_voltage_v: Option<f64> = None, "V", within(0.0, 1e9);
    /// Resistance of the field winding.
    #[applies(
        "with field_voltage_v, a duration_s or frame=separate, or where the series gives a time constant",
        |input| input.field_voltage_v.is_some() || input.involves_time()
    )]
    field_resistance_ohm: f64 = 141.0 / NO_LOAD_CURRENT, "Ω", within(1e-6, 1e6);
    /// Inductance of the field winding's ends.
    #[applies(
        "with method=fem, or where the series gives an inductance",
        |input| input.is_fem() || input.series_has_inductance()
    )]
    end_inductance_h: f64 = 0.02, "H", within(0.0, 1e4);
    /// Turns of the field winding on each pole. All poles are in series.
    field_turns_per_pole: f64 = 63.0, "", within(1.0, 1e5);
    /// How the field is found.
    method: Method = Method::Fem;
    /// How teeth and slots are modelled.
    teeth: Teeth = Teeth::Smeared;
    /// How the rotor's motion is modelled.
    #[applies("with method=fem, or to a stator that conducts", |input| input.is_fem() || input.stator_conducts())]
    frame: Frame = Frame::Rotor;
    /// Speed of the frame over that of the rotor.
    #[applies("with method=fem and frame=arbitrary", |input| input.is_fem() && input.frame == Frame::Arbitrary)]
    frame_speed_ratio: f64 = 0.5, "", within(-100.0, 100.0);
    /// The flux density that sets the reluctivity of smeared or laminated steel.
    #[applies("with method=fem, to saturating steel that is smeared or laminated", Input::smears_saturating_steel)]
    smearing_law: SmearingLaw = SmearingLaw::Iron;
    /// Length of the transient; 0 for the steady state.
    duration_s: f64 = 0.0, "s", within(0.0, 1e6);
    /// The state at time 0 of a transient.
    #[applies("with a duration_s above 0", |input| input.duration_s > 0.0)]
    start: Start = Start::Rest;
    /// Electrical frequency.
    frequency_hz: f64 = 50.0, "Hz", within(1e-3, 1e4);
    /// Number of poles.
    poles: usize = 2, "", within(2.0, 24.0);
    /// Radii of the rotor's slot bottoms, the rotor, the bore, the stator's slot bottoms and the stator.
    radii_m: [f64; 5] = [0.392, 0.56, 0.66, 0.905, 1.38], "m", within(1e-3, 20.0);
    /// Length of the stator's core.
    length_m: f64 = 5.44, "m", within(1e-3, 100.0);
    /// Rotor slots, in equal groups between the poles.
    rotor_slots: usize = 36, "", within(2.0, 480.0);
    /// The number of rotor slots that would fill a whole turn at their pitch.
    rotor_slot_pitches: f64 = 52.0, "", within(2.0, 1000.0);
    /// Width of a rotor slot.
    rotor_slot_width_m: f64 = 0.032, "m", within(1e-4, 1.0);
    /// Stator slots, which hold a three-phase winding in two layers.
    stator_slots: usize = 48, "", within(6.0, 480.0);
    /// Width of a stator slot.
    stator_slot_width_m: f64 = 0.036, "m", within(1e-4, 1.0);
    /// The shape of all slots.
    slot_sides: SlotSides = SlotSides::Parallel;
    /// Turns in series in each phase of the star-connected stator.
    stator_turns: f64 = 8.0, "", within(0.5, 1e5);
    /// Span of a stator coil, in slots.
    coil_pitch_slots: usize = 20, "", within(1.0, 240.0);
    /// The part of the stator's length that is steel.
    #[applies(
        "with method=fem or stator_relative_permeability",
        |input| input.is_fem() || input.stator_relative_permeability.is_some()
    )]
    stacking_factor: f64 = 0.93, "", within(0.5, 1.0);
    /// B-H curve of the rotor's steel: a table with a column for each. If not set, the paper's spline.
    rotor_curve: Option<Arc<DataTable>> = None;
    /// B-H curve of the stator's steel: a table with a column for each. If not set, the paper's spline.
    stator_curve: Option<Arc<DataTable>> = None;
    /// Makes the rotor's steel linear. The upper limit stands for ideal iron.
    rotor_relative_permeability: Option<f64> = None, "", within(1.0, 1e7);
    /// Makes the stator's steel linear. The upper limit stands for ideal iron.
    stator_relative_permeability: Option<f64> = None, "", within(1.0, 1e7);
    /// Conductivity of the solid rotor's steel.
    #[applies("with a duration_s or frame=separate, or where the series gives a time constant", Input::involves_time)]
    rotor_conductivity_s_per_m: f64 = 5e6, "S/m", within(0.0, 1e9);
    /// Bulk conductivity of the rotor's slots, beside the field winding; eq. 21 takes that of copper.
    #[applies("with a duration_s or frame=separate, or where the series gives a time constant", Input::involves_time)]
    rotor_slot_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e9);
    /// Bulk conductivity of the stator's teeth; 0 for laminations.
    #[applies(
        "with a duration_s or another frame: frame=rotor leaves out the currents that rotation drives",
        |input| input.frame != Frame::Rotor || input.duration_s > 0.0
    )]
    stator_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e9);
    /// Bulk conductivity of the stator's slots; 0 for bars on open circuit.
    #[applies(
        "with a duration_s or another frame: frame=rotor leaves out the currents that rotation drives",
        |input| input.frame != Frame::Rotor || input.duration_s > 0.0
    )]
    stator_slot_conductivity_s_per_m: f64 = 0.0, "S/m", within(0.0, 1e9);
    /// Order of the finite elements.
    #[applies("with method=fem", Input::is_fem)]
    order: usize = 3, "", within(1.0, 6.0);
    /// Cells across a pole pitch; the radial ones follow. With order 1, 192 gives the paper's grid.
    #[applies("with method=fem", Input::is_fem)]
    cells: usize = 24, "", within(6.0, 384.0);
    /// Steps of a transient, or of the period in which the rotor turns. If not set: 160 for the rise of the field,
    /// 64 for each period of currents in the stator, and otherwise 25.
    #[applies("with method=fem, and a duration_s or a frame in which the rotor turns", |input| {
        input.takes_steps() || (input.is_fem() && input.frame.is_passed_through())
    })]
    time_steps: Option<usize> = None, "", within(8.0, 20000.0);
    /// A flux density at which to give the paper's two splines.
    spline_at_t: Option<f64> = None, "T", at_least(0.0).below(4.0);
}

outputs! {
    /// Fundamental of the voltage between two lines, rms. In a transient, the part that is due to rotation, at the end.
    line_voltage_v: f64, "V";
    /// Peak of the fundamental of the radial flux density at the bore.
    bore_flux_density_t: f64, "T";
    /// Steady state: the field winding's flux linkage over its current, with the ends.
    field_inductance_h: Option<f64>, "H";
    /// Transient: the field current at the end.
    final_current_a: Option<f64>, "A";
    /// Transient from rest: the mean delay of the field winding's flux, which is its time constant once it has settled.
    time_constant_s: Option<f64>, "s";
    /// Flux density in the rotor's ring of teeth, rms round a circle: 1 % and 50 % of the slot depth from the gap.
    rotor_teeth_t: Option<[f64; 2]>, "T";
    /// Flux density in the stator's ring of teeth, rms round a circle: 1 % and 50 % of the slot depth from the gap.
    stator_teeth_t: Option<[f64; 2]>, "T";
    /// Conducting stator: the electrical angle by which the field at the bore lags the rotor.
    lag_deg: Option<f64>, "deg";
    /// Conducting stator: its eddy-current loss. The velocity term does not give it after a start from no load.
    stator_loss_w: Option<f64>, "W";
    /// Conducting stator: the torque that brakes the rotor.
    drag_torque_nm: Option<f64>, "N·m";
    /// Frames in which the rotor turns, with smeared teeth: the most that B differs from the rotor frame's in a period,
    /// over its zone's peak.
    frame_difference: Option<f64>, "";
    /// The rotor's spline ν = Σ aₘ·(B − `spline_at_t`)ᵐ in m/H, as a₀ to a₃, from there to the next knot.
    rotor_spline: Option<[f64; 4]>, "";
    /// The stator's spline, in the same form.
    stator_spline: Option<[f64; 4]>, "";
}

impl Frame {
    /// Whether the rotor's poles pass through the mesh.
    pub(super) fn is_passed_through(self) -> bool {
        matches!(self, Self::Stator | Self::Arbitrary)
    }
}

impl Input {
    pub(super) fn is_fem(&self) -> bool {
        self.method == Method::Fem
    }

    pub(super) fn stator_conducts(&self) -> bool {
        self.stator_conductivity_s_per_m + self.stator_slot_conductivity_s_per_m > 0.0
    }

    pub(super) fn takes_steps(&self) -> bool {
        self.is_fem() && (self.duration_s > 0.0 || self.frame == Frame::Separate)
    }

    /// Whether the rotor's ring of teeth is the same at every angle and radius.
    pub(super) fn is_rotor_uniform(&self) -> bool {
        self.slot_sides == SlotSides::Radial && self.rotor_slots as f64 == self.rotor_slot_pitches
    }

    /// It then has a time constant too.
    pub(super) fn series_has_inductance(&self) -> bool {
        self.method == Method::Series && self.is_rotor_uniform() && !self.stator_conducts()
    }

    pub(super) fn involves_time(&self) -> bool {
        self.takes_steps() || self.series_has_inductance()
    }

    pub(super) fn smears_saturating_steel(&self) -> bool {
        let is_smeared = self.teeth == Teeth::Smeared;
        let in_rotor = is_smeared && self.rotor_relative_permeability.is_none();
        let in_stator = (is_smeared || self.stacking_factor < 1.0) && self.stator_relative_permeability.is_none();
        self.is_fem() && (in_rotor || in_stator)
    }
}
