//! Eddy currents and static magnetic fields in three dimensions, for rectangular bodies, magnets and coils in open air.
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
mod declaration;
mod equations;
mod findings;
mod forces;
mod grading;
mod grid;
mod layout;
mod pictures;
mod probes;
mod saturation;
mod scan;
mod sections;
mod sheets;
mod solid;
mod solved;
mod space;
mod stress;
mod symmetry;
mod tangent;
mod vectors;
mod wall;

use std::sync::Arc;

pub use crate::interface::{Body, Coil, Device};
pub use declaration::{Input, Output, SurfaceLaw};

use crate::Result;
use crate::constants::MU_0;
use crate::error::{ErrorExt, require};
use crate::interface::{Record, model};
use cuts::Cuts;
use findings::{Errors, Findings};
use grid::Grid;
use layout::{Conditions, Layout};
use sections::Section;
use solid::is_magnet;
use solved::{Limits, Solved};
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
    let surface_law = input.surface_impedance.then_some(input.surface_law);
    let (current_factor, scan) = (input.current_factor, &input.scan_m[..]);
    if !scan.is_empty() {
        scan::check(input, &device)?;
    }
    let (frequency, uniform_field) = (frequency(input, &device, record)?, input.uniform_field_t);
    let conditions = Conditions { frequency, uniform_field, current_factor, surface_law, scan };
    let layout = Layout::new(&device, conditions, record).map_err(|error| error.at(&device.name))?;
    let grid = Grid::new(&layout, input)?;
    warn_of_settings(input, &grid, record);
    if !scan.is_empty() {
        return scan::run(input, &grid, record);
    }
    let cuts = Cuts::new(&grid);

    let (solved, findings, errors) = raise_order(input, &grid, &cuts, &sections, record)?;
    errors.inspect(|errors| errors.warn(record));
    let by_stress = input.estimate.then(|| stress::forces(&solved));
    by_stress.iter().for_each(|forces| findings.compare_forces(forces, record));
    warn_of_curves(&solved, record);
    sheets::warn(&solved.sheets, &layout, record);
    let hysteresis = sheets::hysteresis_losses(&solved.sheets, &grid)?;
    if hysteresis.is_some() && surface_law == Some(SurfaceLaw::Blend) && frequency > 0.0 {
        let message = "the blend misjudges the field below the knee, so the hysteresis loss may be far too low: use \
                       surface_law=transient";
        record.warn("hysteresis-by-blend", message);
    }
    if record.wants_pictures {
        record.fields.extend(pictures::fields(&solved));
    }

    let (terminals, omega) = (coils::terminals(&layout, &findings.linkages), layout.angular_frequency);
    if device.bodies.iter().any(is_magnet) && terminals.iter().any(|coil| coil.inductance.re != 0.0) {
        let message = "inductance_h is the linkage over the current, and holds the magnets' flux too: for the \
                       inductance itself, divide the change of linkage_re_wb between two currents by their difference";
        record.warn("inductance-with-magnets", message);
    }
    let fluxes = || findings.mean_flux_densities.iter().zip(&sections).map(|(mean, section)| mean * section.area());
    Ok(Output {
        force_n: findings.forces.iter().map(|force| force.net).collect(),
        stress_force_n: by_stress.map(|forces| forces.iter().map(|force| force.net).collect()),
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
        linkage_error: errors.map(|errors| errors.linkage),
        final_order: solved.space.basis.order,
        unknowns: solved.space.count(),
        mirror_planes: grid.symmetry.mirrors.len(),
        total_loss_w: hysteresis.as_ref().map(|more| findings.losses.iter().zip(more).map(|(a, b)| a + b).collect()),
        hysteresis_loss_w: hysteresis,
        loss_w: findings.losses,
        ..Output::default()
    })
}

/// A magnet's field is static, so it cannot be added to phasors.
fn frequency(input: &Input, device: &Device, record: &mut Record) -> Result<f64> {
    let frequency = input.frequency_hz;
    let Some(magnet) = device.bodies.iter().find(|body| is_magnet(body) && frequency > 0.0) else {
        return Ok(frequency);
    };
    let is_driven = device.coils.iter().any(|coil| input.current_factor * coil.ampere_turns != 0.0);
    require!(
        code: "magnet-alternating",
        !is_driven && input.uniform_field_t.is_none(),
        "the field of the magnet `{}` is static, and cannot be added to one of {frequency} Hz: set frequency_hz=0, or \
         leave out polarisation_t to find the alternating field alone",
        magnet.name
    );
    let message =
        format!("only magnets drive the field, so it is static and not of {frequency} Hz: set frequency_hz=0");
    record.warn("static-field", message);
    Ok(0.0)
}

/// With these settings two orders can miss the same detail, and agree.
fn warn_of_settings(input: &Input, grid: &Grid, record: &mut Record) {
    let settings = [(input.order == Some(1), "order=1"), (input.refinement < 1.0, "a refinement below 1")];
    for (_, setting) in settings.into_iter().filter(|&(is_set, _)| is_set && input.estimate && !grid.filled.is_empty())
    {
        let message = format!(
            "with {setting} the error cannot be estimated reliably, and a loss, a force or a field may be off by tens of \
             per cent: leave that setting out, or set estimate=false to accept this"
        );
        record.warn("rough-setting", message);
    }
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
    let in_air = coils::linkages_in_air(grid.layout);
    let read = |solved: &Solved| Findings::new(solved, &input.probes_m, sections, &in_air);
    let (mut findings, mut errors) = (read(&solved), None);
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
        let coarser = std::mem::replace(&mut findings, read(&solved));
        errors = Some(findings.errors(&coarser, input.refinement < 1.0));
    }
    Ok((solved, findings, errors))
}

/// Beyond its table a curve rises with the slope of vacuum, which is right only if the table ends in saturation.
fn warn_of_curves(solved: &Solved, record: &mut Record) {
    let layout = solved.space.grid.layout;
    for (body, solid) in layout.solids.iter().enumerate() {
        let Some([.., before, last]) = solid.steel.as_ref().map(|steel| &steel.points[..]) else { continue };
        let (mut volume, mut beyond) = (0.0, 0.0);
        for (index, _, part) in solved.filled_points().filter(|point| point.1 == body && solid.wall.is_none()) {
            volume += part;
            beyond += if MU_0 * squared(solved.induction[index]).sqrt() > last[0] { part } else { 0.0 };
        }
        // Behind a surface impedance only the skin counts, and each part of it by its loss.
        for sheet in solved.sheets.iter().filter(|sheet| sheet.body == body) {
            volume += sheet.loss();
            beyond += if sheet.field > last[1] { sheet.loss() } else { 0.0 };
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
