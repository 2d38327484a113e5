//! The inputs and the outputs of `waveguide`.

use std::sync::Arc;

use crate::SectionMesh;
use crate::fem::MOST_ORDER;
use crate::interface::{ANY, choices, inputs, outputs, within};

choices! {
    /// The family of modes.
    Family {
        /// Transverse electric.
        Te = "te",
        /// Transverse magnetic.
        Tm = "tm",
    }
}

choices! {
    /// The cross-section, centred on the origin.
    Section {
        /// A circle of radius_m.
        Circular = "circular",
        /// width_m along x by height_m along y.
        Rectangular = "rectangular",
        /// The rectangle with a ridge on the middle of its lower wall.
        Ridged = "ridged",
        /// The rectangle with a ridge on its lower wall and one on its upper wall.
        DoubleRidged = "double-ridged",
    }
}

choices! {
    /// How the modes are found.
    Method {
        /// Finite differences for the mode vector on a polar grid.
        VectorFd = "vector-fd",
        /// Curved finite elements, for any section. By default the cut-offs of the built-in ones are good to 1e-7.
        Fem = "fem",
        /// Bessel functions and their zeros for the circle; cut-offs only for the rectangle.
        Exact = "exact",
    }
}

choices! {
    /// How the finite differences' constraint is removed from their eigenproblem.
    Reduction {
        /// A sparse basis of its null space, and one tridiagonal problem for each azimuthal order.
        Sparse = "sparse",
        /// The paper's full QR factorisation on the whole grid. For small grids only.
        DenseQr = "dense-qr",
    }
}

inputs! {
    /// Inner radius of the guide.
    #[applies("with section=circular and no mesh", Input::is_circle)]
    radius_m: f64 = 0.004, "m", within(1e-9, 1e6);
    /// Number of modes, from the lowest cut-off. A degenerate pair counts once.
    modes: usize = 10, "", within(1.0, 1000.0);
    /// The family of modes.
    family: Family = Family::Te;
    /// How the modes are found. If not set: vector-fd for the circle, and fem for any other section.
    method: Option<Method> = None;
    /// The cross-section, centred on the origin.
    #[applies("without a mesh", |input| input.mesh.is_none())]
    section: Section = Section::Circular;
    /// Inner width of a rectangular or ridged guide.
    #[applies("with section=rectangular, ridged or double-ridged", |input| input.section != Section::Circular)]
    width_m: f64 = 0.02286, "m", within(1e-9, 1e6);
    /// Its inner height.
    #[applies("with section=rectangular, ridged or double-ridged", |input| input.section != Section::Circular)]
    height_m: f64 = 0.01016, "m", within(1e-9, 1e6);
    /// Width of a ridge.
    #[applies("with section=ridged or double-ridged", |input| input.section.ridges() > 0)]
    ridge_width_m: f64 = 0.006, "m", within(1e-9, 1e6);
    /// How far a ridge stands out from its wall.
    #[applies("with section=ridged or double-ridged", |input| input.section.ridges() > 0)]
    ridge_height_m: f64 = 0.003, "m", within(1e-9, 1e6);
    /// Relative permittivity of a uniform filling without loss.
    relative_permittivity: f64 = 1.0, "", within(1e-3, 1e7);
    /// Relative permeability of that filling.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// Your own cross-section, in place of `section`. Its border and named curves are metal, but for `magnetic_walls`.
    mesh: Option<Arc<SectionMesh>> = None;
    /// The unit of length of that mesh.
    #[applies("with a mesh", |input| input.mesh.is_some())]
    mesh_unit_m: f64 = 1.0, "m", within(1e-12, 1e6);
    /// Physical curves of that mesh that are magnetic walls.
    #[applies("with a mesh", |input| input.mesh.is_some())]
    magnetic_walls: Vec<String> = Vec::new();
    /// Physical curves that are thin metal where they run inside the section. If not set, all but the magnetic walls.
    #[applies("with a mesh", |input| input.mesh.is_some())]
    inner_metal: Option<Vec<String>> = None;
    /// Polynomial order of the elements. If not set: 8, or 4 on your own mesh.
    #[applies("with method=fem", |input| input.chosen_method() == Method::Fem)]
    #[also("order")]
    element_order: Option<usize> = None, "", within(1.0, MOST_ORDER as f64);
    /// How many times each triangle is cut into four.
    #[applies("with method=fem", |input| input.chosen_method() == Method::Fem)]
    refinements: usize = 0, "", within(0.0, 8.0);
    /// Cut-offs within this part of each other are listed once.
    #[applies("to sections other than the circle", |input| !input.is_circle())]
    degenerate_within: f64 = 1e-5, "", within(1e-12, 0.01);
    /// The polar grid's radius over its radial step, a whole number or a whole number and a half.
    #[applies("with method=vector-fd, and to the stored fields of the exact circle", Input::has_polar_grid)]
    radial_steps: f64 = 200.0, "", within(2.0, 10_000.0);
    /// The polar grid's steps in a full turn.
    #[applies("with method=vector-fd, and to the stored fields of the exact circle", Input::has_polar_grid)]
    angular_steps: usize = 720, "", within(4.0, 100_000.0);
    /// How the constraint is removed from the eigenproblem.
    #[applies("with method=vector-fd", |input| input.chosen_method() == Method::VectorFd)]
    reduction: Reduction = Reduction::Sparse;
    /// Whether to compute the mode vectors as well as the cut-offs.
    #[applies("with method=fem, or to the circle", Input::can_give_vectors)]
    mode_vectors: bool = true;
    /// Number of mode vectors, from the lowest, that are stored as fields.
    #[applies("with mode_vectors=true, and with method=fem or to the circle", Input::gives_vectors)]
    stored_modes: usize = 4, "", within(0.0, 1000.0);
    /// A point [x, y] at which to give the mode vectors. The axis is at [0, 0].
    #[applies("with mode_vectors=true, and with method=fem or to the circle", Input::gives_vectors)]
    probe_m: Option<[f64; 2]> = None, "m", ANY;
}

