//! The inputs and the outputs of `fem-verification`.

use crate::Result;
use crate::fem::{MOST_ORDER, Mesh, Scheme, Transient};
use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// The problem to solve.
    Problem {
        /// Manufactured diffusion, convection and reaction in a curved plate with a hole.
        Manufactured = "manufactured",
        /// The same in the body of revolution of that plate.
        ManufacturedAxisymmetric = "manufactured-axisymmetric",
        /// Capacitance of an eccentric coaxial line.
        Coax = "coax",
        /// Capacitance of concentric spheres with two dielectrics.
        Spheres = "spheres",
        /// TE modes of a circular guide.
        Disc = "disc",
        /// The same on a mesh of six-node triangles, as a user would bring it.
        ImportedDisc = "imported-disc",
        /// Lowest TM mode of three quarters of a disc, graded towards its corner.
        Corner = "corner",
        /// Modes of a cell that is periodic in x and antiperiodic in y.
        Cell = "cell",
        /// A saturating ring round a wire, at constant current.
        Ring = "ring",
        /// The same, with the curve given as a table of `steps` points.
        TabulatedRing = "tabulated-ring",
        /// The ring as a choke on an alternating voltage, with its effective curve.
        Choke = "choke",
        /// Manufactured field in saturating, anisotropic iron.
        Anisotropic = "anisotropic",
        /// Skin effect in a round wire, in slices, with an air gap and an open boundary.
        Wire = "wire",
        /// Skin effect in that wire, inside a perfectly conducting sheath.
        SheathedWire = "sheathed-wire",
        /// Skin effect in a tube that carries current round its axis.
        Tube = "tube",
        /// Decay of the field in a conducting slab, in uneven steps.
        Decay = "decay",
        /// A coil, a resistor and a capacitor, switched on to a constant voltage.
        Resonator = "resonator",
        /// A cage of deep bars with end rings, under a travelling wave.
        Cage = "cage",
        /// Half of that cage, antiperiodic.
        HalfCage = "half-cage",
        /// Torque between current sheets on a turned rotor and a stator, over one pole.
        Alignment = "alignment",
        /// The same with a skewed rotor, in `steps` slices.
        Skew = "skew",
        /// That rotor swinging under its own torque and a viscous load.
        Pendulum = "pendulum",
        /// An anisotropic conducting ring that turns in a steady field, by the velocity term.
        Brake = "brake",
        /// The same, by really turning the rotor in time.
        MovingBrake = "moving-brake",
        /// Areas that are left of a disc and a bar, where other outlines cross them.
        Crossings = "crossings",
    }
}

choices! {
    /// How it is solved.
    Method {
        /// By finite elements.
        Fem = "fem",
        /// By its closed form.
        Exact = "exact",
    }
}

inputs! {
    /// The problem to solve.
    problem: Problem = Problem::Coax;
    /// How it is solved.
    method: Method = Method::Fem;
    /// Polynomial order of the elements.
    #[applies("with method=fem", |input| !input.is_exact())]
    order: usize = 3, "", within(1.0, MOST_ORDER as f64);
    /// Parts into which each edge of the coarsest mesh is cut: a power of 2.
    #[applies("with method=fem", |input| !input.is_exact())]
    #[also("refinement")]
    divisions: usize = 1, "", within(1.0, 16.0);
    /// Time steps, slices, or points of a table.
    #[applies(
        "with method=fem and problem=decay, resonator, pendulum, moving-brake, skew or tabulated-ring",
        |input| input.repeats_solve() || (!input.is_exact() && input.problem == Problem::TabulatedRing),
    )]
    steps: usize = 40, "", within(1.0, 5000.0);
    /// Weight of the θ-method. If not set, time is stepped by second-order backward differences.
    #[applies(
        "with method=fem and problem=decay, resonator or moving-brake",
        |input| input.is_fem_of(&[Problem::Decay, Problem::Resonator, Problem::MovingBrake]),
    )]
    theta: Option<f64> = None, "", within(0.5, 1.0);
    /// Newton steps after which a saturating problem gives up.
    #[applies(
        "with method=fem and problem=ring, tabulated-ring, choke or anisotropic",
        |input| input.is_fem_of(&[Problem::Ring, Problem::TabulatedRing, Problem::Choke, Problem::Anisotropic]),
    )]
    newton_steps: usize = 60, "", within(1.0, 200.0);
    /// Distance between the axes of the line's core and its shield.
    #[applies("with problem=coax", |input| input.problem == Problem::Coax)]
    offset_m: f64 = 0.017, "m", within(0.0, 0.0275);
    /// Relative permittivity of the inner sphere's coating.
    #[applies("with problem=spheres", |input| input.problem == Problem::Spheres)]
    coating_permittivity: f64 = 4.0, "", within(1.0, 1e4);
    /// Frequency of the conductor's current.
    #[applies(
        "with problem=wire, sheathed-wire or tube",
        |input| matches!(input.problem, Problem::Wire | Problem::SheathedWire | Problem::Tube),
    )]
    frequency_hz: f64 = 120.0, "Hz", within(0.1, 2000.0);
    /// Whole current through the saturating ring.
    #[applies(
        "with problem=ring or tabulated-ring",
        |input| matches!(input.problem, Problem::Ring | Problem::TabulatedRing),
    )]
    wire_current_a: f64 = 420.0, "A", within(0.001, 700.0);
    /// Time for which the slab's field has decayed.
    #[applies("with problem=decay", |input| input.problem == Problem::Decay)]
    time_s: f64 = 0.005, "s", within(1e-6, 0.02);
    /// Potential of the core. If not set, it is 1 V.
    #[applies("with problem=coax or spheres", |input| matches!(input.problem, Problem::Coax | Problem::Spheres))]
    voltage_v: Option<f64> = None, "V", within(-1e9, 1e9);
    /// Peak current, at which the wire's results for a metre are given. If not set, it is 1 A.
    #[applies("with problem=sheathed-wire", |input| input.problem == Problem::SheathedWire)]
    current_a: Option<f64> = None, "A", within(-1e9, 1e9);
    /// Peak of the slab's vector potential at the start. If not set, it is 1 Wb/m.
    #[applies("with problem=decay", |input| input.problem == Problem::Decay)]
    initial_potential_wb_per_m: Option<f64> = None, "Wb/m", within(-1e9, 1e9);
}

