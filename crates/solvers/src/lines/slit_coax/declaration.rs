//! The inputs and the outputs of `slit-coax`.

use super::spectral;
use crate::constants::ETA_0;
use crate::interface::{POSITIVE, above, at_least, choices, inputs, outputs, within};

choices! {
    /// How the charges are found.
    Method {
        /// Chebyshev series for the shield's charge, with the inner conductor in the Green's function.
        Spectral = "spectral",
        /// The paper's cage of equivalent electrodes.
        Electrodes = "electrodes",
    }
}

inputs! {
    /// Radius of the shield over that of the inner conductor.
    b_over_a: f64 = 2.0, "", above(1.0).at_most(1e12);
    /// Half the opening of the slit, α.
    half_slit_deg: f64 = 45.0, "deg", at_least(0.0).below(180.0);
    /// How the charges are found.
    method: Method = Method::Spectral;
    /// Wave impedance of the medium.
    wave_impedance_ohm: f64 = ETA_0, "Ω", POSITIVE;
    /// A point [x, y] at which to give the potential and the field. The slit is centred on +x.
    probe_over_a: Option<[f64; 2]> = None, "", within(-1e15, 1e15);
    /// Terms of the series. If not set, they double until the impedance settles.
    #[applies("with method=spectral", |input| input.method == Method::Spectral)]
    terms: Option<usize> = None, "", within(1.0, spectral::MOST_TERMS as f64);
    /// Number of electrodes on each conductor.
    #[applies("with method=electrodes", |input| input.method == Method::Electrodes)]
    electrodes: usize = 800, "", within(2.0, 6400.0);
    /// Whether to extrapolate from an eighth, a quarter, a half and all of that number.
    #[applies("with method=electrodes", |input| input.method == Method::Electrodes)]
    extrapolate: bool = true;
    /// If set, the resistance is given at this frequency.
    frequency_hz: Option<f64> = None, "Hz", within(1.0, 1e12);
    /// Radius a of the inner conductor.
    #[applies("with frequency_hz", |input| input.frequency_hz.is_some())]
    inner_radius_m: f64 = 0.005, "m", within(1e-9, 1e3);
    /// Conductivity of both conductors, which are not magnetic.
    #[applies("with frequency_hz", |input| input.frequency_hz.is_some())]
    conductivity_s_per_m: f64 = 5.8e7, "S/m", within(1.0, 1e12);
    /// Thickness of the shield, which bounds the loss at its edges.
    #[applies("with frequency_hz", |input| input.frequency_hz.is_some())]
    shield_thickness_over_a: f64 = 0.04, "", POSITIVE;
}

outputs! {
    /// Characteristic impedance.
    impedance_ohm: f64, "Ω";
    /// Capacitance of the line in air.
    capacitance_f_per_m: f64, "F/m";
    /// External inductance of the line in air.
    inductance_h_per_m: f64, "H/m";
    /// Potential at the probe, φ/U, with the shield at 0 and the inner conductor at U.
    potential_ratio: Option<f64>, "";
    /// Electric field [x, y] at the probe, a·E/U. Not given on the shield, where it jumps.
    field_ratio: Option<[f64; 2]>, "";
    /// Extrapolated electrodes: order of convergence of the three finest cages.
    observed_order: Option<f64>, "";
    /// Resistance of both conductors together at frequency_hz, by the spectral method.
    resistance_ohm_per_m: Option<f64>, "Ω/m";
}
