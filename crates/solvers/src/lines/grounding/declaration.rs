//! The inputs and the outputs of `grounding`.

use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// How the resistance is found.
    Method {
        /// The paper's cylinder of concrete, folded into the size of an equivalent rod.
        Cylinder = "cylinder",
        /// The paper's hemisphere of concrete, with the exact Green's function as a Legendre series.
        Hemisphere = "hemisphere",
        /// The same hemisphere, with that function as a point image and a line of images.
        HemisphereImages = "hemisphere-images",
        /// Axisymmetric finite elements for a solid, equipotential rod.
        Fem = "fem",
    }
}

choices! {
    /// The shape of the concrete, for finite elements.
    Shape {
        /// An upright cylinder: the true footing.
        Cylinder = "cylinder",
        /// The hemisphere of the hemisphere model.
        Hemisphere = "hemisphere",
    }
}

inputs! {
    /// Length of the rod in the ground.
    length_m: f64 = 1.0, "m", within(1e-4, 1e3);
    /// Radius of the rod; with `bars`, of the circle on which they stand.
    radius_m: f64 = 0.18, "m", within(1e-4, 1e2);
    /// Radius of the footing. A hemisphere has this radius or the rod's length, whichever is greater.
    #[applies("without footing_side_m", |input| input.footing_side_m.is_none())]
    footing_radius_m: f64 = 0.483, "m", within(1e-4, 1e3);
    /// Side of a square footing. If set, it gives the footing's radius.
    footing_side_m: Option<f64> = None, "m", within(1e-4, 1e3);
    /// If set, the rod stands for a cage of this many bars.
    bars: Option<usize> = None, "", within(2.0, 1000.0);
    /// Radius of one bar.
    #[applies("with bars", |input| input.bars.is_some())]
    bar_radius_m: f64 = 0.007, "m", within(1e-4, 1.0);
    /// Conductivity of the soil.
    soil_s_per_m: f64 = 0.01, "S/m", within(1e-6, 1e3);
    /// Conductivity of the concrete.
    concrete_s_per_m: f64 = 0.02, "S/m", within(1e-6, 1e3);
    /// How the resistance is found.
    method: Method = Method::Cylinder;
    /// The shape of the concrete.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    shape: Shape = Shape::Cylinder;
    /// Depth of the concrete under the rod. If not set, it is as thick as beside the rod.
    #[applies("with method=fem and shape=cylinder", |input| input.method == Method::Fem && input.shape == Shape::Cylinder)]
    bottom_cover_m: Option<f64> = None, "m", within(0.0, 1e3);
    /// Polynomial order of the elements.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    #[also("order")]
    element_order: usize = 4, "", within(1.0, 6.0);
    /// How many times each triangle is cut in four.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    refinements: usize = 0, "", within(0.0, 3.0);
    /// Frequency of the current. Above 0, each conductivity becomes σ + jωε.
    frequency_hz: f64 = 0.0, "Hz", within(0.0, 1e9);
    /// Relative permittivity of the soil.
    #[applies("with frequency_hz above 0", |input| input.frequency_hz > 0.0)]
    soil_relative_permittivity: f64 = 10.0, "", within(1.0, 1e6);
    /// Relative permittivity of the concrete.
    #[applies("with frequency_hz above 0", |input| input.frequency_hz > 0.0)]
    concrete_relative_permittivity: f64 = 6.0, "", within(1.0, 1e6);
}

outputs! {
    /// Resistance to distant earth: the real part of the impedance.
    resistance_ohm: f64, "Ω";
    /// Radius of the rod, or of the one that stands for the cage.
    rod_radius_m: f64, "m";
    /// Radius of the concrete that the method used.
    concrete_radius_m: f64, "m";
    /// Cylinder: Kₑ of eq. 8, by which the rod's length and radius are multiplied. With a frequency, its modulus.
    equivalent_scale: Option<f64>, "";
    /// Finite elements: the cylinder model's resistance over theirs.
    cylinder_model_ratio: Option<f64>, "";
    /// Finite elements: the hemisphere model's resistance over theirs.
    hemisphere_model_ratio: Option<f64>, "";
    /// With a frequency: the imaginary part of the impedance. It is capacitive, as the inductance is left out.
    reactance_ohm: Option<f64>, "Ω";
}