outputs! {
    /// Root mean square of the error of the field, over that of the field.
    field_error: Option<f64>, "";
    /// Potential at a fixed point, relative to its scale.
    potential_ratio: Option<f64>, "";
    /// Capacitance between the electrodes.
    capacitance_f: Option<f64>, "F";
    /// The lowest wavenumbers, rising, each as often as its multiplicity.
    cutoff_per_m: Option<Vec<f64>>, "1/m";
    /// Flux linked by the coil; of a phasor, the real part.
    flux_wb: Option<f64>, "Wb";
    /// Size of the flux density at a fixed point.
    flux_density_t: Option<f64>, "T";
    /// Current; of a phasor, the real part.
    current_a: Option<f64>, "A";
    /// Imaginary part of the current.
    quadrature_current_a: Option<f64>, "A";
    /// Real part of the voltage induced in an open coil.
    voltage_v: Option<f64>, "V";
    /// Real part of the impedance.
    resistance_ohm: Option<f64>, "Ω";
    /// Imaginary part of the impedance.
    reactance_ohm: Option<f64>, "Ω";
    /// Mean ohmic loss.
    loss_w: Option<f64>, "W";
    /// Torque by virtual work on the air gap.
    torque_nm: Option<f64>, "N·m";
    /// Torque by Maxwell's stress in a ring.
    stress_torque_nm: Option<f64>, "N·m";
    /// Torque of J × B.
    lorentz_torque_nm: Option<f64>, "N·m";
    /// Final angle of the rotor.
    angle_rad: Option<f64>, "rad";
    /// Final speed of the rotor.
    speed_rad_per_s: Option<f64>, "rad/s";
    /// Newton steps taken.
    iterations: Option<usize>, "";
    /// Triangles in the mesh.
    triangles: Option<usize>, "";
    /// Areas of two regions.
    area_m2: Option<[f64; 2]>, "m²";
    /// The manufactured plate's k·∂u/∂x at a fixed point.
    flow_per_m: Option<f64>, "1/m";
    /// Size of the magnetic field at a fixed point of the anisotropic iron.
    field_a_per_m: Option<f64>, "A/m";
    /// Capacitance of a metre of the eccentric line.
    capacitance_f_per_m: Option<f64>, "F/m";
    /// Resistance of a metre of the wire.
    resistance_ohm_per_m: Option<f64>, "Ω/m";
    /// Reactance of a metre of the wire.
    reactance_ohm_per_m: Option<f64>, "Ω/m";
    /// Flux that circles the wire in a metre of the saturating ring.
    flux_wb_per_m: Option<f64>, "Wb/m";
    /// Potential at a fixed point between the spheres.
    probe_potential_v: Option<f64>, "V";
    /// Energy of the field between the spheres.
    energy_j: Option<f64>, "J";
    /// Energy of the field in a metre of the line, the sheathed wire or the ring; of a phasor, its time mean.
    energy_j_per_m: Option<f64>, "J/m";
    /// Co-energy in a metre of the saturating ring and its wire.
    coenergy_j_per_m: Option<f64>, "J/m";
    /// Mean Joule loss in a metre of the wire.
    loss_w_per_m: Option<f64>, "W/m";
    /// Real part of the current density at half the sheathed wire's radius.
    inner_current_density_re_a_per_m2: Option<f64>, "A/m²";
    /// Its imaginary part.
    inner_current_density_im_a_per_m2: Option<f64>, "A/m²";
    /// Current density at a fixed point of the slab.
    probe_current_density_a_per_m2: Option<f64>, "A/m²";
    /// Joule loss behind a square metre of the slab's face.
    loss_w_per_m2: Option<f64>, "W/m²";
    /// Magnetic energy behind a square metre of the slab's face.
    energy_j_per_m2: Option<f64>, "J/m²";
}

impl Input {
    pub(super) fn is_exact(&self) -> bool {
        self.method == Method::Exact
    }

    pub(super) fn is_fem_of(&self, problems: &[Problem]) -> bool {
        !self.is_exact() && problems.contains(&self.problem)
    }

    /// Whether the field is solved once for each of `steps`.
    pub(super) fn repeats_solve(&self) -> bool {
        self.is_fem_of(&[Problem::Decay, Problem::Resonator, Problem::Pendulum, Problem::MovingBrake, Problem::Skew])
    }

    pub(super) fn refine(&self, coarsest: Mesh) -> Result<Mesh> {
        (0..self.divisions.ilog2()).try_fold(coarsest, |mesh, _| mesh.refined())
    }

    pub(super) fn scheme(&self) -> Scheme {
        self.theta.map_or(Scheme::Bdf2, Scheme::Theta)
    }

    /// The step from where `run` is towards `duration`. The steps grow smoothly, to twice the first.
    pub(super) fn uneven_step(&self, run: &Transient, index: usize, duration: f64) -> f64 {
        let part = (index + 1) as f64 / self.steps as f64;
        duration * part * (2.0 + part) / 3.0 - run.time
    }
}
