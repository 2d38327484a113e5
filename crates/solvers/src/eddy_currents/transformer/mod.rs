//! Stray loss in the tank, clamps and crossbars of a three-limb transformer on short circuit.
//!
//! Kralj and Miljavec, "Nonlinear surface impedance for eddy current losses calculation in power transformer
//! construction parts". The limbs stand along x, the high-voltage side is +y, and z rises from the lower yoke's top.

mod declaration;
mod grid;
mod layout;
mod maps;
mod mesh;
mod multigrid;
mod network;
mod potential;
mod source;
mod sphere;
mod strands;
mod windings;

use num_complex::Complex64;

pub use super::surface_impedance::Method;
use super::surface_impedance::StepFlux;
use super::surface_impedance::law::Law;
use super::surface_impedance::steel::Steel;
use crate::Result;
use crate::constants::MU_0;
use crate::interface::{Record, model};
pub use declaration::{Crossbars, Input, Output};
use grid::Grid;
use layout::{Layout, Part};
use potential::{Patch, Potential, TOLERANCE};
use source::Source;

model!("transformer", "Stray loss in the tank, clamps and crossbars of a three-limb transformer", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let layout = Layout::new(input)?;
    let grid = Grid::new(&layout, input.refinement)?;
    let steel =
        Steel::new(input.frequency_hz, input.conductivity_s_per_m, input.relative_permeability, input.saturation_t);
    let source = Source::new(&layout.windings, &grid, layout.is_halved);
    let potential = Potential::solve(&grid.mesh, &source.load, &mut Law::new(steel, input.method), TOLERANCE)?;
    warn_outside_range(input, &steel, &grid, &potential, record);
    if record.wants_pictures {
        record.fields.extend(maps::fields(&layout, &grid, &potential));
    }

    let copies = if layout.is_halved { 2.0 } else { 1.0 };
    let loss = |part| copies * patches_of(part, &grid, &potential).fold(0.0, |sum, patch| sum + patch.loss());
    // The windings draw ½·jω·∫B·T* dV.
    let reaction: Complex64 = source.load.iter().zip(&potential.values).map(|(load, value)| load.conj() * value).sum();
    let power = Complex64::new(0.0, 0.5 * copies * steel.angular_frequency * MU_0) * (source.squared - reaction);
    let in_strands = input.strand_section_m.map(|strand| strands::eddy_loss(input, &layout.windings, strand, record));
    Ok(Output {
        loss_w: copies * potential.loss(),
        excess_over_transient: input.method.is_empirical().then(|| excess(&layout, steel, input.method).ok()).flatten(),
        winding_eddy_loss_w: in_strands.transpose()?,
        tank_loss_w: loss(Part::Tank),
        lower_clamp_loss_w: loss(Part::LowerClamp),
        upper_clamp_loss_w: loss(Part::UpperClamp),
        crossbar_loss_w: loss(Part::Crossbar),
        tank_peak_w_per_m2: patches_of(Part::Tank, &grid, &potential).map(Patch::loss_density).fold(0.0, f64::max),
        winding_power_w: power.re,
        short_circuit_voltage_ratio: power.im / input.rating_va,
        nodes: grid.mesh.points.len(),
        cycles: potential.cycles,
    })
}

/// By what part a method's loss exceeds that of the transient. Both are solved loosely, on the coarsest grid.
fn excess(layout: &Layout, steel: Steel, method: Method) -> Result<f64> {
    const LOOSE: f64 = 3e-3;
    let grid = Grid::new(layout, 1)?;
    let source = Source::new(&layout.windings, &grid, layout.is_halved);
    let mut potential = Potential::solve(&grid.mesh, &source.load, &mut Law::new(steel, method), LOOSE)?;
    let by_method = potential.loss();
    potential.settle(&mut Law::rough_transient(steel), LOOSE)?;
    Ok(by_method / potential.loss() - 1.0)
}

fn patches_of<'a>(part: Part, grid: &'a Grid, potential: &'a Potential) -> impl Iterator<Item = &'a Patch> {
    potential.patches.iter().zip(&grid.parts).filter(move |(_, of)| **of == part).map(|(patch, _)| patch)
}

/// A surface impedance needs steel that is thick beside the depth which the field reaches from each side.
fn warn_outside_range(input: &Input, steel: &Steel, grid: &Grid, potential: &Potential, record: &mut Record) {
    /// A usual tank wall, m.
    const WALL: f64 = 0.01;
    let thinnest = |[a, b]: [f64; 2]| a.min(b);
    let parts = [
        (Part::Tank, "a tank wall", WALL, 1.0),
        (Part::LowerClamp, "the lower clamps", thinnest(input.clamp_section_m), 2.0),
        (Part::UpperClamp, "the upper clamps", thinnest(input.clamp_section_m), 2.0),
        (Part::Crossbar, "the crossbars", thinnest(input.crossbar_section_m), 2.0),
    ];
    for (part, name, thickness, sides) in parts {
        let Some(field) = patches_of(part, grid, potential).map(|patch| patch.field).reduce(f64::max) else { continue };
        let depth = match input.method {
            Method::Linear => steel.skin_depth(),
            _ => steel.front_depth(field, StepFlux::Surface).max(steel.skin_depth()),
        };
        if sides * depth > thickness {
            let [depth, thickness] = [depth, thickness].map(|length| 1e3 * length);
            record.warn(
                "steel-thin",
                format!(
                    "the field reaches {depth:.1} mm into {name}: a surface impedance does not hold for a thickness of \
                 {thickness:.1} mm"
                ),
            );
        }
    }
    let strongest = potential.patches.iter().map(|patch| patch.field).fold(0.0, f64::max);
    steel.warn_outside_range(input.method, strongest, record);
}
