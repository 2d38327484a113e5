//! Modes of any cross-section by finite elements, from the scalar ψ: H_z for a TE mode, E_z for a TM mode.

use std::f64::consts::TAU;

use super::{Family, Input, Output, Section, sections};
use crate::error::require;
use crate::fem::{self, At, BORDER, Constraints, Mesh, Nodal, Space, Symmetry};
use crate::interface::{Record, Scale};
use crate::{Error, Result};

const MOST_MODES: usize = 200;
/// Bounds the unknowns times the modes, and with it the memory of the eigenvalue search to about 2 GB.
const MOST_VALUES: usize = 40_000_000;
/// A user's mesh is made for low orders, and is fine already.
const ORDER_ON_A_USERS_MESH: usize = 4;
/// The estimated relative error of a cut-off above which the mesh is called too coarse.
const COARSE: f64 = 1e-3;

/// The solutions that share a cut-off.
struct Level {
    cutoffs: Vec<f64>,
    members: Vec<Nodal>,
    /// On the circle only.
    azimuthal: Option<usize>,
}

pub(super) fn solve(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.modes <= MOST_MODES, "modes: finite elements give at most {MOST_MODES}");
    if input.mesh.as_ref().is_some_and(|mesh| mesh.regions.len() > 1) {
        record.warn("the guide is taken as hollow: all surfaces of the mesh are vacuum");
    }
    let mesh = sections::mesh(input)?;
    let order =
        input.element_order.unwrap_or(if input.mesh.is_some() { ORDER_ON_A_USERS_MESH } else { fem::MOST_ORDER });
    let space = Space::new(&mesh, order, Symmetry::Planar(1.0), &walls(input)?)?;
    let levels = levels(input, &mesh, &space)?;

    let cutoffs: Vec<f64> =
        levels.iter().map(|level| level.cutoffs.iter().sum::<f64>() / level.cutoffs.len() as f64).collect();
    warn_if_coarse(&mesh, &space, order, cutoffs[cutoffs.len() - 1], record);
    let azimuthal: Option<Vec<usize>> = levels.iter().map(|level| level.azimuthal).collect();
    let rank = |orders: &Vec<usize>| {
        (0..orders.len()).map(|k| orders[..=k].iter().filter(|n| **n == orders[k]).count()).collect()
    };
    let mut output = Output {
        multiplicity: levels.iter().map(|level| level.members.len()).collect(),
        radial_order: azimuthal.as_ref().map(rank),
        azimuthal_order: azimuthal,
        cutoff_per_m: cutoffs,
        ..Output::default()
    };
    if input.mode_vectors {
        add_vectors(input, &mesh, &space, &levels, &mut output, record)?;
    }
    Ok(output)
}

/// ψ vanishes on the metal for a TM mode, and on a magnetic wall for a TE mode.
fn walls(input: &Input) -> Result<Constraints> {
    let named: Vec<&str> = input.mesh.iter().flat_map(|mesh| &mesh.boundaries).map(|(name, _)| name.as_str()).collect();
    if let Some(stray) = input.magnetic_walls.iter().find(|name| !named.contains(&name.as_str())) {
        return Err(crate::error::unknown("physical curve", stray, named).at("magnetic_walls"));
    }
    let (magnetic, metal): (Vec<&str>, Vec<&str>) =
        named.iter().partition(|name| input.magnetic_walls.iter().any(|wall| wall == *name));
    Ok(match input.family {
        Family::Te => Constraints::fixed(&magnetic),
        Family::Tm if magnetic.is_empty() => Constraints::fixed(&[BORDER]),
        Family::Tm => {
            require!(!metal.is_empty(), "with magnetic_walls, the metal walls need a physical curve too");
            Constraints::fixed(&metal)
        }
    })
}

fn is_circle(input: &Input) -> bool {
    input.mesh.is_none() && input.section == Section::Circular
}

/// Asks for more solutions until the last level that is wanted is known to be whole.
fn levels(input: &Input, mesh: &Mesh, space: &Space) -> Result<Vec<Level>> {
    let (unknowns, rings) = (space.unknowns(), is_circle(input).then(|| rings(space, input.radius_m)));
    // On the circle all levels are pairs but those with n = 0, of which the lowest m hold at least √m/2.
    let mut count = if is_circle(input) { 2 * input.modes + 1 - input.modes.isqrt() / 2 } else { input.modes + 2 };
    loop {
        require!(
            count * unknowns <= MOST_VALUES,
            "{count} modes of {unknowns} unknowns exceed the limit of {MOST_VALUES} on their product: lower modes, element_order or refinements"
        );
        let mut levels: Vec<Level> = Vec::new();
        for (squared, psi) in fem::modes(space, count.min(unknowns))? {
            // A constant is no mode.
            if squared * mesh.extent().powi(2) < 1e-6 {
                continue;
            }
            let (cutoff, azimuthal) = (squared.sqrt(), rings.as_ref().map(|rings| azimuthal_order(rings, &psi)));
            let partner = match azimuthal {
                Some(n) => {
                    levels.iter_mut().find(|level| n > 0 && level.azimuthal == azimuthal && level.members.len() == 1)
                }
                None => levels.last_mut().filter(|level| cutoff <= level.cutoffs[0] * (1.0 + input.degenerate_within)),
            };
            match partner {
                Some(level) => {
                    level.cutoffs.push(cutoff);
                    level.members.push(psi);
                }
                None => levels.push(Level { cutoffs: vec![cutoff], members: vec![psi], azimuthal }),
            }
        }
        let is_paired = |level: &Level| level.azimuthal.is_some_and(|n| n == 0 || level.members.len() == 2);
        if levels.len() > input.modes || (levels.len() == input.modes && levels.iter().all(is_paired)) {
            levels.truncate(input.modes);
            return Ok(levels);
        }
        require!(count < unknowns, "the mesh holds too few modes: raise element_order or refinements");
        count += count / 2 + 1;
    }
}