impl Section {
    pub(super) fn ridges(self) -> usize {
        usize::from(self == Self::Ridged) + 2 * usize::from(self == Self::DoubleRidged)
    }
}

impl Input {
    pub(super) fn is_circle(&self) -> bool {
        self.mesh.is_none() && self.section == Section::Circular
    }

    pub(super) fn chosen_method(&self) -> Method {
        self.method.unwrap_or(if self.is_circle() { Method::VectorFd } else { Method::Fem })
    }

    pub(super) fn can_give_vectors(&self) -> bool {
        self.is_circle() || self.chosen_method() == Method::Fem
    }

    pub(super) fn gives_vectors(&self) -> bool {
        self.mode_vectors && self.can_give_vectors()
    }

    pub(super) fn has_polar_grid(&self) -> bool {
        match self.chosen_method() {
            Method::VectorFd => true,
            Method::Exact => self.gives_vectors() && self.stored_modes > 0,
            Method::Fem => false,
        }
    }
}

outputs! {
    /// Cut-off wavenumbers, rising, each degenerate pair once.
    cutoff_per_m: Vec<f64>, "1/m";
    /// Cut-off frequencies, with the filling.
    cutoff_hz: Vec<f64>, "Hz";
    /// Number of independent modes at each cut-off.
    multiplicity: Vec<usize>, "";
    /// The circle: n of each TEnm or TMnm: periods in a full turn.
    azimuthal_order: Option<Vec<usize>>, "";
    /// The circle: m of each TEnm or TMnm: its rank among the modes with that n, from 1.
    radial_order: Option<Vec<usize>>, "";
    /// Vector-fd: RMS difference of each mode vector from the exact one, over the RMS of the mode.
    vector_rms_error: Option<Vec<f64>>, "";
    /// Vector-fd: the largest |∇²M + k²M| / |k²M| of the modes, on the whole grid.
    equation_residual: Option<f64>, "";
    /// Vector-fd: the largest |curl M| / |kM| of the TE modes, or |div M| / |kM| of the TM modes.
    constraint_residual: Option<f64>, "";
    /// x component of each mode's magnetic current M at the probe, with ∫|M|² dA = 1.
    current_x_per_m: Option<Vec<f64>>, "1/m";
    /// y component of the same.
    current_y_per_m: Option<Vec<f64>>, "1/m";
}
