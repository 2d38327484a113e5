//! The circular guide, from the inputs to the outputs, by each of its own methods.

use super::declaration::{Family, Input, Output, Reduction};
use super::grid::{Grid, constraint_on};
use super::modes::{Mode, lowest};
use super::sampling::{Samples, interpolated};
use super::{dense_qr, exact, sparse};
use crate::Result;
use crate::error::require;
use crate::interface::Record;

/// Bounds the memory of the mode vectors to about 400 MB.
const MOST_UNKNOWNS: usize = 8_000_000;

/// Bounds the modes times the unknowns, and with it the time of the mode vectors.
const MOST_VALUES: usize = 400_000_000;

/// The estimated relative error of a cut-off above which the grid is called too coarse.
const COARSE: f64 = 0.01;

pub(super) fn by_bessel_functions(input: &Input, record: &mut Record) -> Result<Output> {
    let mut samples = Samples::new(input, polar_grid(input)?, record)?;
    let modes = lowest(input.modes, |azimuthal, radial| Some(exact::mode(input.family, azimuthal, radial)));
    for &mode in &modes {
        let vector = exact::Vector::of(input.family, mode);
        samples.add(mode, &|radius, angle| vector.at(radius, angle));
    }
    Ok(samples.finish(listed(&modes, input), record))
}

pub(super) fn by_differences(input: &Input, record: &mut Record) -> Result<Output> {
    let (grid, family) = (polar_grid(input)?, input.family);
    let mut samples = Samples::new(input, grid, record)?;
    let (modes, dense_currents): (Vec<Mode>, Vec<Vec<f64>>) = match input.reduction {
        Reduction::Sparse => (lowest(input.modes, |n, m| sparse::mode(grid, family, n, m)), Vec::new()),
        Reduction::DenseQr => dense_qr::modes(grid, family, input.modes)?.into_iter().unzip(),
    };
    require!(
        modes.len() == input.modes,
        "modes is {}, but this grid holds only {}: raise radial_steps and angular_steps",
        input.modes,
        modes.len()
    );
    warn_if_coarse(grid, &modes, record);
    let mut output = listed(&modes, input);
    if !input.mode_vectors {
        return Ok(output);
    }

    require!(
        grid.faces() <= MOST_UNKNOWNS && grid.faces() * modes.len() <= MOST_VALUES,
        "mode vectors take at most {MOST_UNKNOWNS} unknowns and {MOST_VALUES} unknowns times modes, and this grid has \
         {} unknowns: lower radial_steps, angular_steps or modes, or set mode_vectors=false",
        grid.faces()
    );
    let mut dense_currents = dense_currents.into_iter();
    let (mut errors, mut worst) = (Vec::new(), [0.0_f64; 2]);
    for &mode in &modes {
        let current = dense_currents.next().unwrap_or_else(|| sparse::current(grid, family, mode));
        let [equation, constraint] = residuals(grid, family, mode.cutoff, &current);
        worst = [worst[0].max(equation), worst[1].max(constraint)];
        errors.push(rms_error(grid, family, mode, &current));
        samples.add(mode, &interpolated(grid, &current));
    }
    output.vector_rms_error = Some(errors);
    [output.equation_residual, output.constraint_residual] = worst.map(Some);
    Ok(samples.finish(output, record))
}

fn polar_grid(input: &Input) -> Result<Grid> {
    let half_steps = 2.0 * input.radial_steps;
    require!(half_steps.fract() == 0.0, "radial_steps must be a multiple of 0.5, not {}", input.radial_steps);
    Ok(Grid { wall: half_steps as usize, sectors: input.angular_steps })
}

fn listed(modes: &[Mode], input: &Input) -> Output {
    Output {
        cutoff_per_m: modes.iter().map(|mode| mode.cutoff / input.radius_m).collect(),
        multiplicity: modes.iter().map(|mode| mode.multiplicity).collect(),
        azimuthal_order: Some(modes.iter().map(|mode| mode.azimuthal).collect()),
        radial_order: Some(modes.iter().map(|mode| mode.radial).collect()),
        ..Output::default()
    }
}

/// A second difference lowers the wavenumber of a wave that advances by φ in a step by φ²/24 of it.
fn warn_if_coarse(grid: Grid, modes: &[Mode], record: &mut Record) {
    let phases = |mode: &Mode| [mode.cutoff * grid.radial_step(), mode.azimuthal as f64 * grid.angular_step()];
    let is_coarse = |[radial, angular]: [f64; 2]| (radial * radial + angular * angular) / 24.0 > COARSE;
    if let Some((rank, [radial, angular])) = (1..).zip(modes.iter().map(phases)).find(|(_, phases)| is_coarse(*phases))
    {
        let steps = if radial > angular { "radial_steps" } else { "angular_steps" };
        record.warn("coarse-grid", format!(
            "the grid is too coarse from mode {rank} on: cut-offs may be more than {} % low, and modes out of order; \
             raise {steps}",
            100.0 * COARSE
        ));
    }
}

/// Of the vector Helmholtz equation and of the constraint, for a normalised mode. ∇²M is grad div M − curl curl M.
fn residuals(grid: Grid, family: Family, cutoff: f64, current: &[f64]) -> [f64; 2] {
    let violation = grid.source_of(constraint_on(family), current);
    let ring_squares = |level| grid.area(level) * violation[grid.sites_at(level)].iter().map(|v| v * v).sum::<f64>();
    let constraint = grid.potential_levels(constraint_on(family)).map(ring_squares).sum::<f64>().sqrt();

    let mut residual = grid.current_of(constraint_on(family), &violation);
    let own_part = grid.current_of(family, &grid.source_of(family, current));
    for ((residual, own), value) in residual.iter_mut().zip(own_part).zip(current) {
        *residual += own - cutoff * cutoff * value;
    }
    [grid.norm(&residual) / (cutoff * cutoff), constraint / cutoff]
}

fn rms_error(grid: Grid, family: Family, mode: Mode, current: &[f64]) -> f64 {
    let mut difference = exact::Vector::of(family, exact::mode(family, mode.azimuthal, mode.radial)).on_faces(grid);
    difference.iter_mut().zip(current).for_each(|(exact, computed)| *exact -= computed);
    grid.norm(&difference)
}
