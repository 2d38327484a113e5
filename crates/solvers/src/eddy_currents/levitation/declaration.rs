//! The inputs and the outputs of `levitation`.

use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// How the disc's currents are found.
    Method {
        /// A series of polynomials, coupled through the Hankel transform of the field.
        Spectral = "spectral",
        /// A bundle of rings, coupled through Maxwell's mutual inductance of two loops.
        Rings = "rings",
    }
}

inputs! {
    /// Peak current in the coils, which are in series. It starts as a sine at t = 0.
    current_a: f64 = 20.0, "A", within(1e-6, 1e7);
    /// Frequency of that current.
    frequency_hz: f64 = 50.0, "Hz", within(0.1, 1e8);
    /// Mass of the disc and of whatever it carries.
    mass_kg: f64 = 0.107, "kg", within(1e-12, 1e6);
    /// Conductivity of the disc, which is not magnetic.
    conductivity_s_per_m: f64 = 3.4e7, "S/m", within(1.0, 1e11);
    /// Radius of the disc.
    disc_radius_m: f64 = 0.065, "m", within(1e-6, 100.0);
    /// Thickness of the disc.
    disc_thickness_m: f64 = 0.003, "m", within(1e-8, 100.0);
    /// The inner and the outer radius of each coil. All coils have their tops at the height 0.
    coil_radii_m: Vec<[f64; 2]> = vec![[0.027, 0.055], [0.08, 0.095]], "m", within(0.0, 100.0);
    /// The turns of each coil, negative for the opposite sense.
    coil_turns: Vec<f64> = vec![960.0, -576.0], "", within(-1e7, 1e7);
    /// Height of the coils.
    coil_height_m: f64 = 0.052, "m", within(1e-8, 100.0);
    /// Acceleration of gravity.
    gravity_m_per_s2: f64 = 9.81, "m/s²", within(1e-3, 1e3);
    /// A height of the disc's underside at which to give `lift_n`.
    height_m: Option<f64> = None, "m", within(0.0, 1e3);
    /// Whether to follow the disc's motion from rest.
    motion: bool = true;
    /// Height of the underside at t = 0.
    #[applies("with motion=true", |input| input.motion)]
    start_height_m: f64 = 0.0038, "m", within(0.0, 1e3);
    /// Whether the disc starts on a support. Without one, it can fall as far as the coils.
    #[applies("with motion=true", |input| input.motion)]
    supported: bool = true;
    /// A time at which to give `position_m`.
    #[applies("with motion=true", |input| input.motion)]
    time_s: Option<f64> = None, "s", within(0.0, 1e4);
    /// Time steps in each half cycle of the current.
    #[applies("with motion=true", |input| input.motion)]
    steps: usize = 64, "", within(4.0, 4096.0);
    /// How the disc's currents are found.
    method: Method = Method::Spectral;
    /// A factor on the number of unknowns along each direction. If it is not set, it grows until the lift settles.
    refinement: Option<f64> = None, "", within(0.25, 8.0);
}

outputs! {
    /// Height of the disc's underside at which its mean lift equals its weight.
    steady_height_m: f64, "m";
    /// Mean loss in the disc at that height.
    loss_w: f64, "W";
    /// Mean lift with the disc held at `height_m`.
    lift_n: Option<f64>, "N";
    /// Height of the underside at the first maximum of the motion.
    first_peak_m: Option<f64>, "m";
    /// Height of the underside at the minimum that follows it.
    first_dip_m: Option<f64>, "m";
    /// Mean time between the first seven maxima of the motion.
    period_s: Option<f64>, "s";
    /// Height of the underside at `time_s`.
    position_m: Option<f64>, "m";
    /// The part by which the lift changed in the last refinement, as an estimate of its error.
    lift_change: f64, "";
}
