//! The inputs and the outputs of `step-up-down`.

use crate::interface::{above, choices, inputs, outputs, within};

pub(super) const LEAST_DUTY: f64 = 1e-4;

pub(super) const MOST_DUTY: f64 = 0.999;

choices! {
    /// How the limit cycle is found.
    Method {
        /// Matrix exponentials of the circuit's phases, in continuous or discontinuous conduction.
        Exact = "exact",
        /// Runge-Kutta steps through any sequence of phases, and Newton's method for the state that repeats.
        Stepped = "stepped",
        /// The paper's first-order equations (24) to (31), for an ideal switch in continuous conduction. Their
        /// initial inductor current and capacitor voltage are really the means.
        Paper = "paper",
    }
}

inputs! {
    /// Part of the period for which the switch is on.
    #[applies("without wanted_current_a", |input| input.wanted_current_a.is_none())]
    duty: f64 = 0.5, "", within(LEAST_DUTY, MOST_DUTY);
    /// The motor's emf. If not set, it follows from the load; with neither, it is 6 V below supply·duty/(1 − duty).
    emf_v: Option<f64> = None, "V", within(-1e6, 1e6);
    /// Torque on the shaft, beside the motor's own friction. It sets the speed, in place of emf_v.
    load_torque_nm: Option<f64> = None, "N·m", within(0.0, 1e6);
    /// A mean armature current to be reached at emf_v. It sets the duty, in place of that input.
    wanted_current_a: Option<f64> = None, "A", above(0.0).at_most(1e6);
    /// Time for which to follow the drive from rest, against load_torque_nm or no load.
    run_up_s: Option<f64> = None, "s", above(0.0).at_most(1e4);
    /// Input voltage, U1.
    supply_v: f64 = 24.0, "V", within(1e-3, 1e6);
    /// Switching frequency.
    frequency_hz: f64 = 50e3, "Hz", within(1.0, 1e8);
    /// The converter's inductor, L.
    #[applies(
        "with method=exact or stepped, or with run_up_s",
        |input| input.method != Method::Paper || input.run_up_s.is_some()
    )]
    inductance_h: f64 = 60e-6, "H", within(1e-9, 100.0);
    /// The converter's capacitor, C.
    capacitance_f: f64 = 100e-6, "F", within(1e-12, 100.0);
    /// Resistance of the closed switch. The paper's equations have none, and its transistor 0.026 Ω.
    #[applies(
        "with method=exact or stepped, or with run_up_s",
        |input| input.method != Method::Paper || input.run_up_s.is_some()
    )]
    switch_resistance_ohm: f64 = 0.0, "Ω", within(0.0, 1e3);
    /// Resistance of the armature.
    armature_resistance_ohm: f64 = 0.6, "Ω", within(1e-4, 1e6);
    /// Inductance of the armature.
    armature_inductance_h: f64 = 16e-3, "H", within(1e-9, 100.0);
    /// Emf over speed, CE.
    emf_constant_v_s_per_rad: f64 = 0.1, "V·s/rad", within(1e-6, 1e3);
    /// Torque over current, CM.
    torque_constant_nm_per_a: f64 = 0.095, "N·m/A", within(1e-6, 1e3);
    /// The current whose torque friction takes, at any speed.
    #[applies("with load_torque_nm or run_up_s", |input| input.is_loaded())]
    no_load_current_a: f64 = 1.22, "A", within(0.0, 1e6);
    /// Moment of inertia of the motor and its load.
    #[applies("with run_up_s", |input| input.run_up_s.is_some())]
    inertia_kg_m2: f64 = 0.00073, "kg·m²", within(1e-12, 1e6);
    /// How the limit cycle is found.
    method: Method = Method::Exact;
    /// Steps while the switch is on, and again while it is off. If not set, enough.
    #[applies("with method=stepped or run_up_s", |input| input.method == Method::Stepped || input.run_up_s.is_some())]
    steps: Option<usize> = None, "", within(1.0, 10_000.0);
}

outputs! {
    /// Mean current of the armature.
    armature_current_a: f64, "A";
    /// Mean voltage of the armature.
    armature_voltage_v: f64, "V";
    /// Mean electromagnetic torque, before friction.
    torque_nm: f64, "N·m";
    /// Speed of the motor.
    speed_rad_per_s: f64, "rad/s";
    /// The duty that gives wanted_current_a. The other outputs are for this duty.
    feed_forward_duty: Option<f64>, "";
    /// Armature current as the switch closes.
    initial_armature_current_a: f64, "A";
    /// Inductor current as the switch closes.
    initial_inductor_current_a: f64, "A";
    /// Capacitor voltage as the switch closes, positive on the motor's side.
    initial_capacitor_voltage_v: f64, "V";
    /// Mean current of the inductor, and so of the supply.
    inductor_current_a: Option<f64>, "A";
    /// Mean voltage of the capacitor.
    capacitor_voltage_v: Option<f64>, "V";
    /// Armature current, peak to peak.
    armature_ripple_a: Option<f64>, "A";
    /// Inductor current, peak to peak.
    inductor_ripple_a: Option<f64>, "A";
    /// Capacitor voltage, peak to peak.
    capacitor_ripple_v: Option<f64>, "V";
    /// Highest voltage across the switch.
    switch_peak_voltage_v: Option<f64>, "V";
    /// Highest current through the switch.
    switch_peak_current_a: Option<f64>, "A";
    /// Root mean square current of the switch.
    switch_rms_current_a: Option<f64>, "A";
    /// Part of the period for which the diode conducts.
    diode_duty: Option<f64>, "";
    /// Whether for some time neither the switch nor the diode conducts.
    discontinuous: Option<bool>, "";
    /// Speed at the end of the run-up.
    run_up_speed_rad_per_s: Option<f64>, "rad/s";
    /// Highest armature current of the run-up.
    run_up_peak_current_a: Option<f64>, "A";
    /// Highest switch current of the run-up.
    run_up_switch_current_a: Option<f64>, "A";
}

impl Input {
    pub(super) fn is_loaded(&self) -> bool {
        self.load_torque_nm.is_some() || self.run_up_s.is_some()
    }
}

/// The armature current that balances the load and the friction.
pub(super) fn load_current(input: &Input) -> f64 {
    input.no_load_current_a + input.load_torque_nm.unwrap_or(0.0) / input.torque_constant_nm_per_a
}