/// Rings of points, of which a mode vanishes on one at most. Their number is a prime above any n that is solved for.
fn rings(space: &Space, radius: f64) -> Vec<At<'_>> {
    const POINTS: u8 = 53;
    let ring = |part: f64| (0..POINTS).map(move |k| fem::polar(part * radius, TAU * f64::from(k) / f64::from(POINTS)));
    [0.73, 0.93].into_iter().flat_map(ring).filter_map(|point| space.at(point)).collect()
}

/// n² = Σ(∂ψ/∂θ)² / Σψ² on a ring, for a ψ that varies as cos nθ or sin nθ.
fn azimuthal_order(rings: &[At], psi: &Nodal) -> usize {
    let [turning, size] = rings.iter().fold([0.0; 2], |[turning, size], at| {
        let here = at.of(psi);
        [turning + fem::dot(here.grad, [-at.position[1], at.position[0]]).powi(2), size + here.value.powi(2)]
    });
    (turning / size).sqrt().round() as usize
}

/// In one dimension, order p leaves the relative error [p!/(2p)!]²·(kh)^2p / (4p + 2) (Ainsworth, from memory).
fn warn_if_coarse(mesh: &Mesh, space: &Space, order: usize, cutoff: f64, record: &mut Record) {
    let edge = (2.0 * space.everywhere().integral(|_| 1.0) / mesh.triangle_count() as f64).sqrt();
    let root: f64 = (order + 1..=2 * order).map(|factor| cutoff * edge / factor as f64).product();
    if root * root / (4 * order + 2) as f64 > COARSE {
        record.warn(
            "the mesh is coarse: the highest cut-offs may be over 0.1 % high; raise element_order or refinements",
        );
    }
}

fn add_vectors(
    input: &Input,
    mesh: &Mesh,
    space: &Space,
    levels: &[Level],
    output: &mut Output,
    record: &mut Record,
) -> Result<()> {
    let probe = input
        .probe_m
        .map(|point| space.at(point).ok_or_else(|| Error::input("probe_m lies outside the guide")))
        .transpose()?;
    let picture = (record.wants_pictures && input.stored_modes > 0)
        .then(|| space.picture("modes", if input.mesh.is_some() { 2 } else { 6 }));
    let wanted = if probe.is_some() { levels.len() } else { picture.as_ref().map_or(0, |_| input.stored_modes) };

    // The solver leaves a mode's sign and direction open. The one taken is that which is largest beside the circle's
    // wall at θ = 0, or on other sections in a weighted mean that has no symmetry.
    let beside_wall = space.at([0.999 * input.radius_m, 0.0]).filter(|_| is_circle(input));
    let extent = mesh.extent();
    let lopsided = |at: &At| (5.0 * at.position[0] / extent + 0.3).sin() * (3.0 * at.position[1] / extent + 0.9).sin();
    let weight = |psi: &Nodal| match &beside_wall {
        Some(at) => at.of(psi).value,
        None => space.everywhere().integral(|at| lopsided(at) * at.of(psi).value),
    };
    let (mut probed, mut quantities) = (Vec::new(), Vec::new());
    for ((level, cutoff), number) in levels.iter().zip(&output.cutoff_per_m).zip(1..).take(wanted) {
        let weights: Vec<f64> = level.members.iter().map(weight).collect();
        let scale = 1.0 / (cutoff * weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt());
        let current = |at: &At| {
            let parts = || level.members.iter().zip(&weights);
            let [x, y] =
                [0, 1].map(|axis| scale * parts().map(|(psi, weight)| weight * at.of(psi).grad[axis]).sum::<f64>());
            if input.family == Family::Te { [x, y] } else { [-y, x] }
        };
        probed.extend(probe.as_ref().map(current));
        if let Some(picture) = picture.as_ref().filter(|_| number <= input.stored_modes) {
            let title = format!("Mode {number}: magnetic current M");
            let scale = if input.section == Section::Circular || input.section == Section::Rectangular {
                Scale::Linear
            } else {
                Scale::Decades(3)
            };
            quantities
                .push(picture.vector(&format!("mode_{number}_current_per_m"), "1/m", current).mapped(&title, scale));
        }
    }
    [output.current_x_per_m, output.current_y_per_m] =
        [0, 1].map(|axis| probe.as_ref().map(|_| probed.iter().map(|m| m[axis]).collect()));
    record.fields.extend(
        picture.map(|picture| quantities.into_iter().fold(picture.field, |field, quantity| field.with(quantity))),
    );
    Ok(())
}
