//! The inputs and the outputs of `surface-impedance`.

use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// How the impedance of the steel is found.
    Method {
        /// Constant permeability.
        Linear = "linear",
        /// Agarwal's formula, for a B(H) curve that is a step.
        Agarwal = "agarwal",
        /// The paper's weighted mean of the linear impedance and Agarwal's.
        Blend = "blend",
        /// The diffusion equation in the wall, stepped in time with the full B(H) curve.
        Transient = "transient",
    }
}

choices! {
    /// The flux density of which Agarwal's step is three quarters.
    StepFlux {
        /// The saturation flux density.
        Saturation = "saturation",
        /// The B(H) curve at the peak surface field.
        Surface = "surface",
    }
}

inputs! {
    /// Peak tangential field at the surface.
    field_a_per_m: f64 = 5000.0, "A/m", within(1e-6, 1e6);
    /// Frequency.
    frequency_hz: f64 = 50.0, "Hz", within(1e-3, 1e9);
    /// Conductivity of the steel.
    conductivity_s_per_m: f64 = 5e6, "S/m", within(1e3, 1e9);
    /// Initial relative permeability. The default puts the knee at the paper's 600 A/m; its linear run has 100.
    relative_permeability: f64 = 927.0, "", within(1.0, 1e7);
    /// Saturation flux density, B_s.
    saturation_t: f64 = 1.9, "T", within(0.01, 10.0);
    /// How the impedance is found.
    method: Method = Method::Blend;
    /// What sets Agarwal's step, and so penetration_m. If not set, `saturation` for Agarwal, and otherwise `surface`.
    #[applies("with a method other than linear", |input| input.method != Method::Linear)]
    step_flux: Option<StepFlux> = None;
    /// A depth at which to give the fields.
    #[applies(
        "with method=linear, agarwal, or transient that is not tabulated",
        |input| matches!(input.method, Method::Linear | Method::Agarwal) || input.is_stepped()
    )]
    depth_m: Option<f64> = None, "m", within(0.0, 1e3);
    /// Cells in depth, and time steps in half a period.
    #[applies("with method=transient and tabulated=false", |input| input.is_stepped())]
    steps: usize = 240, "", within(10.0, 4000.0);
    /// Whether to take the impedance from the table of Z(H) that `transformer` uses.
    #[applies("with method=transient", |input| input.method == Method::Transient)]
    tabulated: bool = false;
}

outputs! {
    /// Mean loss for each square metre of surface, ½·Re(Z)·H².
    loss_w_per_m2: f64, "W/m²";
    /// The part by which `blend` or `agarwal` puts that loss above the more exact `transient`, to within 0.01.
    excess_over_transient: Option<f64>, "";
    /// Real part of the surface impedance Z, the fundamental of E over H.
    resistance_ohm: f64, "Ω";
    /// Imaginary part of Z.
    reactance_ohm: f64, "Ω";
    /// Linear: the skin depth. Otherwise the depth that Agarwal's front reaches in half a period.
    penetration_m: f64, "m";
    /// Peak flux density at the surface, on the B(H) curve.
    surface_flux_density_t: f64, "T";
    /// Knee of the B(H) curve, where its second derivative is largest. Not given for a relative permeability of 1.
    knee_field_a_per_m: Option<f64>, "A/m";
    /// The transient's loss, found from J²/σ in the wall instead.
    joule_loss_w_per_m2: Option<f64>, "W/m²";
    /// Magnetic field at `depth_m` when the surface field is at its crest. The blend gives none.
    depth_field_a_per_m: Option<f64>, "A/m";
    /// Electric field at `depth_m` at that instant.
    depth_electric_field_v_per_m: Option<f64>, "V/m";
}

impl Method {
    /// Whether it stands for saturating steel without solving the field in it.
    pub(crate) fn is_empirical(self) -> bool {
        matches!(self, Self::Agarwal | Self::Blend)
    }

    pub(super) fn usual_step(self) -> StepFlux {
        if self == Self::Agarwal { StepFlux::Saturation } else { StepFlux::Surface }
    }
}

impl Input {
    pub(super) fn is_stepped(&self) -> bool {
        self.method == Method::Transient && !self.tabulated
    }
}
