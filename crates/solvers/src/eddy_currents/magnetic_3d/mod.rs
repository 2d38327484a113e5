//! Eddy currents and static magnetic fields in three dimensions, for rectangular bodies beside coils in open air.
//!
//! Phasors are peak values, and the time factor is exp(+jωt).
//!
//! ```
//! use std::sync::Arc;
//!
//! use fieldproof::models::magnetic_3d::{Body, Coil, Device, Input, solve};
//!
//! let mut plate = Body::new("plate", [[-0.1, -0.1, -0.005], [0.1, 0.1, 0.0]]);
//! plate.conductivity_s_per_m = 3.5e7;
//! let coil = Coil::new([0.0, 0.0, 0.03], [0.06, 0.06], [0.02, 0.03], 1000.0);
//! let mut input = Input::default();
//! input.device = Some(Arc::new(Device::new("a coil over a plate", vec![plate], vec![coil])));
//! let output = solve(&input)?.output;
//! assert!(output.loss_w[0] > 0.0 && output.force_n[0][2] < 0.0);
//! # Ok::<(), fieldproof::Error>(())
//! ```

mod air;
mod applied;
mod basis;
mod coils;
mod coupling;
mod cuts;
mod equations;
mod findings;
mod forces;
mod grading;
mod grid;
mod layout;
mod pictures;
mod probes;
mod saturation;
mod sections;
mod solved;
mod space;
mod symmetry;
mod tangent;
mod vectors;

use std::sync::Arc;

pub use crate::interface::{Body, Coil, Device};

use crate::Result;
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Record, inputs, model, outputs, within};
use cuts::Cuts;
use findings::{Errors, Findings};
use grid::Grid;
use layout::{Conditions, Layout};
use sections::Section;
use solved::{Limits, Solved};
use symmetry::Symmetry;
use vectors::{imaginary, real, squared};

model!(
    "magnetic-3d",
    "Eddy currents, saturation and forces in rectangular bodies beside coils, in three dimensions",
    compute
);

const MOST_PROBES: usize = 10_000;
const MOST_SECTIONS: usize = 1000;
/// The order of the elements where none is given, and the highest to which the solver then goes by itself.
const USUAL_ORDERS: [usize; 2] = [3, 4];
/// Newton's method ends when a step changes B by less than this: where it only gives a start, and for a result.
/// The last step changes B mostly at a few points, so the fluxes and forces are then settled to about 1e-4.
const NEWTON_CHANGES: [f64; 2] = [3e-2, 2e-3];

inputs! {
    /// The bodies and coils. Without it, a round coil of 1000 ampere-turns stands over a square aluminium plate.
    device: Option<Arc<Device>> = None;
    /// Frequency; 0 for a static field.
    frequency_hz: f64 = 50.0, "Hz", within(0.0, 1e8);
    /// A uniform flux density [x, y, z] that is applied besides the coils' field; a peak value, in phase with cos ωt.
    uniform_field_t: Option<[f64; 3]> = None, "T", within(-100.0, 100.0);
    /// Points [x, y, z] at which to give the flux density and the current density.
    probes_m: Vec<[f64; 3]> = Vec::new(), "m", within(-1e4, 1e4);
    /// Rectangles through which to give the flux, each as two opposite corners that share one coordinate.
    sections_m: Vec<[[f64; 3]; 2]> = Vec::new(), "m", within(-1e4, 1e4);
    /// Whether a surface impedance stands for the skin of each magnetic conductor. It is meant for testing.
    #[applies("with a magnetic conductor at a frequency above 0", |input| {
        let is_magnetic_conductor = |body: &Body| body.conductivity_s_per_m > 0.0 && body.relative_permeability > 1.0;
        input.frequency_hz > 0.0 && has_body(input, is_magnetic_conductor)
    })]
    surface_impedance: bool = false;
    /// Polynomial order of the elements. Without it the order is 3, and then 4 if the estimated error is too large.
    order: Option<usize> = None, "", within(1.0, 6.0);
    /// A factor on the number of cells along each axis.
    refinement: f64 = 1.0, "", within(0.25, 16.0);
    /// Whether to solve only one side of each mirror plane that the device has.
    symmetry: bool = true;
    /// Whether to estimate the error from a solution of the order below, and to find the forces a second way.
    estimate: bool = true;
    /// The most steps of Newton's method.
    #[applies("with a body that has a B-H curve", |input| has_body(input, |body| body.bh.is_some()))]
    iterations: usize = 60, "", within(1.0, 1000.0);
    /// The memory that the run may take. A grid that needs more is refused before it is solved.
    memory_gb: f64 = 2.0, "GB", within(0.001, 1e4);
}

