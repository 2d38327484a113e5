//! The inputs and the outputs of `slit-plate`.

use crate::interface::{inputs, outputs, within};
pub(super) use crate::numerics::vector::Vector;

inputs! {
    /// Number of slits. Their centres divide the plate's width evenly.
    slits: usize = 2, "", within(0.0, 40.0);
    /// Rms current. The upper coil's side next to the plate carries it along −y, and the lower coil's along +y.
    #[applies("without uniform_field_t", has_coils)]
    current_a: f64 = 10.0, "A", within(0.0, 1e6);
    /// Frequency.
    frequency_hz: f64 = 50.0, "Hz", within(1e-3, 1e6);
    /// Conductivity of the plate.
    conductivity_s_per_m: f64 = 1.3889e6, "S/m", within(1.0, 1e9);
    /// Thickness, width and height of the plate.
    plate_size_m: [f64; 3] = [0.01, 0.36, 0.82], "m", within(1e-5, 100.0);
    /// Width and length of a slit.
    #[applies("with slits above 0", |input| input.slits > 0)]
    slit_size_m: [f64; 2] = [0.01, 0.66], "m", within(1e-4, 100.0);
    /// Turns of each coil.
    #[applies("without uniform_field_t", has_coils)]
    turns: usize = 300, "", within(1.0, 1e6);
    /// Side of a coil's square window.
    #[applies("without uniform_field_t", has_coils)]
    coil_window_m: f64 = 0.2, "m", within(1e-3, 10.0);
    /// Radius of the window's corners. Half its side makes the coil round.
    #[applies("without uniform_field_t", has_coils)]
    coil_corner_m: f64 = 0.01, "m", within(0.0, 5.0);
    /// Radial build and height of a coil.
    #[applies("without uniform_field_t", has_coils)]
    coil_section_m: [f64; 2] = [0.035, 0.217], "m", within(1e-4, 10.0);
    /// Axial gap between the two coils.
    #[applies("without uniform_field_t", has_coils)]
    coil_gap_m: f64 = 0.024, "m", within(0.0, 100.0);
    /// From the plate's face to the coils.
    #[applies("without uniform_field_t", has_coils)]
    coil_clearance_m: f64 = 0.012, "m", within(-10.0, 100.0);
    /// A uniform rms field [x, y, z] that takes the place of the coils.
    uniform_field_t: Option<[f64; 3]> = None, "T", within(-100.0, 100.0);
    /// Whether the eddy currents' own field acts on them.
    own_field: bool = true;
    /// Points [x, y, z] at which to give the flux density; at most 200.
    probes_m: Vec<[f64; 3]> = Vec::new(), "m", within(-100.0, 100.0);
    /// Into how many parts each cell of the coarsest grid is cut, along each axis.
    refinement: usize = 4, "", within(1.0, 16.0);
}

outputs! {
    /// Eddy-current loss in the plate.
    loss_w: f64, "W";
    /// The part of it from the currents that circulate in the plate's plane.
    in_plane_loss_w: f64, "W";
    /// The part that the tangential field drives across the thickness.
    tangential_loss_w: f64, "W";
    /// Rms flux density along x at each probe, with the sign of its part in phase with the source.
    bx_t: Vec<f64>, "T";
    /// The same along y.
    by_t: Vec<f64>, "T";
    /// The same along z.
    bz_t: Vec<f64>, "T";
}

pub(super) fn has_coils(input: &Input) -> bool {
    input.uniform_field_t.is_none()
}
