//! The inputs and the outputs of `magnetic-3d`.

use std::sync::Arc;

use crate::interface::{Body, Device, choices, inputs, outputs, within};

choices! {
    /// How the surface impedance of a saturating conductor follows the field at its surface.
    SurfaceLaw {
        /// A table of the diffusion into a thick wall, stepped in time with the body's B-H curve.
        Transient = "transient",
        /// Kralj and Miljavec's weighted mean of the linear impedance and Agarwal's.
        Blend = "blend",
    }
}

inputs! {
    /// The bodies, magnets and coils. Without it, a round coil of 1000 ampere-turns stands over a square aluminium plate.
    device: Option<Arc<Device>> = None;
    /// Frequency; 0 for a static field.
    frequency_hz: f64 = 50.0, "Hz", within(0.0, 1e8);
    /// A factor on the ampere-turns of every coil.
    current_factor: f64 = 1.0, "", within(-1e6, 1e6);
    /// A uniform flux density [x, y, z] that is applied besides the coils' field; a peak value, in phase with cos ωt.
    uniform_field_t: Option<[f64; 3]> = None, "T", within(-100.0, 100.0);
    /// Points [x, y, z] at which to give the flux density and the current density.
    probes_m: Vec<[f64; 3]> = Vec::new(), "m", within(-1e4, 1e4);
    /// Rectangles through which to give the flux, each as two opposite corners that share one coordinate.
    sections_m: Vec<[[f64; 3]; 2]> = Vec::new(), "m", within(-1e4, 1e4);
    /// Steps [x, y, z] by which the device's one coil is moved. The run then gives only its impedance at each.
    scan_m: Vec<[f64; 3]> = Vec::new(), "m", within(-1e4, 1e4);
    /// Whether a surface impedance stands for the skin of each magnetic conductor. One with a B-H curve needs it.
    #[applies("with a magnetic conductor at a frequency above 0", |input| {
        let is_magnetic_conductor =
            |body: &Body| body.conductivity_s_per_m > 0.0 && (body.relative_permeability > 1.0 || body.bh.is_some());
        input.frequency_hz > 0.0 && has_body(input, is_magnetic_conductor)
    })]
    surface_impedance: bool = false;
    /// How that impedance follows the field, in a body with a B-H curve.
    #[applies("with surface_impedance and a body that has a B-H curve", |input| {
        input.surface_impedance && input.frequency_hz > 0.0 && has_body(input, |body| body.bh.is_some())
    })]
    surface_law: SurfaceLaw = SurfaceLaw::Transient;
    /// Polynomial order of the elements. Without it the order is 3, and then 4 if the estimated error is too large.
    order: Option<usize> = None, "", within(1.0, 6.0);
    /// A factor on the number of cells along each axis.
    refinement: f64 = 1.0, "", within(0.25, 16.0);
    /// Whether to solve only one side of each mirror plane that the device has.
    symmetry: bool = true;
    /// Whether to estimate the error from a solution of the order below, and to find the forces a second way.
    estimate: bool = true;
    /// The most steps of Newton's method, or of the iteration for a surface impedance.
    #[applies("with a body that has a B-H curve", |input| has_body(input, |body| body.bh.is_some()))]
    iterations: usize = 60, "", within(1.0, 1000.0);
    /// The memory that the run may take. A grid that needs more is refused before it is solved.
    memory_gb: f64 = 2.0, "GB", within(0.001, 1e4);
}

outputs! {
    /// The time mean of the eddy-current loss in each body.
    loss_w: Vec<f64>, "W";
    /// The hysteresis loss in each body. Only if a body has a table of it; it is 0 in the others.
    hysteresis_loss_w: Option<Vec<f64>>, "W";
    /// The sum of those two losses in each body. Only if a body has a table of hysteresis.
    total_loss_w: Option<Vec<f64>>, "W";
    /// The time mean of the force [x, y, z] on each body.
    force_n: Vec<[f64; 3]>, "N";
    /// The same force by a second method, Maxwell's stress of the whole field. Only with `estimate`.
    stress_force_n: Option<Vec<[f64; 3]>>, "N";
    /// The real part of the flux density [x, y, z] at each probe. On a body's surface it is the value in the air.
    flux_density_re_t: Vec<[f64; 3]>, "T";
    /// Its imaginary part.
    flux_density_im_t: Vec<[f64; 3]>, "T";
    /// The real part of the eddy currents' density [x, y, z] at each probe. On a surface it is the value inside.
    current_density_re_a_per_m2: Vec<[f64; 3]>, "A/m²";
    /// Its imaginary part.
    current_density_im_a_per_m2: Vec<[f64; 3]>, "A/m²";
    /// The size of the flux through each section, divided by the section's area.
    mean_flux_density_t: Vec<f64>, "T";
    /// The real part of the flux through each section, along the axis that is normal to it.
    flux_re_wb: Vec<f64>, "Wb";
    /// Its imaginary part.
    flux_im_wb: Vec<f64>, "Wb";
    /// The real part of each coil's impedance with all coils driven, without the resistance of its wire.
    resistance_ohm: Vec<f64>, "Ω";
    /// The imaginary part of that impedance.
    reactance_ohm: Vec<f64>, "Ω";
    /// The part of each coil's flux linkage that is in phase with its current, divided by that current.
    inductance_h: Vec<f64>, "H";
    /// The real part of each coil's flux linkage, which a coil without current has too.
    linkage_re_wb: Vec<f64>, "Wb";
    /// Its imaginary part.
    linkage_im_wb: Vec<f64>, "Wb";
    /// The coil's resistance at each position of a scan, without that of its wire.
    scan_resistance_ohm: Option<Vec<f64>>, "Ω";
    /// Its inductance at each position.
    scan_inductance_h: Option<Vec<f64>>, "H";
    /// The part of that resistance which the flaws cause. Only if a body has `flaw_m`.
    flaw_resistance_ohm: Option<Vec<f64>>, "Ω";
    /// The part of that inductance which the flaws cause.
    flaw_inductance_h: Option<Vec<f64>>, "H";
    /// The estimated error of a scan, as a part of the largest change of impedance by the flaws, or else by the bodies.
    scan_error: Option<f64>, "";
    /// The estimated error of the losses, as a part of the largest.
    loss_error: Option<f64>, "";
    /// The estimated error at the probes or at the sections, as a part of their largest flux density.
    flux_density_error: Option<f64>, "";
    /// The estimated error of the forces, as a part of the largest.
    force_error: Option<f64>, "";
    /// The largest estimated error of a coil's linkage, and so of its impedance, as a part of that coil's own.
    linkage_error: Option<f64>, "";
    /// The order of the elements that gave these results.
    final_order: usize, "";
    /// The number of unknowns in and between the bodies. Those of the open air are not counted.
    unknowns: usize, "";
    /// The number of mirror planes that were used.
    mirror_planes: usize, "";
}

fn has_body(input: &Input, is_such: fn(&Body) -> bool) -> bool {
    input.device.iter().flat_map(|device| &device.bodies).any(is_such)
}