outputs! {
    /// The time mean of the eddy-current loss in each body.
    loss_w: Vec<f64>, "W";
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
    /// The estimated error of the losses, as a part of the largest.
    loss_error: Option<f64>, "";
    /// The estimated error at the probes or at the sections, as a part of their largest flux density.
    flux_density_error: Option<f64>, "";
    /// The estimated error of the forces, as a part of the largest.
    force_error: Option<f64>, "";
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

fn example() -> Device {
    let mut plate = Body::new("plate", [[-0.1, -0.1, -0.01], [0.1, 0.1, 0.0]]);
    let mut coil = Coil::new([0.0, 0.0, 0.035], [0.08, 0.08], [0.02, 0.04], 1000.0);
    (plate.conductivity_s_per_m, coil.corner_m) = (3.5e7, 0.04);
    Device::new("the example", vec![plate], vec![coil])
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.probes_m.len() <= MOST_PROBES, "probes_m has more than {MOST_PROBES} points");
    require!(input.sections_m.len() <= MOST_SECTIONS, "sections_m has more than {MOST_SECTIONS} sections");
    let sections = input.sections_m.iter().map(|&corners| Section::new(corners)).collect::<Result<Vec<_>>>()?;
    let device = input.device.clone().unwrap_or_else(|| Arc::new(example()));
    let (frequency, uniform_field) = (input.frequency_hz, input.uniform_field_t);
    let conditions = Conditions { frequency, uniform_field, surface_impedance: input.surface_impedance };
    let layout = Layout::new(&device, conditions, record).map_err(|error| error.at(&device.name))?;
    let grid = Grid::new(&layout, Symmetry::new(&layout, input.symmetry), &input.probes_m, input.refinement)?;
    let cuts = Cuts::new(&grid);

    let (solved, findings, errors) = raise_order(input, &grid, &cuts, &sections, record)?;
    errors.inspect(|errors| errors.warn(record));
    warn_of_curves(&solved, record);
    if record.wants_pictures {
        record.fields.extend(pictures::fields(&solved));
    }

    let (terminals, omega) = (coils::terminals(&solved), layout.angular_frequency);
    let fluxes = || findings.mean_flux_densities.iter().zip(&sections).map(|(mean, section)| mean * section.area());
    Ok(Output {
        force_n: findings.forces.iter().map(|force| force.net).collect(),
        stress_force_n: input.estimate.then(|| forces::by_stress(&solved).iter().map(|force| force.net).collect()),
        flux_density_re_t: findings.flux_densities.iter().copied().map(real).collect(),
        flux_density_im_t: findings.flux_densities.iter().copied().map(imaginary).collect(),
        current_density_re_a_per_m2: findings.current_densities.iter().copied().map(real).collect(),
        current_density_im_a_per_m2: findings.current_densities.iter().copied().map(imaginary).collect(),
        mean_flux_density_t: findings.mean_flux_densities.iter().map(|mean| mean.norm()).collect(),
        flux_re_wb: fluxes().map(|flux| flux.re).collect(),
        flux_im_wb: fluxes().map(|flux| flux.im).collect(),
        resistance_ohm: terminals.iter().map(|coil| 0.0 - omega * coil.inductance.im).collect(),
        reactance_ohm: terminals.iter().map(|coil| omega * coil.inductance.re).collect(),
        inductance_h: terminals.iter().map(|coil| coil.inductance.re).collect(),
        linkage_re_wb: terminals.iter().map(|coil| coil.linkage.re).collect(),
        linkage_im_wb: terminals.iter().map(|coil| coil.linkage.im).collect(),
        loss_error: errors.map(|errors| errors.loss),
        flux_density_error: errors.map(|errors| errors.flux_density),
        force_error: errors.map(|errors| errors.force),
        final_order: solved.space.basis.order,
        unknowns: solved.space.count(),
        mirror_planes: grid.symmetry.mirrors.len(),
        loss_w: findings.losses,
    })
}

