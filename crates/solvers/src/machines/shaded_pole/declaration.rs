//! The inputs and the outputs of `shaded-pole`.

use std::f64::consts::TAU;

use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// The first four solve the circuit. The last three solve the field of a stand-in section, not the paper's motor.
    Method {
        /// The circuit's steady state, in symmetrical components.
        Circuit = "circuit",
        /// The circuit with the paper's shortcut: both waves meet the cage at the slip s. Right only at standstill.
        SlipScaled = "slip-scaled",
        /// The circuit's periodic state at a fixed speed, integrated in time.
        TimeDomain = "time-domain",
        /// The circuit and the rotor's motion, from rest and a rising zero of the voltage.
        RunUp = "run-up",
        /// The static field of the time-harmonic currents at one instant.
        Magnetostatic = "magnetostatic",
        /// The field's phasors, with the cage's conductivity scaled by the slip. Right only at standstill.
        TimeHarmonic = "time-harmonic",
        /// The field stepped in time, with the rotor turning at a fixed speed.
        TimeStepping = "time-stepping",
    }
}

choices! {
    /// Which parts of the stator are of powder iron.
    Core {
        /// None: the paper's M1.
        Steel = "steel",
        /// The bridges between the pole tips: the paper's E1.
        PowderBridge = "powder-bridge",
        /// The bridges and the whole poles: the paper's E2.
        PowderPole = "powder-pole",
    }
}

inputs! {
    /// How the motor is solved.
    method: Method = Method::Circuit;
    /// 0 at synchronous speed, 1 at rest.
    #[applies("with a method other than run-up", |input| input.method != Method::RunUp)]
    slip: f64 = 0.16, "", within(-1.0, 2.0);
    /// Supply voltage, rms.
    #[applies("without feed_current_a", |input| input.feed_current_a.is_none())]
    voltage_v: f64 = 220.0, "V", within(0.0, 1e5);
    /// Supply frequency.
    frequency_hz: f64 = 50.0, "Hz", within(0.1, 1e4);
    /// Pairs of poles. The stand-in has one.
    pole_pairs: usize = 1, "", within(1.0, 50.0);
    /// Resistance of the main winding. The default ohms and ring angle are not measured: they are one of many
    /// fits to the paper's rated current, rated power and three of its torques.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    r1_ohm: f64 = 509.0, "Ω", within(1e-6, 1e12);
    /// Leakage reactance of the main winding.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    x1_ohm: f64 = 526.0, "Ω", within(0.0, 1e9);
    /// Resistance of the cage, referred to the main winding.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    r2_ohm: f64 = 456.0, "Ω", within(1e-6, 1e12);
    /// Leakage reactance of the cage, referred to the main winding.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    x2_ohm: f64 = 78.6, "Ω", within(0.0, 1e9);
    /// Resistance of the shading rings, referred to the main winding. The upper limit is an open ring.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    r3_ohm: f64 = 9184.0, "Ω", within(1e-6, 1e15);
    /// Leakage reactance of the shading rings, referred to the main winding.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    x3_ohm: f64 = 506.0, "Ω", within(0.0, 1e9);
    /// Leakage reactance that the main winding and the rings share.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    x13_ohm: f64 = 166.0, "Ω", within(0.0, 1e9);
    /// Magnetising reactance.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    xm_ohm: f64 = 2142.0, "Ω", within(1e-6, 1e9);
    /// Electrical angle from the main winding's axis to the rings'.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    ring_angle_deg: f64 = 41.826, "deg", within(-180.0, 180.0);
    /// The frequency at which the reactances are given.
    #[applies("to the circuit: with method=circuit, slip-scaled, time-domain or run-up", |input| !input.is_field())]
    reactance_frequency_hz: f64 = 50.0, "Hz", within(0.1, 1e4);
    /// Inertia of rotor and load. The default is the stand-in's rotor.
    #[applies("with method=run-up", |input| input.method == Method::RunUp)]
    inertia_kg_m2: f64 = 1e-5, "kg·m²", within(1e-12, 1e6);
    /// Constant load torque. Like a weight, it can turn the rotor backwards.
    #[applies("with method=run-up", |input| input.method == Method::RunUp)]
    load_nm: f64 = 0.0, "N·m", within(-1e6, 1e6);
    /// Torque at synchronous speed of a load that grows with the square of the speed.
    #[applies("with method=run-up", |input| input.method == Method::RunUp)]
    fan_load_nm: f64 = 0.0, "N·m", within(0.0, 1e6);
    /// Periods of the supply to step through. If not set, 50 for a run-up and 4 for time stepping.
    #[applies(
        "with method=run-up or time-stepping",
        |input| matches!(input.method, Method::RunUp | Method::TimeStepping)
    )]
    periods: Option<usize> = None, "", within(3.0, 10_000.0);
    /// Time steps in each period. If not set, 200 for the circuit and 96 for the field.
    #[applies(
        "with method=time-domain, run-up or time-stepping",
        |input| matches!(input.method, Method::TimeDomain | Method::RunUp | Method::TimeStepping)
    )]
    steps_per_period: Option<usize> = None, "", within(16.0, 10_000.0);
    /// Rms current fed to the main winding, in place of the voltage.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    feed_current_a: Option<f64> = None, "A", within(0.0, 1e3);
    /// Which parts of the stator are of powder iron.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    core: Core = Core::Steel;
    /// Length of the stack.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    stack_m: f64 = 0.016, "m", within(1e-3, 1.0);
    /// Skew of the bars from end to end.
    #[applies("to the field methods, with more than one slice", |input| input.is_field() && input.slices > 1)]
    skew_deg: f64 = 17.0, "deg", within(-90.0, 90.0);
    /// Slices that stand for the skew. One slice has no skew.
    #[applies("to the field methods, with a skew_deg other than 0", |input| input.is_field() && input.skew_deg != 0.0)]
    slices: usize = 3, "", within(1.0, 32.0);
    /// The rotor's position. At 0 a tooth lies on the main axis; the bars are 22.5° apart.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    rotor_angle_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// The instant, as the phase of the main current. At 0 that current is at its peak.
    #[applies("with method=magnetostatic", |input| input.method == Method::Magnetostatic)]
    phase_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// Width of the air gap.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    gap_m: f64 = 3e-4, "m", within(1e-4, 1e-3);
    /// Thickness of the bridges between the pole tips.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    bridge_m: f64 = 1.5e-3, "m", within(3e-4, 3e-3);
    /// Turns of the main winding, on both poles together.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    turns: f64 = 2800.0, "", within(1.0, 1e5);
    /// Resistance of the main winding.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    winding_ohm: f64 = 400.0, "Ω", within(1e-3, 1e6);
    /// Conductivity of the bars and end rings.
    #[applies(
        "with method=time-stepping, or another field method and a slip other than 0",
        |input| input.method == Method::TimeStepping || (input.is_field() && input.slip != 0.0)
    )]
    cage_conductivity_s_per_m: f64 = 3e7, "S/m", within(1.0, 1e8);
    /// Conductivity of the shading rings.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    ring_conductivity_s_per_m: f64 = 5e7, "S/m", within(1.0, 1e8);
    /// Initial relative permeability of the steel and of the powder iron.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    relative_permeability: [f64; 2] = [3000.0, 500.0], "", within(2.0, 1e7);
    /// Saturation polarisation of the steel and of the powder iron.
    #[applies("to the field methods, with saturates=true", |input| input.is_field() && input.saturates)]
    saturation_t: [f64; 2] = [2.0, 2.0], "T", within(0.1, 3.0);
    /// Whether the iron saturates. If not, it keeps its initial permeability.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    saturates: bool = true;
    /// Polynomial order of the elements.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    order: usize = 2, "", within(1.0, 4.0);
    /// How many times each triangle is cut into four.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    refinements: usize = 0, "", within(0.0, 2.0);
    /// Mesh a band of the air gap, which gives a second torque and takes longer.
    #[applies("to the field: with method=magnetostatic, time-harmonic or time-stepping", Input::is_field)]
    meshed_gap: bool = false;
}