/// Solves at rising orders on one grid. The lower ones estimate the error, and start Newton's method.
fn raise_order<'a>(
    input: &Input,
    grid: &'a Grid<'a>,
    cuts: &'a Cuts,
    sections: &[Section],
    record: &mut Record,
) -> Result<(Solved<'a>, Findings, Option<Errors>)> {
    let limits =
        Limits { bytes: 1e9 * input.memory_gb, newton_steps: input.iterations, newton_change: NEWTON_CHANGES[1] };
    let [wanted, highest] = input.order.map_or(USUAL_ORDERS, |order| [order; 2]);
    let first = (wanted - usize::from(input.estimate)).max(1);
    let mut start = None;
    for order in (1..first).filter(|_| grid.layout.saturates()) {
        start = Some(Solved::new(
            grid,
            cuts,
            order,
            &Limits { newton_change: NEWTON_CHANGES[0], ..limits },
            start.as_ref(),
        )?);
    }
    let mut solved = Solved::new(grid, cuts, first, &limits, start.take().as_ref())?;
    let (mut findings, mut errors) = (Findings::new(&solved, &input.probes_m, sections), None);
    for order in first + 1..=highest {
        if order > wanted && errors.is_none_or(Errors::are_small) {
            break;
        }
        solved = match Solved::new(grid, cuts, order, &limits, Some(&solved)) {
            Err(error) if error.code() == "grid-too-large" && input.order.is_none() => {
                if errors.is_none() {
                    let doubt = format!("these results are of order {first}, and may be several per cent off");
                    record.warn("too-coarse", format!("{doubt}. At order {order}, {error}"));
                }
                break;
            }
            finer => finer?,
        };
        let coarser = std::mem::replace(&mut findings, Findings::new(&solved, &input.probes_m, sections));
        errors = Some(findings.errors(&coarser));
    }
    Ok((solved, findings, errors))
}

/// Beyond its table a curve rises with the slope of vacuum, which is right only if the table ends in saturation.
fn warn_of_curves(solved: &Solved, record: &mut Record) {
    let layout = solved.space.grid.layout;
    for (body, solid) in layout.solids.iter().enumerate() {
        let Some([.., before, last]) = solid.steel.as_ref().map(|steel| &steel.points[..]) else { continue };
        let (mut volume, mut beyond) = (0.0, 0.0);
        for (index, _, part) in solved.filled_points().filter(|point| point.1 == body) {
            volume += part;
            beyond += if MU_0 * squared(solved.induction[index]).sqrt() > last[0] { part } else { 0.0 };
        }
        let is_saturated = last[0] - before[0] < 2.0 * MU_0 * (last[1] - before[1]);
        if !is_saturated && beyond > 0.01 * volume {
            let (name, share, end) = (&layout.device.bodies[body].name, 100.0 * beyond / volume, last[0]);
            let message = format!(
                "{share:.0} % of the body `{name}` is above {end} T, where its B-H table ends before the steel is \
                 saturated: extend the table"
            );
            record.warn("beyond-curve", message);
        }
    }
}