outputs! {
    /// Mean torque. Of a run-up, this and the other means are over the last two periods. Magnetostatic: at the instant.
    torque_nm: f64, "N·m";
    /// Current of the main winding, rms.
    current_a: f64, "A";
    /// Voltage across the main winding, rms.
    terminal_voltage_v: f64, "V";
    /// Current of a shading ring, rms. The circuit's is referred to the main winding.
    ring_current_a: f64, "A";
    /// Mean speed.
    speed_rpm: f64, "rpm";
    /// Mean power from the supply.
    input_power_w: Option<f64>, "W";
    /// Input power over the product of voltage and current.
    power_factor: Option<f64>, "";
    /// Mean of torque times speed. Nothing is taken off for friction or iron loss.
    mechanical_power_w: Option<f64>, "W";
    /// Loss in the main winding.
    winding_loss_w: Option<f64>, "W";
    /// Loss in the shading rings.
    ring_loss_w: Option<f64>, "W";
    /// Loss in the cage. Where its conductivity is scaled by the slip, this is the slip times the power that it takes.
    cage_loss_w: Option<f64>, "W";
    /// Amplitude of the torque at twice the supply frequency.
    ripple_nm: Option<f64>, "N·m";
    /// Run-up: the time at which the speed first reaches nine tenths of its last mean.
    run_up_time_s: Option<f64>, "s";
    /// Run-up: the largest current of the main winding.
    peak_current_a: Option<f64>, "A";
    /// Run-up: the steady-state torque at the last mean speed.
    steady_torque_nm: Option<f64>, "N·m";
    /// Run-up: the part of the energy supplied that is not found as heat, work on the load, motion or field.
    energy_imbalance: Option<f64>, "";
    /// Field: peak flux density in a bridge, as the mean across its thickness.
    bridge_flux_density_t: Option<f64>, "T";
    /// Field: peak flux that crosses the gap along the main axis. Magnetostatic: at the instant.
    gap_flux_wb: Option<f64>, "Wb";
    /// With a meshed gap: the torque by Maxwell's stress. The first torque is by virtual work.
    stress_torque_nm: Option<f64>, "N·m";
}

impl Input {
    pub(super) fn is_field(&self) -> bool {
        matches!(self.method, Method::Magnetostatic | Method::TimeHarmonic | Method::TimeStepping)
    }

    pub(super) fn angular_frequency(&self) -> f64 {
        TAU * self.frequency_hz
    }

    /// Of the shaft, in rad/s.
    pub(super) fn synchronous_speed(&self) -> f64 {
        self.angular_frequency() / self.pole_pairs as f64
    }

    /// Of the shaft at the given slip, in rad/s.
    pub(super) fn speed(&self) -> f64 {
        (1.0 - self.slip) * self.synchronous_speed()
    }
}
